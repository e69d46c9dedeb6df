//! Fourier's division: long division by the top of the divisor alone, while the vectors subtract the rest.
//!
//! The quotient is found a *step* of three limbs at a time, `Q_j` at the place `Y^j`, with `Y = B³`. The divisor is its
//! top seven limbs, `top`, above `h` vectors of digits. Only a *window* of the remainder is kept, at the place of
//! `top`: each step brings three limbs of the dividend down into it, and subtracts `Q_j·top`. The product of the
//! quotient and the low part is [`Descending`]. Each of its vectors is subtracted just before it could matter, which
//! is two steps after the last `Q` in it. So the words never wait for the vectors, and both work at once.
//!
//! # The error
//!
//! The window's top four limbs, times a reciprocal of four, give `Q_j` and one limb of *fraction*. In units of that
//! limb: cutting the window and the divisor are worth under 2 each, the reciprocal's floor 1, and the partial products
//! that are left out under 7. What the vectors have yet to subtract is the columns to `h + j`, each under `h·Y²`, and the
//! lower vector of the next, under `5h·Y²`. Over `top ≥ Y²·B/2`, that is under `14h` units. So unless the fraction is
//! within [`ERROR`] of a whole number, `Q_j` is right, and the next window is positive and under `top`.
//!
//! A last step that is in doubt, as that of an exact division is, rounds to nearest. The remainder is then tiny, and
//! its sign tells. At any other, the division gives up, having changed nothing.

use super::short;
use super::wanted::Wanted;
use crate::arch::native::{with_default_rounding, with_fma48};
use crate::arch::{Fma48, StepProducts};
use crate::error::Error;
use crate::kernels::Kernels;
use crate::limbs::{add_arrays, add_limb, sub_arrays, sub_limb};
use crate::mul::descending::{Descending, MOST_VECTORS, VECTOR_LIMBS as STEP};
use crate::scratch::with_scratch;
use crate::thresholds::Threshold;
use crate::witness;
use core::array::from_fn;

const TOP: usize = 2 * STEP + 1;
/// In units of the fraction.
const ERROR: u64 = 12 + 14 * MOST_VECTORS as u64;

/// Whether it is the method for a quotient of `k` limbs and a divisor of `m`.
#[inline]
pub(super) fn pays(kernels: &Kernels, k: usize, m: usize) -> bool {
    kernels.reaches(Threshold::DivFourier, m)
        && kernels.reaches(Threshold::ThinDivFourier, k)
        && m <= TOP + STEP * MOST_VECTORS
}

/// As [`super::long::divide`], where it [`pays`]; or `None` if it gave up or the CPU lacks its instructions, with `x` untouched.
#[inline]
pub(super) fn divide(
    kernels: &Kernels,
    quotient: &mut [u64],
    x: &mut [u64],
    d: &[u64],
    wanted: Wanted,
) -> Result<Option<bool>, Error> {
    with_fma48!(
        kernels.backend(),
        |l| crate::arch::native::Adx::of(kernels.backend()).map_or(Ok(None), |words| on_lanes(
            (l, words),
            kernels,
            quotient,
            x,
            d,
            wanted
        )),
        {
            let _ = (kernels, quotient, x, d, wanted);
            Ok(None)
        }
    )
}

fn on_lanes<L: Fma48>(
    (l, words): (L, impl StepProducts),
    kernels: &Kernels,
    quotient: &mut [u64],
    x: &mut [u64],
    d: &[u64],
    wanted: Wanted,
) -> Result<Option<bool>, Error> {
    witness::running("Fourier's division");
    let (m, n, h) = (d.len(), quotient.len().div_ceil(STEP), (d.len() - TOP).div_ceil(STEP));
    with_scratch(STEP * n + STEP * h + TOP + Descending::scratch(l, h, n), |scratch| {
        let (q, scratch) = scratch.split_at_mut(STEP * n);
        let (rest, scratch) = scratch.split_at_mut(STEP * h + TOP);
        let (window, fraction) = with_default_rounding(|| {
            l.vectorize(
                #[inline(always)]
                || steps((l, words), q, (wanted == Wanted::QuotientAndRemainder).then_some(rest), x, d, scratch),
            )
        })?;
        // A last step that was rounded up may not fit.
        let (q, above) = q.split_at(quotient.len());
        if above.iter().any(|&limb| limb != 0) {
            return None;
        }
        quotient.copy_from_slice(q);
        if wanted == Wanted::Estimate {
            return Some(is_in_doubt(fraction));
        }
        x[m - TOP..m].copy_from_slice(&window);
        let _ = kernels.sub_assign(&mut x[..m], &rest[rest.len() - m..]);
        if is_in_doubt(fraction) && (x[m - 1] as i64) < 0 {
            witness::running("last step too high");
            let _ = (kernels.add_assign(&mut x[..m], d), sub_limb(quotient, 1));
        }
        Some(true)
    })
}

#[inline(always)]
fn is_in_doubt(fraction: u64) -> bool {
    fraction.wrapping_add(ERROR) < 2 * ERROR
}

/// Writes the quotient, and what is still to be subtracted if `rest` is wanted. Returns the last window and fraction.
#[inline(always)]
fn steps<L: Fma48>(
    (l, words): (L, impl StepProducts),
    quotient: &mut [u64],
    rest: Option<&mut [u64]>,
    x: &[u64],
    d: &[u64],
    scratch: &mut [u64],
) -> Option<([u64; TOP], u64)> {
    let (quotient, (low, top)) = (quotient.as_chunks_mut::<STEP>().0, d.split_last_chunk::<TOP>()?);
    let (n, h, x, v) = (quotient.len(), low.len().div_ceil(STEP), &x[low.len()..], reciprocal(top));
    let negated = sub_arrays([0; TOP], *top).0;
    let mut product = Descending::new(l, low, n, scratch);
    let (mut window, mut fraction) = (from_fn::<_, TOP, _>(|i| x.get(STEP * n + i).copied().unwrap_or(0)), 0);
    let (x, mut pending) = (&x.as_chunks::<STEP>().0[..n], [0; 4]);
    for j in (0..n).rev() {
        // The vectors start on what the next step needs, so that it is ready by then.
        let mut next = l.splat(0);
        if j + 1 < n {
            product.set(j + 1, &quotient[j + 1]);
            if j > 0 {
                next = product.sums_above(h + j);
            }
        }
        let leading = sub_arrays(from_fn(|i| window[STEP + i]), pending).0;
        let (mut estimate, overflows) = add_arrays(leading, words.high_product(leading, &v));
        fraction = estimate[0];
        if overflows || is_in_doubt(fraction) {
            witness::running("step in doubt");
            if j > 0 || overflows || add_limb(&mut estimate, ERROR) {
                return None;
            }
        }
        quotient[j] = from_fn(|i| estimate[i + 1]);
        window = [x[j][0], x[j][1], x[j][2], window[0], window[1], window[2], leading[0]];
        window = words.add_low_product(window, &quotient[j], &negated);
        pending = product.to_limbs(next);
    }
    if let Some(rest) = rest {
        product.set(0, &quotient[0]);
        product.write_rest(rest);
    }
    Some((window, fraction))
}

/// `⌊(B⁸ − 1)/t⌋ − B⁴`, for the top four limbs `t`.
#[inline(always)]
fn reciprocal(top: &[u64; TOP]) -> [u64; 4] {
    let (mut v, t) = ([0; 4], &top[STEP..]);
    short::divide(&mut v, &mut from_fn::<_, 8, _>(|i| if i < 4 { u64::MAX } else { !t[i - 4] }), t);
    v
}
