//! The Montgomery product `a·b/D^d mod m` on `d` digits of 26 to 29 bits, for 32-bit vector multipliers.
//!
//! `D` is the radix. A product of two digits fits in a lane with room for a whole column of them, so no
//! carry moves while multiplying. The steps are those of [`tabled`](super::tabled), on sums in memory:
//! multiply, drop all but one of the low `d` digits by a table of the weights `1/D^k mod m`, and clear the
//! last. A stage drops at most 32 digits, so the result is under `a·b/D^d + 34m`.
//!
//! Carries do not ripple. Each lane passes its high bits up twice, which leaves a *loose* digit, under
//! `D + 2^12 + 1`. That makes a column of products longer by less than one product, for which it has room.

use crate::arch::montgomery::{NarrowLanes, narrow_lanes};
use crate::arch::{Lanes, MAX_LANES, unroll};
use crate::ct::secret::Secret;
use crate::modular::arithmetic::{carve, field, set};
use crate::modular::radix::Radix;
use crate::modular::strips::{Columns, MAX_WIDTH, clear, load, with_width};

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

/// The weights of the table, and so the digits that a stage drops. Up to 8192 bits the table stays within
/// 20 KiB, and a short power makes no more weights than it has squarings.
#[inline]
fn weights(radix: Radix, squarings: u64) -> usize {
    let weights = (2560 / padded(radix)).min(squarings.min(32) as usize);
    (weights - weights % MAX_LANES).max(MAX_LANES).min(radix.digits - 1)
}

#[inline]
fn lengths(radix: Radix, squarings: u64) -> [usize; 4] {
    let len = padded(radix);
    [len + MAX_LANES, len + 2 * MAX_LANES, 2 * len + 2 * MAX_LANES, weights(radix, squarings) * len]
}

/// The limbs of memory that [`Narrow::new`] needs.
#[inline]
pub(super) fn memory_limbs(radix: Radix, squarings: u64) -> usize {
    lengths(radix, squarings).iter().sum()
}

