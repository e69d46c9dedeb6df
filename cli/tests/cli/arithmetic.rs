use super::{Shell, success};
use dashu_int::{IBig, UBig};
use nikhilam::{Algorithm, Backend};

#[test]
fn signs_radixes_and_zero() {
    let shell = Shell::new();
    for (arguments, result) in [
        ("mul 95 96", "9120"),
        ("mul -95 96", "-9120"),
        ("mul -0x5f -0b1100000", "9120"),
        ("mul -5 0", "0"),
        ("mul -0 5 --hex", "0x0"),
        ("mul --hex -255 1", "-0xff"),
        ("mul -ff 10 --input-radix 16", "-4080"),
        ("mul 1,000 2,000 --separator ,", "2000000"),
        ("mul -- -3*2^2+1 2", "-22"),
        ("sqr -2^64+1", "340282366920938463426481119284349108225"),
        ("sqr 0", "0"),
    ] {
        assert_eq!(shell.stdout(arguments), format!("{result}\n"), "{arguments}");
    }
}

#[test]
fn every_back_end_and_algorithm_agrees_with_dashu() {
    let shell = Shell::new();
    let (a, b) = (UBig::from(3u8).pow(1500), UBig::from(7u8).pow(700));
    for backend in Backend::available() {
        for algorithm in Algorithm::ALL {
            let options = format!("--backend {backend} --algorithm {algorithm}");
            assert_eq!(shell.stdout(&format!("mul {a} {b:#x} {options}")), format!("{}\n", &a * &b), "{options}");
            assert_eq!(shell.stdout(&format!("sqr {a} {options}")), format!("{}\n", a.sqr()), "{options}");
        }
        println!("ran on {backend}");
    }
}

#[test]
fn long_decimal_numbers_on_any_number_of_threads() {
    let shell = Shell::new();
    let digits = 300_000;
    shell.write("nines", "9".repeat(digits));
    let square = format!("{}8{}1\n", "9".repeat(digits - 1), "0".repeat(digits - 1));
    for arguments in ["sqr @nines --threads 1", "sqr @nines --threads 2", "mul @nines 10^300000-1 --threads 3"] {
        assert!(shell.stdout(arguments) == square, "{arguments}");
    }
}

#[test]
fn div_truncates_and_sqrt_rounds_down() {
    let shell = Shell::new();
    for (arguments, result) in [
        ("div 1234 98", "12\n58"),
        ("div -1234 98", "-12\n-58"),
        ("div 1234 -98", "-12\n58"),
        ("div -1234 -98 --hex", "0xc\n-0x3a"),
        ("div -5 2^200", "0\n-5"),
        ("div -6 3", "-2\n0"),
        ("div 0 -3", "0\n0"),
        ("sqrt 2000", "44\n64"),
        ("sqrt -0", "0\n0"),
        ("sqrt 2^128-1 --hex", "0xffffffffffffffff\n0x1fffffffffffffffe"),
    ] {
        assert_eq!(shell.stdout(arguments), format!("{result}\n"), "{arguments}");
    }
    let (a, b) = (IBig::from(3).pow(40_000), IBig::from(-7).pow(9001));
    assert!(shell.stdout("div 3^40000 (-7)^9001") == format!("{}\n{}\n", &a / &b, &a % &b));
    assert!(shell.stdout("sqrt 3^80000+2*3^40000") == format!("{a}\n{}\n", 2 * &a));
    shell.assert_fails("div 1 0", &["the divisor is zero"]);
    shell.assert_fails("sqrt -1", &["negative"]);
}

#[test]
fn short_forms_agree_with_dashu() {
    let (shell, power) = (Shell::new(), |base: i128, exponent| IBig::from(base).pow(exponent));
    for (form, value) in [
        ("(-12)^301+(-12)^300", power(-12, 301) + power(-12, 300)),
        ("(3*2^70)^33-2^64*5^700", power(3 << 70, 33) - power(2, 64) * power(5, 700)),
        ("2^128-1+1-0^5+0^0", power(2, 128) + 1),
        ("7^90-7^90", IBig::ZERO),
    ] {
        assert_eq!(shell.stdout(&format!("mul {form} 1")), format!("{value}\n"), "{form}");
    }
}

#[test]
fn powmod_reduces_any_base_by_any_positive_modulus() {
    let shell = Shell::new();
    for (operands, result) in [
        ("4 13 497", "445"),
        ("-4 13 497", "52"),
        ("-4 2 7", "2"),
        ("-14 3 7", "0"),
        ("-3 5 1000", "757"),
        ("5 0 1", "0"),
        ("0 0 7", "1"),
        ("10^50 1 7", "2"),
        ("3 2^521-2 2^521-1", "1"),
        ("-1 2^200+1 2^64 --hex", "0xffffffffffffffff"),
    ] {
        for backend in Backend::available() {
            let arguments = format!("powmod {operands} --backend {backend}");
            assert_eq!(shell.stdout(&arguments), format!("{result}\n"), "{arguments}");
        }
    }
    shell.assert_fails("powmod 2 -1 7", &["exponent is negative"]);
    shell.assert_fails("powmod 2 3 -7", &["modulus is negative"]);
    shell.assert_fails("powmod 2 3 0", &["modulus", "zero"]);
}

#[test]
fn explain_names_method_and_back_end_beside_the_result() {
    let shell = Shell::new();
    for (arguments, method) in [
        ("mul 95 96", "schoolbook"),
        ("mul 3^200 5^140 --algorithm karatsuba", "karatsuba"),
        ("sqr 95 --algorithm nikhilam", "bit-serial nikhilam"),
    ] {
        let output = shell.pipe(b"", &format!("{arguments} --explain --backend scalar"));
        let explanation = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(explanation.starts_with(&format!("method: {method}\nback end: scalar\n")), "{explanation}");
        assert_eq!(success(output), shell.stdout(arguments));
    }
}

#[test]
fn trace_shows_the_working_or_states_its_limit() {
    let shell = Shell::new();
    let product = shell.stdout("trace 95 96");
    assert!(["(100-95)=5", "(95-4)=91", "(5*4)=20", "9120"].iter().all(|step| product.contains(step)), "{product}");
    let square = shell.stdout("trace 0b101010 --radix 2");
    assert!(["A_i", "B_i", "11011100100"].iter().all(|step| square.contains(step)), "{square}");
    let division = shell.stdout("trace --divide 1234 98");
    assert!(["12", "58"].iter().all(|step| division.contains(step)) && !division.contains("120932"), "{division}");
    shell.assert_fails("trace --divide 1234", &["<B>"]);
    shell.assert_fails("trace 2^64", &["the limit is 64 bits"]);
    shell.assert_fails("trace 95 -96", &["negative"]);
}
