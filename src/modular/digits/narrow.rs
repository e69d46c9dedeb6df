//! The Montgomery product `a·b/D^d mod m` on `d` digits of 26 to 29 bits, for 32-bit vector multipliers.
//!
//! `D` is the radix. A product of two digits fits in a lane with room for a whole column of them, so no
//! carry moves while multiplying. The steps are: multiply, drop all but one of the low `d` digits by
//! their [`Weights`], and clear the last by an ordinary step. The result is under `a·b/D^d + 46m`.
//!
//! Carries do not ripple. Each lane passes its high bits up twice, which leaves a *loose* digit, under
//! `D + 2^12 + 1`. That makes a column of products longer by less than one product, for which it has room.

use super::short_square;
use crate::arch::montgomery::{NarrowLanes, narrow_lanes};
use crate::arch::portable::Scalar;
use crate::arch::{Lanes, MAX_LANES, unroll};
use crate::ct::secret::Secret;
use crate::modular::arithmetic::{carve, field, set};
use crate::modular::radix::Radix;
use crate::modular::strips::{Columns, clear, with_width};
use crate::modular::weights::Weights;

/// Cuts `limbs` into `digits`, padded with zeros.
#[inline]
pub(super) fn to_digits(radix: Radix, digits: &mut [Secret], limbs: &[Secret]) {
    for (j, digit) in digits.iter_mut().enumerate() {
        *digit = field(limbs, j as u64 * u64::from(radix.bits), radix.bits);
    }
}

/// Packs loose `digits` into `limbs`, which have room for them.
#[inline]
pub(super) fn to_limbs(radix: Radix, limbs: &mut [Secret], digits: &[Secret]) {
    let (mut limb, mut filled, mut done, mut sum) = (Secret::ZERO, 0, 0, Secret::ZERO);
    for &loose in &digits[..radix.digits] {
        sum = loose.wrapping_add(sum >> radix.bits);
        let digit = sum & radix.mask();
        (limb, filled) = (limb | digit << filled, filled + radix.bits);
        if filled >= 64 {
            (limbs[done], filled, done) = (limb, filled - 64, done + 1);
            limb = digit >> (radix.bits - filled);
        }
    }
    set(&mut limbs[done..], &[limb]);
}

/// The limbs of a number: whole vectors of any lanes.
#[inline]
fn padded(radix: Radix) -> usize {
    radix.digits.next_multiple_of(MAX_LANES)
}

/// The limbs of a weight.
#[inline]
fn weight_limbs(radix: Radix) -> usize {
    radix.digits.next_multiple_of(MAX_LANES / 2)
}

#[inline]
fn lengths(radix: Radix, squarings: u64) -> [usize; 4] {
    let (len, table) = (padded(radix), Weights::memory_limbs(radix, weight_limbs(radix), squarings));
    [len + MAX_LANES, len + 2 * MAX_LANES, 2 * len + 2 * MAX_LANES, table]
}

/// The limbs of memory that [`Narrow::new`] needs.
#[inline]
pub(super) fn memory_limbs(radix: Radix, squarings: u64) -> usize {
    lengths(radix, squarings).iter().sum()
}

/// A modulus with its table.
pub(super) struct Narrow<'a> {
    sums: Sums<'a>,
    weights: Weights<'a>,
}

/// A modulus with scratch for its products.
struct Sums<'a> {
    radix: Radix,
    /// With `MAX_LANES` more zeros.
    m: &'a [Secret],
    /// `−1/m mod 2^64`
    inverse: Secret,
    /// The first factor and the result, between two runs of `MAX_LANES` zeros.
    x: &'a mut [Secret],
    /// The columns of the product.
    t: &'a mut [Secret],
}

/// The carries of a number whose vectors pass from low to high: the high bits of the last one, at each pass.
struct Carries<L: NarrowLanes>(L, Radix, [L::U; 2]);

impl<L: NarrowLanes> Carries<L> {
    #[inline(always)]
    fn new(l: L, radix: Radix) -> Self {
        Self(l, radix, [l.splat(0); 2])
    }

    /// The loose digits of the next vector.
    #[inline(always)]
    fn digits(&mut self, mut sum: L::U) -> L::U {
        let (l, bits, mask) = (self.0, self.0.splat(self.1.bits.into()), self.0.splat(self.1.mask()));
        for below in &mut self.2 {
            let over = l.shr(sum, bits);
            sum = l.add(l.and(sum, mask), l.move_up(core::mem::replace(below, over), over));
        }
        sum
    }
}

