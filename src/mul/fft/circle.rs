//! Roots of unity in fixed point, so that their error is known and owes nothing to a libm.

/// A full turn is `2^TURN_BITS` steps.
pub(super) const TURN_BITS: u32 = 20;
const TABLE_BITS: u32 = TURN_BITS / 2;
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

const fn table(stride: u32) -> [(i64, i64); 1 << TABLE_BITS] {
    let (mut table, mut i) = ([(0, 0); 1 << TABLE_BITS], 0);
    while i < table.len() {
        table[i] = series(i as u32 * stride);
        i += 1;
    }
    table
}

static COARSE: [(i64, i64); 1 << TABLE_BITS] = table(1 << TABLE_BITS);
static FINE: [(i64, i64); 1 << TABLE_BITS] = table(1);

/// `(cos, sin)` of `steps`, each within `2^-58` before its one rounding to a double.
pub(super) const fn root(steps: u32) -> (f64, f64) {
    let ((a, b), (c, d)) = (COARSE[(steps >> TABLE_BITS) as usize % COARSE.len()], FINE[steps as usize % FINE.len()]);
    let (a, b, c, d) = (a as i128, b as i128, c as i128, d as i128);
    let unit = 1.0 / (1u64 << POINT) as f64;
    (((a * c - b * d) >> POINT) as i64 as f64 * unit, ((a * d + b * c) >> POINT) as i64 as f64 * unit)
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
