//! Chains of modular products, each waiting for the one before, against crypto-bigint's two fixed-size types.

use crate::race::{head, race, random, row};
use crypto_bigint::modular::{ConstMontyForm, ConstMontyParams, FixedMontyForm};
use crypto_bigint::{U256, U384, U576, Uint, const_monty_params};
use nikhilam::modular::{Montgomery, NearBase};
use std::hint::black_box;

const_monty_params!(P256Order, U256, "ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551");
const_monty_params!(Curve25519, U256, "7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffed");
const_monty_params!(
    Bls12_381,
    U384,
    "1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaab"
);
const_monty_params!(
    P521,
    U576,
    "00000000000001ffffffffffffffffffffffffffffffffffffffffffffffffffffffffff\
     ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff"
);

/// Products in a chain. It is even, since ours alternate between two buffers.
const CHAIN: usize = 200;

#[inline(always)]
fn chain<const N: usize>(start: [u64; N], mul: impl Fn(&mut [u64], &[u64])) -> [u64; N] {
    let (mut x, mut y) = (black_box(start), [0; N]);
    for _ in 0..CHAIN / 2 {
        mul(&mut y, &x);
        mul(&mut x, &y);
    }
    x
}

fn compare<M: ConstMontyParams<N>, const N: usize>(name: &str, folded: bool) {
    let m = M::PARAMS.modulus().to_words();
    let a = Uint::from_words(random(64 * N).try_into().unwrap());
    let (constant, fixed) = (ConstMontyForm::<M, N>::new(&a), FixedMontyForm::new(&a, &black_box(M::PARAMS)));
    let (montgomery, near_base) = (Montgomery::new(&m).unwrap(), NearBase::new(&m));
    let view = |x: ConstMontyForm<M, N>| if folded { x.retrieve() } else { x.to_montgomery() }.to_words();
    let (start, mut ours, mut theirs) = (view(constant), [0; N], constant);
    let times = race(&mut [
        Box::new(|| {
            ours = match &near_base {
                Ok(context) if folded => chain(start, |out, x| context.mul(out, x, &start)),
                _ => chain(start, |out, x| montgomery.mul(out, x, &start)),
            }
        }),
        Box::new(|| {
            let mut x = black_box(fixed);
            (0..CHAIN).for_each(|_| x *= &fixed);
            black_box(x);
        }),
        Box::new(|| {
            theirs = black_box(constant);
            (0..CHAIN).for_each(|_| theirs *= &constant);
        }),
    ]);
    assert_eq!(ours, view(theirs));
    let times: Vec<_> = times.iter().map(|time| time / CHAIN as f64).collect();
    row(&format!("{name} | `{}`", if folded { "NearBase" } else { "Montgomery" }), times[0], &times[1..]);
}

pub fn table() {
    head(&["Modulus", "Context", "Time", "× `FixedMontyForm`", "× `ConstMontyForm`"]);
    compare::<P256Order, _>("256 bits (P-256's order)", false);
    compare::<Bls12_381, _>("381 bits (BLS12-381)", false);
    compare::<Curve25519, _>("2^255 − 19", false);
    compare::<Curve25519, _>("2^255 − 19", true);
    compare::<P521, _>("2^521 − 1", false);
    compare::<P521, _>("2^521 − 1", true);
}
