//! The primes, and their roots of unity, worked out at compile time.

use crate::arch::MAX_LANES;

/// The root of a node is a product of one table entry for each group of this many bits of its index.
pub(super) const GROUP_BITS: u32 = 8;
/// Nodes are fewer than `2^DEPTHS` across: enough for the longest product, with leaves of four.
pub(super) const DEPTHS: usize = 27;

/// The roots for one direction, as balanced residues.
///
/// Nodes are numbered as in a heap, with `X^len + 1` as number 1. Bit `i` of its number gives a
/// node's `t` a factor of the primitive `2^(i + 3)`th root of unity.
pub(super) struct Roots {
    /// `[g][j]`: `t` for the bits `j << (GROUP_BITS·g)`.
    pub(super) groups: [[i64; 1 << GROUP_BITS]; DEPTHS.div_ceil(GROUP_BITS as usize)],
    /// `[depth][j]`: `t` for the bits `j << depth`. With `N` lanes, the subtrees are `j = N..2N`.
    pub(super) lanes: [[i64; 2 * MAX_LANES]; DEPTHS],
    /// A square root of −1.
    pub(super) quarter: i64,
}

pub(super) struct Prime {
    pub(super) modulus: u64,
    /// `2^112 / modulus`
    pub(super) fixed_reciprocal: i64,
    /// Forward, then inverse.
    pub(super) roots: [Roots; 2],
    /// The inverses of the primes listed before this one.
    pub(super) inverses: [i64; MODULI.len()],
}

/// The four largest primes under `2^50` that are 1 modulo `2^32`, each with a non-residue.
const MODULI: [(u64, u64); 4] =
    [(0x3_fff3_0000_0001, 5), (0x3_ffed_0000_0001, 7), (0x3_ffeb_0000_0001, 3), (0x3_ffc1_0000_0001, 3)];

pub(super) static PRIMES: [Prime; 4] = [prime(0), prime(1), prime(2), prime(3)];

/// The longest factor that three primes serve.
const THREE_PRIME_LIMBS: usize = 8_300_000;

/// How many primes it takes, with no estimate, when the shorter operand has `limbs` limbs.
///
/// A coefficient is a sum of at most `limbs + 1` products of at most `2^126`. It must be under 0.497
/// times the product of the primes, so that reducing its top digit gives the right sign.
pub(in crate::mul) const fn count_for(limbs: usize) -> usize {
    if limbs <= THREE_PRIME_LIMBS { 3 } else { 4 }
}

const fn times(a: u64, b: u64, p: u64) -> u64 {
    (a as u128 * b as u128 % p as u128) as u64
}

const fn power(base: u64, exponent: u64, p: u64) -> u64 {
    if exponent == 0 {
        return 1;
    }
    times(power(times(base, base, p), exponent / 2, p), if exponent % 2 == 1 { base } else { 1 }, p)
}

const fn balanced(residue: u64, p: u64) -> i64 {
    if residue > p / 2 { residue as i64 - p as i64 } else { residue as i64 }
}

/// `t` for the bits `j << shift`, given a primitive `2^32`th root of unity.
const fn table<const N: usize>(primitive: u64, shift: u32, p: u64) -> [i64; N] {
    let (mut residues, mut table, mut j) = ([1; N], [1; N], 1usize);
    while j < N && shift + j.ilog2() + 3 <= 32 {
        let top = 1 << j.ilog2();
        residues[j] = if j == top {
            power(primitive, 1 << (32 - 3 - shift - j.ilog2()), p)
        } else {
            times(residues[top], residues[j - top], p)
        };
        table[j] = balanced(residues[j], p);
        j += 1;
    }
    table
}

const fn roots(primitive: u64, p: u64) -> Roots {
    let mut roots =
        Roots { groups: [[0; _]; _], lanes: [[0; _]; _], quarter: balanced(power(primitive, 1 << 30, p), p) };
    let mut i = 0;
    while i < DEPTHS {
        if i < roots.groups.len() {
            roots.groups[i] = table(primitive, GROUP_BITS * i as u32, p);
        }
        roots.lanes[i] = table(primitive, i as u32, p);
        i += 1;
    }
    roots
}

const fn prime(index: usize) -> Prime {
    let (p, non_residue) = MODULI[index];
    let primitive = power(non_residue, p >> 32, p);
    let (mut inverses, mut j) = ([0; _], 0);
    while j < index {
        inverses[j] = balanced(power(MODULI[j].0 % p, p - 2, p), p);
        j += 1;
    }
    Prime {
        modulus: p,
        fixed_reciprocal: ((1 << 112) / p as u128) as i64,
        roots: [roots(primitive, p), roots(power(primitive, p - 2, p), p)],
        inverses,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MAX_PRODUCT_LIMBS;
    use crate::mul::transform::NTT_PLANS;
    use rug::{Integer, integer::IsPrime};

    #[test]
    fn the_moduli_are_primes_with_the_roots_claimed() {
        for (p, non_residue) in MODULI {
            assert!(
                Integer::from(p).is_probably_prime(30) != IsPrime::No && (1 << 50) - p < 1 << 38 && p % (1 << 32) == 1
            );
            assert_eq!(power(non_residue, p / 2, p), p - 1);
        }
    }

    /// `field.rs` bounds its products for constants of at most half the prime.
    #[test]
    fn every_constant_is_balanced_and_has_its_order() {
        for prime in &PRIMES {
            let p = prime.modulus;
            let residue = |constant: i64| {
                assert!(constant.unsigned_abs() <= p / 2, "{constant} modulo {p}");
                constant.rem_euclid(p as i64) as u64
            };
            for (earlier, &inverse) in PRIMES.iter().take_while(|earlier| earlier.modulus != p).zip(&prime.inverses) {
                assert_eq!(times(earlier.modulus, residue(inverse), p), 1);
            }
            for roots in &prime.roots {
                let groups = (0..).step_by(GROUP_BITS as usize).zip(roots.groups.iter().map(|row| &row[..]));
                let lanes = (0..).zip(roots.lanes.iter().map(|row| &row[..]));
                for (shift, row) in groups.chain(lanes) {
                    // The heap's numbers have a bit more than a node's index.
                    for j in (1..row.len()).filter(|j| (j << shift) < 2usize << DEPTHS) {
                        assert_eq!(power(residue(row[j]), 4 << (j.ilog2() + shift), p), p - 1, "{j} << {shift}");
                    }
                }
                assert_eq!(power(residue(roots.quarter), 2, p), p - 1);
            }
        }
    }

    #[test]
    fn every_plan_has_its_roots_and_no_coefficient_overflows() {
        assert!(NTT_PLANS.last().unwrap().reach() >= MAX_PRODUCT_LIMBS);
        assert!(NTT_PLANS.iter().all(|plan| plan.shape().levels() as usize <= DEPTHS));
        let edges = NTT_PLANS.iter().map(|plan| plan.reach() / 2).chain([THREE_PRIME_LIMBS, THREE_PRIME_LIMBS + 1]);
        for limbs in edges {
            let range: Integer = MODULI[..count_for(limbs)].iter().map(|&(p, _)| Integer::from(p)).product();
            assert!((Integer::from(limbs + 1) << 126) * 1000 < range * 497, "{limbs} limbs");
        }
    }
}
