//! A C host may have changed the rounding mode, even before the tables are built.

#![cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]

use crate::child::in_child;
use crate::common::operands::Operands;
use crate::common::oracle::{POISON, assert_product};
use crate::common::{multipliers, scaled};
use nikhilam::Algorithm;
use std::ffi::c_int;
use std::hint::black_box;

unsafe extern "C" {
    fn fesetround(mode: c_int) -> c_int;
}

/// `FE_UPWARD`, `FE_DOWNWARD` and `FE_TOWARDZERO`.
const MODES: [c_int; 3] =
    if cfg!(target_arch = "x86_64") { [0x800, 0x400, 0xc00] } else { [1 << 22, 2 << 22, 3 << 22] };

/// Two sums that tell the four modes apart. `fegetround` would read only the x87 unit's mode.
#[inline(never)]
fn rounding_in_force() -> [f64; 2] {
    [1.0, -1.0].map(|one: f64| black_box(one) + black_box(one * 0.75 * f64::EPSILON))
}

#[test]
fn products_are_exact_and_the_mode_is_unchanged() {
    // Radix 48 at its longest leaf, then under Karatsuba; then the transforms.
    [48, 96, scaled(2000, 600)].into_iter().for_each(check_every_mode);
}

fn check_every_mode(n: usize) {
    let mut operands = Operands::new(61);
    let (a, b, nearest) = (operands.random(n), operands.random(n), rounding_in_force());
    let may_use_doubles = [Algorithm::Auto, Algorithm::Fft, Algorithm::Ntt];
    for multiplier in multipliers().iter().filter(|multiplier| may_use_doubles.contains(&multiplier.algorithm())) {
        for mode in MODES {
            let unchanged = in_child(|| {
                let (mut product, mut square) = (vec![POISON; 2 * n], vec![POISON; 2 * n]);
                // SAFETY: this is what a C host does, and the library must withstand it.
                assert_eq!(unsafe { fesetround(mode) }, 0);
                let before = black_box(rounding_in_force());
                assert_ne!(before, nearest);
                multiplier.mul(&mut product, &a, &b);
                multiplier.sqr(&mut square, &a);
                assert_product("mul", multiplier, &product, &a, &b);
                assert_product("sqr", multiplier, &square, &a, &a);
                rounding_in_force() == before
            });
            assert!(unchanged, "{multiplier:?} changed mode {mode:#x}");
        }
    }
}
