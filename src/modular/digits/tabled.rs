//! The Montgomery square and product `x·y/D^d mod m` on `d` digits of 52 bits, where `D = 2^52`, reduced by a table.
//!
//! A square takes three quarters of the multiplications of a product, and none of them waits for a quotient.
//!
//! 1. **Multiply.** The sums stay in their lanes, and `x` moves instead, by unaligned loads. For a square, each
//!    `x[i]·x[j]` with `i < j` is summed once; the sum is doubled and gains the `x[i]²`.
//! 2. **Drop.** The table has the *weights* `1/D^k mod m` for `k = 1, 2, …`. To divide by `D^k`, drop the
//!    low `k` digits and add each one times its weight. With `D = 10` and `m = 97`, the weights are 68 and 65,
//!    so 1234/100 ≡ 12 + 3·68 + 4·65 = 476. All but one of the low `d` digits go this way, in two
//!    stages if a table for one would crowd the first-level cache.
//! 3. **Clear.** The last stage leaves up to `D·m` for each digit that it dropped, which is a digit too
//!    long. One ordinary Montgomery step divides by the last `D`, and adds under `m`.
//!
//! A stage drops at most 47 digits, so the result is under `x·y/D^d + 48m`. A lane sums under `4d + 4` halves of
//! products, which fit.
//!
//! The `V` vectors hold `P` numbers, 1 or 2, each with its own modulus. Two take the even and the odd lanes, so a
//! vector has `K = 8/P` digits of each. Short numbers then fill their vectors better, and waste less at the edges.

use super::carries::Carries;
use crate::arch::montgomery::WideLanes;
use crate::arch::{Backend, MAX_LANES, opaque, unroll, with_ifma};
use crate::ct::secret::Secret;
use crate::modular::arithmetic::carve;
use core::ops::Range;

const N: usize = MAX_LANES;

/// The vectors that a first stage drops, if there is one. The table then stays within 25 KiB.
#[inline(always)]
const fn first_stage(vectors: usize, numbers: usize) -> usize {
    if vectors <= 4 + 2 * numbers { 0 } else { vectors.div_ceil(2) }
}

/// The sizes of a kernel.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) digits: usize,
    /// `P`
    pub(super) numbers: usize,
}

impl Size {
    /// The limbs of a residue: whole vectors.
    #[inline(always)]
    pub(super) fn limbs(self) -> usize {
        (self.numbers * self.digits).next_multiple_of(N)
    }

    /// One number in under three vectors would wait more than it works. Sums of over ten outgrow the registers.
    #[inline]
    pub(super) fn has_kernel(self) -> bool {
        (4 - self.numbers..=10).contains(&(self.limbs() / N))
    }

    /// The weights in the table.
    #[inline(always)]
    pub(super) fn weights(self) -> usize {
        match first_stage(self.limbs() / N, self.numbers) {
            0 => self.digits - 1,
            vectors => N / self.numbers * vectors,
        }
    }

    /// The moduli and their inverses; `x` and `y` among vectors of zeros; their product; the table.
    #[inline(always)]
    fn lengths(self) -> [usize; 4] {
        [self.limbs() + N, 2 * self.limbs() + 3 * N, 2 * self.limbs(), self.weights() * self.limbs()]
    }

    #[inline]
    pub(super) fn memory_limbs(self) -> usize {
        self.lengths().iter().sum()
    }
}

/// Which products of digits a loop takes: those of a square's early or late shifts, or all.
const EARLY: usize = 0;
const LATE: usize = 1;
const ALL: usize = 2;

/// The memory of a kernel. Each method needs the pointers to cover what is said here.
#[derive(Clone, Copy)]
struct Kernel<const V: usize, const P: usize> {
    digits: usize,
    /// `V` vectors, and then one of `−1/m mod D`.
    m: *const u64,
    /// The first factor and the result: `V` vectors, with one of zeros on each side. The second is as that.
    x: *mut u64,
    y: *const u64,
    /// The product: `2V` vectors.
    t: *mut u64,
    /// The end of the table. The weight `1/D^k` starts `k·V` vectors before it.
    table_end: *mut u64,
}

