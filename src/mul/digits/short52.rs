//! Kernels for short operands in radix 52, which convert, multiply and carry without leaving the registers.

use super::carry::Carry;
use super::convert::{digits_in, vectors_in};
use super::horner;
use super::radix::DigitRadix;
use super::radix52::Radix52;
use super::thin52::Thin;
use crate::arch::{Ifma, IfmaBody, IfmaKernels, Product, unroll};
use crate::witness;
use core::hint::assert_unchecked;
use core::mem::MaybeUninit;

/// For `n × m` limbs with `n ≥ m` and `n ≥ 8`, where both are `W` vectors; or for the square of `n`.
struct Short<const W: usize, const SQUARE: bool>;

impl<const W: usize, const SQUARE: bool> IfmaBody for Short<W, SQUARE> {
    #[inline(always)]
    unsafe fn run<L: Ifma>(
        l: L,
        out: *mut u64,
        (x, n): (*const u64, usize),
        (y, m): (*const u64, usize),
        secret: bool,
    ) -> u64 {
        witness::running(Radix52::<L>::NAME);
        let (radix, m) = (Radix52(l), if SQUARE { n } else { m });
        // SAFETY: the shape above. Every load and store starts within its number, and is told what is left of it.
        unsafe {
            assert_unchecked(n >= 8 && n > 13 * (W - 1) / 2 && n <= 13 * W / 2 && m > 13 * (W - 1) / 2 && m <= n);
            let mut a = [l.splat(0); W];
            unroll!(i in W => { a[i] = radix.load(x.byte_add(52 * i).cast(), 8 * n - 52 * i, 8 * n) });
            let mut b = MaybeUninit::<[L::U; W]>::uninit();
            let b = b.as_mut_ptr().cast::<L::U>();
            unroll!(i in W => {
                if const { SQUARE } {
                    b.add(i).write(a[i]);
                } else {
                    b.add(i).write(radix.load(y.byte_add(52 * i).cast(), 8 * m - 52 * i, 8 * m));
                }
            });
            let count = digits_in::<Radix52<L>>(m);
            assert_unchecked(count <= 8 * W && count > 8 * (W - 1));
            let b = core::slice::from_raw_parts(b.cast::<u64>(), count);
            let [mut low, mut high] = horner::product::<L, W, SQUARE>(l, &a, b).0;

            let (mut carry, mut all) = (Carry::new(radix, 0), l.splat(0));
            for_each(
                &mut low,
                &mut high,
                #[inline(always)]
                |_, sums| {
                    *sums = carry.round(*sums);
                    all = l.or(all, *sums);
                },
            );
            if secret || carry.overflows(all) != 0 {
                for_each(
                    &mut low,
                    &mut high,
                    #[inline(always)]
                    |_, sums| *sums = carry.ripple(*sums),
                );
            }
            // The top limb is read from a copy: a load would wait for the masked store to reach the cache.
            let (bytes, mut copy) = (8 * (n + m), MaybeUninit::<[[L::U; W]; 2]>::uninit());
            let copy = copy.as_mut_ptr().cast::<L::U>();
            for_each(
                &mut low,
                &mut high,
                #[inline(always)]
                |k, digits| {
                    if 52 * k < bytes {
                        radix.store(out.byte_add(52 * k).cast(), bytes - 52 * k, *digits);
                        if !SQUARE && bytes < 52 * k + 64 {
                            copy.add(k).write(l.digits_to_bytes(*digits));
                        }
                    }
                },
            );
            let word = |at: usize| u64::from(copy.byte_add(at + at / 52 * 12).cast::<u32>().read());
            if const { SQUARE } { 0 } else { word(bytes - 8) | word(bytes - 4) << 32 }
        }
    }
}

#[inline(always)]
fn for_each<V, const W: usize>(low: &mut [V; W], high: &mut [V; W], mut visit: impl FnMut(usize, &mut V)) {
    unroll!(k in W => { visit(k, &mut low[k]) });
    unroll!(k in W => { visit(W + k, &mut high[k]) });
}

/// The kernel for an `n × m` product, or for the `SQUARE` of `n = m` limbs, if there is one.
#[inline]
pub(in crate::mul) fn kernel<L: IfmaKernels, const SQUARE: bool>(
    l: L,
    n: usize,
    m: usize,
    secret: bool,
) -> Option<Product> {
    if n < m.max(8) || m == 0 {
        return None;
    }
    Some(match (vectors_in::<Radix52<L>>(n), vectors_in::<Radix52<L>>(m)) {
        (2, 2) => l.product_kernel::<Short<2, SQUARE>>(secret),
        (3, 3) => l.product_kernel::<Short<3, SQUARE>>(secret),
        (4, 4) => l.product_kernel::<Short<4, SQUARE>>(secret),
        (5, 5) => l.product_kernel::<Short<5, SQUARE>>(secret),
        (6, 6) => l.product_kernel::<Short<6, SQUARE>>(secret),
        (7, 7) => l.product_kernel::<Short<7, SQUARE>>(secret),
        _ if const { SQUARE } => return None,
        (_, 1) => l.product_kernel::<Thin<1>>(secret),
        (_, 2) => l.product_kernel::<Thin<2>>(secret),
        (_, 3) => l.product_kernel::<Thin<3>>(secret),
        (_, 4) => l.product_kernel::<Thin<4>>(secret),
        (_, 5) => l.product_kernel::<Thin<5>>(secret),
        (_, 6) => l.product_kernel::<Thin<6>>(secret),
        _ => return None,
    })
}
