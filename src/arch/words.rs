//! What a back end does with 64-bit registers. But for the Karatsuba steps, branches and
//! addresses depend on lengths alone.

/// The widest strip: this many limbs of a product stay in registers.
pub(crate) const STRIP: usize = 8;

/// The kernels that each sum and shift has, so that a short one need not loop.
pub(super) const UNROLL: usize = 16;

/// The signature of a pass: `(out, x, x_len, y)`. A kernel ignores the arguments that it does not need.
#[cfg(target_arch = "x86_64")]
pub(crate) type Kernel<Y = *const u64> = unsafe extern "sysv64" fn(*mut u64, *const u64, usize, Y) -> u64;
/// The signature of a pass: `(out, x, x_len, y)`.
#[cfg(not(target_arch = "x86_64"))]
pub(crate) type Kernel<Y = *const u64> = unsafe extern "C" fn(*mut u64, *const u64, usize, Y) -> u64;

/// The signature of a product or a square: `(out, x, x_len, y, y_len)`, that of `mpn_mul`, so that a call is a jump.
///
/// The pointers cover those lengths and their sum, and `out` overlaps no operand. A product returns its top limb.
/// A square ignores `y` and `y_len`.
#[cfg(target_arch = "x86_64")]
pub(crate) type Product = unsafe extern "sysv64" fn(*mut u64, *const u64, usize, *const u64, usize) -> u64;
/// The signature of a product or a square: `(out, x, x_len, y, y_len)`.
#[cfg(not(target_arch = "x86_64"))]
pub(crate) type Product = unsafe extern "C" fn(*mut u64, *const u64, usize, *const u64, usize) -> u64;

/// Declares a function with the calling convention of [`Kernel`].
macro_rules! kernel {
    ($(#[$attribute:meta])* $visibility:vis fn $name:ident $($rest:tt)*) => {
        $(#[$attribute])*
        #[cfg(target_arch = "x86_64")]
        $visibility unsafe extern "sysv64" fn $name $($rest)*
        $(#[$attribute])*
        #[cfg(not(target_arch = "x86_64"))]
        $visibility unsafe extern "C" fn $name $($rest)*
    };
}
pub(crate) use kernel;

/// The kernels of one pass. Each takes every `N`th length.
#[derive(Clone, Copy)]
pub(crate) struct Cycle<Y, const N: usize>(pub(super) [Kernel<Y>; N]);

impl<Y, const N: usize> Cycle<Y, N> {
    /// The kernel for `len` limbs, unless that is zero.
    #[inline(always)]
    pub(crate) fn get(&self, len: usize) -> Option<Kernel<Y>> {
        Some(self.0[len.checked_sub(1)? % N])
    }

    /// Runs the pass on `len` limbs. With none, it returns zero.
    ///
    /// # Safety
    /// The contract of that pass in [`Words`].
    #[inline(always)]
    pub(crate) unsafe fn run(&self, out: *mut u64, x: *const u64, len: usize, y: Y) -> u64 {
        // SAFETY: the caller's contract, and the kernel is the one for this length.
        self.get(len).map_or(0, |kernel| unsafe { kernel(out, x, len, y) })
    }
}

/// The word kernels of a back end. Tables are indexed by length or width, less one.
///
/// To call one, each pointer must cover the limbs named here, `x_len` must be positive, and `out`
/// must not overlap an input unless that is allowed here.
pub(crate) struct Words {
    /// `[n][m]`: `out[..n + m] = x[..n] · y[..m]`. Returns the top limb.
    pub(crate) mul_small: [[Product; STRIP]; STRIP],
    /// The same from `n = STRIP + 1` on, for the shapes where straight-line code beats the strips. It may be empty.
    pub(crate) mul_medium: &'static [[Option<Product>; 2 * STRIP]],
    /// `[n]`: `out[..2n] = x[..n]²`.
    pub(crate) sqr_small: [Product; 3 * STRIP],
    /// `out[..2n] = x[..n] · y[..n]` by one step of Karatsuba, from `n = 2·STRIP + 1` on. It may be empty.
    pub(crate) mul_split: &'static [Product],
    /// The same for `x[..n]²`.
    pub(crate) sqr_split: &'static [Product],
    /// `[w]`: `out[..x_len + w] = x · y[..w]`. Returns the top limb.
    pub(crate) mul_strip: [Product; STRIP],
    /// `out[..x_len + STRIP] = out[..x_len] + x · y[..STRIP]`.
    pub(super) add_mul_strip: Product,
    /// `out[..x_len + y_len] = x · y`, for `y_len > STRIP`. Returns the top limb.
    pub(crate) mul_long: Product,
    /// `out[..2·x_len] = x²`, for `x_len > STRIP`.
    pub(crate) sqr_long: Product,
    /// `out[..x_len] = x + y[..x_len]`. Returns the carry. `out` may be `x` or `y`.
    pub(crate) add: Cycle<*const u64, UNROLL>,
    /// `out[..x_len] = x − y[..x_len]`. Returns the borrow. `out` may be `x` or `y`.
    pub(crate) sub: Cycle<*const u64, UNROLL>,
    /// `out[..x_len] = x·y`, for one limb `y`. Returns the limb that is carried out. `out` may be `x`.
    pub(crate) mul_limb: Cycle<u64, STRIP>,
    /// `out[..x_len] += x·y`, likewise.
    pub(crate) add_mul_limb: Cycle<u64, STRIP>,
    /// `out[..x_len] −= x·y`, likewise. Returns the limb that is borrowed.
    pub(crate) sub_mul_limb: Cycle<u64, STRIP>,
    /// `[x_len]`: `out[..x_len] = x << y`, for `0 < y < 64`, where that beats plain Rust. Returns the bits
    /// shifted out. `out` may be `x`. The last kernel takes any longer operand too.
    pub(crate) shl: [Option<Kernel<u64>>; UNROLL],
    /// The same for `x >> y`.
    pub(crate) shr: [Option<Kernel<u64>>; UNROLL],
}

impl Words {
    /// The body of each back end's `mul_long`.
    ///
    /// # Safety
    /// The contract of that.
    #[inline(always)]
    pub(super) unsafe fn by_strips(&self, out: *mut u64, x: *const u64, n: usize, y: *const u64, m: usize) -> u64 {
        let mut done = (m - 1) % STRIP + 1;
        // SAFETY: the strips tile `y`, and the one at limb `done` writes `out[done..done + n + width]`.
        unsafe {
            self.mul_strip[done - 1](out, x, n, y, done);
            while done < m {
                (self.add_mul_strip)(out.add(done), x, n, y.add(done), STRIP);
                done += STRIP;
            }
            *out.add(n + m - 1)
        }
    }
}

/// Runs `kernel` if there is one and `out` has the right length, and returns whether it did.
///
/// # Safety
/// It is a kernel for the lengths of `a` and `b`.
#[inline(always)]
pub(crate) unsafe fn try_kernel(kernel: Option<Product>, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let kernel = kernel.filter(|_| out.len() == a.len() + b.len());
    // SAFETY: the caller's contract, and `out` is borrowed exclusively.
    kernel.map(|kernel| unsafe { kernel(out.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr(), b.len()) }).is_some()
}
