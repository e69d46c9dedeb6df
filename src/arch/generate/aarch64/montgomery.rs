//! Montgomery products and reductions on aarch64.
//!
//! Arguments arrive in `x0` to `x4`.

use super::super::code::{Code, each, emit};
use super::super::isa::MontgomeryKernels;
use super::{Aarch64, saving};

/// The registers that hold no argument (`x18` is the platform's). The first 13 need not be saved.
const POOL: [&str; 23] = [
    "x5", "x6", "x7", "x8", "x9", "x10", "x11", "x12", "x13", "x14", "x15", "x16", "x17", "x19", "x20", "x21", "x22",
    "x23", "x24", "x25", "x26", "x27", "x28",
];
/// The multiplier of a row, and a half product.
const LIMB: &str = POOL[0];
const HALF: &str = POOL[1];

/// A function that uses the first `registers` of the pool.
fn function(registers: usize, body: String) -> Code {
    let pairs = registers.saturating_sub(13).div_ceil(2);
    saving(&POOL[13..][..2 * pairs], |code| emit!(code, "{body}"))
}

/// Moves registers from (`ld`) or to (`st`) memory.
fn transfer(direction: &str, registers: &[&str], base: &str) -> String {
    each(registers.chunks(2).zip((0..).step_by(16)), |(chunk, at)| {
        format!("{direction}{} {}, [{base}, #{at}];", ["r", "p"][chunk.len() - 1], chunk.join(", "))
    })
}

/// `to = from + ` one half of each `LIMB·y[j]`, in one chain that starts with `first`.
fn chain(half: &str, first: &str, to: &[&str], from: &[&str], y: &[&str]) -> String {
    let add = |j| if j == 0 { first } else { "adcs" };
    each(0..y.len(), |j| format!("{half} {HALF}, {LIMB}, {}; {} {}, {}, {HALF};", y[j], add(j), to[j], from[j]))
}

/// Stores `sum − m` in `out`, or `sum` if that is negative. `sum` has one more limb; `m` is spent.
fn subtract_and_store(sum: &[&str], m: &[&str]) -> String {
    each(0..m.len(), |j| format!("{} {1}, {2}, {1};", if j == 0 { "subs" } else { "sbcs" }, m[j], sum[j]))
        + &format!("sbcs xzr, {}, xzr;", sum[m.len()])
        + &each(0..m.len(), |j| format!("csel {0}, {1}, {0}, cc;", m[j], sum[j]))
        + &transfer("st", m, "x0")
}

/// The registers of a row, `window += LIMB·factors`.
struct Row {
    factors: &'static [&'static str],
    window: &'static [&'static str],
    /// The window, with a register above it for the low chain's carry.
    wide: &'static [&'static str],
}

impl Row {
    fn new(width: usize) -> Self {
        let (factors, wide) = POOL[2..2 * width + 3].split_at(width);
        Self { factors, window: &wide[..width], wide }
    }

    fn low(&self) -> String {
        let carry = self.wide[self.window.len()];
        chain("mul", "adds", self.window, self.window, self.factors) + &format!("adc {carry}, xzr, xzr;")
    }

    /// This chain writes each sum one register down, which moves the window.
    fn high(&self, first: &str) -> String {
        chain("umulh", first, self.window, &self.wide[1..], self.factors)
    }

    /// Adds the multiple of the factors that clears the lowest limb, and leaves it in `LIMB`.
    fn clear(&self, inverse: &str) -> String {
        format!("mul {LIMB}, {}, {inverse}; {} {}", self.window[0], self.low(), self.high("adds"))
    }
}

/// Runs `single` if `x2` is odd and then `pair` on the other limbs, keeping the flags. `x5` walks
/// `out`, `x6` walks `x` and `x7` counts.
fn pass(single: &str, pair: &str) -> String {
    format!(
        "mov x5, x0; mov x6, x1; lsr x7, x2, #1; tbz x2, #0, 2f; ldr x8, [x6], #8; {single}; str x8, [x5], #8;\
         2:; cbz x7, 4f; 3:; ldp x8, x9, [x6], #16; {pair}; stp x8, x9, [x5], #16; sub x7, x7, #1; cbnz x7, 3b; 4:;"
    )
}

