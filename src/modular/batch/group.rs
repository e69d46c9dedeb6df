//! A *group* is as many numbers as a vector has lanes, each with a modulus of its own.
//!
//! With `d` digits in radix `D`, the *form* of `x` is `x·D^d mod m`, held as any congruent number under `3m`.

use super::kernels;
use crate::arch::montgomery::{narrow_lanes, with_digit_lanes};
use crate::arch::{Lanes, MAX_LANES};
use crate::ct::secret::{Secret, passes};
use crate::ct::wiped::Wiped;
use crate::error::Error;
use crate::kernels::Kernels;
use crate::modular::arithmetic::{Arithmetic, carve};
use crate::modular::lane_scan::lookup;
use crate::modular::odd_modulus::{raise_to_public, small_form};
use crate::modular::radix::Radix;
use crate::modular::weights::Weights;

/// The number in each lane, of up to `n + 1` limbs.
pub(in crate::modular) type Numbers<'a, 'b> = &'a dyn Fn(usize) -> &'b [Secret];

/// The sizes of a group.
#[derive(Clone, Copy)]
pub(in crate::modular) struct Shape {
    pub(in crate::modular) radix: Radix,
    pub(in crate::modular) lanes: usize,
}

#[inline]
fn lanes_of<L: Lanes>(_: L) -> usize {
    L::N
}

#[inline]
fn reads(vectors: &[Secret], limbs: usize) -> *const u64 {
    vectors[..limbs].as_ptr().cast()
}

#[inline]
fn writes(vectors: &mut [Secret], limbs: usize) -> *mut u64 {
    vectors[..limbs].as_mut_ptr().cast()
}

impl Shape {
    #[inline]
    pub(in crate::modular) fn new(radix: Radix) -> Self {
        Self { radix, lanes: with_digit_lanes!(radix.backend, |l| lanes_of(l)) }
    }

    /// The limbs of a group in digits.
    #[inline]
    pub(in crate::modular) fn residue_limbs(self) -> usize {
        self.lanes * self.radix.digits
    }

    /// The limbs of a group in a table of powers.
    #[inline]
    pub(in crate::modular) fn entry_limbs(self) -> usize {
        self.lanes * self.radix.digits.div_ceil(self.radix.digits_in_a_limb())
    }

    /// The limbs of a group that is reduced and *packed*: vector `i` has limb `i` of each number.
    #[inline]
    pub(in crate::modular) fn packed_limbs(self) -> usize {
        self.lanes * self.radix.limbs
    }

    /// The limbs that [`Shape::prepare`] writes: the moduli, `−1/m mod D`, and the form of `D^d`.
    #[inline]
    pub(in crate::modular) fn constant_limbs(self) -> usize {
        2 * self.residue_limbs() + self.lanes
    }

    #[inline]
    fn scratch_lengths(self) -> [usize; 2] {
        [2 * self.residue_limbs(), self.packed_limbs() + 2 * self.lanes]
    }

    #[inline]
    pub(in crate::modular) fn scratch_limbs(self) -> usize {
        self.scratch_lengths().iter().sum()
    }

