//! Kernels for Montgomery arithmetic.
