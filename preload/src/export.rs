//! The frame round each operation that we export.
//!
//! An export names the threshold that it answers to, its length in that threshold's unit, and an *attempt*: an
//! expression that computes the call with the given `Operations`, and yields its return value or, if it failed, `None`.
//! A length of zero leaves the call to GMP wherever there is one.
//!
//! A short call takes some tens of instructions, so each stage is a function that jumps to the next with the same
//! arguments, and only the stage that does the work saves registers:
//!
//! 1. The entry tries a shortcut marked `first`, which calls nothing. It hands GMP what is too short to gain.
//! 2. A shortcut marked `then` may call a kernel, but must be safe to cancel and must not fail halfway.
//! 3. The attempt is made, if that needs no set-up or counting: for integers, first in a light form.
//! 4. [`serve_operation`](crate::policy::serve_operation) does all that is left.

/// Defines `$entry`, given expressions for GMP's function if it is `known`, and for a `search` for it.
macro_rules! entry {
    (
        $(#[$attribute:meta])* $entry:ident($($argument:ident: $type:ty),*; $($caller:ident)?) -> $result:ty,
        $([first $first:expr])? $([then $then:expr])? $([lightly $lightly:expr])?
        $key:ident at $limbs:expr, known $known:expr, search $search:expr, |$operations:pat_param| $attempt:expr
    ) => {
        use $crate::policy::{is_handed_on, is_taken, serve_operation};
        type Real = unsafe extern "C-unwind" fn($($type),*) -> $result;
        const KEY: nikhilam::Threshold = nikhilam::Threshold::$key;

        $(#[$attribute])*
        unsafe extern "C-unwind" fn $entry($($argument: $type,)* $($caller: usize)?) -> $result {
            // SAFETY: GMP's contract, and its signature.
            unsafe {
                $(if let Some(result) = $first {
                    return result;
                })?
                let limbs = $limbs;
                if is_handed_on(KEY, limbs) && let Some(real) = $known {
                    return real.cast::<Real>()($($argument),*);
                }
                if is_taken(KEY, limbs) { taken($($argument,)* $($caller)?) } else { served($($argument,)* $($caller)?) }
            }
        }

        #[inline(never)]
        unsafe extern "C-unwind" fn taken($($argument: $type,)* $($caller: usize)?) -> $result {
            // SAFETY: GMP's contract.
            unsafe {
                $(if let Some(result) = $then {
                    return result;
                })?
                let operations = nikhilam::__private::Operations(None);
                let attempts = || None$(.or($lightly))?.or_else(|| compute($($argument,)* $($caller,)? operations));
                match $crate::unwinding::uncancelled(attempts) {
                    Some(result) => result,
                    None => served($($argument,)* $($caller)?),
                }
            }
        }

        #[inline(never)]
        #[allow(clippy::too_many_arguments, reason = "they are GMP's")]
        unsafe fn compute(
            $($argument: $type,)* $($caller: usize,)? $operations: nikhilam::__private::Operations
        ) -> Option<$result> {
            // SAFETY: GMP's contract.
            unsafe { $attempt }
        }

        #[cold]
        #[inline(never)]
        unsafe extern "C-unwind" fn served($($argument: $type,)* $($caller: usize)?) -> $result {
            // SAFETY: GMP's contract, and its signature.
            unsafe {
                let mut result = None;
                let mut attempt = |operations: nikhilam::__private::Operations| {
                    result = compute($($argument,)* $($caller,)? operations);
                    result.is_some()
                };
                match serve_operation(KEY, $limbs, &mut attempt, &|| $search) {
                    Some(real) => real.cast::<Real>()($($argument),*),
                    None => result.unwrap_unchecked(),
                }
            }
        }
    };
}

/// The C string of a symbol's name.
macro_rules! name {
    ($symbol:ident) => {
        match std::ffi::CStr::from_bytes_with_nul(concat!(stringify!($symbol), "\0").as_bytes()) {
            Ok(name) => name,
            Err(_) => unreachable!(),
        }
    };
}

/// Exports a function on limbs. Any GMP can take its calls.
macro_rules! export_mpn {
    (
        $symbol:ident($($argument:ident: $type:ty),*) -> $result:ty,
        $key:ident at $limbs:expr, |$operations:pat_param| $attempt:expr $(,)?
    ) => {
        const _: () = {
            static FUNCTION: $crate::gmp::Function = $crate::gmp::Function::new(name!($symbol));
            entry! {
                #[unsafe(no_mangle)] $symbol($($argument: $type),*;) -> $result, $key at $limbs,
                known FUNCTION.direct_address(), search FUNCTION.address(1 + $limbs), |$operations| $attempt
            }
        };
    };
}

/// Exports a function on integers. The attempt may use the `Call` that it names.
///
/// Rust cannot ask for its return address, so the symbol is a landing pad and two instructions that pass it on as one
/// more argument.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! export_mpz {
    (
        $symbol:ident($($argument:ident: $type:ty),*) -> $result:ty,
        $([first $first:expr])? $([then $then:expr])?
        $key:ident at $limbs:expr, |$call:ident, $operations:pat_param| $attempt:expr $(,)?
    ) => {
        const _: () = {
            static FUNCTION: $crate::mpz::callers::Function = $crate::mpz::callers::Function::new(name!($symbol));

            #[unsafe(naked)]
            #[unsafe(no_mangle)]
            unsafe extern "C-unwind" fn $symbol($($argument: $type),*) -> $result {
                std::arch::naked_asm!(".cfi_startproc", jump_with_caller!($($argument)*), ".cfi_endproc", sym entry)
            }

            #[inline(never)]
            unsafe fn lightly($($argument: $type,)* caller: usize) -> Option<$result> {
                let $call = $crate::mpz::memory::Call { function: &FUNCTION, caller, is_light: true };
                let $operations = nikhilam::__private::Operations(None);
                // SAFETY: GMP's contract.
                $crate::unwinding::contained(#[inline(always)] move || unsafe { $attempt })
            }

            entry! {
                entry($($argument: $type),*; caller) -> $result,
                $([first $first])?
                $([then $then])?
                [lightly lightly($($argument,)* caller)]
                $key at $limbs,
                known FUNCTION.direct_address(caller),
                search FUNCTION.target(caller, false).map(|target| target.function),
                |$operations| {
                    let $call = $crate::mpz::memory::Call { function: &FUNCTION, caller, is_light: false };
                    $attempt
                }
            }
        };
    };
}

#[cfg(target_arch = "x86_64")]
#[rustfmt::skip]
macro_rules! jump_with_caller {
    ($a:ident $b:ident) => { "endbr64; mov rdx, [rsp]; jmp {}" };
    ($a:ident $b:ident $c:ident) => { "endbr64; mov rcx, [rsp]; jmp {}" };
    ($a:ident $b:ident $c:ident $d:ident) => { "endbr64; mov r8, [rsp]; jmp {}" };
    ($a:ident $b:ident $c:ident $d:ident $e:ident) => { "endbr64; mov r9, [rsp]; jmp {}" };
}

#[cfg(target_arch = "aarch64")]
#[rustfmt::skip]
macro_rules! jump_with_caller {
    ($a:ident $b:ident) => { "hint #34\n mov x2, x30\n b {}" };
    ($a:ident $b:ident $c:ident) => { "hint #34\n mov x3, x30\n b {}" };
    ($a:ident $b:ident $c:ident $d:ident) => { "hint #34\n mov x4, x30\n b {}" };
    ($a:ident $b:ident $c:ident $d:ident $e:ident) => { "hint #34\n mov x5, x30\n b {}" };
}