    /// Products modulo what [`Shape::prepare`] wrote to `constants`.
    #[inline]
    pub(in crate::modular) fn arithmetic<'a>(
        self,
        constants: &'a [Secret],
        scratch: &'a mut [Secret],
    ) -> GroupArithmetic<'a> {
        let [columns, packed] = carve(scratch, self.scratch_lengths());
        GroupArithmetic { shape: self, constants, columns, packed, weights: None }
    }

    /// The limbs that [`GroupArithmetic::with_table`] needs for so many products.
    #[inline]
    pub(in crate::modular) fn table_limbs(self, products: u64) -> usize {
        if self.radix.backend.has_ifma() {
            0
        } else {
            Weights::memory_limbs(self.radix, self.residue_limbs(), products)
        }
    }

    /// Writes the constants for the first `count` of these odd `moduli`. The other lanes repeat the last of those.
    #[inline]
    pub(in crate::modular) fn prepare(
        self,
        constants: &mut [Secret],
        moduli: Numbers,
        count: usize,
    ) -> Result<(), Error> {
        let (Radix { backend, limbs: n, digits, bits }, len) = (self.radix, self.residue_limbs());
        let (kernels, lengths) = (Kernels::baked(backend), [self.scratch_limbs(), count * (n + 1), 2 * n]);
        let mut memory = Wiped::zeroed(lengths.iter().sum())?;
        let [scratch, twos, spare] = carve(&mut memory, lengths);
        let [m, inverses, x] = carve(constants, [len, self.lanes, len]);
        // The form of 2 is R·2^(spare + 1). These are congruent to it, and under D^d/8.
        for (lane, two) in twos.chunks_mut(n + 1).enumerate() {
            small_form(kernels, &mut two[..n], moduli(lane), 4, spare);
            passes::shl_assign(kernels, two, self.radix.spare_bits() - 3);
        }
        for (lane, inverse) in inverses.iter_mut().enumerate() {
            *inverse = moduli(lane.min(count - 1))[0].negated_inverse() & self.radix.mask();
        }
        let unprepared = &mut self.arithmetic(&[], scratch);
        unprepared.load(m, &|lane| moduli(lane.min(count - 1)));
        unprepared.load(x, &|lane| &twos[lane.min(count - 1) * (n + 1)..][..=n]);
        // Products keep the form of 2^e under D^d/8^e + 3m, so that of D^d is under 3m.
        let (constants, x) = constants.split_at_mut(len + self.lanes);
        raise_to_public(&mut self.arithmetic(constants, scratch), &mut x[..len], &[u64::from(bits) * digits as u64])
    }
}

/// A group of moduli with scratch for their products.
pub(in crate::modular) struct GroupArithmetic<'a> {
    pub(in crate::modular) shape: Shape,
    constants: &'a [Secret],
    columns: &'a mut [Secret],
    /// A packed group, and two more vectors.
    packed: &'a mut [Secret],
    weights: Option<Weights<'a>>,
}

