//! Roots of unity in fixed point, so that their error is known and owes nothing to a libm.

/// A full turn is `2^TURN_BITS` steps.
pub(super) const TURN_BITS: u32 = 20;
/// A root is a product of one table entry for each group of this many bits of its steps.
const GROUP_BITS: u32 = 5;
/// Fixed-point numbers count units of `2^-POINT`.
const POINT: u32 = 62;
/// `π/2`
const RIGHT_ANGLE: u128 = 0x6487_ed51_10b4_611a;

/// `(cos, sin)` of `steps`, by the series of `e^ix` on at most a right angle.
const fn series(steps: u32) -> (i64, i64) {
    const QUARTER_BITS: u32 = TURN_BITS - 2;
    let angle = (RIGHT_ANGLE * (steps % (1 << QUARTER_BITS)) as u128) >> QUARTER_BITS;
    // Two guard bits on the terms keep the truncations together under a few units.
    let (mut parts, mut term, mut power) = ([0i128; 4], 1u128 << (POINT + 2), 0);
    while term != 0 {
        parts[(power + (steps >> QUARTER_BITS) as usize) % 4] += term as i128;
        power += 1;
        term = ((term * angle) >> POINT) / power as u128;
    }
    (((parts[0] - parts[2] + 2) >> 2) as i64, ((parts[1] - parts[3] + 2) >> 2) as i64)
}

/// `[g][j]`: the root of `j << (GROUP_BITS·g)` steps.
static GROUPS: [[(i64, i64); 1 << GROUP_BITS]; (TURN_BITS / GROUP_BITS) as usize] = {
    let (mut groups, mut i) = ([[(0, 0); _]; _], 0);
    while i < (TURN_BITS / GROUP_BITS) << GROUP_BITS {
        let (group, j) = (i >> GROUP_BITS, i % (1 << GROUP_BITS));
        groups[group as usize][j as usize] = series(j << (GROUP_BITS * group));
        i += 1;
    }
    groups
};

/// `(cos, sin)` of `steps`, each within `2^-58` before its one rounding to a double.
pub(super) const fn root(mut steps: u32) -> (f64, f64) {
    let ((mut cos, mut sin), mut group) = ((1i64 << POINT, 0i64), 0);
    while group < GROUPS.len() {
        let j = steps as usize % (1 << GROUP_BITS);
        if j != 0 {
            let (a, b, c, d) = (cos as i128, sin as i128, GROUPS[group][j].0 as i128, GROUPS[group][j].1 as i128);
            (cos, sin) = (((a * c - b * d) >> POINT) as i64, ((a * d + b * c) >> POINT) as i64);
        }
        (steps, group) = (steps >> GROUP_BITS, group + 1);
    }
    let unit = 1.0 / (1u64 << POINT) as f64;
    (cos as f64 * unit, sin as f64 * unit)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mul::fft::bound::{ROOT_ERROR, UNIT_ROUNDOFF};
    use rug::Integer;

    /// Against 200-bit powers of a root found by halving a right angle, which needs no π.
    #[test]
    fn every_root_is_as_accurate_as_the_bound_assumes() {
        const BITS: u32 = 200;
        let one = || Integer::from(1) << BITS;
        let (mut cos, mut sin) = (Integer::new(), one());
        for _ in 2..TURN_BITS {
            sin = ((one() - &cos) << (BITS - 1)).sqrt();
            cos = ((one() + &cos) << (BITS - 1)).sqrt();
        }
        let scale = 2f64.powi(BITS as i32);
        let (mut x, mut y) = (one(), Integer::new());
        for steps in 0..1 << TURN_BITS {
            let error =
                |ours: f64, exact: &Integer| (Integer::from_f64(ours * scale).unwrap() - exact).to_f64() / scale;
            let (re, im) = root(steps);
            assert!(error(re, &x).hypot(error(im, &y)) <= ROOT_ERROR * UNIT_ROUNDOFF, "{steps} steps");
            (x, y) = ((Integer::from(&x * &cos) - &y * &sin) >> BITS, (Integer::from(&x * &sin) + &y * &cos) >> BITS);
        }
    }
}
