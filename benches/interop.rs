//! Races `NikhilamExt` against each crate's own arithmetic, conversions and allocation included,
//! and prints Markdown rows of our speed as a multiple of theirs: `product / square`.
//!
//! `cargo bench --bench interop --all-features [-- N|NxM...]`

mod common;

use crypto_bigint::{BoxedUint, ConcatenatingMul, ConcatenatingSquare, Uint};
use dashu_int::UBig;
use nikhilam::interop::NikhilamExt;
use num_bigint::BigUint;
use rug::{Integer, integer::Order};
use std::fmt::Debug;
use std::hint::black_box;

const SHAPES: &str = "1 2 3 4 6 8 12 16 24 32 48 64 128 300 1000 3000 10000 100000 1000x1 1000x3 1000x10";

fn speedup<R: PartialEq + Debug>(theirs: impl Fn() -> R, ours: impl Fn() -> R) -> f64 {
    assert_eq!(theirs(), ours());
    common::time_ratio(|| _ = black_box(&theirs()), || _ = black_box(&ours()))
}

fn cell<T: NikhilamExt<Product: PartialEq + Debug>>(
    operands: &[Vec<u64>; 2],
    from: impl Fn(&[u64]) -> T,
    mul: impl Fn(&T, &T) -> T::Product,
    sqr: impl Fn(&T) -> T::Product,
) -> String {
    let (a, b) = (&from(&operands[0]), &from(&operands[1]));
    let product = speedup(|| mul(black_box(a), black_box(b)), || black_box(a).nikhilam_mul(black_box(b)));
    if operands[0].len() != operands[1].len() {
        return format!("{product:.2}");
    }
    format!("{product:.2} / {:.2}", speedup(|| sqr(black_box(a)), || black_box(a).nikhilam_sqr()))
}

fn fixed_cell(operands: &[Vec<u64>; 2]) -> String {
    macro_rules! widths {
        ($($n:literal)*) => {
            match (operands[0].len(), operands[1].len()) {
                $(($n, $n) => cell(
                    operands,
                    |limbs| Uint::<$n>::from_words(limbs.try_into().expect("the matched length")),
                    |a, b| a.widening_mul(b),
                    |a| a.widening_square(),
                ),)*
                _ => String::new(),
            }
        };
    }
    widths!(1 2 3 4 6 8 12 16 24 32 48 64 128)
}

fn main() {
    let mut shapes: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if shapes.is_empty() {
        shapes = SHAPES.split(' ').map(String::from).collect();
    }
    let columns = ["Limbs", "rug", "num-bigint", "dashu", "crypto-bigint `BoxedUint`", "crypto-bigint `Uint`"];
    common::header("Speed as a multiple of each crate's own: product / square", &columns);
    for shape in &shapes {
        let lengths: [&str; 2] = shape.split_once('x').unwrap_or((shape, shape)).into();
        let lengths = lengths.map(|len| len.parse::<usize>().expect("a shape is N or NxM"));
        let operands = &[common::random(lengths[0], 1), common::random(lengths[1], 2)];
        let rug = |limbs: &[u64]| Integer::from_digits(limbs, Order::Lsf);
        let cells = [
            cell(operands, rug, |a, b| (a * b).into(), |a| a.square_ref().into()),
            cell(operands, |limbs| BigUint::new(rug(limbs).to_digits(Order::Lsf)), |a, b| a * b, |a| a * a),
            cell(operands, UBig::from_words, |a, b| a * b, |a| a.sqr()),
            // Beyond this, a constant-time product takes seconds.
            if lengths[0] > 10000 {
                String::new()
            } else {
                let boxed = |limbs: &[u64]| BoxedUint::from(limbs.to_vec());
                cell(operands, boxed, |a, b| a.concatenating_mul(b), |a| a.concatenating_square())
            },
            fixed_cell(operands),
        ];
        common::row(shape, cells);
    }
}