impl<const V: usize, const P: usize> Kernel<V, P> {
    const K: usize = N / P;
    const FIRST_STAGE: usize = first_stage(V, P);
    /// The lanes of the lowest digit.
    const LOWEST: u8 = (1 << P) - 1;

    /// Adds the terms of some `shifts`, each under `K`, to the low (0) or the high (1) `V` vectors of the product.
    ///
    /// For a shift `s`, digit `K·i + s` of `y` times the vector at digit `K·j − s` of `x` lands on vector `i + j`.
    /// High halves belong a digit up, so those of digit `K·i + s − 1` land there too. If the registers allow, they
    /// have sums of their own, or each term would wait for the last.
    ///
    /// In a square, each pair of digits counts once, with the lower as the single digit. So `j ≥ i` for the early
    /// shifts, which are under `K/2`, and `j ≥ i + 1` for the late ones; at equality only some lanes count.
    ///
    /// Unless `TOP`, the terms of `j = V` are zero, and are left out.
    #[inline(always)]
    unsafe fn add_shifts<L: WideLanes, const TERMS: usize, const HALF: usize, const TOP: bool>(
        self,
        l: L,
        sums: &mut [[L::U; V]; 2],
        shifts: Range<usize>,
    ) {
        let y = if TERMS == ALL { self.y } else { self.x };
        // The bound is hidden: unrolled, the loop would start all its loads at once, and spill them.
        for s in shifts.start..opaque(shifts.end as u64) as usize {
            let above = 0xff << (2 * s % Self::K * P);
            unroll!(i in V => {
                let first = (HALF * (V - i)).max(if TERMS == ALL { 0 } else { i + TERMS });
                for j in first..if HALF == 0 { V - i } else { V + usize::from(TOP) } {
                    // SAFETY: the loads stay within the factors and their zeros.
                    unsafe {
                        let (x, digit) = (l.load(self.x.add(N * j).sub(P * s)), y.add(N * i + P * s));
                        let on_edge = TERMS != ALL && i + TERMS == j;
                        let x = if on_edge { [l.keep(x, above << P), l.keep(x, above)] } else { [x; 2] };
                        let (v, high) = (i + j - HALF * V, usize::from(V <= 7));
                        sums[0][v] = l.add_low(sums[0][v], x[0], l.splat_digit::<P>(digit));
                        sums[high][v] = l.add_high(sums[high][v], x[1], l.splat_digit::<P>(digit.sub(P)));
                    }
                }
            });
        }
    }

    /// [`Kernel::add_shifts`] with the terms of `j = V` only where they are not zero.
    #[inline(always)]
    unsafe fn add_terms<L: WideLanes, const TERMS: usize, const HALF: usize>(
        self,
        l: L,
        sums: &mut [[L::U; V]; 2],
        shifts: Range<usize>,
    ) {
        // SAFETY: the contract of `Kernel`.
        unsafe {
            if const { HALF == 0 } {
                return self.add_shifts::<L, TERMS, 0, false>(l, sums, shifts);
            }
            // The vector at digit `K·V − s` has a digit of `x` once `s` is over the digits that are unused.
            let first_with_top = (Self::K * V - self.digits + 1).clamp(shifts.start, shifts.end);
            self.add_shifts::<L, TERMS, 1, false>(l, sums, shifts.start..first_with_top);
            self.add_shifts::<L, TERMS, 1, true>(l, sums, first_with_top..shifts.end);
        }
    }

