//! The batches and fixed bases, which C holds by pointer.

use crate::arguments::{call, checked, guarded};
use crate::status::Status;
use nikhilam::modular::{Batch, Error, FixedBase, Montgomery};
use std::alloc::{Layout, alloc};
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// `nikhilam_input` or `nikhilam_output`, which have one layout.
#[derive(Clone, Copy)]
#[repr(C)]
struct Number {
    limbs: *const u64,
    len: usize,
}

/// A status, and the place in its list of the number at fault, if one is.
struct Failure(Status, Option<usize>);

impl From<Status> for Failure {
    fn from(status: Status) -> Self {
        Self(status, None)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::EvenModulusAt { index, .. } | Error::LengthAt { index, .. } => Self(error.into(), Some(index)),
            _ => Self(error.into(), None),
        }
    }
}

/// Runs `work`, and tells `which` of the number at fault.
///
/// # Safety
/// `which` is null or writable.
unsafe fn report(which: *mut usize, work: impl FnOnce() -> Result<(), Failure>) -> Status {
    let mut at = None;
    let status = guarded(|| work().map_err(|Failure(status, index)| (at = index, status).1));
    if !which.is_null() {
        // SAFETY: the caller's contract.
        unsafe { which.write_unaligned(at.unwrap_or(usize::MAX)) };
    }
    status
}

fn collect<T>(count: usize, items: impl Iterator<Item = Result<T, Failure>>) -> Result<Vec<T>, Failure> {
    let mut all = Vec::new();
    all.try_reserve_exact(count).map_err(|_| Status::NoMemory)?;
    for item in items {
        all.push(item?);
    }
    Ok(all)
}

/// The numbers of a list, if they pass the checks of any pointer and length.
///
/// # Safety
/// `numbers` covers `count`, if it is aligned and not null.
unsafe fn list(numbers: *const Number, count: usize) -> Result<Vec<Number>, Failure> {
    let (numbers, count) = checked(numbers, count)?;
    // SAFETY: the check and the caller's contract.
    let each = unsafe { from_raw_parts(numbers, count) }.iter().enumerate();
    collect(
        count,
        each.map(|(index, number)| match checked(number.limbs, number.len) {
            Ok((limbs, len)) => Ok(Number { limbs, len }),
            Err(status) => Err(Failure(status, Some(index))),
        }),
    )
}

/// # Safety
/// Each number covers its length, and nothing writes it while the slices live.
unsafe fn slices(numbers: &[Number]) -> Result<Vec<&[u64]>, Failure> {
    // SAFETY: the caller's contract.
    collect(numbers.len(), numbers.iter().map(|number| Ok(unsafe { from_raw_parts(number.limbs, number.len) })))
}

/// Refuses an output that overlaps another output or an input.
fn check_apart<'a>(outs: &[Number], inputs: impl Iterator<Item = &'a Number>) -> Result<(), Failure> {
    let span = |number: &Number| (number.limbs, number.limbs.wrapping_add(number.len));
    let each = outs.iter().enumerate().filter(|(_, out)| out.len > 0);
    let mut spans = collect(outs.len(), each.map(|(index, out)| Ok((span(out), index))))?;
    spans.sort_unstable();
    let mut clash = spans.windows(2).find(|pair| pair[1].0.0 < pair[0].0.1).map(|pair| pair[1].1);
    for (start, end) in inputs.filter(|input| input.len > 0).map(span) {
        let first_past = spans.get(spans.partition_point(|((_, out_end), _)| *out_end <= start));
        clash = clash.or(first_past.filter(|((out_start, _), _)| *out_start < end).map(|&(_, index)| index));
    }
    clash.map_or(Ok(()), |index| Err(Failure(Status::Overlap, Some(index))))
}

/// Moves what `make` gives to the heap, and stores its address at `handle`. After an error that is null.
///
/// # Safety
/// `handle` is writable, if it is aligned and not null.
pub(crate) unsafe fn create<T, E: From<Status>>(
    handle: *mut *mut T,
    make: impl FnOnce() -> Result<T, E>,
) -> Result<(), E> {
    checked(handle, 1)?;
    // SAFETY: the check and the caller's contract. No type of handle is empty.
    unsafe {
        handle.write(std::ptr::null_mut());
        let value = make()?;
        // `Box::new` would abort if there were no memory.
        let memory = std::ptr::NonNull::new(alloc(Layout::new::<T>()).cast::<T>()).ok_or(Status::NoMemory)?;
        memory.write(value);
        handle.write(memory.as_ptr());
    }
    Ok(())
}

/// # Safety
/// `handle` is null, or came from [`create`] and is not used again.
pub(crate) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: the caller's contract, and the layout is a box's.
        drop(unsafe { Box::from_raw(handle) });
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_batch_new(
    batch: *mut *mut Batch,
    moduli: *const Number,
    count: usize,
    which: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { report(which, || create(batch, || Ok(Batch::new(&slices(&list(moduli, count)?)?)?))) }
}

macro_rules! export_batch {
    ($name:ident, $method:ident) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name(
            batch: *const Batch,
            outs: *const Number,
            a: *const Number,
            b: *const Number,
            count: usize,
            which: *mut usize,
        ) -> Status {
            // SAFETY: the header's contract, and the outputs are seen to be apart before any becomes a slice.
            unsafe {
                report(which, || {
                    let (batch, outs, a, b) =
                        (&*checked(batch, 1)?.0, list(outs, count)?, list(a, count)?, list(b, count)?);
                    check_apart(&outs, a.iter().chain(&b))?;
                    let mut outs =
                        collect(count, outs.iter().map(|out| Ok(from_raw_parts_mut(out.limbs.cast_mut(), out.len))))?;
                    Ok(batch.$method(&mut outs, &slices(&a)?, &slices(&b)?)?)
                })
            }
        }
    };
}

export_batch!(nikhilam_batch_pow, pow);
export_batch!(nikhilam_batch_mul, mul);

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_batch_free(batch: *mut Batch) {
    // SAFETY: the header's contract.
    unsafe { free(batch) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_fixed_base_new(
    fixed: *mut *mut FixedBase,
    base: *const u64,
    base_len: usize,
    modulus: *const u64,
    modulus_len: usize,
    max_exponent_len: usize,
) -> Status {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        create(fixed, || {
            let [base, modulus] = [checked(base, base_len)?, checked(modulus, modulus_len)?]
                .map(|(limbs, len)| from_raw_parts(limbs, len));
            Ok(FixedBase::new(&Montgomery::new(modulus)?, base, max_exponent_len)?)
        })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_fixed_base_pow(
    fixed: *const FixedBase,
    out: *mut u64,
    out_len: usize,
    exponent: *const u64,
    exponent_len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call((out, out_len), [(exponent, exponent_len)], |out, [exponent]| {
            Ok((*checked(fixed, 1)?.0).pow(out, exponent)?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_fixed_base_free(fixed: *mut FixedBase) {
    // SAFETY: the header's contract.
    unsafe { free(fixed) }
}
