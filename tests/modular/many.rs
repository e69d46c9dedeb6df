//! Batches, fixed bases and residues.

use crate::checks;
use crate::common::operands::Operands;
use crate::common::{backends, scaled};
use crate::shapes::odd;
use nikhilam::Backend;
use nikhilam::modular::{Batch, Error, FixedBase, Montgomery, Residue};

fn list(count: usize, mut number: impl FnMut() -> Vec<u64>) -> Vec<Vec<u64>> {
    (0..count).map(|_| number()).collect()
}

fn is_slow(backend: Backend) -> bool {
    backend == Backend::software_model()
}

#[test]
fn batches_at_every_length_and_count() {
    let mut operands = Operands::new(30);
    for backend in backends() {
        for n in (1..=scaled(if is_slow(backend) { 18 } else { 50 }, 9)).chain([64]) {
            let count = 1 + (7 * n) % 19;
            let moduli = list(if n % 3 == 0 { 1 } else { count }, || odd(operands.any(n)));
            let exponent_len = if n <= 3 { 12 / (n * n) } else { usize::from(n % 7 != 0) };
            let [a, b, exponents] = [n, n, exponent_len].map(|len| list(count, || operands.any(len)));
            checks::batch(backend, &moduli, &a, &b, &exponents);
        }
    }
}

/// All ones fill the lanes most. These lengths are the last and the first of each width of digit, and of its crowding.
#[test]
fn the_fullest_lanes_of_each_radix() {
    let mut operands = Operands::new(31);
    for backend in backends().into_iter().filter(|backend| backend.name().starts_with("avx")) {
        for n in scaled(vec![13, 14, 27, 28, 55, 110, 111, 430, 431, 812, 813], vec![13, 14, 27, 28]) {
            let (ones, mut less_one) = (vec![u64::MAX; n], vec![u64::MAX; n]);
            less_one[0] -= 1;
            let (moduli, a) = ([ones.clone(), odd(operands.random(n))], [less_one.clone(), ones.clone()]);
            checks::batch(backend, &moduli, &a, &a, &list(2, || vec![0x1_0003; usize::from(n < 800)]));
            checks::montgomery(backend, &ones, &less_one, &less_one, &[0x1_0003]);
        }
    }
}

#[test]
fn a_batch_with_results_at_the_edges() {
    for backend in backends() {
        for n in [1, 4, 13] {
            let (ones, mut less_one, mut one) = (vec![u64::MAX; n], vec![u64::MAX; n], vec![0; n]);
            (less_one[0], one[0]) = (u64::MAX - 1, 1);
            let moduli = [&ones, &ones, &ones, &one, &ones].map(Vec::clone);
            let a = [&ones, &less_one, &less_one, &ones, &vec![0; n]].map(Vec::clone);
            let b = [&ones, &less_one, &one, &ones, &ones].map(Vec::clone);
            checks::batch(backend, &moduli, &a, &b, &[3, 2, 3, 0, 0].map(|exponent| vec![exponent]));
        }
    }
}

#[test]
fn a_batch_names_the_number_at_fault_and_writes_nothing() {
    let message = |result: Result<(), Error>| result.unwrap_err().to_string();
    let new = |moduli: &[&[u64]]| message(Batch::new(moduli).map(drop));
    assert_eq!(new(&[]), "the modulus is zero");
    assert_eq!(new(&[&[7], &[9], &[10]]), "modulus 2 of the batch is even or zero, but must be odd");
    assert_eq!(new(&[&[], &[]]), "modulus 0 of the batch is even or zero, but must be odd");
    assert_eq!(new(&[&[7], &[9, 0]]), "modulus 1 of the batch has 2 limbs, but needs 1");

    let batch = Batch::new(&[[7]; 10]).unwrap();
    let (mut outs, good, mut bad) = (vec![vec![77]; 10], vec![vec![2]; 10], vec![vec![2]; 10]);
    bad[9].push(0);
    assert_eq!(message(batch.pow(&mut outs, &bad, &good)), "base 9 of the batch has 2 limbs, but needs 1");
    assert_eq!(message(batch.pow(&mut outs, &good, &bad)), "exponent 9 of the batch has 2 limbs, but needs 1");
    assert_eq!(message(batch.mul(&mut outs, &good, &bad)), "second factor 9 of the batch has 2 limbs, but needs 1");
    assert_eq!(message(batch.mul(&mut bad, &good, &good)), "output 9 of the batch has 2 limbs, but needs 1");
    assert_eq!(message(batch.pow(&mut outs, &good[1..], &good)), "the batch has 9 bases, but needs 10");
    assert_eq!(message(batch.pow(&mut outs, &good, &good[1..])), "the batch has 9 exponents, but needs 10");
    assert_eq!(message(batch.pow(&mut outs[1..], &good, &good)), "the batch has 9 outputs, but needs 10");
    assert!(outs == [[77]; 10] && bad[0] == [2]);
    assert_eq!(Batch::new(&[[7]]).unwrap().pow(&mut outs[..0], &good[..0], &good[..0]), Ok(()));
}

#[test]
fn fixed_bases_for_every_length_of_exponent() {
    let mut operands = Operands::new(32);
    for backend in backends() {
        let long = if is_slow(backend) { vec![] } else { scaled(vec![(16, 16), (32, 32), (33, 4), (2, 100)], vec![]) };
        for (n, len) in (0..scaled(13, 4)).map(|len| (1 + len % 7, len)).chain(long) {
            let (m, base) = (odd(operands.any(n)), operands.random(2 * n));
            let exponents =
                [vec![u64::MAX; len], operands.random(len), operands.any(len), operands.any(len / 2), vec![]];
            checks::fixed_base(backend, &m, &base, len, &exponents);
            checks::fixed_base(backend, &odd(operands.random(n)), &operands.any(len % 3), len, &exponents[1..]);
        }
    }
}

#[test]
fn a_fixed_base_refuses_wrong_lengths() {
    let context = Montgomery::new(&[23]).unwrap();
    let (fixed, mut out) = (FixedBase::new(&context, &[5], 1).unwrap(), [77; 2]);
    let error = fixed.pow(&mut out[..1], &[6, 0]).unwrap_err();
    assert_eq!(error.to_string(), "the exponent has 2 limbs, but the tables were made for at most 1");
    assert!(matches!(fixed.pow(&mut out, &[6]), Err(Error::OutputLength { .. })));
    assert_eq!(out, [77; 2]);
    assert!(matches!(FixedBase::new(&context, &[5], usize::MAX), Err(Error::Memory(_))));
}

#[test]
#[should_panic(expected = "the residues belong to different contexts")]
fn residues_of_two_contexts_do_not_mix() {
    let contexts = [7, 11].map(|m| Montgomery::new(&[m]).unwrap());
    let [a, b] = contexts.each_ref().map(|context| Residue::new(context, &[3]).unwrap());
    let _ = a * &b;
}
