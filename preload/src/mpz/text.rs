//! `mpz_get_str` and `mpz_set_str`.

use super::integer::{Integer, Output, len, store, value};
use super::memory::Call;
use crate::policy::parsed_length;
use crate::staging::attempt;
use nikhilam::__private::{Operations, with_bytes};
use nikhilam::{Error, digits_needed, limbs_needed};
use std::ffi::{CStr, c_char, c_int};
use std::ptr::null_mut;
use std::slice::from_raw_parts_mut;

/// # Safety
/// GMP's contract: `text` is null, or has room for `mpz_sizeinbase + 2` bytes.
#[inline(always)]
unsafe fn print(call: Call, operations: Operations, text: *mut u8, base: c_int, a: *const Integer) -> Option<*mut u8> {
    let radix = match base {
        -1..=1 => 10,
        -36..=62 => base.unsigned_abs(),
        _ => return Some(null_mut()),
    };
    // SAFETY: the caller's contract. Only the digits are written, though the bound on them may be higher than GMP's.
    unsafe {
        let a = value(a);
        let (sign, most) = (usize::from(a.negative), digits_needed(a.limbs, radix).ok()?);
        let (memory, room) = (if text.is_null() { Some(call.memory()?) } else { None }, sign + most + 1);
        let text = memory.map_or(text, |memory| (memory.allocate)(room));
        let digits = from_raw_parts_mut(text.add(sign), most);
        let mut write = || operations.to_digits(digits, a.limbs, radix);
        let Some(count) = (if call.is_light { write().ok() } else { attempt(write) }) else {
            (memory?.free)(text, room);
            return None;
        };
        if base < -10 {
            digits[..count].make_ascii_uppercase();
        }
        if a.negative {
            *text = b'-';
        }
        *text.add(sign + count) = 0;
        // The host frees it as `strlen + 1` bytes.
        Some(memory.filter(|_| count < most).map_or(text, |memory| (memory.reallocate)(text, room, sign + count + 1)))
    }
}

/// As `isspace` in the C locale.
#[inline(always)]
fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The sign, the radix, and the digits from the first that is not zero, with any white space among them.
///
/// White space is allowed anywhere but after the sign and within a prefix, and a prefix needs no digits after it.
#[inline(always)]
fn split(text: &[u8], base: c_int) -> Option<(bool, u32, &[u8])> {
    let text = &text[text.iter().position(|&byte| !is_space(byte))?..];
    let (negative, text) = text.strip_prefix(b"-").map_or((false, text), |rest| (true, rest));
    let (radix, digits) = match (base, text) {
        (..0 | 63.., _) | (_, []) => return None,
        (_, [first, ..]) if is_space(*first) => return None,
        (0, [b'0', b'x' | b'X', rest @ ..]) => (16, rest),
        (0, [b'0', b'b' | b'B', rest @ ..]) => (2, rest),
        (0, [b'0', ..]) => (8, text),
        (0, _) => (10, text),
        _ => (base as u32, text),
    };
    let zeros = digits.iter().take_while(|&&byte| byte == b'0' || is_space(byte)).count();
    Some((negative, radix, &digits[zeros..]))
}

/// Returns 0, or −1 for a text that is no number.
///
/// # Safety
/// GMP's contract.
#[inline(always)]
unsafe fn parse(call: Call, operations: Operations, z: *mut Integer, text: &[u8], base: c_int) -> Option<c_int> {
    let Some((negative, radix, digits)) = split(text, base) else { return Some(-1) };
    if digits.is_empty() {
        // SAFETY: the caller's contract.
        unsafe { (*z).size = 0 };
        return Some(0);
    }
    let may_have_spaces = digits.iter().fold(u8::MAX, |least, &byte| least.min(byte)) <= b' ';
    let count = if may_have_spaces { digits.iter().filter(|&&byte| !is_space(byte)).count() } else { digits.len() };
    let Ok(limbs) = limbs_needed(count, radix) else { return Some(-1) };
    let mut is_number = true;
    let work = |[out]: [&mut [u64]; 1]| {
        let result = if count == digits.len() {
            operations.from_digits(out, digits, radix)
        } else {
            without_spaces(operations, out, digits, count, radix)
        };
        is_number = !matches!(result, Err(Error::BadDigit { .. }));
        result.map(|()| [negative])
    };
    // SAFETY: the caller's contract.
    match unsafe { store(call, [Output::new(z, limbs)], [], work) } {
        Some(()) => Some(0),
        None => (!is_number).then_some(-1),
    }
}

#[inline(never)]
fn without_spaces(operations: Operations, out: &mut [u64], text: &[u8], count: usize, radix: u32) -> Result<(), Error> {
    with_bytes(count, |digits| {
        digits.iter_mut().zip(text.iter().filter(|&&byte| !is_space(byte))).for_each(|(digit, &byte)| *digit = byte);
        operations.from_digits(out, digits, radix)
    })
}

export_mpz! {
    __gmpz_get_str(text: *mut u8, base: c_int, a: *const Integer) -> *mut u8,
    GmpPrint at len(a), |call, operations| print(call, operations, text, base, a),
}

export_mpz! {
    __gmpz_set_str(z: *mut Integer, text: *const c_char, base: c_int) -> c_int,
    GmpParse at parsed_length(libc::strlen(text)),
    |call, operations| parse(call, operations, z, CStr::from_ptr(text).to_bytes(), base),
}