impl MontgomeryKernels for Aarch64 {
    /// Rows of `a·b[i]` alternate with rows of `q·m`. The sum, in `n + 2` registers, stays under
    /// `R + m` after each pair; the register that a pair clears becomes the top of the next.
    fn product(n: usize) -> Code {
        let (a, m) = (&POOL[2..][..n], &POOL[2 + n..][..n]);
        let mut sum = POOL[2 + 2 * n..][..n + 2].to_vec();
        let add_row = |sum: &[&str], y| {
            let (low, high) = (chain("mul", "adds", sum, sum, y), chain("umulh", "adds", &sum[1..], &sum[1..], y));
            format!("{low} adcs {0}, {0}, xzr; adc {1}, {1}, xzr; {high} adc {1}, {1}, xzr;", sum[n], sum[n + 1])
        };
        let mut code = transfer("ld", a, "x1") + &transfer("ld", m, "x3") + &format!("ldr {LIMB}, [x2];");
        code += &each(0..n, |j| format!("mul {}, {LIMB}, {};", sum[j], a[j]));
        code += &format!("mov {}, xzr; mov {}, xzr;", sum[n], sum[n + 1]);
        code += &chain("umulh", "adds", &sum[1..], &sum[1..], a);
        for i in 0..n {
            if i > 0 {
                code += &format!("ldr {LIMB}, [x2, #{}]; {}", 8 * i, add_row(&sum, a));
            }
            code += &format!("mul {LIMB}, {}, x4; {}", sum[0], add_row(&sum, m));
            sum.rotate_left(1);
        }
        function(3 * n + 4, code + &subtract_and_store(&sum[..=n], m))
    }

    fn short(n: usize) -> Code {
        let row @ Row { factors, window, wide } = Row::new(n);
        let mut code = transfer("ld", window, "x1") + &transfer("ld", factors, "x3") + &each(0..n, |_| row.clear("x4"));
        let add = |j| if j == 0 { "adds" } else { "adcs" };
        code += &each(0..n, |j| format!("ldr {HALF}, [x1, #{}]; {} {2}, {2}, {HALF};", 8 * (n + j), add(j), window[j]));
        function(2 * n + 3, code + &format!("cset {}, cs;", wide[n]) + &subtract_and_store(wide, factors))
    }

    /// First the rows `q[i]·m[..width]`, each `q[i]` going where `t[i]` was; then the rows `m[j]·q`.
    fn strip(width: usize) -> Code {
        let row @ Row { factors, window, .. } = Row::new(width);
        let mut code = transfer("ld", window, "x0") + &transfer("ld", factors, "x3") + "ldr x1, [x1];";
        code += &each(0..width, |i| format!("{} str {LIMB}, [x0, #{}];", row.clear("x1"), 8 * i));
        code += &transfer("ld", factors, "x0");
        code += &format!("add x0, x0, #{0}; add x3, x3, #{0}; sub x2, x2, #{width}; cbz x2, 3f;", 8 * width);
        code += &format!(".p2align 4; 2:; ldr {LIMB}, [x3], #8; ldr x1, [x0]; sub x2, x2, #1; {}", row.low());
        code +=
            &format!("adds x1, x1, {}; str x1, [x0], #8; {} cbnz x2, 2b; 3:; cmp x4, #1;", window[0], row.high("adcs"));
        code += &transfer("ld", factors, "x0");
        code += &each(0..width, |j| format!("adcs {0}, {0}, {1};", window[j], factors[j]));
        function(2 * width + 3, code + &transfer("st", window, "x0") + "cset x0, cs;")
    }

    fn settle() -> Code {
        let subtract =
            pass("ldr x10, [x3], #8; sbcs x8, x8, x10", "ldp x10, x11, [x3], #16; sbcs x8, x8, x10; sbcs x9, x9, x11");
        let choose = pass(
            "ldr x10, [x5]; csel x8, x8, x10, cc",
            "ldp x10, x11, [x5]; csel x8, x8, x10, cc; csel x9, x9, x11, cc",
        );
        saving(&[], |code| emit!(code, "cmp xzr, xzr; {subtract} sbcs xzr, x4, xzr; {choose}"))
    }
}