    /// The low (0) or the high (1) `V` vectors of `x²` if `SQUARE`, or else of `x·y`.
    #[inline(always)]
    unsafe fn half<L: WideLanes, const SQUARE: bool, const HALF: usize>(self, l: L) -> [L::U; V] {
        let (zero, mut sums) = (l.splat(0), [[l.splat(0); V]; 2]);
        // SAFETY: the contract of `Kernel`.
        unsafe {
            if const { SQUARE } {
                self.add_terms::<L, EARLY, HALF>(l, &mut sums, 0..Self::K / 2);
                self.add_terms::<L, LATE, HALF>(l, &mut sums, Self::K / 2..Self::K);
            } else {
                self.add_terms::<L, ALL, HALF>(l, &mut sums, 0..Self::K);
            }
            let [mut t, high] = sums;
            unroll!(v in V => {
                t[v] = l.add(t[v], high[v]);
                if SQUARE {
                    let (x, half) = (l.load(self.x.add((HALF * V + v) / 2 * N)), (HALF * V + v) % 2);
                    let squares = l.interleave::<P>([l.add_low(zero, x, x), l.add_high(zero, x, x)], half);
                    t[v] = l.add(l.add(t[v], t[v]), squares);
                } else if HALF == 1 {
                    // The high halves of the top digit had no shift to join.
                    t[v] = l.add_high(t[v], l.load(self.x.add(N * v)), l.splat_digit::<P>(self.y.add(N * V - P)));
                }
            });
            t
        }
    }

    /// `t = x²` if `SQUARE`, or else `x·y`: with digits in the vectors that are dropped next, and sums above them.
    #[inline(always)]
    unsafe fn multiply<L: WideLanes, const SQUARE: bool>(self, l: L) {
        let resolved = if Self::FIRST_STAGE == 0 { V } else { Self::FIRST_STAGE };
        // SAFETY: the contract of `Kernel`.
        unsafe {
            // The carries of the low half are resolved while the high half is multiplied.
            let carry = Self::store(l, self.t, &mut self.half::<L, SQUARE, 0>(l), resolved);
            let mut high = self.half::<L, SQUARE, 1>(l);
            high[0] = l.add(high[0], carry);
            Self::store(l, self.t.add(N * V), &mut high, 0);
        }
    }

    /// Stores `sums`, the first `resolved` of them as digits. If that is all of them, it returns the carry.
    #[inline(always)]
    unsafe fn store<L: WideLanes>(l: L, to: *mut u64, sums: &mut [L::U], resolved: usize) -> L::U {
        let mut carries = Carries::<L, P>::new(l);
        unroll!(v in V => {
            if v < resolved {
                sums[v] = carries.digits(sums[v]);
            }
        });
        let mut carry = l.splat(0);
        if resolved > 0 {
            let next = sums.get_mut(resolved).unwrap_or(&mut carry);
            *next = carries.add_to(*next);
        }
        for (v, &sum) in sums.iter().enumerate() {
            // SAFETY: the caller's contract.
            unsafe { l.store(to.add(N * v), sum) };
        }
        carry
    }

    /// Adds the low and the high halves of `digit` times the `V` vectors at `number`.
    #[inline(always)]
    unsafe fn add_multiple<L: WideLanes>(l: L, [low, high]: &mut [[L::U; V]; 2], digit: L::U, number: *const u64) {
        unroll!(v in V => {
            // SAFETY: the caller's contract.
            let vector = unsafe { l.load(number.add(N * v)) };
            (low[v], high[v]) = (l.add_low(low[v], digit, vector), l.add_high(high[v], digit, vector));
        });
    }

    /// Adds these digits of `t`, each times its weight.
    #[inline(always)]
    unsafe fn add_weights<L: WideLanes>(self, l: L, halves: &mut [[L::U; V]; 2], digits: Range<usize>) {
        for i in digits.clone() {
            // SAFETY: the caller's contract, with no more digits than weights.
            unsafe {
                let weight = self.table_end.sub((digits.end - i) * N * V);
                Self::add_multiple(l, halves, l.splat_digit::<P>(self.t.add(P * i)), weight);
            }
        }
    }

