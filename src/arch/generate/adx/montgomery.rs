//! Montgomery products and reductions on ADX.
//!
//! Arguments arrive in `rdi`, `rsi`, `rdx`, `rcx` and `r8`.

use super::super::code::{Code, each, emit};
use super::super::isa::MontgomeryKernels;
use super::{Adx, saving};

/// The registers that hold no argument. The first four need not be saved.
const POOL: [&str; 10] = ["rax", "r9", "r10", "r11", "rbx", "rbp", "r12", "r13", "r14", "r15"];

/// Where [`function`] keeps a zero. On Zen 3, adding it with `adcx` is faster than `adc` with a constant.
const ZERO: &str = "[rsp + 8]";

/// A function that uses the first `registers` of the pool, and has `r8`'s argument at `[rsp]`.
fn function(registers: usize, body: String) -> Code {
    saving(&POOL[4..registers.max(4)], |code| emit!(code, "push 0; push r8; {body} add rsp, 16"))
}

/// `window += rdx·[rcx]`. Each high half lands in the register just emptied, so the window moves
/// up; the limb that leaves it is `rax`, to which the code `addend` may add through OF.
fn row(window: &[&str], addend: &str) -> String {
    let step =
        |j: usize| format!("adox {0}, {1}; mulx {1}, r9, [rcx + 8*{j}]; adcx {0}, r9;", window[j - 1], window[j]);
    let (bottom, steps, top) = (window[0], each(1..window.len(), step), window[window.len() - 1]);
    // Clearing the flags also cuts the dependence on the row before.
    format!("xor r9d, r9d; mov rax, {bottom}; {addend} mulx {bottom}, r9, [rcx]; adcx rax, r9; {steps}")
        + &format!("adox {top}, {ZERO}; adcx {top}, {ZERO};")
}

/// The code that `instruction` gives for each register and its limb's offset.
fn limbs(window: &[&str], instruction: impl Fn(&str, usize) -> String) -> String {
    each(window.iter().zip((0..).step_by(8)), |(register, at)| instruction(register, at))
}

/// Runs `step` on `rdx` limbs, singly and then four at a time, keeping CF. `r9` is the index.
fn pass(start: &str, step: impl Fn(String) -> String) -> String {
    let steps = |count| each(0..count, |i| step(format!("8*r9 + 8*{i}"))) + &format!("lea r9, [r9 + {count}];");
    format!(
        "mov r10d, edx; and r10d, 3; mov r11, rdx; shr r11, 2; xor r9d, r9d; {start} jmp 3f; 2:; {} 3:; dec r10; jns 2b;\
         jmp 5f; 4:; {} 5:; dec r11; jns 4b;",
        steps(1),
        steps(4)
    )
}

impl MontgomeryKernels for Adx {
    /// Rows of `a·b[i]` alternate with rows of `q·m`. The sum, in `n + 2` registers, stays under
    /// `R + m` after each pair; the register that a pair clears becomes the top of the next.
    fn product(n: usize) -> Code {
        let (low, high) = (POOL[0], POOL[1]);
        let mut sum = POOL[2..n + 4].to_vec();
        let add_row = |sum: &[&str], y: &str| {
            let step =
                |j| format!("mulx {high}, {low}, [{y} + 8*{j}]; adcx {}, {low}; adox {}, {high};", sum[j], sum[j + 1]);
            format!("{} adcx {}, {ZERO}; adox {2}, {ZERO}; adcx {2}, {ZERO};", each(0..n, step), sum[n], sum[n + 1])
        };
        let mut code =
            format!("mov r8, rdx; mov rdx, [r8]; xor {0}, {0}; mulx {1}, {2}, [rsi];", sum[n + 1], sum[1], sum[0]);
        code += &each(1..n, |j| format!("mulx {}, {low}, [rsi + 8*{j}]; adcx {}, {low};", sum[j + 1], sum[j]));
        code += &format!("adcx {}, {};", sum[n], sum[n + 1]);
        for i in 0..n {
            if i > 0 {
                code += &format!("mov rdx, [r8 + 8*{i}]; xor {0}, {0}; {1}", sum[n + 1], add_row(&sum, "rsi"));
            }
            code += &format!("mov rdx, {}; imul rdx, [rsp]; xor {low}, {low}; {}", sum[0], add_row(&sum, "rcx"));
            sum.rotate_left(1);
        }
        let copy = [low, high, "rdx", "rsi", "r8", sum[n + 1]];
        let subtract = |j| if j == 0 { "sub" } else { "sbb" };
        code += &each(0..n, |j| format!("mov {}, {}; {} {1}, [rcx + 8*{j}];", copy[j], sum[j], subtract(j)));
        code += &format!("sbb {}, 0;", sum[n]);
        code += &each(0..n, |j| format!("cmovc {0}, {1}; mov [rdi + 8*{j}], {0};", sum[j], copy[j]));
        function(n + 4, code)
    }

    fn short(n: usize) -> Code {
        let window = &POOL[2..n + 2];
        let mut code = limbs(window, |r, at| format!("mov {r}, [rsi + {at}];"));
        code += &each(0..n, |_| format!("mov rdx, {}; imul rdx, r8; {}", window[0], row(window, "")));
        code += "xor eax, eax;";
        code += &limbs(window, |r, at| format!("adc {r}, [rsi + 8*{n} + {at}]; mov [rdi + {at}], {r};"));
        code += "adc eax, 0;";
        code += &limbs(window, |r, at| format!("{} {r}, [rcx + {at}];", if at == 0 { "sub" } else { "sbb" }));
        code += "sbb eax, 0;";
        function(n + 2, code + &limbs(window, |r, at| format!("cmovc {r}, [rdi + {at}]; mov [rdi + {at}], {r};")))
    }

    /// First the rows `q[i]·m[..width]`, each `q[i]` going where `t[i]` was; then the rows `m[j]·q`.
    fn strip(width: usize) -> Code {
        let window = &POOL[2..width + 2];
        let mut code = format!("lea r8, [rcx + 8*rdx]; {}", limbs(window, |r, at| format!("mov {r}, [rdi + {at}];")));
        let clear = |i| format!("mov rdx, {}; imul rdx, [rsi]; mov [rdi + 8*{i}], rdx; {}", window[0], row(window, ""));
        code += &each(0..width, clear);
        code += &format!("lea rsi, [rcx + 8*{width}]; mov rcx, rdi; add rdi, 8*{width}; cmp rsi, r8; je 3f;");
        code += &format!(".p2align 4; 2:; mov rdx, [rsi]; {}", row(window, "adox rax, [rdi];"));
        code += "mov [rdi], rax; add rsi, 8; add rdi, 8; cmp rsi, r8; jne 2b; 3:; mov rax, [rsp]; neg rax;";
        code += &limbs(window, |r, at| format!("adc {r}, [rdi + {at}]; mov [rdi + {at}], {r};"));
        function(width + 2, code + "mov eax, 0; setc al;")
    }

    fn settle() -> Code {
        let subtract = pass("", |at| format!("mov rax, [rsi + {at}]; sbb rax, [rcx + {at}]; mov [rdi + {at}], rax;"));
        let choose =
            pass("add r8, r8;", |at| format!("mov rax, [rdi + {at}]; cmovc rax, [rsi + {at}]; mov [rdi + {at}], rax;"));
        saving(&[], |code| emit!(code, "{subtract} sbb r8, 0; {choose}"))
    }
}
