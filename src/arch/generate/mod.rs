//! Writes the assembly behind `Words` as naked functions. It runs in the build script.
//!
//! Every kernel is built from one *row*: a limb of one operand times up to [`STRIP`] limbs of the
//! other, added to a window of partial sums in registers. The window's low limb is then final; it
//! is stored and the window moves up.

mod aarch64;
mod adx;
mod adx_split;

use std::fmt::Write;

const STRIP: usize = 8;

/// The lines of one function.
#[derive(Default)]
struct Code(Vec<String>);

/// Appends instructions, separated by `;`, to a [`Code`].
macro_rules! emit {
    ($code:expr, $($format:tt)*) => {
        $code.0.extend(format!($($format)*).split(';').map(|line| line.trim().to_owned()))
    };
}
use emit;

/// An instruction set. Each method gives the body of a function `(out, x, x_len, y)`.
trait Isa {
    const ABI: &str;
    /// The most limbs that [`Isa::sqr_small`] takes.
    const LONGEST_SQUARE: usize;
    /// `out = x[..n]·y[..m]`, straight-line, for `n ≥ m`. Returns the top limb.
    fn mul_small(n: usize, m: usize) -> Code;
    /// [`Isa::mul_small`] for `STRIP < n ≤ 2·STRIP`, where that beats the strips.
    fn mul_medium(_n: usize, _m: usize) -> Option<Code> {
        None
    }
    /// One step of Karatsuba for `n × n` or a square, which calls `{0}` on `⌈n/2⌉` limbs and `{1}` on the rest.
    fn split(_n: usize, _square: bool) -> Option<Code> {
        None
    }
    /// Exchanges `x` and `y`, and jumps to the symbol `{0}`.
    fn swap_and_jump() -> Code;
    /// `out = x[..n]²`, straight-line.
    fn sqr_small(n: usize) -> Code;
    /// `out = x·y[..width]`, plus `out[..x_len]` if `add`.
    fn strip(width: usize, add: bool) -> Code;
    /// The cross products `x[i]·x[j]` with `j < i` and `j < STRIP`, for `x_len ≥ 2`, to `out[1..]`,
    /// plus `out[1..x_len]` if `add`.
    fn triangle(add: bool) -> Code;
    /// `out = 2·out + Σ x[i]²·B^2i`.
    fn double_and_add_squares() -> Code;
    /// `out = x ± y`. Returns the carry.
    fn add_or_sub(sub: bool) -> Code;
}

/// Rust source that defines `WORDS` for the target architecture `arch`.
pub fn source(arch: &str) -> String {
    match arch {
        "x86_64" => kernels::<adx::Adx>(),
        "aarch64" => kernels::<aarch64::Aarch64>(),
        _ => String::new(),
    }
}

fn kernels<I: Isa>() -> String {
    let mut source = String::new();
    let mut define = |name: String, code: Code, operands: &str| -> String {
        let (abi, lines) = (I::ABI, code.0.join("\n"));
        let _ = writeln!(
            source,
            "#[unsafe(naked)]\nunsafe extern {abi:?} fn {name}(_: *mut u64, _: *const u64, _: usize, _: *const u64) -> u64 {{\n\
             core::arch::naked_asm!(\".p2align 6\n{lines}\", {operands})\n}}"
        );
        name
    };
    let mul_small = table(STRIP, |n| {
        table(STRIP, |m| match n >= m {
            true => define(format!("mul_{n}x{m}"), I::mul_small(n, m), ""),
            false => define(format!("mul_{n}x{m}"), I::swap_and_jump(), &format!("sym mul_{m}x{n}")),
        })
    });
    let sqr_small = table(3 * STRIP, |n| {
        if n <= I::LONGEST_SQUARE { define(format!("sqr_{n}"), I::sqr_small(n), "") } else { "sqr_long".into() }
    });
    let mul_medium = table(STRIP, |past| {
        let n = STRIP + past;
        table(2 * STRIP, |m| match I::mul_medium(n, m) {
            Some(code) => format!("Some({})", define(format!("mul_{n}x{m}"), code, "")),
            None => "None".into(),
        })
    });
    let [mul_split, sqr_split] = [(false, 2 * STRIP), (true, I::LONGEST_SQUARE)].map(|(square, longest_half)| {
        let name = |n: usize| if square { format!("sqr_{n}") } else { format!("mul_{n}x{n}") };
        let split = (2 * STRIP + 1..=2 * longest_half).map_while(|n| {
            let halves = format!("sym {}, sym {}", name(n.div_ceil(2)), name(n / 2));
            Some(define(name(n) + "_split", I::split(n, square)?, &halves))
        });
        split.collect::<Vec<_>>().join(", ")
    });
    let mul_strip = table(2 * STRIP, |width| match width <= STRIP {
        true => define(format!("mul_strip_{width}"), I::strip(width, false), ""),
        false => format!("two_strips::<{}>", width - STRIP),
    });
    define("add_mul_strip".into(), I::strip(STRIP, true), "");
    define("triangle".into(), I::triangle(false), "");
    define("add_triangle".into(), I::triangle(true), "");
    define("double_and_add_squares".into(), I::double_and_add_squares(), "");
    define("add".into(), I::add_or_sub(false), "");
    define("sub".into(), I::add_or_sub(true), "");
    source
        + &format!(
            "pub(super) static WORDS: Words = Words {{ mul_small: {mul_small}, mul_medium: &{mul_medium}, \
             sqr_small: {sqr_small}, mul_split: &[{mul_split}], sqr_split: &[{sqr_split}], \
             mul_strip: &{mul_strip}, add_mul_strip, sqr_long, add, sub }};"
        )
}

/// An array expression with an entry for each length up to `longest`.
fn table(longest: usize, entry: impl FnMut(usize) -> String) -> String {
    format!("[{}]", (1..=longest).map(entry).collect::<Vec<_>>().join(", "))
}
