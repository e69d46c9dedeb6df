//! What a caller needs of a division.

/// How much of a division is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    QuotientAndRemainder,
    /// The last step may be left as its estimate. The quotient is then within one of `x/d`, and
    /// is right if `d` divides `x`.
    Estimate,
}
