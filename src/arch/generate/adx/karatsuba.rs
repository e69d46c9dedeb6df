//! One step of Karatsuba for a fixed length, on ADX: `limbs/halves.rs` has the algebra.
//!
//! At these lengths the calls and loops of its seven passes would be up to two fifths of the time.
//! Unlike the other kernels, these branch on their operands.

use super::super::code::{Code, emit};
use super::saving;

const OUT: &str = "rbx";
const X: &str = "rbp";
const Y: &str = "r12";
/// Odd if the product of the halves' differences is negative.
const SIGNS: &str = "r13";

/// `out = x[..n]·y[..n]`, or the square. It calls `{0}` on `⌈n/2⌉` limbs and `{1}` on the rest.
pub(super) fn step(n: usize, square: bool) -> Code {
    saving(&[OUT, X, Y, SIGNS][..if square { 2 } else { 4 }], |code| body(code, n, square))
}

fn body(code: &mut Code, n: usize, square: bool) {
    let half = 8 * n.div_ceil(2);
    emit!(code, "sub rsp, {}; mov {OUT}, rdi; mov {X}, rsi", 2 * half);
    if square {
        difference(code, n, X, 0, "");
    } else {
        emit!(code, "mov {Y}, rcx; xor {SIGNS}, {SIGNS}");
        for (operand, to) in [(X, 0), (Y, half)] {
            difference(code, n, operand, to, &format!("adc {SIGNS}, 0;"));
        }
    }
    // The differences are in `out`, and their product goes on the stack.
    for (kernel, out, x, y) in [
        (0, "rsp".into(), OUT.into(), format!("{OUT} + {half}")),
        (0, OUT.into(), X.into(), Y.into()),
        (1, format!("{OUT} + {}", 2 * half), format!("{X} + {half}"), format!("{Y} + {half}")),
    ] {
        if !square {
            emit!(code, "lea rcx, [{y}]");
        }
        emit!(code, "lea rdi, [{out}]; lea rsi, [{x}]; call {{{kernel}}}");
    }
    add_middle(code, n, square);
    emit!(code, "add rsp, {}", 2 * half);
}

/// Writes `|low − high|`, for the halves of `operand`, at byte `to` of `out`. The code `keep_sign`
/// finds the sign in CF.
fn difference(code: &mut Code, n: usize, operand: &str, to: usize, keep_sign: &str) {
    let (h, common) = (n.div_ceil(2), n / 2);
    emit!(code, "mov rsi, {operand}; lea rcx, [{operand} + {}]", 8 * h);
    if h > common {
        emit!(code, "mov r9, [rsi + {}]; test r9, r9; jnz 3f", 8 * common);
    }
    emit!(code, "mov eax, {common}; 2:; mov r8, [rsi + 8*rax - 8]; cmp r8, [rcx + 8*rax - 8]; jne 3f; dec eax; jnz 2b");
    emit!(code, "3:; cmovc rsi, rcx; cmovc rcx, {operand}; {keep_sign}");
    for i in 0..common {
        let (operation, at) = (if i == 0 { "sub" } else { "sbb" }, 8 * i);
        emit!(code, "mov r8, [rsi + {at}]; {operation} r8, [rcx + {at}]; mov [{OUT} + {}], r8", to + at);
    }
    if h > common {
        emit!(code, "sbb r9, 0; mov [{OUT} + {}], r9", to + 8 * common);
    }
}

/// In blocks of `h` limbs `out` is `q0 q1 q2 q3`. CF carries `q1 + q2`, and OF adds `q0` to that sum
/// and then `q3`. The product of the differences follows, and the carries last.
fn add_middle(code: &mut Code, n: usize, square: bool) {
    let h = n.div_ceil(2);
    let limb = |block: usize, i: usize| format!("[{OUT} + {}]", 8 * (block * h + i));
    emit!(code, "xor eax, eax; xor r9d, r9d");
    for i in 0..h {
        let (q0, q1, q2) = (limb(0, i), limb(1, i), limb(2, i));
        emit!(code, "mov r8, {q1}; adcx r8, {q2}; mov {q2}, r8; adox r8, {q0}; mov {q1}, r8");
    }
    for i in 0..h {
        let q3 = if 3 * h + i < 2 * n { limb(3, i) } else { "rax".into() };
        emit!(code, "mov r8, {0}; adox r8, {q3}; mov {0}, r8", limb(2, i));
    }
    // The shared sum's carry goes into both q2 and q3.
    emit!(code, "setc al; adox r9, rax");
    let cross = |code: &mut Code, first: &str, next: &str| {
        for i in 0..2 * h {
            let operation = if i == 0 { first } else { next };
            emit!(code, "mov r8, {0}; {operation} r8, [rsp + {1}]; mov {0}, r8", limb(1, i), 8 * i);
        }
        emit!(code, "{next} r9, 0");
    };
    if !square {
        emit!(code, "test {SIGNS}, 1; jz 4f");
        cross(code, "add", "adc");
        emit!(code, "jmp 5f; 4:");
    }
    cross(code, "sub", "sbb");
    emit!(code, "5:; lea rsi, [{OUT} + {}]", 16 * n);
    ripple(code, &limb(2, 0));
    emit!(code, "mov rax, r9");
    ripple(code, &limb(3, 0));
}

/// Adds the signed `rax` at `limb`, carrying up to the address `rsi`.
fn ripple(code: &mut Code, limb: &str) {
    emit!(code, "lea rdi, {limb}; 6:; cqo; add [rdi], rax; adc rdx, 0; jz 7f");
    emit!(code, "mov rax, rdx; add rdi, 8; cmp rdi, rsi; jne 6b; 7:");
}
