//! `mpz_fac_ui` and `mpz_fib_ui`.

use super::integer::{Integer, Output, store};
use nikhilam::__private::{factorial_limbs, fibonacci_limbs};

/// About the limbs of `n!`, and quick to find.
#[inline(always)]
fn factorial_length(n: u64) -> usize {
    (n / 64).saturating_mul((n | 2).ilog2().into()) as usize - (n / 64) as usize
}

export_mpz! {
    __gmpz_fac_ui(z: *mut Integer, n: u64) -> (),
    GmpSequence at factorial_length(n),
    |call, operations| {
        store(call, [Output::new(z, factorial_limbs(n))], [], |[out]| operations.factorial(out, n).map(|()| [false]))
    },
}

export_mpz! {
    __gmpz_fib_ui(z: *mut Integer, n: u64) -> (),
    GmpSequence at (n / 92) as usize,
    |call, operations| {
        store(call, [Output::new(z, fibonacci_limbs(n))], [], |[out]| operations.fibonacci(out, n).map(|()| [false]))
    },
}