impl<'a> Narrow<'a> {
    /// `memory` starts on a cache line.
    #[inline]
    pub(super) fn new(radix: Radix, modulus: &[Secret], squarings: u64, memory: &'a mut [Secret]) -> Self {
        let ([m, x, t, table], len) = (carve(memory, lengths(radix, squarings)), padded(radix));
        to_digits(radix, m, modulus);
        x.fill(Secret::ZERO);
        x[MAX_LANES] = 1.into();
        let mut sums = Sums { radix, m, inverse: modulus[0].negated_inverse(), x, t };
        let l = narrow_lanes(radix.backend).expect("the digits are narrow");
        let weights = l.vectorize(
            #[inline(always)]
            || {
                Weights::new(
                    l,
                    radix,
                    weight_limbs(radix),
                    table,
                    #[inline(always)]
                    // Each weight is the one before it over D, and stays at most m.
                    |weight| {
                        sums.t[..len + MAX_LANES].copy_from_slice(&sums.x[MAX_LANES..]);
                        sums.clear_digit(l, 0, Secret::ZERO, true);
                        weight.copy_from_slice(&sums.x[MAX_LANES..][..weight.len()]);
                    },
                )
            },
        );
        Self { sums, weights }
    }

    /// `x = x·y/D^d`, `times` times over; `y` is `x` if there is none. If two digits are `cleared`, and not one, the
    /// result is under `x·y/D^d + 2m`.
    #[inline]
    pub(super) fn products(&mut self, x: &mut [Secret], y: Option<&[Secret]>, times: usize, cleared: usize) {
        let Self { sums, weights } = self;
        let (l, len) = (narrow_lanes(sums.radix.backend).expect("the digits are narrow"), padded(sums.radix));
        sums.x[MAX_LANES..][..len].copy_from_slice(x);
        for _ in 0..times {
            match y {
                Some(y) => sums.product(l, &y[..len]),
                None => sums.square(l),
            }
            sums.reduce(l, weights, cleared);
        }
        x.copy_from_slice(&sums.x[MAX_LANES..][..len]);
    }
}

