//! The command line's number parser and printer, against GMP.
//!
//! Each input is used twice. As raw text it must not crash the parser, and whatever is accepted
//! must have the value of its digits. As a recipe, it dresses a known value in the ways that the
//! parser promises to see through, and that value must come back.

#![no_main]

#[allow(dead_code, reason = "only the program sizes its threads")]
#[path = "../../cli/src/number/mod.rs"]
mod number;

use arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use nikhilam::{Backend, Multiplier};
use number::{ParseError, Syntax};
use rug::{Integer, integer::Order, ops::Pow};

const MAX_BITS: u64 = 1 << 16;

fuzz_target!(|data: &[u8]| {
    let [options, text @ ..] = data else { return };
    let options = usize::from(*options);
    let syntax = Syntax {
        radix: [10, 10, 16, 2][options % 4],
        separator: [None, Some(','), Some('.'), Some(' ')][options / 4 % 4],
        join: options & 16 != 0,
        max_bits: MAX_BITS,
    };
    check_raw(text, syntax);
    let _ = check_dressed(&mut Unstructured::new(text), syntax);
});

fn read(bytes: &[u8], syntax: Syntax) -> std::result::Result<Integer, ParseError> {
    let multiplier = Multiplier::for_backend(Backend::current());
    let value = number::parse(bytes, syntax)?.value(&multiplier).expect("it is within the limit");
    let values = [value];
    let line = number::Integer::lines(&multiplier, &values, false).expect("it is within the limit");
    let [(negative, limbs)] = values.map(number::Integer::into_parts);
    let magnitude = Integer::from_digits(&limbs, Order::Lsf);
    let value = if negative { -magnitude } else { magnitude };
    assert_eq!(line, format!("{value}\n").as_bytes());
    Ok(value)
}

fn check_raw(bytes: &[u8], syntax: Syntax) {
    let value = match read(bytes, syntax) {
        Ok(value) => value,
        Err(error) => {
            assert!(error.to_string().starts_with("line "));
            return assert!(!error.may_be_hex || syntax.radix != 16, "hex was suggested for hex");
        }
    };
    assert!(u64::from(value.significant_bits()) <= MAX_BITS + 1, "a value over the limit was computed");

    // UTF-16, short forms and whatever has parentheses are left to the other check.
    let Ok(text) = str::from_utf8(bytes) else { return };
    if text.contains(['\0', '^', '*', '(']) {
        return;
    }
    let text = without_label(text, syntax);
    let kept: String = text.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase();
    let (digits, radix) = match kept.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) if syntax.radix != 16 => (digits, 2),
        _ => (kept.as_str(), syntax.radix as i32),
    };
    let (digits, suffix) = digits.split_at(digits.find(['n', 'l', 'u', 'i']).unwrap_or(digits.len()));
    assert!(suffix.len() <= "usize".len(), "digits were lost in a suffix");
    let magnitude = Integer::from_str_radix(digits, radix).expect("something that is no number was accepted");
    assert_eq!(value, if text.contains(['-', '\u{2212}']) { -magnitude } else { magnitude });
    if !syntax.join && !text.contains(['\\', ':']) {
        let lines = text.split(['\n', '\r']).filter(|line| line.contains(char::is_alphanumeric));
        assert_eq!(lines.count(), 1, "numbers on separate lines were joined");
    }
}

/// An accepted text has a label if, before its `=` or its first `:`, it has something that no number has.
fn without_label(text: &str, syntax: Syntax) -> &str {
    let is_foreign = |c: char| c.is_alphabetic() && !c.is_digit(syntax.radix) || "%$[".contains(c);
    if let Some((label, value)) = text.split_once('=') {
        assert!(label.contains(is_foreign) || label.contains('.'), "digits were taken for a label");
        return value;
    }
    let Some((label, value)) = text.split_once(':') else { return text };
    let name = label.trim_start_matches(|c: char| !c.is_alphanumeric() && !"%$".contains(c));
    let is_name = !name.starts_with(|c: char| c.is_ascii_digit());
    let is_split = name.contains('-') || name.contains('.') && syntax.separator != Some('.');
    if is_name && (name.contains(is_foreign) || is_split) { value } else { text }
}

