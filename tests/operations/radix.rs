use crate::common::operands::Operands;
use crate::common::oracle::POISON;
use crate::common::{backends, scaled};
use crate::{big, limbs};
use nikhilam::{Backend, Error, Multiplier, Threshold, Thresholds, digits_needed, limbs_needed};
use rug::{Integer, ops::Pow};

/// rug stops at radix 36.
fn gmp_text(a: &Integer, radix: u32) -> Vec<u8> {
    let mut text = vec![0u8; a.significant_bits() as usize + 3];
    // SAFETY: there is room for a digit for each bit, a sign and the terminator.
    unsafe { gmp_mpfr_sys::gmp::mpz_get_str(text.as_mut_ptr().cast(), radix as i32, a.as_raw()) };
    text.truncate(text.iter().position(|&byte| byte == 0).unwrap());
    text
}

/// Both ways, into outputs of the least length allowed.
fn check(multiplier: &Multiplier, a: &[u64], radix: u32) {
    let (value, context) = (big(a), || format!("{} limbs in radix {radix} on {multiplier:?}", a.len()));
    let expected = gmp_text(&value, radix);
    let mut text = vec![b'#'; digits_needed(a, radix).unwrap()];
    let digits = multiplier.to_digits(&mut text, a, radix).unwrap();
    assert!(text[..digits] == expected && matches!(text[digits..], [] | [b'#']), "printing {}", context());
    let mut back = vec![POISON; limbs_needed(digits, radix).unwrap()];
    multiplier.from_digits(&mut back, &expected, radix).unwrap();
    assert!(big(&back) == value, "parsing {}", context());
}

fn with_trees_from(multiplier: Multiplier, [tree, fractions]: [usize; 2]) -> Multiplier {
    let thresholds = multiplier.thresholds().with(Threshold::PrintTree, tree).with(Threshold::ParseTree, tree);
    multiplier.with_thresholds(thresholds.with(Threshold::PrintFractions, fractions))
}

/// Each back end with its own thresholds, with each tree on the shortest leaves and on the longest, and with no tree.
fn settings() -> Vec<Multiplier> {
    const NEVER: usize = Thresholds::NEVER;
    let baked = backends().into_iter().map(Multiplier::for_backend);
    let moved = |multiplier| [[0, 0], [0, NEVER], [64, 0], [NEVER; 2]].map(|from| with_trees_from(multiplier, from));
    baked.flat_map(|multiplier| moved(multiplier).into_iter().chain([multiplier])).collect()
}

/// Of about `len` limbs: a power of the radix and its neighbours, and runs of the lowest and the highest digit that
/// cover or cross the splits of the tree.
fn check_runs(multiplier: &Multiplier, operands: &mut Operands, len: usize, radix: u32) {
    let digits = (64.0 * len as f64 / f64::from(radix).log2()) as usize + operands.up_to(8);
    let power = |digits: usize| Integer::from(radix).pow(digits as u32);
    let (top, split) = (power(digits), power((digits >> (1 + operands.up_to(2))) + operands.up_to(2)));
    let noise = big(&operands.random(len / 4));
    let ends = [top.clone() + &noise, top.clone() - &noise, top.clone() + &split, top.clone() - &split];
    let middle = (noise + 1) * power(digits - digits / 4);
    for a in ends.into_iter().chain([top.clone() - 1, top.clone() + 1, top, Integer::from(&middle - 1), middle]) {
        check(multiplier, &limbs(&a), radix);
    }
}

#[test]
fn every_short_length_in_decimal() {
    let mut operands = Operands::new(20);
    for multiplier in settings() {
        for len in 0..=scaled(140, 50) {
            check(&multiplier, &operands.any(len), 10);
            check(&multiplier, &operands.random(len), 10);
            check(&multiplier, &vec![u64::MAX; len], 10);
            check_runs(&multiplier, &mut operands, len, 10);
        }
    }
}

#[test]
fn every_power_of_ten_and_its_neighbours() {
    for multiplier in settings() {
        for power in (0..scaled(1300, 200)).map(|digits| Integer::from(10).pow(digits)) {
            [-1, 0, 1].into_iter().for_each(|step| check(&multiplier, &limbs(&(power.clone() + step)), 10));
        }
    }
}

