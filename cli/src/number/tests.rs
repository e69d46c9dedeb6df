use super::{Form, Integer, Syntax, parse};
use nikhilam::{Backend, Multiplier};

const PLAIN: Syntax = Syntax { radix: 10, separator: None, join: false, max_bits: 1 << 32 };
const HEX: Syntax = Syntax { radix: 16, ..PLAIN };

/// The value in decimal, or the error.
fn read(bytes: impl AsRef<[u8]>, syntax: Syntax) -> String {
    let multiplier = Multiplier::for_backend(Backend::current());
    let line = |form: Form| Integer::lines(&multiplier, &[form.value(&multiplier).unwrap()], false).unwrap();
    let decimal = |form| String::from_utf8(line(form)).unwrap().trim_end().into();
    parse(bytes.as_ref(), syntax).map_or_else(|error| error.to_string(), decimal)
}

#[track_caller]
fn assert_values(syntax: Syntax, cases: &[(&str, i128)]) {
    for (text, value) in cases {
        assert_eq!(read(text, syntax), value.to_string(), "{text:?}");
    }
}

/// Each case is a text, the line and column of its fault, and words of the message.
#[track_caller]
fn assert_refused(syntax: Syntax, cases: &[(&str, usize, usize, &str)]) {
    for (text, line, column, words) in cases {
        let message = read(text, syntax);
        let placed = message.starts_with(&format!("line {line}, column {column}: "));
        assert!(placed && message.contains(words), "{text:?} gave: {message}");
    }
}

#[test]
fn literals() {
    assert_values(PLAIN, &[("0", 0), ("-0", 0), ("007", 7), ("+95", 95), ("\u{2212}95", -95), ("1_000_000", 1000000)]);
    assert_values(PLAIN, &[("0xfF", 255), ("-0XAb", -171), ("0b101", 5), ("0B1_1", 3), ("0x1e10", 0x1e10)]);
    assert_values(Syntax { radix: 2, ..PLAIN }, &[("101", 5), ("0b101", 5), ("0x10", 16)]);
}

#[test]
fn surrounding_blanks_and_wrapped_lines() {
    let texts = [
        "\r\n\r\n \t1234 \r\n\r\n",
        "\u{a0}1234\u{200b}",
        "\u{202d}1234\u{202c}",
        "1234\r\n\x1a",
        "12\\\n34\n",
        "1\\\r\n2\\\r3\\ \n\n  4",
        "1_\\\n234",
    ];
    assert_values(PLAIN, &texts.map(|text| (text, 1234)));
}

#[test]
fn encodings() {
    for mark in ["", "\u{feff}"] {
        for text in ["\u{2212}12\\\r\n34\r\n", "-1234"].map(|text| format!("{mark}{text}")) {
            assert_eq!(read(&text, PLAIN), "-1234");
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(read(text.encode_utf16().flat_map(unit).collect::<Vec<_>>(), PLAIN), "-1234");
            }
        }
    }
    for unit in [u32::to_le_bytes, u32::to_be_bytes] {
        assert_eq!(read("\u{feff}77\n".chars().map(u32::from).flat_map(unit).collect::<Vec<_>>(), PLAIN), "77");
    }
    assert!(read(b"1\n2\xa0", PLAIN).starts_with("line 2, column 2: byte 0xa0 is not UTF-8"));
    assert!(read(b"\xff\xfe1\x002", PLAIN).contains("middle of a character"));
    assert!(read(b"\xff\xfe1\x00\x00\xd8", PLAIN).contains("not valid UTF-16"));
    assert!(read(b"12345\x00", PLAIN).contains("column 6: U+0000"));
}

