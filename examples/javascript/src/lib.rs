//! The WebAssembly side of `nikhilam.mjs`. JavaScript writes its operands to one buffer, and reads the result there.

use nikhilam::modular::Montgomery;
use std::cell::RefCell;
use std::error::Error;

thread_local! {
    /// The operands, one after the other, and then the result.
    static LIMBS: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
    /// Why the last call failed.
    static MESSAGE: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Gives the buffer this many limbs, and returns their address; or null, if there is no memory.
#[unsafe(no_mangle)]
extern "C" fn buffer(len: usize) -> *mut u64 {
    LIMBS.with_borrow_mut(|limbs| {
        limbs.clear();
        limbs.try_reserve(len).map_or(std::ptr::null_mut(), |()| {
            limbs.resize(len, 0);
            limbs.as_mut_ptr()
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn message() -> *const u8 {
    MESSAGE.with_borrow(|message| message.as_ptr())
}

/// Returns zero, or the length of the message.
fn call<const N: usize>(
    lengths: [usize; N],
    operation: impl FnOnce(&mut [u64], [&[u64]; N]) -> Result<(), Box<dyn Error>>,
) -> usize {
    let result = LIMBS.with_borrow_mut(|limbs| {
        let (mut rest, mut operands) = (&mut limbs[..], [&[][..]; N]);
        for (operand, len) in operands.iter_mut().zip(lengths) {
            *operand = rest.split_off_mut(..len).ok_or("the operands are longer than the buffer")?;
        }
        operation(rest, operands)
    });
    MESSAGE.set(result.err().map(|error| error.to_string()).unwrap_or_default());
    MESSAGE.with_borrow(String::len)
}

#[unsafe(no_mangle)]
extern "C" fn multiply(a: usize, b: usize) -> usize {
    call([a, b], |out, [a, b]| Ok(nikhilam::try_mul(out, a, b)?))
}

#[unsafe(no_mangle)]
extern "C" fn pow_mod(base: usize, exponent: usize, modulus: usize) -> usize {
    call([base, exponent, modulus], |out, [base, exponent, modulus]| {
        Ok(Montgomery::new(modulus)?.pow(out, base, exponent)?)
    })
}
