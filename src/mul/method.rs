//! Names the method that a product takes.

/// The method that the top level of a product takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {}
