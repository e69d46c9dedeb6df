//! Decimal digits in vectors. Text has its most significant digit first, so at the lowest address.
//!
//! `read_sixteen` and `spell_sixteen` need only what every CPU of the architecture has, so they are inlined with no
//! dispatch.

#[cfg_attr(native = "x86_64", allow(dead_code, reason = "most of it serves only the tests there"))]
mod portable;

use super::Lanes;

cfg_if::cfg_if! {
    if #[cfg(native = "x86_64")] {
        mod x86_64;
        pub(crate) use x86_64::{read_sixteen, spell_sixteen, sum_rows, with_decimal_lanes};
    } else {
        pub(crate) use portable::{read_sixteen, spell_sixteen, sum_rows, with_decimal_lanes};
    }
}

/// Which side of each product in `sum_rows` is under `2^54`.
#[derive(Clone, Copy)]
pub(crate) enum Narrow {
    Factors,
    Rows,
}

/// Lanes that each print a number of their own.
pub(crate) trait DecimalLanes: Lanes {
    /// The whole product of the low 32 bits of each.
    fn mul_halves(self, a: Self::U, b: Self::U) -> Self::U;
    /// The eight ASCII digits of each lane, which is under 10⁸, as little-endian bytes.
    fn spell_eight(self, values: Self::U) -> Self::U;
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The largest terms, at every count, so that no lane can overflow unseen.
    #[test]
    fn sums_of_the_largest_rows() {
        for (backend, count) in crate::Backend::available().flat_map(|backend| (0..100).map(move |n| (backend, n))) {
            let (wide, narrow) = (u64::MAX, (1 << 54) - 1);
            let expected = [count as u128 * u128::from(wide) * u128::from(narrow); 4];
            assert_eq!(sum_rows(backend, &vec![narrow; count], &[[wide; 4]; 100], Narrow::Factors), expected);
            assert_eq!(sum_rows(backend, &[wide; 100], &vec![[narrow; 4]; count], Narrow::Rows), expected);
        }
    }

    /// Every group of four digits in every place, so that each division by a reciprocal meets its extremes.
    #[test]
    fn sixteen_digits_both_ways() {
        for group in 0..10_000u64 {
            for value in [group * 1_0001_0001_0001, group * 1_0000_0001_0000 + 9999_0000_9999, group * 10_000] {
                let text: [u8; 16] = format!("{value:016}").into_bytes().try_into().unwrap();
                assert_eq!([spell_sixteen(value), portable::spell_sixteen(value)], [text; 2]);
                assert_eq!([read_sixteen(&text), portable::read_sixteen(&text)], [value; 2]);
            }
        }
    }
}
