//! The passes that work in place, which no public function runs at every length. Each lies against a guard page.

#[path = "../../tests/common/guarded.rs"]
#[allow(dead_code, reason = "the other tests use the rest")]
mod guarded;

use crate::kernels::Kernels;
use crate::{Backend, Threshold, Thresholds};
use guarded::{Guarded, Place};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use rug::{Integer, integer::Order::Lsf};

fn value(limbs: &[u64]) -> Integer {
    Integer::from_digits(limbs, Lsf)
}

/// Calls `check(kernels, out, x, limb)` at each length, with random limbs and with those that carry most.
fn each_case(check: impl Fn(&Kernels, &mut [u64], &[u64], u64)) {
    let mut random = StdRng::seed_from_u64(1);
    for (backend, vectors_from) in Backend::available().flat_map(|all| [(all, 1), (all, Thresholds::NEVER)]) {
        let thresholds = Thresholds::baked(backend).with(Threshold::VectorShift, vectors_from);
        let kernels = Kernels::with_thresholds(backend, thresholds);
        for len in 0..=50 {
            let [mut out_room, mut x_room] = [len; 2].map(Guarded::new);
            for (kind, place) in (0..8).flat_map(|kind| [(kind, Place::Front(0)), (kind, Place::Back(0))]) {
                let mut limb = |_| match kind {
                    0 => u64::MAX,
                    1..4 => [0, 1, 1 << 63, u64::MAX][random.random_range(0..4)],
                    _ => random.random(),
                };
                let [out, x] = [(); 2].map(|()| (0..len).map(&mut limb).collect::<Vec<_>>());
                check(&kernels, out_room.put(&out, place), x_room.put(&x, place), limb(0));
                assert!(out_room.is_intact(), "a store beside {len} limbs on {backend}");
            }
        }
    }
}

#[test]
fn products_by_one_limb() {
    each_case(|kernels, out, x, limb| {
        let (backend, bits) = (kernels.backend(), 64 * x.len());
        let above = |carried: u64| Integer::from(carried) << bits;
        let expected = value(out) + value(x) * limb;
        assert_eq!(above(kernels.add_mul_limb(out, x, limb)) + value(out), expected, "{bits} bits on {backend}");
        out.reverse();
        let expected = value(out) - value(x) * limb;
        assert_eq!(-above(kernels.sub_mul_limb(out, x, limb)) + value(out), expected, "{bits} bits on {backend}");
        let expected = value(out) * limb;
        assert_eq!(above(kernels.mul_limb_assign(out, limb)) + value(out), expected, "{bits} bits on {backend}");
    });
}

#[test]
fn shifts_in_place() {
    each_case(|kernels, out, x, limb| {
        let (backend, len, bits) = (kernels.backend(), x.len(), limb as u32 % 64);
        let expected = value(out) << bits;
        let top = Integer::from(kernels.shl_assign(out, bits)) << (64 * len);
        assert_eq!(top + value(out), expected, "{len} limbs on {backend}");
        out.copy_from_slice(x);
        let bottom = kernels.shr_assign(out, bits);
        assert_eq!((value(out) << 64) + bottom, value(x) << (64 - bits), "{len} limbs on {backend}");
    });
}
