//! The worked examples of Dwivedi's paper (arXiv 1307.2735), as products and as traces.

use crate::common::multipliers;
use crate::common::operands::Operands;
use crate::common::oracle::{check_mul, check_sqr};
use nikhilam::trace::{Radix, Trace};
use nikhilam::{Algorithm, Method, Threshold};
use rug::Integer;

#[test]
fn every_worked_example() {
    let examples = [
        (95, 96, 9120),
        (14, 15, 210),
        (105, 106, 11130),
        (0b11, 0b11, 0b1001),
        (0b101, 0b110, 0b11110),
        (0b1111, 0b1111, 0b11100001),
        (0b101010, 0b101010, 0b11011100100),
    ];
    for multiplier in multipliers() {
        for (a, b, product) in examples {
            let mut out = [1; 2];
            multiplier.mul(&mut out, &[a], &[b]);
            assert_eq!(out, [product, 0], "{multiplier:?}");
            if a == b {
                out.fill(1);
                multiplier.sqr(&mut out, &[a]);
                assert_eq!(out, [product, 0], "{multiplier:?}");
            }
        }
    }
}

#[test]
fn algorithm_3_calls_algorithm_2_under_any_n0() {
    let mut operands = Operands::new(50);
    for hybrid in multipliers().iter().filter(|multiplier| multiplier.algorithm() == Algorithm::Hybrid) {
        for n0 in [2, 3, 4, 7] {
            let hybrid = hybrid.with_thresholds(hybrid.thresholds().with(Threshold::Hybrid, n0));
            for n in 1..=2 * n0 + 1 {
                let a = operands.random(n);
                assert_eq!(hybrid.explain_sqr(&a), if n < n0 { Method::BitSerial } else { Method::Hybrid });
                check_sqr(&hybrid, &a);
                for m in [1, n / 2, n / 2 + 1, n] {
                    check_mul(&hybrid, &a, &operands.random(m));
                }
            }
        }
    }
}

/// The cells of each table of a trace.
fn tables(a: u64, b: u64, radix: Radix) -> Vec<Vec<Vec<String>>> {
    let text = Trace::mul(&[a], &[b], radix).expect("one limb can be traced").to_string();
    let cells = |row: &str| row.split('|').map(|cell| cell.trim().to_owned()).collect();
    text.split("\n\n").map(|table| table.lines().skip(1).map(cells).collect()).collect()
}

/// The base, the two differences, the cross sum, the deficit product and the result.
fn working(a: u64, b: u64, radix: Radix) -> [String; 6] {
    let table = &tables(a, b, radix)[0];
    [(0, 1), (1, 2), (2, 2), (3, 1), (4, 2), (5, 1)].map(|(row, column)| table[row][column].clone())
}

fn square_column(a: u64, radix: Radix, column: usize) -> Vec<String> {
    tables(a, a, radix)[1].iter().map(|row| row[column].clone()).collect()
}

#[test]
fn tables_1_3_5_and_6() {
    let table_1 = ["100", "(100-95)=5", "(100-96)=4", "(95-4)=91", "(5*4)=20", "9120"];
    let table_3 = ["100", "(105-100)=5", "(106-100)=6", "(105+6)=111", "(5*6)=30", "11130"];
    let table_5 = ["10", "(11-10)=1", "(11-10)=1", "(11+1)=100", "(1*1)=1", "1001"];
    let table_6 = ["100", "(101-100)=1", "(110-100)=10", "(101+10)=111", "(1*10)=10", "11110"];
    assert_eq!(working(95, 96, Radix::Decimal), table_1);
    assert_eq!(working(105, 106, Radix::Decimal), table_3);
    assert_eq!(working(0b11, 0b11, Radix::Binary), table_5);
    assert_eq!(working(0b101, 0b110, Radix::Binary), table_6);
}

#[test]
fn tables_7_and_8() {
    let column = |a, column| square_column(a, Radix::Binary, column);
    assert_eq!(column(0b1111, 1), ["1111", "111", "11", "1"]);
    assert_eq!(column(0b1111, 2), ["1", "1001", "110001", "11100001"]);
    assert_eq!(column(0b1111, 3), ["1*1", "(11+1)*10+1", "(111+11)*100+1001", "(1111+111)*1000+110001"]);
    assert_eq!(column(0b101010, 1), ["101010", "1010", "1010", "10", "10", "0"]);
    assert_eq!(column(0b101010, 2), ["0", "100", "100", "1100100", "1100100", "11011100100"]);
}

#[test]
fn a_trace_with_one_operand_on_each_side_of_the_base() {
    assert_eq!(working(104, 97, Radix::Decimal)[3..], ["(104-3)=101", "(4*-3)=-12", "10088"]);
}

#[test]
fn every_trace_adds_up() {
    let mut operands = Operands::new(51);
    let mut values = vec![0, 1, 2, 5, 10, 55, 10u64.pow(19), u64::MAX];
    values.extend((0..16).map(|i| operands.random(1)[0] >> (4 * i)));
    for (radix, digits) in [(Radix::Decimal, 10), (Radix::Binary, 2)] {
        let value = |cell: &str| Integer::from_str_radix(cell.rsplit('=').next().unwrap(), digits).unwrap();
        for &a in &values {
            assert_eq!(value(square_column(a, radix, 2).last().unwrap()), Integer::from(a) * a);
            for &b in &values {
                let [base, _, _, cross, deficits, result] = working(a, b, radix).map(|cell| value(&cell));
                assert_eq!(result, Integer::from(a) * b);
                assert_eq!(cross * base + deficits, result, "{a} x {b}");
            }
        }
    }
}

#[test]
fn a_long_operand_is_refused_with_the_limit() {
    assert_eq!(Trace::sqr(&[5, 0, 0], Radix::Binary), Trace::mul(&[5], &[5], Radix::Binary));
    let message = Trace::mul(&[1], &[0, 2], Radix::Binary).unwrap_err().to_string();
    assert!(message.contains("66 bits") && message.contains("the limit is 64 bits"), "{message}");
}
