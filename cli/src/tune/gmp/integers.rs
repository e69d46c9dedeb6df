//! The contests against GMP's operations on integers, which the preload takes whole.

use super::{INNER, gmp};
use nikhilam::__private::{Operations, factorial_limbs, fibonacci_limbs, power_limbs};
use nikhilam::modular::Montgomery;
use nikhilam::{Backend, Multiplier, Threshold, limbs_needed};
use std::ffi::{CStr, c_int};
use std::hint::black_box;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Division,
    Quotient,
    ExactDivision,
    Root,
    RootAlone,
    Print,
    Parse,
    PowMod,
    PowSecret,
    Pow,
    Factorial,
    Fibonacci,
    Gcd,
}

/// The key, the work and the lengths. Under the first of those the cost of the call decides, and the preload's is not
/// in this race.
pub const CONTESTS: [(Threshold, Operation, RangeInclusive<usize>); 13] = [
    (Threshold::GmpDiv, Operation::Division, 4..=4096),
    (Threshold::GmpQuotient, Operation::Quotient, 4..=4096),
    (Threshold::GmpQuotient, Operation::ExactDivision, 4..=4096),
    (Threshold::GmpSqrt, Operation::Root, 4..=4096),
    (Threshold::GmpSqrtAlone, Operation::RootAlone, 4..=4096),
    (Threshold::GmpPrint, Operation::Print, 2..=4096),
    (Threshold::GmpParse, Operation::Parse, 2..=4096),
    (Threshold::GmpPowMod, Operation::PowMod, 1..=128),
    (Threshold::GmpPowSecret, Operation::PowSecret, 2..=64),
    (Threshold::GmpPow, Operation::Pow, 16..=4096),
    (Threshold::GmpSequence, Operation::Factorial, 64..=8192),
    (Threshold::GmpSequence, Operation::Fibonacci, 64..=8192),
    (Threshold::GmpGcd, Operation::Gcd, 4..=2048),
];

/// Exponents have at most this many limbs, to keep the race short.
const EXPONENT_LIMBS: usize = 8;

/// `mpz_t`
#[repr(C)]
struct Integer {
    room: c_int,
    size: c_int,
    limbs: *mut u64,
}

fn input(limbs: &[u64]) -> Integer {
    let size = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
    Integer { room: 0, size: size as c_int, limbs: limbs.as_ptr().cast_mut() }
}

fn output(limbs: &mut [u64]) -> Integer {
    Integer { room: limbs.len() as c_int, size: 0, limbs: limbs.as_mut_ptr() }
}

/// The operands for one length, with room for the results.
pub struct Operands {
    limbs: usize,
    /// A multiple of `m`, twice as long.
    a: Vec<u64>,
    /// Odd.
    m: Vec<u64>,
    /// `m` in decimal, and a zero byte.
    text: Vec<u8>,
    first: Vec<u64>,
    second: Vec<u64>,
}

impl Operands {
    fn new(limbs: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(1307_2735);
        let [m, factor] = [(); 2].map(|()| Vec::from_iter((0..limbs).map(|_| random.u64(1 << 60..1 << 63) | 1)));
        let (mut a, mut text) = (vec![0; 2 * limbs], vec![0; 20 * limbs + 2]);
        nikhilam::mul(&mut a, &m, &factor);
        let digits = nikhilam::to_digits(&mut text, &m, 10).expect("there is room");
        text.truncate(digits + 1);
        // So much that GMP never moves an output's limbs, which are not its own.
        let room = || vec![0; 3 * limbs + 16];
        Self { limbs, a, m, text, first: room(), second: room() }
    }

    fn exponent(&self) -> &[u64] {
        &self.m[..self.limbs.min(EXPONENT_LIMBS)]
    }

    /// The power of 3, the factorial and the Fibonacci number that have about this length.
    fn indices(&self) -> [u64; 3] {
        let limbs = self.limbs as u64;
        [40 * limbs, 64 * limbs / u64::from(limbs.ilog2() + 2), 92 * limbs]
    }
}