#[test]
fn bare_and_openssl_hex() {
    assert_values(HEX, &[("C0ffee", 0xc0ffee), ("0b11", 0xb11), ("1e10", 0x1e10), ("-0xff", -255)]);
    assert_values(HEX, &[("    00:c0:\r\n    ff:EE\r\n", 0xc0ffee), ("0b:01", 0xb01), ("2^0x10-1", 65535)]);
    assert_refused(
        HEX,
        &[
            ("00:c0:\n", 1, 6, "cut short"),
            ("00:c:ff", 1, 4, "two hex digits"),
            ("100:ff", 1, 1, "two hex digits"),
            ("00:c0\n00:c1", 2, 1, "--join"),
            ("modulus\n 00:c0", 1, 1, "`m` is not a hex digit"),
            ("2^10", 1, 3, "decimal or radix 16"),
        ],
    );
}

#[test]
fn short_forms() {
    assert_values(PLAIN, &[("2^127-1", i128::MAX), ("3*2^100+1", (3 << 100) + 1), ("10^20 + 39", 10i128.pow(20) + 39)]);
    assert_values(PLAIN, &[("2**5 \u{2212} 3 × 2", 26), ("2^2^3+1", 257), ("( 2^2 )^3", 64), ("2^(6-1)", 32)]);
    assert_values(PLAIN, &[("-2^2", -4), ("(-2)^3", -8), ("0^0", 1), ("2^3-2^4-1", -9), ("0x10^0b10", 256)]);
    assert_refused(
        PLAIN,
        &[
            ("2^-1", 1, 3, "negative exponent"),
            ("2^(1-2)", 1, 3, "negative exponent"),
            ("2^", 1, 3, "ends where a digit"),
            ("(2^3", 1, 1, "not closed"),
            ("2^3)", 1, 4, "`)`"),
            (&"(".repeat(100_000), 1, 34, "nested"),
            (&"1^".repeat(100_000), 1, 67, "nested"),
        ],
    );
}

#[test]
fn doubts_name_their_cause_place_and_flag() {
    assert_refused(
        PLAIN,
        &[
            ("", 1, 1, "empty"),
            ("\u{feff} \r\n", 1, 1, "empty"),
            ("1,234", 1, 2, "--separator ,"),
            ("1.234", 1, 2, "--separator ."),
            ("1'234", 1, 2, "--separator"),
            ("\r\n1.5", 2, 2, "fraction"),
            ("1e10", 1, 2, "hex digit"),
            ("1E+10", 1, 2, "scientific"),
            ("ff", 1, 1, "not a decimal digit"),
            ("00:c0", 1, 3, "not a decimal digit"),
            ("12\n\n34\n", 3, 1, "--join"),
            ("12 34", 1, 4, "--join"),
            ("2^5\n-3", 2, 1, "second number"),
            ("2^5 -3", 1, 5, "second number"),
            ("2024-01-02", 1, 5, "not one number"),
            ("(5)", 1, 1, "not one number"),
            ("- 5", 1, 2, "white space"),
            ("--5", 1, 2, "`-`"),
            ("12\\\n", 1, 3, "cut short"),
            ("1\\2", 1, 2, "backslash"),
            ("1__2", 1, 2, "between two digits"),
            ("_1", 1, 1, "between two digits"),
            ("0x", 1, 3, "ends where a digit"),
            ("0b12", 1, 4, "not a binary digit"),
            ("12 kg", 1, 4, "`k` follows"),
            ("１２", 1, 1, "U+FF11"),
        ],
    );
}

#[test]
fn flags_settle_doubts() {
    let commas = Syntax { separator: Some(','), ..PLAIN };
    assert_values(commas, &[("1,234,567", 1234567), ("12,34,567", 1234567), ("1,2\\\n34", 1234)]);
    assert_refused(commas, &[("1,5", 1, 3, "decimal mark"), ("1,234.5", 1, 6, "fraction"), ("1,", 1, 2, "`,`")]);
    assert_values(Syntax { join: true, ..PLAIN }, &[("12\r\n34 56\n", 123456), ("1\u{202f}234", 1234)]);
    assert_values(Syntax { join: true, ..HEX }, &[("FFFF 0001\n  C90F", 0xffff_0001_c90f)]);
    assert_refused(Syntax { join: true, ..PLAIN }, &[("12\n-34", 2, 1, "second number")]);
}

