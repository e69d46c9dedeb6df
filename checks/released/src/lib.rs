//! The Rust API of release 6dc75ad, as a program that compiles only while all of it stands.
//!
//! A constant pins a signature, `implements!` the traits of a type, and a `const fn` what may run at compile time.
//! Add to it at each release; never change or remove a line.

#![allow(dead_code, clippy::type_complexity)]

/// Each type has the listed traits, and the automatic ones too.
macro_rules! implements {
    ($($type:ty),+ => $($traits:tt)+) => {
        const _: () = {
            use std::panic::{RefUnwindSafe, UnwindSafe};
            const fn check<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static + $($traits)+>() {}
            $(check::<$type>();)+
        };
    };
}

/// The enum has these variants, and `as` gives them the numbers from 0 in this order.
macro_rules! variants {
    ($enum:ident: $($variant:ident),+) => {
        const _: () = {
            enum Released { $($variant),+ }
            $(assert!($enum::$variant as usize == Released::$variant as usize, stringify!($variant has moved));)+
        };
    };
}

mod features;
mod modular;
mod products;

/// `out`, then one operand.
type Unary<R = ()> = fn(&mut [u64], &[u64]) -> R;
/// `out`, then two operands.
type Binary<R = ()> = fn(&mut [u64], &[u64], &[u64]) -> R;
type UnaryMethod<T, R = ()> = fn(&T, &mut [u64], &[u64]) -> R;
type BinaryMethod<T, R = ()> = fn(&T, &mut [u64], &[u64], &[u64]) -> R;
