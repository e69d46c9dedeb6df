//! Writes all the assembly, as naked functions. It runs in the build script.
//!
//! Every product is built from one *row*: a limb of one operand times up to [`STRIP`] limbs of the
//! other, added to a window of partial sums in registers. The window's low limb is then final; it
//! is stored and the window moves up.

mod aarch64;
mod adx;
mod code;
mod frames;
mod isa;

use code::{Code, Source, each};
use frames::Host;
pub use frames::Unwinding;
use isa::{Chain, FUSED, MontgomeryKernels, STRIP, UNROLL, WordKernels};

const OUT: &str = "*mut u64";
const IN: &str = "*const u64";

/// Rust source that defines `WORDS`, and that which defines `REDC`, for the target architecture `arch`.
pub fn sources(arch: &str, unwinding: Unwinding) -> [String; 2] {
    let host = Host { is_arm: arch == "aarch64", unwinding };
    match arch {
        "x86_64" => [words::<adx::Adx>(host), montgomery::<adx::Adx>(host)],
        "aarch64" => [words::<aarch64::Aarch64>(host), montgomery::<aarch64::Aarch64>(host)],
        _ => Default::default(),
    }
}

fn montgomery<I: MontgomeryKernels>(host: Host) -> String {
    let mut source = Source::new(host);
    let mut define = |name: String, third, code| source.define(name, &[OUT, IN, third, IN, "u64"], code, &[]);
    let product = table(FUSED, |n| define(format!("product_{n}"), IN, I::product(n)));
    let short = table(STRIP - FUSED, |past| define(format!("short_{}", FUSED + past), "usize", I::short(FUSED + past)));
    let strip = table(STRIP, |width| define(format!("strip_{width}"), "usize", I::strip(width)));
    define("settle".into(), "usize", I::settle());
    source.text
        + &format!(
            "pub(super) static REDC: Redc = Redc {{ product: {product}, short: {short}, strip: {strip}, settle }};"
        )
}

fn words<I: WordKernels>(host: Host) -> String {
    let mut source = Source::new(host);
    let passes = [
        ("triangle", I::triangle(false)),
        ("add_triangle", I::triangle(true)),
        ("double_and_add_squares", I::double_and_add_squares()),
    ];
    for (name, code) in passes {
        source.define(name.into(), &[OUT, IN, "usize", IN], code, &[]);
    }
    let linear = linear_passes::<I>(&mut source);
    let mut define = |name: String, code: Code, callees: &[String]| {
        source.define(name, &[OUT, IN, "usize", IN, "usize"], code, callees)
    };
    let mul_small = table(STRIP, |n| {
        table(STRIP, |m| match n >= m {
            true => define(format!("mul_{n}x{m}"), I::mul_small(n, m), &[]),
            false => define(format!("mul_{n}x{m}"), I::swap_and_jump(), &[format!("mul_{m}x{n}")]),
        })
    });
    let sqr_small = table(3 * STRIP, |n| {
        if n <= I::LONGEST_SQUARE { define(format!("sqr_{n}"), I::sqr_small(n), &[]) } else { "sqr_long".into() }
    });
    let mul_medium = table(STRIP, |past| {
        let n = STRIP + past;
        table(2 * STRIP, |m| match I::mul_medium(n, m) {
            Some(code) => format!("Some({})", define(format!("mul_{n}x{m}"), code, &[])),
            None => "None".into(),
        })
    });
    let [mul_split, sqr_split] = [(false, 2 * STRIP), (true, I::LONGEST_SQUARE)].map(|(square, longest_half)| {
        let name = |n: usize| if square { format!("sqr_{n}") } else { format!("mul_{n}x{n}") };
        let split = (2 * STRIP + 1..=2 * longest_half).map_while(|n| {
            let halves = [name(n.div_ceil(2)), name(n / 2)];
            Some(define(name(n) + "_split", I::split(n, square)?, &halves))
        });
        split.collect::<Vec<_>>().join(", ")
    });
    let mul_strip = table(STRIP, |width| {
        let long = I::long_strip(width).map(|code| define(format!("long_strip_{width}"), code, &[]));
        define(format!("mul_strip_{width}"), I::strip(width, false), long.as_slice())
    });
    define("add_mul_strip".into(), I::strip(STRIP, true), &[]);
    source.text
        + &format!(
            "pub(super) static WORDS: Words = Words {{ mul_small: {mul_small}, mul_medium: &{mul_medium}, \
             sqr_small: {sqr_small}, mul_split: &[{mul_split}], sqr_split: &[{sqr_split}], \
             mul_strip: {mul_strip}, add_mul_strip, mul_long, sqr_long, {linear} }};"
        )
}

/// Defines the chains and shifts, and returns their fields of `Words`.
fn linear_passes<I: WordKernels>(source: &mut Source) -> String {
    const BY_WORD: [&str; 4] = [OUT, IN, "usize", "u64"];
    let chains = [
        ("add", Chain::Add),
        ("sub", Chain::Sub),
        ("mul_limb", Chain::MulLimb),
        ("add_mul_limb", Chain::AddMulLimb),
        ("sub_mul_limb", Chain::SubMulLimb),
    ];
    let chains = each(chains, |(name, chain)| {
        let Some(code) = I::chain_loop(chain) else { return format!("{name}: super::portable::WORDS.{name}, ") };
        let parameters = if chain.is_sum() { [OUT, IN, "usize", IN] } else { BY_WORD };
        let shared = [source.define(format!("{name}_loop"), &parameters, code, &[])];
        let heads = table(chain.round(), |head| match I::chain_head(chain, head) {
            Some(code) => source.define(format!("{name}_{head}"), &parameters, code, &shared),
            None => shared[0].clone(),
        });
        format!("{name}: Cycle({heads}), ")
    });
    let shifts = each([("shl", true), ("shr", false)], |(name, left)| {
        let kernels = table(UNROLL, |len| match I::shift(len, left) {
            Some(code) => format!("Some({})", source.define(format!("{name}_{len}"), &BY_WORD, code, &[])),
            None => "None".into(),
        });
        format!("{name}: {kernels}, ")
    });
    chains + &shifts
}

/// An array expression with an entry for each length up to `longest`.
fn table(longest: usize, entry: impl FnMut(usize) -> String) -> String {
    format!("[{}]", (1..=longest).map(entry).collect::<Vec<_>>().join(", "))
}