#[test]
fn a_line_may_break_anywhere_among_grouped_digits() {
    let wrapped = Syntax { separator: Some(','), join: true, ..PLAIN };
    let grouped = "-1,234,567";
    for at in 2..grouped.len() {
        let (head, tail) = grouped.split_at(at);
        assert_values(wrapped, &[(&format!("{head}\n{tail}"), -1234567), (&format!("{head}\r\n  {tail}"), -1234567)]);
        assert_values(Syntax { join: false, ..wrapped }, &[(&format!("{head}\\\n \n>    {tail}"), -1234567)]);
    }
    assert_values(Syntax { join: true, ..HEX }, &[("00:c\n0:ff\n:ee", 0xc0ffee), ("c0\n_ff", 0xc0ff)]);
    assert_refused(wrapped, &[("1\n,5", 2, 2, "decimal mark"), ("1,\n,234", 1, 2, "`,`")]);
    assert_refused(Syntax { join: false, ..wrapped }, &[("1,234\n,567", 2, 1, "--join")]);
}

#[test]
fn as_openssl_prints_them() {
    assert_values(HEX, &[("Modulus=C5\n", 197), ("serial=0B01", 0xb01), ("Public Key=C5", 197), ("serial=-C5", -197)]);
    assert_values(HEX, &[("modulus:\n    00:c0:\n    ff:ee\n", 0xc0ffee), ("P:   \n    00:c5", 197)]);
    assert_values(HEX, &[("private-key:\n    c5:01", 0xc501), ("prime1:\n    00:c5", 197), ("coefficient:\n 05", 5)]);
    for syntax in [PLAIN, HEX] {
        assert_values(syntax, &[("publicExponent: 65537 (0x10001)", 65537), ("Serial Number: -16 (-0x10)", -16)]);
        assert_refused(syntax, &[("G: 10 (0x10)", 1, 4, "differ"), ("modulus:\n", 1, 1, "no number follows")]);
    }
}

#[test]
fn as_pari_and_mathematica_print_them() {
    let texts = [
        "%1 = 123456\n",
        "%12 = 123\\\n456",
        "n = 123456;",
        "n := 123456;",
        "123\\\n \n>    456",
        "\nOut[1]= 12\\\r\n \r\n>    34\\\r\n \r\n>   56\r\n",
        "Out[2]//InputForm= \n123456",
    ];
    assert_values(PLAIN, &texts.map(|text| (text, 123456)));
    assert_values(PLAIN, &[("%1 = -5", -5), ("p = 2^127-1;", i128::MAX)]);
    assert_refused(
        PLAIN,
        &[
            ("%1 = 123[+++]", 1, 9, "left out"),
            ("123<<50>>456", 1, 4, "left out"),
            ("%1 = 1.5", 1, 7, "fraction"),
            ("%1 = Mod(3, 7)", 1, 6, "`M`"),
            ("Out[1]//BaseForm= 101", 1, 1, "equation"),
            ("123\n>    456", 2, 1, "`>` follows"),
            ("123\\\n \n>", 1, 4, "cut short"),
        ],
    );
}