#[test]
fn every_radix() {
    let mut operands = Operands::new(21);
    for multiplier in settings() {
        for radix in 2..=62 {
            for len in [0, 1, 2, 3, 4 + operands.up_to(30), scaled(128, 40)] {
                check(&multiplier, &operands.any(len), radix);
                check(&multiplier, &vec![u64::MAX; len], radix);
            }
            let len = operands.up_to(scaled(150, 30));
            check_runs(&multiplier, &mut operands, len, radix);
        }
    }
}

#[test]
fn long_numbers() {
    let mut operands = Operands::new(22);
    for multiplier in backends().into_iter().map(Multiplier::for_backend) {
        let longest = if multiplier.backend() == Backend::software_model() { 800 } else { scaled(12_000, 1500) };
        for len in std::iter::successors(Some(141), |len| Some(len + len / 2)).take_while(|&len| len < longest) {
            for radix in [10, 3 + operands.up_to(59) as u32] {
                check(&multiplier, &operands.random(len), radix);
                check_runs(&multiplier, &mut operands, len, radix);
            }
        }
    }
}

#[test]
#[cfg(feature = "parallel")]
fn threads_share_the_levels() {
    let (mut operands, multiplier) = (Operands::new(23), Multiplier::for_backend(Backend::current()));
    let multiplier = multiplier.with_thresholds(multiplier.thresholds().with(Threshold::Parallel, 0));
    for len in [70, 333, 2500, scaled(40_000, 5000)] {
        check(&multiplier.with_parallel(true), &operands.random(len), 10);
        check(&multiplier.with_parallel(true), &operands.random(len), 7);
    }
}

#[test]
fn case_matters_only_above_radix_36_and_leading_zeros_never() {
    let value = |text: &str, radix| {
        let mut out = [POISON; 200];
        nikhilam::from_digits(&mut out, text.as_bytes(), radix).map(|()| big(&out)).unwrap()
    };
    assert_eq!([value("fF", 16), value("Zz", 36), value("Aa", 37), value("Zz", 62)], [255, 1295, 406, 2231]);
    for radix in [8, 10] {
        assert_eq!([value(&"0".repeat(3000), radix), value(&format!("{:03000}", 7), radix)], [0, 7]);
    }
}

#[test]
fn a_bad_digit_is_found_at_every_position() {
    let mut out = [POISON; 12];
    for (radix, bad) in [(10, &b"/: -+_a\0\xb5"[..]), (2, b"2"), (16, b"gG@`"), (36, b"[{"), (37, b"b"), (62, b"{")] {
        for (len, &bad) in [1, 15, 16, 17, 33, 100].into_iter().flat_map(|len| bad.iter().map(move |bad| (len, bad))) {
            for at in 0..len {
                let mut text = vec![b'1'; len];
                text[at] = bad;
                let error = nikhilam::from_digits(&mut out, &text, radix).unwrap_err();
                assert!(matches!(error, Error::BadDigit { position, byte, .. } if (position, byte) == (at, bad)));
            }
        }
    }
    assert_eq!(out, [POISON; 12]);
}

#[test]
fn errors_name_their_cause_and_leave_the_output() {
    let (mut out, mut text) = ([POISON], [b'#'; 3]);
    let mut parse =
        |text: &str, radix| nikhilam::from_digits(&mut out, text.as_bytes(), radix).unwrap_err().to_string();
    assert_eq!(parse("12x4y", 10), "`x` at position 2 is not a digit in radix 10");
    assert_eq!(parse("", 10), "the text has no digits");
    assert_eq!(parse("1", 63), "the radix is 63, but must be from 2 to 62");
    assert_eq!(parse(&"9".repeat(20), 10), "the number has 1 limbs, but needs 2");
    let mut print = |a, radix| nikhilam::to_digits(&mut text, &[a], radix).unwrap_err().to_string();
    assert_eq!(print(1000, 10), "the text has room for 3 digits, but needs 4");
    assert_eq!(print(0, 1), "the radix is 1, but must be from 2 to 62");
    assert_eq!((out, text), ([POISON], [b'#'; 3]));
}
