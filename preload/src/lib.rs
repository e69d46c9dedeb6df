//! Stands in for GMP's multiplication.
