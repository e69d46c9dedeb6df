//! Heap memory is zero when it is freed, and a failed allocation is an error.

use crate::common::backends;
use crate::common::operands::Operands;
use crate::shapes::odd;
use nikhilam::modular::{Batch, Error, FixedBase, Montgomery, NearBase, Residue, pow_vartime};
use nikhilam::{Threshold, Thresholds};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// While watching: the blocks freed, and how many of them still held data.
    static FREED: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
    /// How many more allocations succeed.
    static ALLOWED: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Watcher;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Watcher {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(left) = ALLOWED.get().checked_sub(1) else { return std::ptr::null_mut() };
        ALLOWED.set(left);
        // SAFETY: the caller's contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if let Some((blocks, dirty)) = FREED.get() {
            // SAFETY: the block was zeroed when it was allocated, and is still live.
            let bytes = unsafe { std::slice::from_raw_parts(block, layout.size()) };
            // The first limb of the library's buffers is their length.
            FREED.set(Some((blocks + 1, dirty + usize::from(bytes.iter().skip(8).any(|&byte| byte != 0)))));
        }
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watcher = Watcher;

fn freed_by(work: impl FnOnce()) -> (usize, usize) {
    FREED.set(Some((0, 0)));
    work();
    FREED.take().unwrap()
}

#[test]
fn secrets_are_wiped_before_they_are_freed() {
    let mut operands = Operands::new(13);
    assert_eq!(freed_by(|| drop(std::hint::black_box(operands.random(4)))), (1, 1), "the watcher is blind");
    for backend in backends() {
        for n in [4, 16, 70] {
            let (m, base, ones) = (odd(operands.random(n)), operands.random(n), vec![u64::MAX; n]);
            let (mut first, mut second) = (vec![0; n], vec![0; n]);
            // Its modulus is public.
            let near_base = NearBase::for_backend(&ones, backend).unwrap();
            let batch = Batch::for_backend(&[&m], backend).unwrap();
            let (blocks, dirty) = freed_by(|| {
                let context = Montgomery::for_backend(&m, backend).unwrap();
                context.clone().pow(&mut first, &base, &base[..1]).unwrap();
                Montgomery::pow_pair([&context; 2], [&mut first, &mut second], [&base; 2], [&[5]; 2]).unwrap();
                near_base.pow(&mut first, &base, &[5]).unwrap();
                FixedBase::new(&context, &base, 1).unwrap().pow(&mut first, &[5]).unwrap();
                let residue = Residue::new(&context, &base).unwrap();
                (&residue * &residue).pow(&[5]).unwrap().retrieve(&mut first);
                batch.pow(&mut [&mut first], &[&base], &[[5]]).unwrap();
                batch.mul(&mut [&mut first], &[&base], &[&base]).unwrap();
            });
            // Without vectors, a batch also frees a list of the lengths and addresses of its moduli.
            let lists = usize::from(
                backend.name() == "scalar"
                    || backend.name() == "neon" && n < Thresholds::baked(backend).get(Threshold::PowDigits),
            );
            assert_eq!(freed_by(|| drop(Batch::for_backend(&[&m], backend))).1, lists, "{n} limbs on {backend}");
            assert!(blocks > 0 && dirty == 0, "{dirty} of {blocks} blocks, for {n} limbs on {backend}");
        }
    }
}

#[test]
fn each_failed_allocation_is_an_error_that_leaves_the_output() {
    let mut operands = Operands::new(14);
    let mut failures = 0;
    for n in [3, 16, 40] {
        let (m, base) = (odd(operands.random(n)), operands.random(n));
        let even = [&[6], &m[1..]].concat();
        type Power<'a> = &'a dyn Fn(&mut [u64]) -> Result<(), Error>;
        let powers: [Power; 4] = [
            &|out| {
                let (first, second) = out.split_at_mut(n);
                Batch::new(&[&m])?.pow(&mut [first, second], &[&base; 2], &[[5]; 2])
            },
            &|out| FixedBase::new(&Montgomery::new(&m)?, &base, 1)?.pow(&mut out[..n], &[5]),
            &|out| {
                let (context, (first, second)) = (Montgomery::new(&m)?, out.split_at_mut(n));
                Montgomery::pow_pair([&context; 2], [first, second], [&base; 2], [&[5]; 2])
            },
            &|out| pow_vartime(&mut out[..n], &base, &base, &even),
        ];
        for power in powers {
            let mut out = vec![7; 2 * n];
            for allowed in 0.. {
                ALLOWED.set(allowed);
                let result = power(&mut out);
                ALLOWED.set(usize::MAX);
                if result.is_ok() {
                    failures += allowed;
                    break;
                }
                assert!(matches!(result, Err(Error::Memory(nikhilam::Error::Alloc { .. }))));
                assert_eq!(out, vec![7; 2 * n]);
            }
        }
    }
    assert!(failures > 0, "nothing was allocated");
}