impl Operation {
    pub fn description(self) -> &'static str {
        match self {
            Self::Division => "division",
            Self::Quotient => "quotient alone",
            Self::ExactDivision => "exact division",
            Self::Root => "square root",
            Self::RootAlone => "root alone",
            Self::Print => "printing",
            Self::Parse => "parsing",
            Self::PowMod => "modular power",
            Self::PowSecret => "secret power",
            Self::Pow => "power",
            Self::Factorial => "factorial",
            Self::Fibonacci => "Fibonacci number",
            Self::Gcd => "gcd",
        }
    }

    /// Makes `calls` calls of ours or of GMP's, on operands that are made only when the length changes.
    pub fn run(self, ours: bool, multiplier: &Multiplier, kept: &mut Option<Operands>, limbs: usize, calls: u64) {
        kept.take_if(|operands| operands.limbs != limbs);
        let operands = kept.get_or_insert_with(|| Operands::new(limbs));
        if ours {
            (0..calls).for_each(|_| self.call_ours(multiplier, black_box(operands)).expect("the lengths agree"));
        } else {
            INNER.set(Some(*multiplier));
            self.call_gmp(operands, calls);
        }
    }

    fn call_ours(self, multiplier: &Multiplier, x: &mut Operands) -> Option<()> {
        let (n, [threes, factors, index]) = (x.limbs, x.indices());
        // Only the free functions have the jump table.
        let operations = Operations((multiplier.backend() != Backend::current()).then_some(multiplier));
        let (first, second, exponent) = (&mut x.first[..], &mut x.second[..], &x.m[..n.min(EXPONENT_LIMBS)]);
        match self {
            Self::Division => operations.div_rem(&mut first[..=n], &mut second[..n], &x.a, &x.m).ok(),
            Self::Quotient => operations.quotient(&mut first[..=n], &x.a[1..], &x.m).ok().map(drop),
            Self::ExactDivision => operations.div_exact(&mut first[..=n], &x.a, &x.m).ok(),
            Self::Root | Self::RootAlone => operations.sqrt_rem(&mut first[..n], &mut second[..=n], &x.a).ok(),
            Self::Print => operations.to_digits(&mut x.text, &x.m, 10).ok().map(drop),
            Self::Parse => {
                let digits = &x.text[..x.text.len() - 1];
                operations.from_digits(&mut first[..limbs_needed(digits.len(), 10).ok()?], digits, 10).ok()
            }
            Self::PowMod => operations.pow_vartime(&mut first[..n], &x.a[..n], exponent, &x.m).ok(),
            Self::PowSecret => {
                Montgomery::__for_multiplier(&x.m, multiplier).ok()?.pow(&mut first[..n], &x.a[..n], exponent).ok()
            }
            Self::Pow => operations.power(&mut first[..power_limbs(&[3], threes)], &[3], threes).ok(),
            Self::Factorial => operations.factorial(&mut first[..factorial_limbs(factors)], factors).ok(),
            Self::Fibonacci => operations.fibonacci(&mut first[..fibonacci_limbs(index)], index).ok(),
            Self::Gcd => operations.gcd(&mut first[..n], &x.a[..n], &x.m).ok(),
        }
    }

    /// Returns the length of the first result.
    fn call_gmp(self, x: &mut Operands, calls: u64) -> usize {
        let inputs = [&x.a, &x.a[1..], &x.a[..x.limbs], &x.m, x.exponent()].map(input);
        let (mut first, mut second, text) = (output(&mut x.first), output(&mut x.second), x.text.as_mut_ptr() as usize);
        let [a, high, low, m, exponent] = inputs.each_ref().map(|integer| std::ptr::from_ref(integer) as usize);
        let [z, rest] = [&raw mut first, &raw mut second].map(|integer| integer as usize);
        let (symbol, [w, x, y, z]): (&CStr, _) = match self {
            Self::Division => (c"__gmpz_tdiv_qr", [z, rest, a, m]),
            Self::Quotient => (c"__gmpz_tdiv_q", [z, high, m, 0]),
            Self::ExactDivision => (c"__gmpz_divexact", [z, a, m, 0]),
            Self::Root => (c"__gmpz_sqrtrem", [z, rest, a, 0]),
            Self::RootAlone => (c"__gmpz_sqrt", [z, a, 0, 0]),
            Self::Print => (c"__gmpz_get_str", [text, 10, m, 0]),
            Self::Parse => (c"__gmpz_set_str", [z, text, 10, 0]),
            Self::PowMod => (c"__gmpz_powm", [z, low, exponent, m]),
            Self::PowSecret => (c"__gmpz_powm_sec", [z, low, exponent, m]),
            Self::Pow => (c"__gmpz_ui_pow_ui", [z, 3, x.indices()[0] as usize, 0]),
            Self::Factorial => (c"__gmpz_fac_ui", [z, x.indices()[1] as usize, 0, 0]),
            Self::Fibonacci => (c"__gmpz_fib_ui", [z, x.indices()[2] as usize, 0, 0]),
            Self::Gcd => (c"__gmpz_gcd", [z, low, m, 0]),
        };
        // SAFETY: GMP's contracts. Where it can be loaded, each takes its arguments in the registers of four words, and
        // ignores the rest.
        unsafe {
            let function: unsafe extern "C" fn(usize, usize, usize, usize) =
                gmp().library.symbol(symbol).expect("GMP 6 has it");
            (0..calls).for_each(|_| function(w, x, y, z));
        }
        first.size as usize
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn both_sides_do_the_same_work() {
        for (key, operation, _) in CONTESTS {
            for limbs in [2, 31, 100] {
                let [mut ours, mut theirs] = [(); 2].map(|()| Operands::new(limbs));
                if operation == Operation::Print {
                    ours.text.fill(0);
                    theirs.text.fill(0);
                }
                assert!(operation.call_ours(&Multiplier::new(), &mut ours).is_some());
                let len = operation.call_gmp(&mut theirs, 1);
                assert!(len > 0 || operation == Operation::Print, "{}", key.name());
                assert!(ours.first[..len] == theirs.first[..len] && ours.text == theirs.text, "{}", key.name());
            }
        }
    }
}
