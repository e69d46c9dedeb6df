//! Powers of one base `g`, by Lim and Lee's comb.
//!
//! The exponent is cut into equal *teeth* of `s` bits, five for each lane. Tooth `k` is then an exponent of
//! `g^(2^(k·s))`. A table has all 32 products of a lane's five such bases, so one product takes a bit from every
//! tooth, and `s` products take them all. That would need `s` squarings too. So there are up to eight tables, each
//! the one before it squared `c = s/8` times, and table `t` takes the bits from `t·c` of each tooth. That leaves `c`
//! squarings. At the end the lanes are multiplied together.

use super::arithmetic::{Arithmetic, carve, field, set};
use super::batch::group::{GroupArithmetic, Shape};
use super::error::{Error, check_limit, check_output};
use super::limb_product::LimbArithmetic;
use super::montgomery::Montgomery;
use super::montgomery::power::{self, Exponent};
use super::odd_modulus::OddModulus;
use super::radix::Radix;
use crate::arch::MAX_LANES;
use crate::ct::scan::lookup;
use crate::ct::secret::Secret;
use crate::ct::wiped::Wiped;
use core::fmt;

/// The teeth of a lane. With one more, the scan of a table would cost more than it saves.
const TEETH: usize = 5;
const ENTRIES: usize = 1 << TEETH;
/// With more, the tables would outgrow the second-level cache to save a few squarings.
const MAX_TABLES: usize = 8;

/// Constant-time powers of one base, from tables that are made once: for Diffie–Hellman and commitments.
///
/// The base, the modulus and the exponents may all be secret, as with [`Montgomery`]. The tables take up to 2048
/// times the modulus's memory, and are wiped when dropped.
///
/// ```
/// use nikhilam::modular::{FixedBase, Montgomery};
///
/// let generator = FixedBase::new(&Montgomery::new(&[23])?, &[5], 1)?;
/// let mut public_key = [0];
/// generator.pow(&mut public_key, &[6])?;
/// assert_eq!(public_key, [8]);
/// # Ok::<(), nikhilam::modular::Error>(())
/// ```
#[derive(Clone)]
pub struct FixedBase {
    modulus: OddModulus,
    /// The modulus in every lane, if the back end multiplies digits. If not, there is one lane, of limbs.
    group: Option<(Shape, Wiped)>,
    comb: Comb,
    tables: Wiped,
}

/// The sizes of the comb.
#[derive(Clone, Copy)]
struct Comb {
    exponent_limbs: usize,
    lanes: usize,
    tooth_bits: usize,
    /// The bits of each tooth that one table takes.
    table_bits: usize,
    /// The limbs of an entry, and of a residue.
    entry: usize,
    residue: usize,
}

/// What the comb needs beyond products of forms.
trait CombArithmetic: Arithmetic<Secret> {
    /// Writes to `x` the forms of `numbers`, which has one for each lane. `spare` is as long as `x`.
    fn enter(&mut self, x: &mut [Secret], numbers: &[Secret], spare: &mut [Secret]) -> Result<(), crate::Error>;
    fn write_entry(&mut self, entry: &mut [Secret], x: &[Secret]);
    /// Reads all of `table`, and keeps for each lane the entry that has its index.
    fn read_entries(&mut self, x: &mut [Secret], table: &[Secret], indices: &[Secret; MAX_LANES]);
    /// Writes the plain product of all the lanes of `x`, which it spends.
    fn leave(&mut self, out: &mut [Secret], x: &mut [Secret], spare: &mut [Secret]) -> Result<(), crate::Error>;
}

impl CombArithmetic for GroupArithmetic<'_> {
    #[inline]
    fn enter(&mut self, x: &mut [Secret], numbers: &[Secret], _: &mut [Secret]) -> Result<(), crate::Error> {
        let n = self.shape.radix.limbs;
        GroupArithmetic::enter(self, x, &|lane| &numbers[lane * n..][..n]);
        Ok(())
    }

    #[inline]
    fn write_entry(&mut self, entry: &mut [Secret], x: &[Secret]) {
        entry.copy_from_slice(self.pack(x));
    }

    #[inline]
    fn read_entries(&mut self, x: &mut [Secret], table: &[Secret], indices: &[Secret; MAX_LANES]) {
        self.lookup_packed(x, table, indices);
    }

    #[inline]
    fn leave(&mut self, out: &mut [Secret], x: &mut [Secret], spare: &mut [Secret]) -> Result<(), crate::Error> {
        for distance in (0..self.shape.lanes.ilog2()).map(|log| 1 << log) {
            spare.iter_mut().enumerate().for_each(|(i, digit)| *digit = x[i ^ distance]);
            self.mul(x, spare)?;
        }
        let one = [1.into()];
        self.load(spare, &|_| &one);
        self.mul(x, spare)?;
        self.store(out, x);
        Ok(())
    }
}

