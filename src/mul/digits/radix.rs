//! What the shared passes need to know of a digit radix.

use crate::arch::Lanes;

/// A vector of digits, or of sums.
pub(super) type Vector<R> = <<R as DigitRadix>::Lanes as Lanes>::U;

/// A number in digits, lowest first.
#[derive(Clone, Copy)]
pub(in crate::mul) struct Digits<'a, V> {
    pub(super) vectors: &'a [V],
    /// The lanes from this one on, all in the last vector, are zero.
    pub(super) count: usize,
}

pub(in crate::mul) trait DigitRadix: Copy {
    type Lanes: Lanes;
    /// Limbs on the stack, enough for Karatsuba on the operands that are promised no allocation.
    type Frame;
    /// The name that `Method` displays for its basecase.
    const NAME: &str;
    /// In a digit.
    const BITS: usize;
    /// In a vector of digits.
    const BYTES: usize = Self::Lanes::N * Self::BITS / 8;
    /// The bytes that the quickest load or store of a vector of digits may touch.
    const REACH: usize = 8 * Self::Lanes::N;
    /// The most vectors that the shorter operand of a leaf may have.
    const LEAF_SHORTER: usize;
    /// The same for the longer.
    const LEAF_LONGER: usize;
    /// Those two for a band.
    const BAND_SHORTER: usize = Self::LEAF_SHORTER;
    const BAND_LONGER: usize = Self::LEAF_LONGER;

    fn lanes(self) -> Self::Lanes;

    /// The next vector of digits of a number that has `left ≥ 1` bytes from here on, and `len` in all.
    ///
    /// # Safety
    /// The number is readable limbs, and `from` is a multiple of [`DigitRadix::BYTES`] into it.
    unsafe fn load(self, from: *const u8, left: usize, len: usize) -> Vector<Self>;

    /// Stores the low [`DigitRadix::BITS`] of each lane, in a number that has `left ≥ 1` bytes from here on.
    /// Those of them that lie past the vector may get garbage.
    ///
    /// # Safety
    /// The number is writable limbs, and `to` is a multiple of [`DigitRadix::BYTES`] into it.
    unsafe fn store(self, to: *mut u8, left: usize, digits: Vector<Self>);

    /// Runs `work`, which calls the leaves, in the state of the CPU that they need.
    #[inline(always)]
    fn prepare(self, work: impl FnOnce()) {
        work()
    }

    /// Writes the sums of `a·b`, as many vectors as both have, for `a` the longer. As a signed lane, each
    /// is under `2·b.count·2^BITS` in magnitude.
    fn leaf_mul(self, sums: &mut [Vector<Self>], a: &[Vector<Self>], b: Digits<Vector<Self>>);

    /// [`DigitRadix::leaf_mul`] for as many columns as `sums` has, from `first` on, as if there were none below.
    fn leaf_band(self, sums: &mut [Vector<Self>], a: &[Vector<Self>], b: &[Vector<Self>], first: usize);

    /// `out = a·b` in one function, if it has one for these lengths. Returns whether it did. The arguments
    /// are as for `whole::on_stack`.
    #[inline(always)]
    fn try_short<const SQUARE: bool>(self, _out: &mut [u64], _operands: [&[u64]; 2]) -> bool {
        false
    }

    /// The same for the columns from `first` on, as far as `out` reaches, which is not past the product. `a` is the longer.
    /// Operands that are `raised` are first moved up by the fewest limbs that make them whole vectors.
    #[inline(always)]
    fn try_short_band(self, _out: &mut [u64], _operands: [&[u64]; 2], _first: usize, _raised: bool) -> bool {
        false
    }

    /// [`DigitRadix::leaf_mul`] for `a²`.
    fn leaf_sqr(self, sums: &mut [Vector<Self>], a: Digits<Vector<Self>>);
}
