//! Bytes to text: UTF-8, UTF-16 or UTF-32.

use super::ParseError;
use std::borrow::Cow;

/// The text, without its byte-order mark.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ParseError> {
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest),
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // No number holds a NUL, so one is the high byte of an ASCII character in unmarked UTF-16.
        _ => match bytes.iter().take(16).position(|&byte| byte == 0) {
            Some(at) if bytes.len().is_multiple_of(2) && mostly_zero(&bytes[at % 2..]) => {
                utf16(bytes, if at % 2 == 0 { u16::from_be_bytes } else { u16::from_le_bytes })
            }
            _ => utf8(bytes),
        },
    }
}

/// Whether at least half of every other byte is zero.
fn mostly_zero(bytes: &[u8]) -> bool {
    4 * bytes.iter().step_by(2).filter(|&&byte| byte == 0).count() >= bytes.len()
}

fn utf8(bytes: &[u8]) -> Result<Cow<'_, str>, ParseError> {
    str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
        let (valid, invalid) = bytes.split_at(error.valid_up_to());
        let cause = format!("byte {:#04x} is not UTF-8; save the number as UTF-8 or UTF-16 text", invalid[0]);
        ParseError::after(&String::from_utf8_lossy(valid), cause)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'_, str>, ParseError> {
    let (units, leftover) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), leftover, "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Cow<'_, str>, ParseError> {
    let (units, leftover) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), leftover, "UTF-32")
}

fn collect(
    characters: impl Iterator<Item = Option<char>>,
    leftover: &[u8],
    encoding: &str,
) -> Result<Cow<'static, str>, ParseError> {
    let mut text = String::new();
    for character in characters {
        text.push(character.ok_or_else(|| ParseError::after(&text, format!("this is not valid {encoding}")))?);
    }
    if !leftover.is_empty() {
        return Err(ParseError::after(&text, format!("the {encoding} text ends in the middle of a character")));
    }
    Ok(Cow::Owned(text))
}
