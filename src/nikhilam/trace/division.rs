//! The working of Nikhilam's division.
//!
//! With a base `x` and the divisor `d = x − c`, a number `h·x + l` is `h·d + (h·c + l)`. So `h` joins the quotient, and
//! `h·c + l` is divided in its turn. The base is the divisor rounded to its first digit, so `|c| ≤ x/2`, and
//! each step about halves what is left, or better.

use super::{Radix, Trace};
use alloc::string::String;
use alloc::{format, vec, vec::Vec};

impl Trace {
    pub(super) fn division(&self) -> Vec<[String; 3]> {
        let (mut rest, divisor, mut quotient) = (self.a as i128, self.b as i128, 0);
        let radix: i128 = if self.radix == Radix::Binary { 2 } else { 10 };
        let place = radix.pow(divisor.ilog(radix));
        let base = (divisor + place / 2) / place * place;
        let deficit = base - divisor;
        let digits = |value: i128| format!("{}{}", if value < 0 { "-" } else { "" }, self.digits(value.unsigned_abs()));
        let term = |value: i128| if value < 0 { format!("({})", digits(value)) } else { digits(value) };

        let mut rows = vec![
            ["", "Quotient", "Left to divide"].map(String::from),
            [format!("Divisor {}={}-{}", digits(divisor), digits(base), term(deficit)), digits(0), digits(rest)],
        ];
        while rest.abs() >= base {
            let (high, low) = (rest / base, rest % base);
            let split = format!("{}={}*{}+{}", digits(rest), term(high), digits(base), term(low));
            (quotient, rest) = (quotient + high, high * deficit + low);
            rows.push([
                split,
                digits(quotient),
                format!("{}*{}+{}={}", term(high), term(deficit), term(low), digits(rest)),
            ]);
        }
        while !(0..divisor).contains(&rest) {
            let (step, name) = if rest < 0 { (-1, "Add the divisor") } else { (1, "Subtract the divisor") };
            (quotient, rest) = (quotient + step, rest - step * divisor);
            rows.push([name.into(), digits(quotient), digits(rest)]);
        }
        rows.push(["Result".into(), digits(quotient), digits(rest)]);
        rows
    }
}