impl GroupArithmetic<'_> {
    /// The same, reduced by a table in `memory` if the lanes are narrow. Its forms are then under `64m`, so only
    /// `self` can take them out.
    #[inline]
    pub(in crate::modular) fn with_table<'b>(&'b mut self, memory: &'b mut [Secret]) -> GroupArithmetic<'b> {
        let (shape @ Shape { radix, lanes }, len) = (self.shape, self.shape.residue_limbs());
        let (m, columns) = (reads(self.constants, len + lanes), &mut self.columns[..len + lanes]);
        columns.fill(Secret::ZERO);
        columns[..lanes].fill(1.into());
        let weights = narrow_lanes(radix.backend).filter(|_| !memory.is_empty()).map(|l| {
            l.vectorize(
                #[inline(always)]
                || {
                    Weights::new(
                        l,
                        radix,
                        len,
                        memory,
                        #[inline(always)]
                        // Each weight is the one before it over D, and stays at most m.
                        |weight| {
                            let (out, t) = (writes(weight, len), columns.as_ptr().cast());
                            // SAFETY: the lengths were checked.
                            unsafe { kernels::clear_digit(l, radix, out, t, l.splat(0), m) };
                            columns[..len].copy_from_slice(weight);
                        },
                    )
                },
            )
        });
        GroupArithmetic { shape, constants: self.constants, columns: self.columns, packed: self.packed, weights }
    }

    /// Cuts what is in `packed` into digits.
    #[inline]
    fn cut(&mut self, x: &mut [Secret]) {
        let (radix, x) = (self.shape.radix, writes(x, self.shape.residue_limbs()));
        // SAFETY: the lengths were checked.
        with_digit_lanes!(radix.backend, |l| unsafe { kernels::cut(l, radix, x, self.packed.as_ptr().cast()) })
    }

    /// Writes plain numbers to `x` as they are.
    #[inline]
    pub(in crate::modular) fn load(&mut self, x: &mut [Secret], numbers: Numbers) {
        let lanes = self.shape.lanes;
        self.packed.fill(Secret::ZERO);
        for lane in 0..lanes {
            self.packed.chunks_exact_mut(lanes).zip(numbers(lane)).for_each(|(vector, &limb)| vector[lane] = limb);
        }
        self.cut(x);
    }

    /// Writes the forms of numbers of up to `n` limbs to `x`. They are under `2m`.
    #[inline]
    pub(in crate::modular) fn enter(&mut self, x: &mut [Secret], numbers: Numbers) {
        self.load(x, numbers);
        self.product(x, Some(&self.constants[self.shape.residue_limbs() + self.shape.lanes..]));
    }

    /// Reduces `x < 2m`, and returns it packed.
    #[inline]
    pub(in crate::modular) fn pack(&mut self, x: &[Secret]) -> &[Secret] {
        let (radix, len) = (self.shape.radix, self.shape.residue_limbs());
        let (packed, x, m) = (self.packed.as_mut_ptr().cast(), reads(x, len), reads(self.constants, len));
        // SAFETY: the lengths were checked.
        with_digit_lanes!(radix.backend, |l| unsafe { kernels::join(l, radix, packed, x, m) });
        &self.packed[..self.shape.packed_limbs()]
    }

    /// Reduces `x < 2m`, and writes as many of its numbers as `out` has room for, one after the other.
    #[inline]
    pub(in crate::modular) fn store(&mut self, out: &mut [Secret], x: &[Secret]) {
        let (Shape { radix, lanes }, packed) = (self.shape, self.pack(x));
        for (lane, out) in out.chunks_mut(radix.limbs).enumerate() {
            out.iter_mut().zip(packed.chunks_exact(lanes)).for_each(|(limb, vector)| *limb = vector[lane]);
        }
    }

    /// [`lookup`] in a table of packed groups, with the result in digits.
    #[inline]
    pub(in crate::modular) fn lookup_packed(
        &mut self,
        x: &mut [Secret],
        table: &[Secret],
        indices: &[Secret; MAX_LANES],
    ) {
        let (packed, top) = self.packed.split_at_mut(self.shape.packed_limbs());
        lookup(self.shape.radix.backend, packed, table, indices);
        top.fill(Secret::ZERO);
        self.cut(x);
    }

    /// `x = x·y/D^d`, or the square if there is no `y`.
    #[inline]
    fn product(&mut self, x: &mut [Secret], y: Option<&[Secret]>) {
        let (Shape { radix, lanes }, len) = (self.shape, self.shape.residue_limbs());
        let (x, y, t) = (writes(x, len), y.map(|y| reads(y, len)), writes(self.columns, 2 * len));
        let m = reads(self.constants, len + lanes);
        // SAFETY: the lengths were checked, and `x` and the columns are borrowed exclusively.
        with_digit_lanes!(radix.backend, |l| unsafe {
            match y {
                Some(y) => kernels::product(l, radix.digits, t, x, y),
                None => kernels::square(l, radix.digits, t, x),
            }
        });
        match self.weights.as_ref().zip(narrow_lanes(radix.backend)) {
            // SAFETY: as above.
            Some((weights, l)) => unsafe { kernels::reduce_by(l, weights, radix, x, t, m) },
            // SAFETY: as above.
            None => with_digit_lanes!(radix.backend, |l| unsafe { kernels::reduce(l, radix, x, t, m) }),
        }
    }
}

impl Arithmetic<Secret> for GroupArithmetic<'_> {
    #[inline]
    fn mul(&mut self, x: &mut [Secret], y: &[Secret]) -> Result<(), Error> {
        self.product(x, Some(y));
        Ok(())
    }

    #[inline]
    fn sqr(&mut self, x: &mut [Secret], times: usize) -> Result<(), Error> {
        (0..times).for_each(|_| self.product(x, None));
        Ok(())
    }
}
