//! The digit multipliers in plain Rust, so that any CPU can test the code written for IFMA, NEON and WebAssembly.

pub(crate) use super::lanes::{Model, PairModel};
use crate::arch::words::kernel;
use crate::arch::{Backend, Ifma, IfmaBody, IfmaKernels, Kind, Mul32, Product, RADIX52_MASK};
use core::array::from_fn;

impl Model {
    #[inline]
    pub(crate) fn of(backend: Backend) -> Option<Self> {
        (backend.kind() == Kind::Model).then(Self::default)
    }
}

fn product(a: u64, b: u64) -> u128 {
    u128::from(a & RADIX52_MASK) * u128::from(b & RADIX52_MASK)
}

fn to_bytes(v: [u64; 8]) -> [u8; 64] {
    from_fn(|i| v[i / 8].to_le_bytes()[i % 8])
}

fn from_bytes(bytes: [u8; 64]) -> [u64; 8] {
    from_fn(|i| u64::from_le_bytes(from_fn(|j| bytes[8 * i + j])))
}

impl IfmaKernels for Model {
    fn product_kernel<K: IfmaBody>(self, secret: bool) -> Product {
        kernel! {
            fn entry<K: IfmaBody, const SECRET: bool>(out: *mut u64, x: *const u64, n: usize, y: *const u64, m: usize) -> u64 {
                // SAFETY: the caller's contract.
                unsafe { body::<K>(out, (x, n), (y, m), SECRET) }
            }
        }
        #[inline(never)]
        unsafe fn body<K: IfmaBody>(
            out: *mut u64,
            x: (*const u64, usize),
            y: (*const u64, usize),
            secret: bool,
        ) -> u64 {
            // SAFETY: the caller's contract.
            unsafe { K::run(Model::default(), out, x, y, secret) }
        }
        if secret { entry::<K, true> } else { entry::<K, false> }
    }
}

impl Ifma for Model {
    #[inline(never)]
    fn mul_add_low(self, sum: [u64; 8], a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        from_fn(|i| sum[i].wrapping_add(product(a[i], b[i]) as u64 & RADIX52_MASK))
    }

    #[inline(never)]
    fn mul_add_high(self, sum: [u64; 8], a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        from_fn(|i| sum[i].wrapping_add((product(a[i], b[i]) >> 52) as u64))
    }

    #[inline(never)]
    fn window(self, low: [u64; 8], high: [u64; 8], from: usize) -> [u64; 8] {
        from_fn(|i| if from + i < 8 { low[from + i] } else { high[from + i - 8] })
    }

    #[inline(never)]
    fn stutter(self, a: [u64; 8], half: usize) -> [u64; 8] {
        from_fn(|i| a[4 * half + i / 2])
    }

    #[inline(never)]
    fn keep(self, a: [u64; 8], mask: u8) -> [u64; 8] {
        from_fn(|i| a[i] & u64::from(mask >> i & 1).wrapping_neg())
    }

    #[inline(never)]
    fn bytes_to_digits(self, bytes: [u64; 8]) -> [u64; 8] {
        let bytes = to_bytes(bytes);
        from_fn(|i| u64::from_le_bytes(from_fn(|j| bytes[52 * i / 8 + j])) >> (52 * i % 8))
    }

    #[inline(never)]
    fn digits_to_bytes(self, digits: [u64; 8]) -> [u64; 8] {
        // Visible garbage, so that a caller which relies on the last 12 bytes fails its tests.
        let mut bytes = [0xa5; 64];
        for i in 0..4 {
            let pair = u128::from(digits[2 * i] & RADIX52_MASK) | u128::from(digits[2 * i + 1]) << 52;
            bytes[13 * i..][..13].copy_from_slice(&pair.to_le_bytes()[..13]);
        }
        from_bytes(bytes)
    }

    #[inline(never)]
    unsafe fn load_bytes(self, from: *const u8, count: usize) -> [u64; 8] {
        let mut bytes = [0; 64];
        // SAFETY: the caller's contract.
        unsafe { from.copy_to_nonoverlapping(bytes.as_mut_ptr(), count.min(64)) };
        from_bytes(bytes)
    }

    #[inline(never)]
    unsafe fn load_last_bytes(self, from: *const u8, count: usize) -> [u64; 8] {
        // SAFETY: the caller's contract.
        unsafe {
            // It touches what the instruction does, so that the guard-page tests hold on any CPU.
            from.add(count).sub(64).read_volatile();
            self.load_bytes(from, count)
        }
    }

    #[inline(never)]
    unsafe fn store_bytes(self, to: *mut u8, count: usize, v: [u64; 8]) {
        // SAFETY: the caller's contract.
        unsafe { to.copy_from_nonoverlapping(to_bytes(v).as_ptr(), count.min(64)) }
    }
}

impl PairModel {
    #[inline]
    pub(crate) fn of(backend: Backend) -> Option<Self> {
        Model::of(backend).map(|_| Self::default())
    }
}

impl Mul32 for PairModel {
    #[inline]
    unsafe fn splat_32(self, from: *const u32) -> [u64; 2] {
        // SAFETY: the caller's contract.
        [u64::from(unsafe { *from }) * 0x1_0000_0001; 2]
    }

    #[inline]
    fn narrow(self, lanes: [[u64; 2]; 2]) -> [u64; 2] {
        lanes.map(|[low, high]| low & 0xffff_ffff | high << 32)
    }

    #[inline]
    fn move_up_32(self, below: [u64; 2], a: [u64; 2]) -> [u64; 2] {
        [below[1] >> 32 | a[0] << 32, a[0] >> 32 | a[1] << 32]
    }

    #[inline]
    fn add_products(self, sums: [[u64; 2]; 2], a: [u64; 2], b: [u64; 2]) -> [[u64; 2]; 2] {
        let half = |lane: u64, which: usize| lane >> (32 * which) & 0xffff_ffff;
        from_fn(|i| from_fn(|j| sums[i][j].wrapping_add(half(a[i], j) * half(b[i], j))))
    }
}