/// A modulus with scratch for its products.
pub(super) struct Narrow<'a> {
    radix: Radix,
    /// With `MAX_LANES` more zeros.
    m: &'a [Secret],
    /// `−1/m mod 2^64`
    inverse: Secret,
    /// The first factor and the result, between two runs of `MAX_LANES` zeros.
    x: &'a mut [Secret],
    /// The columns of the product.
    t: &'a mut [Secret],
    /// The weights, with `1/D` last.
    table: &'a mut [Secret],
    /// How many there are.
    weights: usize,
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

    /// The next vector with the carries added to it, and left as sums.
    #[inline(always)]
    fn add_to(self, sum: L::U) -> L::U {
        let Self(l, _, [first, second]) = self;
        l.add(sum, l.move_up(l.add(first, second), l.splat(0)))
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
        let mut this =
            Self { radix, m, inverse: modulus[0].negated_inverse(), x, t, table, weights: weights(radix, squarings) };
        let l = narrow_lanes(radix.backend).expect("the digits are narrow");
        l.vectorize(
            #[inline(always)]
            // Each weight is the one before it over D, and stays at most m.
            || {
                for weight in (0..this.weights).rev() {
                    this.t[..len + MAX_LANES].copy_from_slice(&this.x[MAX_LANES..]);
                    this.clear_digit(l, 0, true);
                    this.table[weight * len..][..len].copy_from_slice(&this.x[MAX_LANES..][..len]);
                }
            },
        );
        this
    }

    /// Adds to the columns from `at` the multiple of `m` that clears the first. The loose digits above that
    /// one go to `x` if it is the `last`, and otherwise stay in `t`. They are at most `d + 1`.
    #[inline(always)]
    fn clear_digit<L: NarrowLanes>(&mut self, l: L, at: usize, last: bool) {
        let len = (self.radix.digits + 2).next_multiple_of(L::N);
        let q = (self.t[at].wrapping_mul(self.inverse) & self.radix.mask()).splat(l);
        let (sums, m) = (self.t[at..][..len].as_mut_ptr().cast::<u64>(), self.m[..len].as_ptr().cast::<u64>());
        // The cleared digit lands on the zero before `x`.
        let to = if last { self.x[MAX_LANES - 1..][..len].as_mut_ptr().cast() } else { sums };
        let mut carries = Carries::new(l, self.radix);
        for v in 0..len / L::N {
            // SAFETY: each slice has `len` limbs.
            unsafe {
                let sum = l.add_low(l.load(sums.add(L::N * v)), q, l.load(m.add(L::N * v)));
                l.store(to.add(L::N * v), carries.digits(sum));
            }
        }
    }

    /// `x = x·y/D^d`, `times` times over; `y` is `x` if there is none. If two digits are `cleared`, and not one, the
    /// result is under `x·y/D^d + 2m`.
    #[inline]
    pub(super) fn products(&mut self, x: &mut [Secret], y: Option<&[Secret]>, times: usize, cleared: usize) {
        let (l, len) = (narrow_lanes(self.radix.backend).expect("the digits are narrow"), padded(self.radix));
        self.x[MAX_LANES..][..len].copy_from_slice(x);
        for _ in 0..times {
            match y {
                Some(y) => self.product(l, &y[..len]),
                None => self.square(l),
            }
            self.reduce(l, cleared);
        }
        x.copy_from_slice(&self.x[MAX_LANES..][..len]);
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

    /// `t = x²`, as [`Narrow::product`] with each pair of digits taken once and doubled. Lane `k` of vector `j` is
    /// above digit `N·i + s` if `N·(j − i) + k > 2s`.
    #[inline(always)]
    fn square<L: NarrowLanes>(&mut self, l: L) {
        const LANES: [u64; MAX_LANES] = [0, 1, 2, 3, 4, 5, 6, 7];
        let (d, x, t) =
            (self.radix.digits, self.x[MAX_LANES..].as_ptr().cast::<u64>(), self.t.as_mut_ptr().cast::<u64>());
        let (vectors, columns) = (d.div_ceil(L::N), self.t.len() / L::N);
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
                    let mask = l.less_lanes(l.splat((2 * s % L::N) as u64), l.load(LANES.as_ptr()));
                    let (count, mut i) = ((d - 1 - s).div_ceil(L::N).min(stream - late), 0);
                    while i < count {
                        let width = (count - i).min(L::STRIP);
                        with_width!(L::STRIP, width, |G| {
                            let (mut factors, first) = ([l.splat(0); G], x.add(L::N * (i + late)).sub(s));
                            unroll!(g in G => {
                                let digit = l.splat(*x.add(L::N * (i + g) + s));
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

    /// `x = t/D^d mod m`, with the last one or two digits `cleared` and not dropped.
    #[inline(always)]
    fn reduce<L: NarrowLanes>(&mut self, l: L, cleared: usize) {
        let (d, len) = (self.radix.digits, padded(self.radix));
        l.vectorize(
            #[inline(always)]
            move || {
                let (t, vectors, mut done) = (self.t.as_mut_ptr().cast::<u64>(), d.div_ceil(L::N), 0);
                while done < d - cleared {
                    let count = self.weights.min(d - cleared - done);
                    let weights = self.table[(self.weights - count) * len..].as_ptr().cast::<u64>();
                    // SAFETY: `t` has over twice `len` limbs, and each of the `count` weights has `len`.
                    unsafe {
                        let (digits, mut carries, mut v) = (t.add(done), Carries::new(l, self.radix), 0);
                        while v < count {
                            l.store(digits.add(v), carries.digits(l.load(digits.add(v))));
                            v += L::N;
                        }
                        l.store(digits.add(v), carries.add_to(l.load(digits.add(v))));
                        (done, v) = (done + count, 0);
                        while v < vectors {
                            // The last two groups share alike, since a narrow one spends its loads on the digits.
                            let left = vectors - v;
                            let width = if left <= MAX_WIDTH { left } else { left.div_ceil(2).min(MAX_WIDTH) };
                            let (sums, weights) = (t.add(done + L::N * v), weights.add(L::N * v));
                            with_width!(MAX_WIDTH, width, |G| add_weights::<L, G>(
                                l, sums, digits, count, weights, len
                            ));
                            v += width;
                        }
                    }
                }
                for at in done..d {
                    self.clear_digit(l, at, at + 1 == d);
                }
            },
        )
    }
}

/// Adds to `G` vectors of sums each of `count` digits times its weight. The weights start `stride` limbs apart.
///
/// # Safety
/// The pointers cover all that.
#[inline(always)]
unsafe fn add_weights<L: NarrowLanes, const G: usize>(
    l: L,
    to: *mut u64,
    digits: *const u64,
    count: usize,
    weights: *const u64,
    stride: usize,
) {
    // SAFETY: the caller's contract.
    unsafe {
        let mut sums = load::<L, G>(l, to);
        for i in 0..count {
            let (digit, weight) = (l.splat(*digits.add(i)), weights.add(i * stride));
            unroll!(g in G => { sums[g] = l.add_loaded(sums[g], digit, l.load(weight.add(g * L::N))) });
        }
        unroll!(g in G => { l.store(to.add(g * L::N), sums[g]) });
    }
}
