//! Two lanes on NEON: `wide` for the operators, intrinsics where one exact instruction matters.

use crate::arch::lanes::intrinsics;
use crate::arch::{Backend, Kind, Lanes, MAX_LANES, Mul32};
use core::arch::{aarch64::*, asm};
use core::mem::transmute;
use core::ops::Range;
use wide::u64x2;

/// Proof that the CPU has NEON.
#[derive(Clone, Copy)]
pub(crate) struct Neon(());

impl Neon {
    #[inline]
    pub(crate) fn of(backend: Backend) -> Option<Self> {
        (backend.kind() == Kind::Neon).then_some(Self(()))
    }
}

#[inline(always)]
pub(in crate::arch) fn raw(v: u64x2) -> uint64x2_t {
    // SAFETY: both types are any 16 bytes.
    unsafe { transmute(v) }
}

#[inline(always)]
pub(in crate::arch) fn wrap(v: uint64x2_t) -> u64x2 {
    // SAFETY: both types are any 16 bytes.
    unsafe { transmute(v) }
}

#[inline(always)]
fn to_mask(all_or_nothing: uint64x2_t) -> u32 {
    // SAFETY: this module is compiled only for targets that guarantee NEON.
    unsafe { vaddvq_u64(raw(wrap(all_or_nothing) & u64x2::from_array([1, 2]))) as u32 }
}

/// Two digits end on one of four bits of a byte: for each, the shifts that put them on top.
#[derive(Clone, Copy)]
pub(crate) struct Splitter {
    up: [u64x2; 4],
    down: int64x2_t,
}

impl Lanes for Neon {
    const N: usize = 2;
    const FUSED: bool = true;
    type U = u64x2;
    type F = float64x2_t;
    type Splitter = Splitter;

