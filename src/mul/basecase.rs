//! The quadratic products. They need no scratch, and branch on lengths alone.

use crate::arch::STRIP;
use crate::kernels::Kernels;

/// `out = a·b`, for `a.len() ≥ b.len() ≥ 1`.
#[inline]
pub(crate) fn mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (n, m, words) = (a.len(), b.len(), kernels.words());
    assert!(n >= m && m >= 1 && out.len() == n + m);
    let (out, a, b) = (out.as_mut_ptr(), a.as_ptr(), b.as_ptr());
    // SAFETY: the strips tile `b`, and the one at limb `done` writes `out[done..done + n + width]`.
    unsafe {
        if n <= STRIP {
            words.mul_small[n - 1][m - 1](out, a, n, b);
            return;
        }
        if let Some(kernel) = words.mul_balanced.get(n - STRIP - 1).filter(|_| n == m) {
            kernel(out, a, n, b);
            return;
        }
        let first = (m - 1) % STRIP + 1;
        words.mul_strip[first - 1](out, a, n, b);
        let mut done = first;
        while done < m {
            (words.add_mul_strip)(out.add(done), a, n, b.add(done));
            done += STRIP;
        }
    }
}

/// `out = a²`, for `a.len() ≥ 1`.
#[inline]
pub(crate) fn sqr(kernels: &Kernels, out: &mut [u64], a: &[u64]) {
    let (n, words) = (a.len(), kernels.words());
    assert!(n >= 1 && out.len() == 2 * n);
    let kernel = *words.sqr_small.get(n - 1).unwrap_or(&words.sqr_long);
    // SAFETY: the kernel is the one for this length, and the lengths agree.
    unsafe { kernel(out.as_mut_ptr(), a.as_ptr(), n, a.as_ptr()) };
}