fn check_dressed(recipe: &mut Unstructured, syntax: Syntax) -> Result<()> {
    let (encoding, mark) = (recipe.int_in_range(0..=2)?, *recipe.choose(&["", "\u{feff}"])?);
    let blanks = ["", " ", "\t", "\n", "\r\n\r\n", "\u{a0}"];
    let (before, after) = (recipe.choose(&blanks)?, recipe.choose(&blanks)?);
    let sign = *recipe.choose(&["", "+", "-", "\u{2212}"])?;
    let short_form = syntax.radix == 10 && recipe.arbitrary()?;

    let (mut text, mut value) = literal(recipe, syntax)?;
    if matches!(sign, "-" | "\u{2212}") {
        value = -value;
    }
    if short_form {
        let (base, exponent) = (recipe.int_in_range(0..=40u32)?, recipe.int_in_range(0..=2000u32)?);
        let (space, subtract) = (recipe.choose(&["", " "])?, recipe.arbitrary()?);
        let (offset_text, offset) = literal(recipe, syntax)?;
        text +=
            &format!("{space}*{space}{base}^{exponent}{space}{}{space}{offset_text}", ["+", "-"][subtract as usize]);
        value = value * Integer::from(base).pow(exponent) + if subtract { -offset } else { offset };
    }

    // In source code, a leading zero may be octal and `^` exclusive or.
    let in_source = !short_form && !text.starts_with('0');
    let suffix = if in_source { *recipe.choose(&["", "n", "L", "_i128"])? } else { "" };
    let end = if in_source { *recipe.choose(&["", ";", " ;"])? } else { "" };
    let label =
        recipe.choose(&["", "Modulus=", "%1 = ", "Out[7]= ", "modulus:\n    ", "let n: Integer = ", "x := "])?;
    let (opening, closing) = recipe.choose(&[("", ""), ("\"", "\""), ("'", "'"), ("mpz(", ")")])?;
    let text = format!("{mark}{before}{label}{opening}{sign}{text}{suffix}{closing}{end}{after}");
    let bytes = match encoding {
        0 => text.clone().into_bytes(),
        1 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    };
    assert_eq!(read(&bytes, syntax).unwrap_or_else(|error| panic!("{text:?}: {error}")), value, "{text:?}");
    Ok(())
}

/// Digits in mixed case, with gaps between them, and their value.
fn literal(recipe: &mut Unstructured, syntax: Syntax) -> Result<(String, Integer)> {
    let prefixes = [("", syntax.radix), ("0x", 16), ("0X", 16), ("0o", 8), ("0b", 2), ("0B", 2)];
    let &(prefix, radix) = recipe.choose(&prefixes[..if syntax.radix == 16 { 4 } else { 6 }])?;
    let openssl = radix == 16 && recipe.arbitrary()?;
    let length = recipe.int_in_range(1..=100)? * if openssl { 2 } else { 1 };
    let (mut text, mut value) = (String::from(prefix), Integer::new());
    for index in 0..length {
        let gaps: &[&str] = match () {
            _ if index == 0 || openssl && index % 2 == 1 => &[""],
            _ if openssl => &[":", ":\n    ", ":\r\n"],
            _ if syntax.join => &["", "_", "\\\n", " ", "\r\n", "_\n", "\n_"],
            _ => &["", "_", "\\\n", "\\\r\n", "\\\n \n>    "],
        };
        text += recipe.choose(gaps)?;
        let digit = recipe.int_in_range(0..=radix - 1)?;
        let character = char::from_digit(digit, radix).expect("it is under the radix");
        text.push(if recipe.arbitrary()? { character.to_ascii_uppercase() } else { character });
        value = value * radix + digit;
    }
    Ok((text, value))
}
