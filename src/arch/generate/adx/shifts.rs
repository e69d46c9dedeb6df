//! Shifts by 1 to 63 bits, in BMI2 and AVX2, which come with ADX. A short one is straight-line code.
//!
//! Arguments arrive as `rdi` = out, `rsi` = x, `rdx` = x_len, `rcx` = bits.

use super::super::code::{Code, emit};
use super::super::isa::UNROLL;

/// A shift in one direction. But for the limb at one end, each that it writes is a *join*:
/// `x[i] >> down | x[i + 1] << up`, where `down + up = 64`.
struct Shift {
    left: bool,
    code: Code,
}

impl Shift {
    /// Fills a vector register with the joins from byte `at`. `width` is its first letter, `x` or `y`.
    fn join(&mut self, width: char, register: usize, at: &str) {
        let (joined, high) = (format!("{width}mm{register}"), format!("{width}mm2"));
        emit!(self.code, "vmovdqu {joined}, [rsi + {at}]; vmovdqu {high}, [rsi + {at} + 8]");
        emit!(
            self.code,
            "vpsrlq {joined}, {joined}, xmm0; vpsllq {high}, {high}, xmm1; vpor {joined}, {joined}, {high}"
        );
    }

    fn store(&mut self, width: char, register: usize, at: &str) {
        emit!(self.code, "vmovdqu [rdi + {at} + {}], {width}mm{register}", if self.left { 8 } else { 0 });
    }

    /// The registers that hold `down` and `up`.
    fn counts(&self) -> [&'static str; 2] {
        if self.left { ["r9", "rcx"] } else { ["rcx", "r9"] }
    }

    /// Vectors that cover two joins or more. The last may overlap its neighbour. All are read before any is written.
    fn straight(&mut self, joins: usize) {
        let (width, lanes) = if joins < 4 { ('x', 2) } else { ('y', 4) };
        let starts = (0..joins).step_by(lanes).map(|i| (8 * i.min(joins - lanes)).to_string());
        (3..).zip(starts.clone()).for_each(|(register, at)| self.join(width, register, &at));
        (3..).zip(starts).for_each(|(register, at)| self.store(width, register, &at));
    }

    /// Rounds of eight joins, downward for a left shift and upward for a right, so that either works in place.
    /// The last round overlaps the one before it, so it is read first.
    fn rounds(&mut self) {
        // The byte at which the top round starts.
        emit!(self.code, "lea rcx, [8*rdx - 72]");
        let (index, last, advance) =
            if self.left { ("rcx", "0", "sub rcx, 64; ja") } else { ("r9", "rcx", "add r9, 64; cmp r9, rcx; jb") };
        let halves = |at: &str, first: usize| [(first, at.to_owned()), (first + 1, format!("{at} + 32"))];
        halves(last, 5).iter().for_each(|(register, at)| self.join('y', *register, at));
        if !self.left {
            emit!(self.code, "xor r9d, r9d");
        }
        emit!(self.code, ".p2align 4; 2:");
        halves(index, 3).iter().for_each(|(register, at)| self.join('y', *register, at));
        halves(index, 3).iter().for_each(|(register, at)| self.store('y', *register, at));
        emit!(self.code, "{advance} 2b");
        halves(last, 5).iter().for_each(|(register, at)| self.store('y', *register, at));
    }
}

/// A shift of `len` limbs, or of any more if that is [`UNROLL`].
pub(super) fn shift(len: usize, left: bool) -> Code {
    let mut shift = Shift { left, code: Code::default() };
    let ([down, up], top) = (shift.counts(), if len < UNROLL { (8 * len - 8).to_string() } else { "8*rdx - 8".into() });
    // The bits shifted out go to `rax`, and the limb that is no join to `r8`.
    let (bottom_to, top_to, end) = if left { ("r8", "rax", "0") } else { ("rax", "r8", &*top) };
    emit!(shift.code, "mov r9d, 64; sub r9d, ecx; shlx {bottom_to}, [rsi], {up}; shrx {top_to}, [rsi + {top}], {down}");
    if len == 2 {
        emit!(shift.code, "shrx r10, [rsi], {down}; shlx r11, [rsi + 8], {up}; or r10, r11");
        emit!(shift.code, "mov [rdi + {}], r10", if left { 8 } else { 0 });
    } else if len > 2 {
        emit!(shift.code, "vmovq xmm0, {down}; vmovq xmm1, {up}");
        if len < UNROLL { shift.straight(len - 1) } else { shift.rounds() }
    }
    emit!(shift.code, "mov [rdi + {end}], r8; {} ret", if len > 4 { "vzeroupper;" } else { "" });
    shift.code
}