    #[inline(never)]
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u64) -> u64x2 {
        // SAFETY: the caller's contract.
        unsafe { from.cast::<u64x2>().read_unaligned() }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u64, v: u64x2) {
        // SAFETY: the caller's contract.
        unsafe { to.cast::<u64x2>().write_unaligned(v) }
    }

    #[inline(always)]
    fn splat(self, x: u64) -> u64x2 {
        u64x2::splat(x)
    }

    #[inline(always)]
    fn add(self, a: u64x2, b: u64x2) -> u64x2 {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: u64x2, b: u64x2) -> u64x2 {
        a - b
    }

    #[inline(always)]
    fn and(self, a: u64x2, b: u64x2) -> u64x2 {
        a & b
    }

    #[inline(always)]
    fn or(self, a: u64x2, b: u64x2) -> u64x2 {
        a | b
    }

    intrinsics! {
        fn shl(a: u64x2, bits: u64x2) -> u64x2 { wrap(vshlq_u64(raw(a), vreinterpretq_s64_u64(raw(bits)))) }
        fn shr(a: u64x2, bits: u64x2) -> u64x2 { wrap(vshlq_u64(raw(a), vnegq_s64(vreinterpretq_s64_u64(raw(bits))))) }
        fn less(a: u64x2, b: u64x2) -> u32 { to_mask(vcltq_u64(raw(a), raw(b))) }
        fn equal(a: u64x2, b: u64x2) -> u32 { to_mask(vceqq_u64(raw(a), raw(b))) }
        fn less_lanes(a: u64x2, b: u64x2) -> u64x2 { wrap(vcltq_u64(raw(a), raw(b))) }
        fn move_up(below: u64x2, a: u64x2) -> u64x2 { wrap(vextq_u64::<1>(raw(below), raw(a))) }
        fn add_where(a: u64x2, step: u64x2, mask: u32, first: usize) -> u64x2 {
            a + (step & wrap(vtstq_u64(vdupq_n_u64(mask.into()), raw(u64x2::from_array([1 << first, 2 << first])))))
        }
        fn transpose(rows: &mut [float64x2_t; MAX_LANES]) -> () {
            (rows[0], rows[1]) = (vzip1q_f64(rows[0], rows[1]), vzip2q_f64(rows[0], rows[1]));
        }
        fn to_bits(a: float64x2_t) -> u64x2 { wrap(vreinterpretq_u64_f64(a)) }
        fn with_bits(a: u64x2) -> float64x2_t { vreinterpretq_f64_u64(raw(a)) }
        fn fadd(a: float64x2_t, b: float64x2_t) -> float64x2_t { vaddq_f64(a, b) }
        fn fsub(a: float64x2_t, b: float64x2_t) -> float64x2_t { vsubq_f64(a, b) }
        fn fmul(a: float64x2_t, b: float64x2_t) -> float64x2_t { vmulq_f64(a, b) }
        fn fmul_add(a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t { vfmaq_f64(c, a, b) }
        fn fneg_mul_add(a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t { vfmsq_f64(c, a, b) }
        fn pin(a: float64x2_t) -> float64x2_t {
            let mut a = a;
            asm!("/* {:v} */", inout(vreg) a, options(nostack, preserves_flags));
            a
        }
        fn splitter(width: u32) -> Splitter {
            let bits = u64::from(width);
            let up = [0, 2, 4, 6].map(|phase: u64| u64x2::from_array([56 - phase - bits, 56 - phase - 2 * bits]));
            Splitter { up, down: vdupq_n_s64(i64::from(width) - 63) }
        }
    }

    #[inline(always)]
    unsafe fn balanced_digits(self, splitter: &Splitter, from: *const u8, bit: usize) -> float64x2_t {
        // SAFETY: the caller's contract, and `self` for the instructions.
        unsafe {
            // One word holds both digits: 8 + 6 + 2·24 < 64.
            let window = self.splat(from.sub(1).cast::<u64>().read_unaligned());
            let on_top = vreinterpretq_s64_u64(raw(self.shl(window, splitter.up[bit / 2 % 4])));
            vcvtq_f64_s64(vrshrq_n_s64::<1>(vshlq_s64(on_top, splitter.down)))
        }
    }
}

#[inline(always)]
fn four(v: u64x2) -> uint32x4_t {
    // SAFETY: both types are any 16 bytes.
    unsafe { transmute(v) }
}

impl Mul32 for Neon {
    #[inline(always)]
    unsafe fn splat_32(self, from: *const u32) -> u64x2 {
        // SAFETY: the caller's contract, and `self` for the instructions.
        unsafe { wrap(vreinterpretq_u64_u32(vld1q_dup_u32(from))) }
    }

    /// The digits of the low four sums serve the high four two pairs later, so they stay in registers. The compiler's
    /// version loads them again, and takes each pair through the general registers.
    #[inline(always)]
    unsafe fn add_crossed_pairs(self, sums: [u64x2; 4], x: *const u32, pairs: Range<*const u32>) -> [u64x2; 4] {
        // One pair. `$a` and `$b` hold the high digits, and are given the low ones, from byte `$at` of `x`.
        macro_rules! step {
            ($pair:literal, $a:literal, $b:literal, $at:literal) => {
                concat!(
                    concat!("ld2r {{v16.4s, v17.4s}}, [{", $pair, "}], {two_pairs}\n"),
                    concat!("add v18.4s, v", $a, ".4s, v16.4s\n add v19.4s, v", $b, ".4s, v17.4s\n"),
                    concat!("ldur q", $a, ", [{x}, #", $at, "]\n ldur q", $b, ", [{x}, #", $at, " + 4]\n"),
                    "umlal {2:v}.2d, v18.2s, v19.2s\n umlal2 {3:v}.2d, v18.4s, v19.4s\n",
                    concat!("add v16.4s, v", $a, ".4s, v16.4s\n add v17.4s, v", $b, ".4s, v17.4s\n"),
                    "umlal {0:v}.2d, v16.2s, v17.2s\n umlal2 {1:v}.2d, v16.4s, v17.4s",
                )
            };
        }
        let (mut sums, bytes) = (sums.map(raw), pairs.end.addr() - pairs.start.addr());
        if bytes > 0 {
            // SAFETY: it reads each pair, and the nine digits from `x` for each.
            unsafe {
                asm!(
                    "ldur q20, [{x}, #16]", "ldur q21, [{x}, #20]", "ldur q22, [{x}, #8]", "ldur q23, [{x}, #12]",
                    "subs {bytes}, {bytes}, #16", "b.lo 3f",
                    "2:", step!("first", 20, 21, 0), step!("second", 22, 23, -8),
                    "sub {x}, {x}, #16", "subs {bytes}, {bytes}, #16", "b.hs 2b",
                    "3: tbz {bytes}, #3, 4f", step!("first", 20, 21, 0), "4:",
                    inout(vreg) sums[0], inout(vreg) sums[1], inout(vreg) sums[2], inout(vreg) sums[3],
                    x = inout(reg) x => _, bytes = inout(reg) bytes => _, two_pairs = in(reg) 16u64,
                    first = inout(reg) pairs.start => _, second = inout(reg) pairs.start.add(2) => _,
                    out("v16") _, out("v17") _, out("v18") _, out("v19") _,
                    out("v20") _, out("v21") _, out("v22") _, out("v23") _,
                    options(nostack, readonly, pure),
                );
            }
        }
        sums.map(wrap)
    }

    intrinsics! {
        fn narrow(lanes: [u64x2; 2]) -> u64x2 { wrap(vreinterpretq_u64_u32(vuzp1q_u32(four(lanes[0]), four(lanes[1])))) }
        fn move_up_32(below: u64x2, a: u64x2) -> u64x2 { wrap(vreinterpretq_u64_u32(vextq_u32::<3>(four(below), four(a)))) }
        fn add_products(sums: [u64x2; 2], a: u64x2, b: u64x2) -> [u64x2; 2] {
            let (a, b) = (four(a), four(b));
            [wrap(vmlal_u32(raw(sums[0]), vget_low_u32(a), vget_low_u32(b))), wrap(vmlal_high_u32(raw(sums[1]), a, b))]
        }
    }
}
