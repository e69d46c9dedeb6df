//! BoringSSL's known answers, from the folder that `NIKHILAM_VECTORS` names.

use crate::common::oracle::{POISON, to_limbs};
use crate::common::vectors::stanzas;
use crate::common::{backends, scaled};
use nikhilam::modular::{Error, Montgomery, NearBase};
use nikhilam::{Backend, Multiplier};
use rug::{Integer, integer::Order, ops::RemRounding};

/// The limbs of `value`, or of its residue if it is negative.
fn limbs(value: &Integer, m: &Integer) -> Vec<u64> {
    if value.is_negative() { value.clone().rem_euc(m) } else { value.clone() }.to_digits(Order::Lsf)
}

#[test]
#[cfg_attr(not(nikhilam_vectors), ignore = "NIKHILAM_VECTORS does not name the folder of mod_exp_tests.txt")]
fn known_powers() {
    let stanzas = stanzas("mod_exp_tests.txt");
    for backend in backends() {
        let slow = backend == Backend::software_model();
        for stanza in stanzas.iter().step_by(scaled(if slow { 5 } else { 1 }, if slow { 40 } else { 7 })) {
            let [base, exponent, m] = ["A", "E", "M"].map(|key| limbs(&stanza[key], &stanza["M"]));
            let check = |power: &dyn Fn(&mut [u64]) -> Result<(), Error>| {
                let mut out = vec![POISON; m.len()];
                power(&mut out).unwrap();
                assert_eq!(out, to_limbs(&stanza["ModExp"], m.len()), "{stanza:x?} on {backend}");
            };
            check(&|out| Multiplier::for_backend(backend).pow_vartime(out, &base, &exponent, &m));
            if stanza["M"].is_odd() {
                check(&|out| Montgomery::for_backend(&m, backend)?.pow(out, &base, &exponent));
            }
            if let Ok(context) = NearBase::for_backend(&m, backend) {
                check(&|out| context.pow(out, &base, &exponent));
            }
        }
    }
}

#[test]
#[cfg_attr(not(nikhilam_vectors), ignore = "NIKHILAM_VECTORS does not name the folder of mod_mul_tests.txt")]
fn known_products() {
    let stanzas = stanzas("mod_mul_tests.txt");
    for backend in backends() {
        for stanza in stanzas.iter().step_by(scaled(1, 5)) {
            let [a, b, m] = ["A", "B", "M"].map(|key| limbs(&stanza[key], &stanza["M"]));
            let [mut x, mut y, mut product, mut out] = [(); 4].map(|()| vec![POISON; m.len()]);
            if let Ok(context) = Montgomery::for_backend(&m, backend) {
                context.to_montgomery(&mut x, &a);
                context.to_montgomery(&mut y, &b);
                context.mul(&mut product, &x, &y);
                context.from_montgomery(&mut out, &product);
            } else {
                let mut product = vec![0; a.len() + b.len()];
                nikhilam::ct::mul_on(backend, &mut product, &a, &b);
                Multiplier::for_backend(backend).pow_vartime(&mut out, &product, &[1], &m).unwrap();
            }
            assert_eq!(out, to_limbs(&stanza["ModMul"], m.len()), "{stanza:x?} on {backend}");
        }
    }
}