    /// Drops the first stage into the rest of `t`, whose low half then holds digits.
    #[inline(always)]
    unsafe fn drop_first<L: WideLanes>(self, l: L) {
        let (dropped, zero) = (Self::FIRST_STAGE, l.splat(0));
        let (mut halves, mut sums) = ([[zero; V]; 2], [[zero; V]; 2]);
        // SAFETY: the contract of `Kernel`; `dropped + V < 2V`.
        unsafe {
            let (rest, sums) = (self.t.add(N * dropped), &mut sums.as_flattened_mut()[..=V]);
            unroll!(v in V => { halves[0][v] = l.load(rest.add(N * v)) });
            self.add_weights(l, &mut halves, 0..opaque((Self::K * dropped) as u64) as usize);
            let ([low, high], mut below) = (halves, zero);
            unroll!(v in V => {
                sums[v] = l.add(low[v], l.window(core::mem::replace(&mut below, high[v]), high[v], N - P));
            });
            sums[V] = l.add(l.load(rest.add(N * V)), l.window(below, zero, N - P));
            Self::store(l, rest, sums, V - dropped);
        }
    }

    /// Stores at `to` the digits of `(low + high·D + q·m)/D`, for the `q` that makes that whole.
    #[inline(always)]
    unsafe fn clear<L: WideLanes>(self, l: L, mut halves: [[L::U; V]; 2], to: *mut u64) {
        let zero = l.splat(0);
        // SAFETY: the caller's contract.
        unsafe {
            let q = l.add_low(zero, l.splat_lowest::<P>(halves[0][0]), l.load(self.m.add(N * V)));
            Self::add_multiple(l, &mut halves, q, self.m);
            let [low, mut sums] = halves;
            sums[0] = l.add(sums[0], l.keep(l.shr(low[0], l.splat(52)), Self::LOWEST));
            unroll!(v in V => { sums[v] = l.add(sums[v], l.window(low[v], *low.get(v + 1).unwrap_or(&zero), P)) });
            Self::store(l, to, &mut sums, V);
        }
    }

    /// `x = t/D^d mod m`
    #[inline(always)]
    unsafe fn reduce<L: WideLanes>(self, l: L) {
        let (mut halves, last) = ([[l.splat(0); V]; 2], self.digits - 1);
        // SAFETY: the contract of `Kernel`; the last digit is in vector `V − 1`.
        unsafe {
            if const { Self::FIRST_STAGE > 0 } {
                self.drop_first(l);
            }
            halves[0][0] = l.keep(l.splat_digit::<P>(self.t.add(P * last)), Self::LOWEST);
            unroll!(v in V => {
                let [low, high] = [self.t.add(N * (V - 1 + v)), self.t.add(N * (V + v))];
                halves[1][v] = l.window_at(l.load(low), l.load(high), P * (last % Self::K + 1));
            });
            self.add_weights(l, &mut halves, Self::K * Self::FIRST_STAGE..last);
            self.clear(l, halves, self.x);
        }
    }

    /// Writes the table. Each weight is the one before it over `D`, and stays at most `m`.
    #[inline(always)]
    unsafe fn tabulate<L: WideLanes>(self, l: L) {
        let mut halves = [[l.splat(0); V]; 2];
        halves[0][0] = l.keep(l.splat(1), Self::LOWEST);
        for k in 1..(Size { digits: self.digits, numbers: P }).weights() + 1 {
            // SAFETY: the contract of `Kernel`.
            unsafe {
                let weight = self.table_end.sub(k * N * V);
                self.clear(l, halves, weight);
                unroll!(v in V => { halves[0][v] = l.load(weight.add(N * v)) });
            }
        }
    }

