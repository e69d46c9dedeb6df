//! Products, squares and linear passes on aarch64.
//!
//! Arguments arrive as `x0` = out, `x1` = x, `x2` = x_len, `x3` = y.

use super::super::code::{Code, emit};
use super::super::isa::{Chain, STRIP, WordKernels};
use super::{Aarch64, saving};

/// The registers that hold no argument (`x18` is the platform's). The first [`VOLATILE`] need not be saved.
const POOL: [&str; 20] = [
    "x4", "x5", "x6", "x7", "x8", "x9", "x10", "x11", "x12", "x13", "x14", "x15", "x16", "x17", "x19", "x20", "x21",
    "x22", "x23", "x24",
];
const VOLATILE: usize = 14;
/// The multiplier of a row, a half product, the limb that leaves the window, and the low chain's carry.
const LIMB: &str = POOL[0];
const HALF: &str = POOL[1];
const DONE: &str = POOL[2];
const CARRY: &str = POOL[3];

/// The register that holds limb `j` of the strip.
fn factor(j: usize) -> &'static str {
    POOL[4 + 2 * j]
}

/// The register that holds limb `j` of the window.
fn window(j: usize) -> &'static str {
    POOL[5 + 2 * j]
}

/// A function with the registers for a strip of `width` limbs.
fn function(width: usize, body: impl FnOnce(&mut Code)) -> Code {
    saving(&POOL[VOLATILE..(4 + 2 * width).max(VOLATILE)], body)
}

/// Moves `count` registers from (`ld`) or to (`st`) memory, in pairs.
fn transfer(code: &mut Code, direction: &str, register: fn(usize) -> &'static str, count: usize, base: &str) {
    for j in (0..count).step_by(2) {
        if j + 1 < count {
            emit!(code, "{direction}p {}, {}, [{base}, #{}]", register(j), register(j + 1), 8 * j);
        } else {
            emit!(code, "{direction}r {}, [{base}, #{}]", register(j), 8 * j);
        }
    }
}

/// What a row adds its product to.
#[derive(Clone, Copy, PartialEq)]
enum Onto {
    Nothing,
    Window,
    WindowAndOut,
}

impl Onto {
    fn window(add: bool) -> Self {
        if add { Self::WindowAndOut } else { Self::Window }
    }
}

/// Adds `limb · factors` to `onto`, stores the low limb and advances `x0`. The high chain writes
/// each sum one register down, which moves the window.
fn row(code: &mut Code, limb: &str, width: usize, onto: Onto) {
    for j in 0..width {
        if onto == Onto::Nothing {
            emit!(code, "mul {}, {limb}, {}", window(j), factor(j));
        } else {
            let add = if j == 0 { "adds" } else { "adcs" };
            emit!(code, "mul {HALF}, {limb}, {}; {add} {1}, {1}, {HALF}", factor(j), window(j));
        }
    }
    let carry = if onto == Onto::Nothing { "xzr" } else { CARRY };
    if onto != Onto::Nothing {
        emit!(code, "adc {CARRY}, xzr, xzr");
    }
    if onto == Onto::WindowAndOut {
        emit!(code, "ldr {DONE}, [x0]; adds {DONE}, {DONE}, {}; str {DONE}, [x0], #8", window(0));
    } else {
        emit!(code, "str {}, [x0], #8", window(0));
    }
    for j in 0..width {
        let add = if j == 0 && onto != Onto::WindowAndOut { "adds" } else { "adcs" };
        let above = if j + 1 < width { window(j + 1) } else { carry };
        emit!(code, "umulh {HALF}, {limb}, {}; {add} {}, {above}, {HALF}", factor(j), window(j));
    }
}

/// Rows over the `x2 ≥ 1` limbs at `x1`.
fn repeat(code: &mut Code, width: usize, add: bool) {
    emit!(code, ".p2align 4; 2:; ldr {LIMB}, [x1], #8; sub x2, x2, #1");
    row(code, LIMB, width, Onto::window(add));
    emit!(code, "cbnz x2, 2b");
}

fn clear_window(code: &mut Code, width: usize) {
    (0..width).for_each(|j| emit!(code, "mov {}, xzr", window(j)));
}

/// Runs `step` over `x2` limbs, singly and then two pairs at a time, keeping the flags.
fn carry_loop(code: &mut Code, single: &str, pair: &str) {
    emit!(code, "tbz x2, #0, 2f; {single}; 2:; tbz x2, #1, 3f; {pair}; 3:; lsr x2, x2, #2; cbz x2, 5f");
    emit!(code, ".p2align 4; 4:; {pair}; {pair}; sub x2, x2, #1; cbnz x2, 4b; 5:");
}

impl WordKernels for Aarch64 {
    const LONGEST_SQUARE: usize = STRIP;

    fn mul_small(n: usize, m: usize) -> Code {
        function(n, |code| {
            transfer(code, "ld", factor, n, "x1");
            for i in 0..m {
                emit!(code, "ldr {LIMB}, [x3, #{}]", 8 * i);
                row(code, LIMB, n, if i == 0 { Onto::Nothing } else { Onto::Window });
            }
            transfer(code, "st", window, n, "x0");
            emit!(code, "mov x0, {}", window(n - 1));
        })
    }