#[test]
fn as_programming_languages_write_them() {
    let texts = [
        "123n",
        "123L",
        "123;",
        "123n ;\n",
        "0x7bn",
        "0x7BL",
        "0o173",
        "0O1_73n",
        "123ULL",
        "123u64",
        "0x7b_i128",
        "'123'",
        "\"0x7b\"",
        "'0x7bL'",
        "mpz(123)",
        "Out[3]: 123",
        "const n = 123n;",
        "pub const KEY_1: u64 = 1_23;",
        "$key.n=123",
        "a[3] = 123",
        "2n**7n - 5n",
    ];
    assert_values(PLAIN, &texts.map(|text| (text, 123)));
    assert_values(PLAIN, &[("-0o17", -15), ("-123n", -123), ("0L", 0), ("007;", 7), ("019;", 19), ("017", 17)]);
    assert_values(HEX, &[("ffL", 255), ("0o17", 15)]);
    assert_refused(
        PLAIN,
        &[
            ("0o18", 1, 4, "not an octal digit"),
            ("017L", 1, 1, "octal"),
            ("n = 017;", 1, 5, "octal"),
            ("2n^10n", 1, 1, "exclusive or"),
            ("-1u", 1, 1, "unsigned"),
            ("123l", 1, 4, "mistyped 1"),
            ("123nm", 1, 4, "`n`"),
            ("123 n", 1, 5, "`n` follows"),
            ("12n3", 1, 3, "`n`"),
            ("1;2", 1, 3, "second number"),
            ("1;;", 1, 3, "`;` follows"),
            ("'123", 1, 1, "not closed"),
            ("\"123'", 1, 5, "`'`"),
        ],
    );
    let joined = Syntax { join: true, ..PLAIN };
    assert_refused(joined, &[("12n\n34n", 2, 1, "second number"), ("12;\n34;", 2, 1, "second number")]);
}

#[test]
fn a_label_is_one_name_and_never_part_of_the_value() {
    for syntax in [PLAIN, HEX, Syntax { join: true, ..PLAIN }, Syntax { join: true, ..HEX }] {
        assert_refused(
            syntax,
            &[
                ("p = 12\nq = 34", 2, 3, "second label"),
                ("n = 12\nd = 34", 2, 3, "second label"),
                ("%1 = 12\n%2 = 34", 2, 4, "second label"),
                ("p=12, q=34", 1, 8, "second label"),
                ("x = y = 3", 1, 7, "second label"),
                ("prime1:\n 12\nexponent1:\n 34", 3, 10, "second label"),
                ("12\nx = 3", 2, 3, "other text stands before"),
                ("let x: y: 3", 1, 6, "a label ends here"),
                ("x^2 = 49", 1, 1, "equation"),
                ("x\u{b2} = 49", 1, 1, "equation"),
                ("n-k = 5", 1, 1, "equation"),
                ("x mod 7 = 3", 1, 1, "equation"),
                ("2x = 4", 1, 1, "equation"),
                ("x == 4", 1, 1, "equation"),
                ("x >= 4", 1, 1, "equation"),
                ("2 = 3", 1, 1, "could be digits"),
                ("= 3", 1, 1, "no name"),
                ("octal: 17", 1, 8, "radix 8"),
            ],
        );
    }
    assert_values(PLAIN, &[("e = 17", 17), ("d: 17", 17), ("n_hex = 0x10", 16), ("n_dec = 10", 10)]);
    assert_refused(PLAIN, &[("c5:01", 1, 1, "`c`"), ("c5:\n01", 1, 1, "`c`"), ("n_hex = 10", 1, 9, "radix 16")]);
    assert_values(HEX, &[("ab:17", 0xab17), ("ab:\n 17", 0xab17)]);
    assert_refused(HEX, &[("e = 17", 1, 1, "could be digits"), ("face:\n 17", 1, 1, "two hex digits")]);
    assert_refused(HEX, &[("cS:01", 1, 2, "`S`")]);
    assert_values(Syntax { separator: Some('='), ..HEX }, &[("a=17", 0xa17)]);
    assert_values(Syntax { separator: Some('.'), ..HEX }, &[("a.bc:17", 0xabc17)]);
}

#[test]
fn the_size_limit_is_checked_before_any_arithmetic() {
    let texts = ["2^99999999999999", "9^9^9^9", "3^2000000000*3^2000000000", "(3^4000000000)^0", "2^2^200"];
    for text in texts {
        assert!(read(text, PLAIN).contains("the limit is 2^4294967296"), "{text}");
    }
    let small = Syntax { max_bits: 100, ..PLAIN };
    assert_values(small, &[("2^100", 1 << 100), ("10^30", 10i128.pow(30)), (&"0".repeat(200), 0)]);
    assert_refused(small, &["2^101", "3*2^99", "2^100+2^99", &"9".repeat(31)].map(|text| (text, 1, 1, "too large")));
}
