//! Writes the assembly behind `Redc` as naked functions. It runs in the build script.

#[path = "generate/aarch64.rs"]
mod aarch64;
#[path = "generate/adx.rs"]
mod adx;

const FUSED: usize = 6;
const STRIP: usize = 8;

/// An instruction set. Each function gives a kernel of `Redc`, with a `;` after each instruction.
struct Isa {
    abi: &'static str,
    product: fn(usize) -> String,
    short: fn(usize) -> String,
    strip: fn(usize) -> String,
    settle: fn() -> String,
}

/// The instructions for each item, one after the other.
fn each<T>(items: impl IntoIterator<Item = T>, code: impl FnMut(T) -> String) -> String {
    items.into_iter().map(code).collect()
}

/// Rust source that defines `REDC` for the target architecture `arch`.
pub fn source(arch: &str) -> String {
    let Isa { abi, product, short, strip, settle } = match arch {
        "x86_64" => adx::ISA,
        "aarch64" => aarch64::ISA,
        _ => return String::new(),
    };
    let define = |name: String, word: &str, code: String| {
        format!(
            "#[unsafe(naked)]\n\
             unsafe extern {abi:?} fn {name}(_: *mut u64, _: *const u64, _: {word}, _: *const u64, _: u64) -> u64 {{\n\
             core::arch::naked_asm!(\".p2align 6\n{}\")\n}}\n",
            code.replace(';', "\n")
        )
    };
    each(1..=FUSED, |n| define(format!("product_{n}"), "*const u64", product(n)))
        + &each(FUSED + 1..=STRIP, |n| define(format!("short_{n}"), "usize", short(n)))
        + &each(1..=STRIP, |width| define(format!("strip_{width}"), "usize", strip(width)))
        + &define("settle".into(), "usize", settle())
        + &format!(
            "pub(super) static REDC: Redc = Redc {{ product: [{}], short: [{}], strip: [{}], settle }};",
            each(1..=FUSED, |n| format!("product_{n},")),
            each(FUSED + 1..=STRIP, |n| format!("short_{n},")),
            each(1..=STRIP, |width| format!("strip_{width},"))
        )
}
