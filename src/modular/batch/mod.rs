//! Many independent powers or products, one in each lane of a vector.

pub(super) mod group;
mod kernels;

use super::arithmetic::{Arithmetic, carve, field};
use super::error::{Error, check_count, check_each, check_odd};
use super::fixed_windows;
use super::lane_scan::lookup;
use super::montgomery::power::{self, Exponent};
use super::odd_modulus::OddModulus;
use super::radix::Radix;
use crate::arch::Backend;
use crate::ct::secret::Secret;
use crate::ct::wiped::Wiped;
use crate::thresholds::Thresholds;
use alloc::vec::Vec;
use core::fmt;
use group::{Numbers, Shape};

/// Constant-time powers and products of many numbers at once, modulo odd numbers of one length.
///
/// The moduli, operands and exponents may all be secret, as with [`Montgomery`](super::Montgomery). Inputs and
/// results are ordinary numbers. With one modulus, a call takes any count of numbers; with several, one for each.
///
/// Each lane of a vector takes one number: eight on `avx512` and four on `avx2`. A vector that is partly filled
/// takes as long as a full one. Other back ends take the numbers in turn.
///
/// ```
/// let batch = nikhilam::modular::Batch::new(&[[61], [53], [3233]])?;
/// let mut powers = [[0]; 3];
/// batch.pow(&mut powers, &[[2790]; 3], &[[53], [49], [413]])?;
/// assert_eq!(powers, [[65 % 61], [65 % 53], [65]]);
/// # Ok::<(), nikhilam::modular::Error>(())
/// ```
#[derive(Clone)]
pub struct Batch {
    limbs: usize,
    count: usize,
    moduli: Moduli,
}

#[derive(Clone)]
enum Moduli {
    /// The constants of each group.
    InLanes(Shape, Wiped),
    InTurn(Vec<OddModulus>),
}

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Power,
    Product,
}

impl Batch {
    /// Prepares for `moduli`, which may have zero limbs at their tops.
    ///
    /// # Errors
    /// If there is no modulus, if one is even or is not as long as the first, or if memory runs out. The error
    /// says which modulus.
    pub fn new(moduli: &[impl AsRef<[u64]>]) -> Result<Self, Error> {
        Self::for_backend(moduli, Backend::current())
    }

    /// [`Batch::new`] on a chosen back end.
    pub fn for_backend(moduli: &[impl AsRef<[u64]>], backend: Backend) -> Result<Self, Error> {
        let limbs = moduli.first().ok_or(Error::ZeroModulus)?.as_ref().len();
        check_each("modulus", moduli.iter().map(|m| m.as_ref().len()), limbs)?;
        for (index, m) in moduli.iter().enumerate() {
            check_odd(m.as_ref()).map_err(|error| match error {
                Error::Memory(_) => error,
                _ => Error::EvenModulusAt { index },
            })?;
        }
        let prepared = Moduli::new(backend, limbs, moduli.len(), &|i| Secret::slice(moduli[i].as_ref()))?;
        Ok(Self { limbs, count: moduli.len(), moduli: prepared })
    }

    /// Writes `bases[i]^exponents[i]` modulo modulus `i` to `outs[i]`. The values may be any, and `0^0` is 1.
    ///
    /// # Errors
    /// If the counts differ, an output or a base is not as long as the moduli, an exponent is not as long as the
    /// first, or memory runs out. The error says which, and no output is written.
    pub fn pow(
        &self,
        outs: &mut [impl AsMut<[u64]>],
        bases: &[impl AsRef<[u64]>],
        exponents: &[impl AsRef<[u64]>],
    ) -> Result<(), Error> {
        self.checked(Operation::Power, outs, bases, exponents)
    }

    /// Writes `a[i]·b[i]` modulo modulus `i` to `outs[i]`. The values may be any.
    ///
    /// # Errors
    /// If the counts differ, a number is not as long as the moduli, or memory runs out. The error says which, and
    /// no output is written.
    pub fn mul(
        &self,
        outs: &mut [impl AsMut<[u64]>],
        a: &[impl AsRef<[u64]>],
        b: &[impl AsRef<[u64]>],
    ) -> Result<(), Error> {
        self.checked(Operation::Product, outs, a, b)
    }

