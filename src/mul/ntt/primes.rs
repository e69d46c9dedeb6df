//! The primes, and their roots of unity, worked out at compile time.

use crate::arch::MAX_LANES;

/// The root of a node is a product of one table entry for each group of this many bits of its index.
pub(super) const GROUP_BITS: u32 = 6;
/// Nodes are fewer than `2^DEPTHS` across: enough for the longest product, with leaves of four.
pub(super) const DEPTHS: usize = 27;

/// The roots for one direction, as balanced residues.
///
/// Nodes are numbered as in a heap: the children of number `j` are `2j` and `2j + 1`. Number 0 is
/// `X^len − 1`, with `t = 1`, and so number 1 is `X^len + 1`, for whatever `len`. Bit `i` of its number gives
/// a node's `t` a factor of the primitive `2^(i + 3)`th root of unity.
pub(super) struct Roots {
    /// `[g][j]`: `t` for the bits `j << (GROUP_BITS·g)`.
    pub(super) groups: [[i64; 1 << GROUP_BITS]; DEPTHS.div_ceil(GROUP_BITS as usize)],
    /// `[depth][j]`: `t` for the bits `j << depth`. With `N` lanes, the subtrees of number 0 are
    /// `j = 0..N`, and those of number 1 are `j = N..2N`.
    pub(super) lanes: [[i64; 2 * MAX_LANES]; DEPTHS],
    /// The three roots of each of the first four nodes.
    pub(super) top: [[i64; 3]; 4],
}

pub(super) struct Prime {
    pub(super) modulus: u64,
    /// `2^112 / modulus`
    pub(super) fixed_reciprocal: i64,
    /// The square root of −1 that goes with the forward roots.
    pub(super) quarter: i64,
    /// Forward, then inverse.
    pub(super) roots: [Roots; 2],
    /// The inverses of the primes listed before this one.
    pub(super) inverses: [i64; MODULI.len()],
}

/// The four largest primes under `2^50` that are 1 modulo `2^32`, each with a non-residue.
const MODULI: [(u64, u64); 4] =
    [(0x3_fff3_0000_0001, 5), (0x3_ffed_0000_0001, 7), (0x3_ffeb_0000_0001, 3), (0x3_ffc1_0000_0001, 3)];

pub(super) static PRIMES: [Prime; 4] = [prime(0), prime(1), prime(2), prime(3)];

/// The most that a coefficient may be for three primes to serve. Under 0.497 times their product,
/// reducing its top digit gives the right sign.
pub(super) const THREE_PRIME_RANGE: f64 = 0.496 * MODULI[0].0 as f64 * MODULI[1].0 as f64 * MODULI[2].0 as f64;

/// How many primes it takes, with no estimate, when a coefficient is a sum of `terms` products of digits.
/// Each is at most `2^126`.
pub(in crate::mul) const fn count_for(terms: usize) -> usize {
    if terms <= const { (THREE_PRIME_RANGE / (1u128 << 126) as f64) as usize } { 3 } else { 4 }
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

/// `t` for the bits `j << shift`, given the primitive `2^k`th root of unity for each `k`.
const fn table<const N: usize>(primitive: &[u64; 33], shift: usize, p: u64) -> [i64; N] {
    let (mut residues, mut table, mut j, mut top, mut order) = ([1; N], [1; N], 1, 1, shift + 3);
    while j < N && order <= 32 {
        residues[j] = times(primitive[order], residues[j - top], p);
        table[j] = balanced(residues[j], p);
        j += 1;
        if j == 2 * top {
            (top, order) = (j, order + 1);
        }
    }
    table
}

/// From a primitive `2^32`th root of unity, or its inverse.
const fn roots(highest: u64, p: u64) -> Roots {
    let (mut primitive, mut i) = ([highest; 33], 32);
    while i > 0 {
        (primitive[i - 1], i) = (times(primitive[i], primitive[i], p), i - 1);
    }
    let mut roots = Roots { groups: [[0; _]; _], lanes: [[0; _]; _], top: [[0; _]; _] };
    while i < DEPTHS {
        if i < roots.groups.len() {
            roots.groups[i] = table(&primitive, GROUP_BITS as usize * i, p);
        }
        if i < roots.top.len() {
            let t = roots.groups[0][i].rem_euclid(p as i64) as u64;
            let square = times(t, t, p);
            let third = times(t, square, p);
            roots.top[i] = [balanced(t, p), balanced(square, p), balanced(third, p)];
        }
        roots.lanes[i] = table(&primitive, i, p);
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
        quarter: balanced(power(primitive, 1 << 30, p), p),
        roots: [roots(primitive, p), roots(power(primitive, (1 << 32) - 1, p), p)],
        inverses,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mul::ntt::LONGEST;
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
                roots.top.as_flattened().iter().for_each(|&root| assert_eq!(power(residue(root), 16, p), 1));
            }
            assert_eq!(power(residue(prime.quarter), 2, p), p - 1);
        }
    }

    #[test]
    fn no_coefficient_overflows() {
        let most = (0..1 << 24).rev().find(|&terms| count_for(terms) == 3).unwrap();
        assert!(most > 8_300_000);
        for terms in [most, most + 1, 2 * LONGEST.len()] {
            let range: Integer = MODULI[..count_for(terms)].iter().map(|&(p, _)| Integer::from(p)).product();
            assert!((Integer::from(terms) << 126) * 1000 < range * 497, "{terms} terms");
        }
    }
}
