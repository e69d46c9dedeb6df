//! Constant-time products.
