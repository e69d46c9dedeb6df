//! The product of two limbs.

/// `x·y + a + b ≤ (2^64 − 1)² + 2(2^64 − 1) = 2^128 − 1`, as `(low, high)`.
#[inline(always)]
pub(crate) fn mul_add(x: u64, y: u64, a: u64, b: u64) -> (u64, u64) {
    // There a 128-bit product would be a call.
    if cfg!(all(target_family = "wasm", not(target_feature = "wide-arithmetic"))) {
        return by_halves(x, y, a, b);
    }
    let sum = u128::from(x) * u128::from(y) + u128::from(a) + u128::from(b);
    (sum as u64, (sum >> 64) as u64)
}

/// The same bound holds for 32-bit halves, so each of the four products can take two more halves, and nothing carries.
#[inline(always)]
fn by_halves(x: u64, y: u64, a: u64, b: u64) -> (u64, u64) {
    let (low, high) = (|limb: u64| limb & 0xffff_ffff, |limb: u64| limb >> 32);
    let bottom = low(x) * low(y) + low(a) + low(b);
    let first = high(x) * low(y) + high(a) + high(bottom);
    let second = low(x) * high(y) + high(b) + low(first);
    (low(bottom) | second << 32, high(x) * high(y) + high(first) + high(second))
}

#[test]
fn halves_agree_with_the_wide_product() {
    let edges = [0, 1, 0xffff_ffff, 1 << 32, 1 << 63, 0x9e37_79b9_7f4a_7c15, u64::MAX << 32, u64::MAX];
    for choice in 0..edges.len().pow(4) {
        let [x, y, a, b] = [0, 1, 2, 3].map(|place| edges[choice / edges.len().pow(place) % edges.len()]);
        let (low, high) = by_halves(x, y, a, b);
        assert_eq!(
            u128::from(high) << 64 | u128::from(low),
            u128::from(x) * u128::from(y) + u128::from(a) + u128::from(b)
        );
    }
}