impl Sums<'_> {
    /// Adds to the columns from `at` the `carry`, and the multiple of `m` that clears the first. The loose digits above
    /// that one go to `x` if it is the `last`, and otherwise stay in `t`. They are at most `d + 1`.
    #[inline(always)]
    fn clear_digit<L: NarrowLanes>(&mut self, l: L, at: usize, carry: Secret, last: bool) {
        let len = (self.radix.digits + 2).next_multiple_of(L::N);
        let q = (self.t[at].wrapping_add(carry).wrapping_mul(self.inverse) & self.radix.mask()).splat(l);
        let (sums, m) = (self.t[at..][..len].as_mut_ptr().cast::<u64>(), self.m[..len].as_ptr().cast::<u64>());
        // The cleared digit lands on the zero before `x`.
        let to = if last { self.x[MAX_LANES - 1..][..len].as_mut_ptr().cast() } else { sums };
        let (mut carries, mut carry) = (Carries::new(l, self.radix), l.move_up(carry.splat(l), l.splat(0)));
        for v in 0..len / L::N {
            // SAFETY: each slice has `len` limbs.
            unsafe {
                let sum = l.add(l.load(sums.add(L::N * v)), core::mem::replace(&mut carry, l.splat(0)));
                l.store(to.add(L::N * v), carries.digits(l.add_low(sum, q, l.load(m.add(L::N * v)))));
            }
        }
    }

    /// `t = x·y`. With `N` lanes and a shift `s`, digit `N·i + s` of `y` times the vector at digit `N·j − s` of `x`
    /// lands on vector `i + j`. So the digits of one shift are the factors of strips, and `x` is their stream.
    #[inline(always)]
    fn product<L: NarrowLanes>(&mut self, l: L, y: &[Secret]) {
        let (d, x, t) =
            (self.radix.digits, self.x[MAX_LANES..].as_ptr().cast::<u64>(), self.t.as_mut_ptr().cast::<u64>());
        let columns = self.t.len() / L::N;
        l.vectorize(
            #[inline(always)]
            // SAFETY: the stream stays within `x` and its zeros. There are at most `padded/N` factors and one
            // more vector in the stream, so `t` covers the columns.
            move || unsafe {
                clear(l, t, 0..columns);
                for s in 0..L::N {
                    let (count, stream, mut i) = ((d - s).div_ceil(L::N), (d + s).div_ceil(L::N), 0);
                    while i < count {
                        let width = (count - i).min(L::STRIP);
                        with_width!(L::STRIP, width, |G| {
                            let mut factors = [l.splat(0); G];
                            unroll!(g in G => { factors[g] = y.get_unchecked(L::N * (i + g) + s).splat(l) });
                            Columns::<L, G>::new(l, t.add(L::N * i)).finish(x.sub(s), stream, &factors);
                        });
                        i += width;
                    }
                }
            },
        )
    }

    /// `t = x²`, as [`Sums::product`] with each pair of digits taken once and doubled. Lane `k` of vector `j` is
    /// above digit `N·i + s` if `N·(j − i) + k > 2s`.
    #[inline(always)]
    fn square<L: NarrowLanes>(&mut self, l: L) {
        let (d, x, t) =
            (self.radix.digits, self.x[MAX_LANES..].as_ptr().cast::<u64>(), self.t.as_mut_ptr().cast::<u64>());
        let (vectors, columns) = (d.div_ceil(L::N), self.t.len() / L::N);
        if short_square::VECTORS.contains(&vectors) {
            // SAFETY: `x` has its zeros, and `t` has that many vectors, which is over twice as many.
            return unsafe { short_square::square(l, vectors, x, t, columns) };
        }
        l.vectorize(
            #[inline(always)]
            // SAFETY: as in `product`, and each strip has a vector of the stream for each factor.
            move || unsafe {
                for v in 0..vectors {
                    let digits = l.load(x.add(L::N * v));
                    let [low, high] = l.spread(l.add_low(l.splat(0), digits, digits));
                    l.store(t.add(2 * L::N * v), low);
                    l.store(t.add(2 * L::N * v + L::N), high);
                }
                clear(l, t, 2 * vectors..columns);
                for s in 0..L::N {
                    let (late, stream) = (2 * s / L::N, (d + s).div_ceil(L::N));
                    let mask = short_square::lanes_above(l, s);
                    let (count, mut i) = ((d - 1 - s).div_ceil(L::N).min(stream - late), 0);
                    while i < count {
                        let width = (count - i).min(L::STRIP);
                        with_width!(L::STRIP, width, |G| {
                            let (mut factors, first) = ([l.splat(0); G], x.add(L::N * (i + late)).sub(s));
                            unroll!(g in G => {
                                let digit = l.fence(l.splat(*x.add(L::N * (i + g) + s)));
                                factors[g] = l.add(digit, digit);
                            });
                            let mut columns = Columns::<L, G>::new(l, t.add(L::N * (2 * i + late)));
                            columns.triangle(first, &factors, Some(mask));
                            columns.finish(first.add(L::N * G), stream - (i + late + G), &factors);
                        });
                        i += width;
                    }
                }
            },
        )
    }

    /// Each of the [crowded columns](Radix::crowded_columns) passes its high bits up.
    #[inline(always)]
    fn relieve<L: NarrowLanes>(&mut self, l: L) {
        let crowded = self.radix.crowded_columns();
        if crowded.is_empty() {
            return;
        }
        let (bits, mask, mut below) = (l.splat(self.radix.bits.into()), l.splat(self.radix.mask()), l.splat(0));
        let (vectors, t) = (crowded.start / L::N..crowded.end.div_ceil(L::N), self.t.as_mut_ptr().cast::<u64>());
        // SAFETY: `t` has more than a vector after the product's columns.
        unsafe {
            for v in vectors.clone() {
                let sum = l.load(t.add(L::N * v));
                let over = l.shr(sum, bits);
                l.store(
                    t.add(L::N * v),
                    l.add(l.and(sum, mask), l.move_up(core::mem::replace(&mut below, over), over)),
                );
            }
            let next = t.add(L::N * vectors.end);
            l.store(next, l.add(l.load(next), l.move_up(below, l.splat(0))));
        }
    }

    /// `x = t/D^d mod m`, with the last one or two digits `cleared` and not dropped.
    #[inline(always)]
    fn reduce<L: NarrowLanes>(&mut self, l: L, weights: &Weights, cleared: usize) {
        let d = self.radix.digits;
        l.vectorize(
            #[inline(always)]
            move || {
                self.relieve(l);
                // SAFETY: `t` has over twice the limbs of a padded number.
                let [carry] =
                    unsafe { weights.drop_digits(l, Scalar::default(), self.t.as_mut_ptr().cast(), d - cleared) };
                let mut carry = Secret::from(carry);
                for at in d - cleared..d {
                    self.clear_digit(l, at, core::mem::replace(&mut carry, Secret::ZERO), at + 1 == d);
                }
            },
        )
    }
}