/// One lane, of limbs.
struct OneLane<'a, 'b>(&'a OddModulus, &'a mut LimbArithmetic<'b>);

impl Arithmetic<Secret> for OneLane<'_, '_> {
    #[inline]
    fn mul(&mut self, x: &mut [Secret], y: &[Secret]) -> Result<(), crate::Error> {
        self.1.mul(x, y)
    }

    #[inline]
    fn sqr(&mut self, x: &mut [Secret], times: usize) -> Result<(), crate::Error> {
        self.1.sqr(x, times)
    }
}

impl CombArithmetic for OneLane<'_, '_> {
    #[inline]
    fn enter(&mut self, x: &mut [Secret], number: &[Secret], spare: &mut [Secret]) -> Result<(), crate::Error> {
        self.0.enter(self.1, x, number, spare)
    }

    #[inline]
    fn write_entry(&mut self, entry: &mut [Secret], x: &[Secret]) {
        entry.copy_from_slice(x);
    }

    #[inline]
    fn read_entries(&mut self, x: &mut [Secret], table: &[Secret], indices: &[Secret; MAX_LANES]) {
        lookup(self.0.kernels.backend(), x, table, x.len(), ENTRIES, indices[0]);
    }

    #[inline]
    fn leave(&mut self, out: &mut [Secret], x: &mut [Secret], _: &mut [Secret]) -> Result<(), crate::Error> {
        self.1.reduce(out, x);
        Ok(())
    }
}

impl Comb {
    #[inline]
    fn tables(self) -> usize {
        self.tooth_bits.div_ceil(self.table_bits)
    }

    /// Writes the tables, given for each lane the base of its first tooth.
    #[inline]
    fn tabulate(
        self,
        arithmetic: &mut dyn CombArithmetic,
        tables: &mut [Secret],
        bases: &[Secret],
    ) -> Result<(), crate::Error> {
        let (len, n) = (self.residue, bases.len() / self.lanes);
        let lengths = [len, len, ENTRIES * len, self.tables() * TEETH * len, bases.len()];
        let mut memory = Wiped::zeroed(lengths.iter().sum())?;
        let [x, spare, products, generators, ones] = carve(&mut memory, lengths);
        arithmetic.enter(x, bases, spare)?;
        for tooth in 0..TEETH {
            for table in 0..self.tables() {
                generators[(table * TEETH + tooth) * len..][..len].copy_from_slice(x);
                arithmetic.sqr(x, self.table_bits.min(self.tooth_bits - table * self.table_bits))?;
            }
        }
        ones.chunks_mut(n).for_each(|one| set(one, &[1.into()]));
        arithmetic.enter(&mut products[..len], ones, spare)?;
        for (table, generators) in tables.chunks_mut(ENTRIES * self.entry).zip(generators.chunks(TEETH * len)) {
            for (index, entry) in table.chunks_mut(self.entry).enumerate() {
                // Each product is an earlier one times the generator for its top bit.
                if let Some(tooth) = index.checked_ilog2() {
                    let earlier = index - (1 << tooth);
                    products.copy_within(earlier * len..(earlier + 1) * len, index * len);
                    arithmetic.mul(&mut products[index * len..][..len], &generators[tooth as usize * len..][..len])?;
                }
                arithmetic.write_entry(entry, &products[index * len..][..len]);
            }
        }
        Ok(())
    }

    #[inline]
    fn raise(
        self,
        arithmetic: &mut dyn CombArithmetic,
        tables: &[Secret],
        out: &mut [Secret],
        exponent: &[Secret],
    ) -> Result<(), crate::Error> {
        let mut memory = Wiped::zeroed(2 * self.residue)?;
        let ([x, factor], mut started) = (carve(&mut memory, [self.residue; 2]), false);
        for column in (0..self.table_bits).rev() {
            arithmetic.sqr(x, started.into())?;
            for (table, bit) in
                tables.chunks(ENTRIES * self.entry).zip((column..self.tooth_bits).step_by(self.table_bits))
            {
                let mut indices = [Secret::ZERO; MAX_LANES];
                for tooth in 0..self.lanes * TEETH {
                    let bit = field(exponent, (tooth * self.tooth_bits + bit) as u64, 1);
                    indices[tooth / TEETH] = indices[tooth / TEETH] | bit << (tooth % TEETH) as u32;
                }
                arithmetic.read_entries(if started { factor } else { x }, table, &indices);
                if core::mem::replace(&mut started, true) {
                    arithmetic.mul(x, factor)?;
                }
            }
        }
        arithmetic.leave(out, x, factor)
    }
}

impl FixedBase {
    /// Makes the tables for powers of `base`, which may have any length and value, by exponents of up to
    /// `exponent_limbs`. That takes as long as two or three of the context's own powers.
    ///
    /// # Errors
    /// If the exponents would be over the library's limit, or memory runs out.
    #[inline]
    pub fn new(context: &Montgomery, base: &[u64], exponent_limbs: usize) -> Result<Self, Error> {
        check_limit(exponent_limbs)?;
        let (backend, n) = (context.modulus.kernels.backend(), context.limbs());
        let modulus = context.modulus.try_clone()?;
        let mut group = None;
        if let Some(shape) = Radix::for_lanes(backend, n).map(Shape::new) {
            let mut constants = Wiped::zeroed(shape.constant_limbs())?;
            shape.prepare(&mut constants, &|_| modulus.limbs(), 1)?;
            group = Some((shape, constants));
        }
        let (lanes, residue) = group.as_ref().map_or((1, n), |(shape, _)| (shape.lanes, shape.residue_limbs()));
        let tooth_bits = (64 * exponent_limbs).div_ceil(lanes * TEETH).max(1);
        let table_bits = tooth_bits.div_ceil(MAX_TABLES);
        let comb = Comb { exponent_limbs, lanes, tooth_bits, table_bits, entry: lanes * n, residue };

        // Each lane's base is the one before it, squared once for each bit of a lane.
        let (mut bases, mut before, mut squarings) = (Wiped::zeroed(lanes * n)?, Secret::slice(base), 0);
        for base in bases.chunks_mut(n) {
            power::single(&modulus, base, before, Exponent::TwoTo(squarings))?;
            (before, squarings) = (base, TEETH * tooth_bits);
        }
        let mut tables = Wiped::zeroed((comb.tables() * ENTRIES).saturating_mul(comb.entry))?;
        with_arithmetic(&modulus, &group, &mut |arithmetic| comb.tabulate(arithmetic, &mut tables, &bases))?;
        Ok(Self { modulus, group, comb, tables })
    }

    /// Writes `base^exponent mod m` to `out`, where `0^0` is 1. Every exponent takes the same time.
    ///
    /// # Errors
    /// If `out` is not as long as the modulus, the exponent has more limbs than the tables were made for, or
    /// memory runs out.
    #[inline]
    pub fn pow(&self, out: &mut [u64], exponent: &[u64]) -> Result<(), Error> {
        check_output(out, self.modulus.len)?;
        if exponent.len() > self.comb.exponent_limbs {
            return Err(Error::ExponentLength { exponent: exponent.len(), max: self.comb.exponent_limbs });
        }
        let (out, exponent) = (Secret::slice_mut(out), Secret::slice(exponent));
        Ok(with_arithmetic(&self.modulus, &self.group, &mut |arithmetic| {
            self.comb.raise(arithmetic, &self.tables, out, exponent)
        })?)
    }
}

#[inline]
fn with_arithmetic(
    modulus: &OddModulus,
    group: &Option<(Shape, Wiped)>,
    work: &mut dyn FnMut(&mut dyn CombArithmetic) -> Result<(), crate::Error>,
) -> Result<(), crate::Error> {
    match group {
        Some((shape, constants)) => work(&mut shape.arithmetic(constants, &mut Wiped::zeroed(shape.scratch_limbs())?)),
        None => modulus.with_arithmetic(0, |arithmetic, _| work(&mut OneLane(modulus, arithmetic))),
    }
}

/// Shows the sizes alone, since the rest may be secret.
impl fmt::Debug for FixedBase {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (limbs, exponent_limbs) = (&self.modulus.len, &self.comb.exponent_limbs);
        f.debug_struct("FixedBase")
            .field("limbs", limbs)
            .field("exponent_limbs", exponent_limbs)
            .finish_non_exhaustive()
    }
}
