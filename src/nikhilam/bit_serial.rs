//! The paper's Algorithms 1 and 2: a square with no multiplication, and a product from two squares.
//!
//! Let `2^p` be the top set bit of `a`, and `a′ = a − 2^p` its difference from that base. Then
//! `a² − a′² = (a + a′)(a − a′)`, so `a² = (a + a′)·2^p + a′²`. The paper's differences `A_i` are
//! the low bits of the operand, so they need no storage, and its `B_i` are their squares.

use crate::kernels::Kernels;
use crate::limbs::{no_carry, trim};
use crate::witness;

/// Algorithm 1. After each set bit, lowest first, `observe` gets the bit's position and the square
/// of the operand up to that bit. Zero bits change nothing, and are skipped.
pub(super) fn recurrence(
    kernels: &Kernels,
    out: &mut [u64],
    a: &[u64],
    scratch: &mut [u64],
    mut observe: impl FnMut(usize, &[u64]),
) {
    out.fill(0);
    for (index, &limb) in a.iter().enumerate() {
        let (below, mut bits) = (&a[..index], limb);
        while bits != 0 {
            let bit = bits.trailing_zeros();
            // `a + a′ < 2^(p + 2)`, so it fits in `index + 2` limbs even once shifted by `bit`.
            let cross = &mut scratch[..index + 2];
            let carry = kernels.add(&mut cross[..index], below, below);
            let difference = u128::from(limb ^ bits);
            let top = (difference | 1 << bit) + difference + u128::from(carry);
            cross[index..].copy_from_slice(&[top as u64, (top >> 64) as u64]);
            no_carry(kernels.shl_assign(cross, bit) != 0);
            no_carry(kernels.add_assign(&mut out[index..], cross));
            observe(64 * index + bit as usize, out);
            bits &= bits - 1;
        }
    }
}

/// The cross sum.
pub(crate) const fn sqr_scratch(n: usize) -> usize {
    n + 1
}

/// `out = a²` by Algorithm 1, with the zero limbs at the bottom of `a` stripped.
pub(crate) fn sqr(kernels: &Kernels, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    witness::running("bit-serial nikhilam");
    let zeros = a.iter().take_while(|&&limb| limb == 0).count();
    let (low, out) = out.split_at_mut(2 * zeros);
    low.fill(0);
    recurrence(kernels, out, &a[zeros..], scratch, |_, _| {});
}

/// The squares of the sum and of the difference, and the scratch of the first.
pub(crate) fn mul_scratch(n: usize, m: usize) -> usize {
    let longer = n.max(m);
    if n == 0 || m == 0 { 0 } else { 2 * (longer + 1) + 2 * longer + sqr_scratch(longer + 1) }
}

/// `out = a·b = ((a + b)² − |a − b|²) / 4`: Algorithm 2.
pub(crate) fn mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    witness::running("bit-serial nikhilam");
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if b.is_empty() {
        return out.fill(0);
    }
    let n = a.len();
    let (squares, scratch) = scratch.split_at_mut(2 * (n + 1));
    let (smaller, scratch) = scratch.split_at_mut(2 * n);
    // Until the end, `out` holds the number being squared.
    out[n] = kernels.add(&mut out[..n], a, b).into();
    sqr(kernels, squares, &out[..=n], scratch);
    kernels.abs_diff(&mut out[..n], a, b);
    sqr(kernels, smaller, &out[..n], scratch);
    no_carry(kernels.sub_assign(squares, smaller));
    no_carry(kernels.shr_assign(squares, 2) != 0);
    debug_assert!(trim(squares).len() <= out.len());
    out.copy_from_slice(&squares[..out.len()]);
}