    fn swap_and_jump() -> Code {
        let mut code = Code::default();
        emit!(code, "mov x2, x1; mov x1, x3; mov x3, x2; b {{0}}");
        code
    }

    fn sqr_small(n: usize) -> Code {
        function(n, |code| {
            transfer(code, "ld", factor, n, "x1");
            emit!(code, "mov x3, x0; add x0, x0, #8");
            // Row i is x[i]·x[..i]: it finishes limb i, and leaves limbs i + 1..=2i in the window.
            for i in 1..n {
                if i > 1 {
                    emit!(code, "mov {}, xzr", window(i - 1));
                }
                row(code, factor(i), i, if i == 1 { Onto::Nothing } else { Onto::Window });
            }
            emit!(code, "mul {HALF}, {0}, {0}; str {HALF}, [x3]", factor(0));
            let mut below = "xzr";
            for limb in 1..2 * n {
                let cross = match limb {
                    _ if limb == 2 * n - 1 => "xzr",
                    _ if limb >= n => window(limb - n),
                    _ => [DONE, CARRY][limb % 2],
                };
                if limb < n {
                    emit!(code, "ldr {cross}, [x3, #{}]", 8 * limb);
                }
                let (half, add) = (["mul", "umulh"][limb % 2], if limb == 1 { "adds" } else { "adcs" });
                emit!(code, "{half} {HALF}, {0}, {0}; extr {LIMB}, {cross}, {below}, #63", factor(limb / 2));
                emit!(code, "{add} {HALF}, {HALF}, {LIMB}; str {HALF}, [x3, #{}]", 8 * limb);
                below = cross;
            }
        })
    }

    fn strip(width: usize, add: bool) -> Code {
        if width == 1 {
            return function(2, |code| {
                emit!(code, "ldr x3, [x3]; adds x4, xzr, xzr");
                carry_loop(
                    code,
                    "ldr x5, [x1], #8; mul x7, x5, x3; adcs x7, x7, x4; umulh x4, x5, x3; str x7, [x0], #8",
                    "ldp x5, x6, [x1], #16; mul x7, x5, x3; umulh x5, x5, x3; mul x8, x6, x3; adcs x7, x7, x4;\
                     umulh x4, x6, x3; adcs x8, x8, x5; stp x7, x8, [x0], #16",
                );
                emit!(code, "adc x4, x4, xzr; str x4, [x0]; mov x0, x4");
            });
        }
        function(width, |code| {
            transfer(code, "ld", factor, width, "x3");
            clear_window(code, width);
            repeat(code, width, add);
            transfer(code, "st", window, width, "x0");
            emit!(code, "mov x0, {}", window(width - 1));
        })
    }

    fn triangle(add: bool) -> Code {
        function(STRIP, |code| {
            emit!(code, "ldr {}, [x1], #8; add x0, x0, #8; sub x2, x2, #1", factor(0));
            clear_window(code, STRIP);
            for width in 1..STRIP {
                emit!(code, "ldr {}, [x1], #8; sub x2, x2, #1", factor(width));
                row(code, factor(width), width, Onto::window(add));
                emit!(code, "cbz x2, 2{width}f");
            }
            repeat(code, STRIP, add);
            for width in (1..=STRIP).rev() {
                emit!(code, "2{width}:; str {}, [x0, #{}]", window(width - 1), 8 * (width - 1));
            }
        })
    }

    fn double_and_add_squares() -> Code {
        function(3, |code| {
            emit!(code, "adds x4, xzr, xzr; .p2align 4; 2:; ldr x5, [x1], #8; ldp x6, x7, [x0]");
            emit!(code, "mul x8, x5, x5; umulh x5, x5, x5; extr x9, x6, x4, #63; extr x6, x7, x6, #63; mov x4, x7");
            emit!(code, "adcs x8, x8, x9; adcs x5, x5, x6; stp x8, x5, [x0], #16; sub x2, x2, #1; cbnz x2, 2b");
        })
    }

    fn chain_loop(chain: Chain) -> Option<Code> {
        // A subtraction borrows when the flag is clear.
        let (start, operation, carried) = match chain {
            Chain::Add => ("cmn", "adcs", "cs"),
            Chain::Sub => ("cmp", "sbcs", "cc"),
            Chain::MulLimb | Chain::AddMulLimb | Chain::SubMulLimb => return None,
        };
        Some(function(2, |code| {
            emit!(code, "{start} xzr, xzr");
            carry_loop(
                code,
                &format!("ldr x4, [x1], #8; ldr x6, [x3], #8; {operation} x4, x4, x6; str x4, [x0], #8"),
                &format!(
                    "ldp x4, x5, [x1], #16; ldp x6, x7, [x3], #16; {operation} x4, x4, x6; {operation} x5, x5, x7;\
                     stp x4, x5, [x0], #16"
                ),
            );
            emit!(code, "cset x0, {carried}");
        }))
    }
}
