//! BoringSSL's known answers, from the folder that `NIKHILAM_VECTORS` names.

use crate::common::oracle::{POISON, to_limbs};
use crate::common::vectors::stanzas;
use crate::common::{is_bit_serial, multipliers, scaled};
use rug::{Integer, integer::Order};

#[test]
#[cfg_attr(not(nikhilam_vectors), ignore = "NIKHILAM_VECTORS does not name the folder of product_tests.txt")]
fn known_products_and_squares() {
    let stanzas = stanzas("product_tests.txt");
    // The library multiplies magnitudes.
    let limbs = |value: &Integer| value.to_digits::<u64>(Order::Lsf);
    for multiplier in multipliers() {
        for stanza in stanzas.iter().step_by(if is_bit_serial(&multiplier) { scaled(1, 10) } else { 1 }) {
            let a = limbs(&stanza["A"]);
            let b = stanza.get("B").map(limbs);
            let mut out = vec![POISON; a.len() + b.as_ref().unwrap_or(&a).len()];
            match &b {
                Some(b) => multiplier.mul(&mut out, &a, b),
                None => multiplier.sqr(&mut out, &a),
            }
            let expected = &stanza[if b.is_some() { "Product" } else { "Square" }];
            assert_eq!(out, to_limbs(expected, out.len()), "{stanza:x?} on {multiplier:?}");
        }
    }
}
