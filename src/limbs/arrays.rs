//! Sums of a few limbs, in registers.

/// `x + y`, and the carry.
#[inline(always)]
pub(crate) fn add_arrays<const N: usize>(x: [u64; N], y: [u64; N]) -> ([u64; N], bool) {
    chain(x, y, u64::overflowing_add)
}

/// `x − y`, wrapped, and the borrow.
#[inline(always)]
pub(crate) fn sub_arrays<const N: usize>(x: [u64; N], y: [u64; N]) -> ([u64; N], bool) {
    chain(x, y, u64::overflowing_sub)
}

#[inline(always)]
fn chain<const N: usize>(mut x: [u64; N], y: [u64; N], step: impl Fn(u64, u64) -> (u64, bool)) -> ([u64; N], bool) {
    let mut carry = false;
    for (x, y) in x.iter_mut().zip(y) {
        let (limb, first) = step(*x, y);
        let (limb, second) = step(limb, carry.into());
        (*x, carry) = (limb, first | second);
    }
    (x, carry)
}