    fn checked(
        &self,
        operation: Operation,
        outs: &mut [impl AsMut<[u64]>],
        a: &[impl AsRef<[u64]>],
        b: &[impl AsRef<[u64]>],
    ) -> Result<(), Error> {
        let (n, count) = (self.limbs, if self.count == 1 { outs.len() } else { self.count });
        let (a_name, b_name, b_limbs) = match operation {
            Operation::Power => ("base", "exponent", b.first().map_or(0, |exponent| exponent.as_ref().len())),
            Operation::Product => ("first factor", "second factor", n),
        };
        check_count("output", outs.len(), count)?;
        check_count(a_name, a.len(), count)?;
        check_count(b_name, b.len(), count)?;
        check_each("output", outs.iter_mut().map(|out| out.as_mut().len()), n)?;
        check_each(a_name, a.iter().map(|a| a.as_ref().len()), n)?;
        check_each(b_name, b.iter().map(|b| b.as_ref().len()), b_limbs)?;
        // A later group may fail to allocate, so the results are held until all are there.
        let mut held = Wiped::zeroed(count.saturating_mul(n))?;
        self.run(operation, &mut held, &|i| Secret::slice(a[i].as_ref()), &|i| Secret::slice(b[i].as_ref()))?;
        outs.iter_mut()
            .zip(held.chunks(n))
            .for_each(|(out, held)| Secret::slice_mut(out.as_mut()).copy_from_slice(held));
        Ok(())
    }

    /// Writes the results to `outs`, one after the other.
    #[inline]
    fn run(&self, operation: Operation, outs: &mut [Secret], a: Numbers, b: Numbers) -> Result<(), crate::Error> {
        let n = self.limbs;
        let (shape, constants) = match &self.moduli {
            Moduli::InLanes(shape, constants) => (*shape, constants),
            Moduli::InTurn(moduli) => {
                let mut each = outs.chunks_mut(n).zip(moduli.iter().cycle()).enumerate();
                return each.try_for_each(|(i, (out, modulus))| match operation {
                    Operation::Power => power::single(modulus, out, a(i), Exponent::Secret(b(i))),
                    Operation::Product => modulus.with_arithmetic(n, |arithmetic, spare| {
                        modulus.enter(arithmetic, out, a(i), spare)?;
                        arithmetic.mul(out, b(i))
                    }),
                });
            }
        };
        let bits = if operation == Operation::Power && !outs.is_empty() { 64 * b(0).len() as u64 } else { 0 };
        let table_limbs = if bits > 0 { shape.table_limbs(bits) } else { 0 };
        let lengths = [shape.residue_limbs(), shape.residue_limbs(), shape.scratch_limbs(), table_limbs];
        let mut memory = Wiped::zeroed(lengths.iter().sum())?;
        let [x, y, scratch, table] = carve(&mut memory, lengths);
        let groups = outs.chunks_mut(shape.lanes * n).zip(constants.chunks(shape.constant_limbs()).cycle());
        for (group, (outs, constants)) in groups.enumerate() {
            // Spare lanes repeat the last number.
            let (last, arithmetic) = (outs.len() / n - 1, &mut shape.arithmetic(constants, scratch));
            let item = |lane: usize| group * shape.lanes + lane.min(last);
            arithmetic.enter(x, &|lane| a(item(lane)));
            // A product with a plain number leaves the forms.
            if operation == Operation::Power {
                let one = [1.into()];
                arithmetic.enter(y, &|_| &one);
                let tabled = &mut arithmetic.with_table(table);
                fixed_windows::raise_with(tabled, x, y, bits, shape.entry_limbs(), &|out, table, from, width| {
                    lookup(
                        shape.radix.backend,
                        out,
                        table,
                        &core::array::from_fn(|lane| field(b(item(lane)), from, width)),
                    );
                })?;
                arithmetic.load(y, &|_| &one);
            } else {
                arithmetic.load(y, &|lane| b(item(lane)));
            }
            arithmetic.mul(x, y)?;
            arithmetic.store(outs, x);
        }
        Ok(())
    }
}

impl Moduli {
    #[inline]
    fn new(backend: Backend, limbs: usize, count: usize, moduli: Numbers) -> Result<Self, crate::Error> {
        let Some(shape) = Radix::for_lanes(backend, limbs).map(Shape::new) else {
            let mut each = Vec::new();
            let bytes = count.saturating_mul(size_of::<OddModulus>());
            each.try_reserve_exact(count).map_err(|_| crate::Error::Alloc { bytes })?;
            for i in 0..count {
                each.push(OddModulus::new(moduli(i), backend, &Thresholds::baked(backend))?);
            }
            return Ok(Self::InTurn(each));
        };
        let mut constants = Wiped::zeroed(count.div_ceil(shape.lanes).saturating_mul(shape.constant_limbs()))?;
        for (constants, first) in constants.chunks_mut(shape.constant_limbs()).zip((0..count).step_by(shape.lanes)) {
            shape.prepare(constants, &|lane| moduli(first + lane), shape.lanes.min(count - first))?;
        }
        Ok(Self::InLanes(shape, constants))
    }
}

/// Shows the sizes alone, since the moduli may be secret.
impl fmt::Debug for Batch {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("moduli", &self.count).field("limbs", &self.limbs).finish_non_exhaustive()
    }
}
