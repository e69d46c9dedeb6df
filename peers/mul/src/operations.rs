//! Division, square roots and decimal conversion in each library that is raced on them.

use crate::library::{Entrant, Library, repeat};
use crate::native::{Integers, Native, Slot};
use crate::suite::{Operands, Suite};
use malachite_base::num::arithmetic::traits::{DivRem, SqrtRem};
use malachite_nz::natural::Natural;
use rug::{Integer, integer::Order};
use std::ffi::{CStr, CString};
use std::hint::black_box;

/// `None` if the library is not there, or takes no part.
pub fn enter<'a>(
    library: Library,
    native: &Native,
    suite: Suite,
    operands: &'a Operands,
) -> Option<Box<dyn Entrant + 'a>> {
    let (a, b) = (operands.a.as_slice(), operands.b.as_deref().unwrap_or_default());
    // The operand in decimal, where that is the input.
    let text = if suite == Suite::Parse { big(a).to_string() } else { String::new() };
    Some(match library {
        Library::Nikhilam => ours(suite, a, b, text),
        Library::Gmp => foreign(native.mpz, suite, a, b, text),
        Library::Flint => foreign(native.fmpz?, suite, a, b, text),
        Library::Malachite => malachite(suite, a, b, text),
        _ => return None,
    })
}

fn big(limbs: &[u64]) -> Integer {
    Integer::from_digits(limbs, Order::Lsf)
}

/// Results are compared as limbs: those of each number, after their count.
fn joined(numbers: [Integer; 2]) -> Vec<u64> {
    numbers.iter().flat_map(|number| [&[number.as_limbs().len() as u64], number.as_limbs()].concat()).collect()
}

fn packed(text: &[u8]) -> Vec<u64> {
    Integer::from_digits(text, Order::Lsf).to_digits(Order::Lsf)
}

/// Enough bytes for the decimal digits of `a`, a sign and a terminator.
fn text_room(a: &[u64]) -> Vec<u8> {
    vec![0; 20 * a.len() + 3]
}

fn ours<'a>(suite: Suite, a: &'a [u64], b: &'a [u64], text: String) -> Box<dyn Entrant + 'a> {
    type Pair = [Vec<u64>; 2];
    let (room, read) = (
        |lengths: [usize; 2]| lengths.map(|len| vec![0; len]),
        |pair: &Pair| joined(pair.each_ref().map(|limbs| big(limbs))),
    );
    match suite {
        Suite::Div => {
            let divide = move |[q, r]: &mut Pair| nikhilam::div_rem(q, r, black_box(a), b).unwrap();
            repeat(room([a.len() + 1 - b.len(), b.len()]), divide, read)
        }
        Suite::Sqrt => {
            let root = move |[s, r]: &mut Pair| nikhilam::sqrt_rem(s, r, black_box(a)).unwrap();
            repeat(room([a.len().div_ceil(2), a.len() / 2 + 1]), root, read)
        }
        Suite::Print => repeat(
            (text_room(a), 0),
            move |(text, len)| *len = nikhilam::to_digits(text, black_box(a), black_box(10)).unwrap(),
            |(text, len)| packed(&text[..*len]),
        ),
        _ => {
            let parse = move |[out, _]: &mut Pair| {
                nikhilam::from_digits(out, black_box(text.as_bytes()), black_box(10)).unwrap()
            };
            repeat(room([a.len() + 1, 0]), parse, read)
        }
    }
}

/// An integer of GMP or of FLINT.
struct Foreign(Slot, Integers);

impl Foreign {
    fn new(library: Integers, limbs: &[u64]) -> Self {
        let (mut slot, hex) = ([0; 2], CString::new(big(limbs).to_string_radix(16)).unwrap());
        // SAFETY: a slot holds either library's integer, which may be moved.
        unsafe {
            (library.init)(&mut slot);
            assert_eq!((library.set_str)(&mut slot, hex.as_ptr(), 16), 0);
        }
        Self(slot, library)
    }

    fn slot(&self) -> &Slot {
        &self.0
    }

    /// It has no more than `limbs` limbs.
    fn value(&self, limbs: usize) -> Integer {
        let mut hex = vec![0u8; 16 * limbs + 3];
        // SAFETY: there is room for the digits, a sign and the terminator.
        let hex = unsafe { CStr::from_ptr((self.1.get_str)(hex.as_mut_ptr().cast(), 16, &self.0)) };
        Integer::from_str_radix(hex.to_str().unwrap(), 16).unwrap()
    }
}

impl Drop for Foreign {
    fn drop(&mut self) {
        // SAFETY: `new` initialised it.
        unsafe { (self.1.clear)(&mut self.0) }
    }
}

fn foreign<'a>(library: Integers, suite: Suite, a: &[u64], b: &[u64], text: String) -> Box<dyn Entrant + 'a> {
    let (room, limbs, text) = (text_room(a), a.len(), CString::new(text).unwrap());
    let [a, b, first, second] = [a, b, &[], &[]].map(|limbs| Foreign::new(library, limbs));
    if suite == Suite::Print {
        // SAFETY: `room` is enough for `a`.
        let print = move |room: &mut Vec<u8>| _ = unsafe { (a.1.get_str)(room.as_mut_ptr().cast(), 10, a.slot()) };
        return repeat(room, print, |room| packed(CStr::from_bytes_until_nul(room).unwrap().to_bytes()));
    }
    // SAFETY: the integers are initialised and distinct, the divisor is not zero, and the text is terminated.
    let run = move |([first, second], _): &mut ([Foreign; 2], usize)| unsafe {
        match suite {
            Suite::Div => (library.tdiv_qr)(&mut first.0, &mut second.0, a.slot(), b.slot()),
            Suite::Sqrt => (library.sqrtrem)(&mut first.0, &mut second.0, a.slot()),
            _ => _ = (library.set_str)(&mut first.0, text.as_ptr(), 10),
        }
    };
    repeat(([first, second], limbs), run, |(pair, limbs)| joined(pair.each_ref().map(|number| number.value(*limbs))))
}

fn malachite<'a>(suite: Suite, a: &[u64], b: &[u64], text: String) -> Box<dyn Entrant + 'a> {
    let [a, b] = [a, b].map(Natural::from_limbs_asc);
    if suite == Suite::Print {
        return repeat(String::new(), move |text| *text = black_box(&a).to_string(), |text| packed(text.as_bytes()));
    }
    let run = move |pair: &mut (Natural, Natural)| match suite {
        Suite::Div => *pair = black_box(&a).div_rem(&b),
        Suite::Sqrt => *pair = black_box(&a).sqrt_rem(),
        _ => pair.0 = black_box(&text).parse().unwrap(),
    };
    repeat(Default::default(), run, |(first, second)| joined([first, second].map(|number| big(&number.to_limbs_asc()))))
}