    #[inline(always)]
    fn run<L: WideLanes>(l: L, size: Size, memory: &mut [Secret], task: Task) {
        assert!(size.limbs() == N * V && size.numbers == P);
        let [m, factors, t, table] = carve(memory, size.lengths()).map(|limbs| limbs.as_mut_ptr_range());
        let (x, digits) = (factors.start.wrapping_add(N).cast::<u64>(), size.digits);
        let (y, t, table_end) = (x.wrapping_add(N * V + N), t.start.cast(), table.end.cast());
        let kernel = Self { digits, m: m.start.cast(), x, y, t, table_end };
        l.vectorize(
            #[inline(always)]
            // SAFETY: the pointers come from slices of the right lengths, which are borrowed exclusively.
            move || unsafe {
                let times = match task {
                    Task::Tabulate => return kernel.tabulate(l),
                    Task::Squares(times) => times,
                    Task::Product => 1,
                };
                for _ in 0..times {
                    if const { has_product(V, P) } && matches!(task, Task::Product) {
                        kernel.multiply::<L, false>(l);
                    } else {
                        kernel.multiply::<L, true>(l);
                    }
                    kernel.reduce(l);
                }
            },
        )
    }
}

/// For one short number, a product by [`rows`](super::rows) takes fewer multiplications than the edges here.
#[inline(always)]
const fn has_product(vectors: usize, numbers: usize) -> bool {
    numbers * vectors > 5 || numbers == 2
}

#[derive(Clone, Copy)]
enum Task {
    Tabulate,
    Squares(usize),
    Product,
}

/// `P` moduli with their table. It takes a [`Size`] that [has a kernel](Size::has_kernel).
pub(super) struct Tabled<'a, const P: usize> {
    backend: Backend,
    size: Size,
    memory: &'a mut [Secret],
}

impl<'a, const P: usize> Tabled<'a, P> {
    /// Each modulus is its digits and `−1/m mod D`. `memory` has [`Size::memory_limbs`], and starts on a cache line.
    #[inline]
    pub(super) fn new(
        backend: Backend,
        digits: usize,
        moduli: [(&[Secret], Secret); P],
        memory: &'a mut [Secret],
    ) -> Self {
        let size = Size { digits, numbers: P };
        let [m, factors, ..] = carve(memory, size.lengths());
        let (m, inverses) = m.split_at_mut(size.limbs());
        m.iter_mut().enumerate().for_each(|(i, digit)| *digit = moduli[i % P].0[i / P]);
        inverses.iter_mut().enumerate().for_each(|(i, inverse)| *inverse = moduli[i % P].1);
        factors.fill(Secret::ZERO);
        let mut this = Self { backend, size, memory };
        this.run(Task::Tabulate);
        this
    }

    #[inline]
    pub(super) fn has_product(&self) -> bool {
        has_product(self.size.limbs() / N, P)
    }

    #[inline(never)]
    fn run(&mut self, task: Task) {
        macro_rules! for_vectors {
            ($l:ident, $($vectors:literal)*) => {
                $(if const { $vectors + P >= 4 } && self.size.limbs() == N * $vectors {
                    Kernel::<$vectors, P>::run($l, self.size, self.memory, task)
                } else)* {
                    unreachable!("there is a kernel for the size")
                }
            };
        }
        with_ifma!(self.backend, |l| for_vectors!(l, 2 3 4 5 6 7 8 9 10), unreachable!("the digits are wide"))
    }

    /// `x = x·y/D^d`, if it [has a product](Tabled::has_product); or, with no `y`, so many squares.
    #[inline]
    pub(super) fn products(&mut self, x: &mut [Secret], y: Option<&[Secret]>, times: usize) {
        let (len, at) = (self.size.limbs(), self.size.lengths()[0] + N);
        self.memory[at..][..len].copy_from_slice(x);
        if let Some(y) = y {
            assert!(self.has_product());
            self.memory[at + len + N..][..len].copy_from_slice(y);
        }
        self.run(if y.is_some() { Task::Product } else { Task::Squares(times) });
        x.copy_from_slice(&self.memory[at..][..len]);
    }
}
