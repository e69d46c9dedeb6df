//! The passes that carry from limb to limb, on ADX.
//!
//! Each is a *head* of straight-line code, which is all of a short pass, and then whole rounds of a loop.
//! Arguments arrive as `rdi` = out, `rsi` = x, `rdx` = x_len, `rcx` = y or the limb.
//!
//! A sum keeps its carry in CF. In a product, the limb is in `rdx`, a zero in `rcx`, and the high half that
//! is still to be added in `rax`; OF joins the halves, and CF adds the result to `out`.

use super::super::code::{Code, emit};
use super::super::isa::Chain::{self, *};

/// The register that counts the rounds.
fn counter(chain: Chain) -> &'static str {
    if chain.is_sum() { "rdx" } else { "r10" }
}

/// `limbs` steps. If they are the `first`, nothing is carried in.
fn steps(code: &mut Code, chain: Chain, limbs: usize, first: bool) {
    if chain.is_sum() { sum_steps(code, chain, limbs, first) } else { product_steps(code, chain, limbs, first) }
}

/// Four limbs of `x` are loaded at a time. Singly, some lengths take a cycle more on Zen 4.
fn sum_steps(code: &mut Code, chain: Chain, limbs: usize, first: bool) {
    let (plain, carrying) = if chain == Add { ("add", "adc") } else { ("sub", "sbb") };
    for start in (0..limbs).step_by(4) {
        let group = (start..limbs).map(|i| 8 * i).zip(["r8", "r9", "r10", "r11"]);
        group.clone().for_each(|(at, register)| emit!(code, "mov {register}, [rsi + {at}]"));
        for (at, register) in group {
            let operation = if first && at == 0 { plain } else { carrying };
            emit!(code, "{operation} {register}, [rcx + {at}]; mov [rdi + {at}], {register}");
        }
    }
}

/// These leave no carry in OF.
fn product_steps(code: &mut Code, chain: Chain, limbs: usize, first: bool) {
    for i in 0..limbs {
        let (at, (above, below)) = (8 * i, if (limbs - i) % 2 == 1 { ("rax", "r11") } else { ("r11", "rax") });
        emit!(code, "mulx {above}, r8, [rsi + {at}]");
        if !first || i > 0 {
            emit!(code, "{} r8, {below}", if chain == MulLimb { "adcx" } else { "adox" });
        }
        match chain {
            AddMulLimb => emit!(code, "adcx r8, [rdi + {at}]"),
            // out − p is out + !p + 1, and it borrows when that does not carry.
            SubMulLimb => emit!(code, "not r8; adcx r8, [rdi + {at}]"),
            _ => {}
        }
        emit!(code, "mov [rdi + {at}], r8");
    }
    // A high half is under 2^64 − 1, so OF ends in it.
    if chain != MulLimb {
        emit!(code, "adox rax, rcx");
    }
}

/// Goes to `target` if a round is left, and otherwise returns what is carried out.
fn finish(code: &mut Code, chain: Chain, target: &str) {
    let carried = match chain {
        Add | Sub => "setc al",
        MulLimb | AddMulLimb => "adcx rax, rcx",
        SubMulLimb => "sbb rax, -1",
    };
    emit!(code, "dec {}; jns {target}; {carried}; ret", counter(chain));
}

/// The first `limbs` limbs. If any are left, it goes on to `{0}`, which is [`rounds`].
pub(super) fn head(chain: Chain, limbs: usize) -> Code {
    let (mut code, counter) = (Code::default(), counter(chain));
    if !chain.is_sum() {
        emit!(code, "mov {counter}, rdx; mov rdx, rcx");
    }
    if limbs == chain.round() {
        emit!(code, "dec {counter}");
    }
    emit!(code, "shr {counter}, {}; xor {1}, {1}", chain.round().ilog2(), if chain.is_sum() { "eax" } else { "ecx" });
    if chain == SubMulLimb {
        emit!(code, "stc");
    }
    steps(&mut code, chain, limbs, true);
    emit!(code, "mov r9d, {limbs}");
    finish(&mut code, chain, "{0}");
    code
}

/// The rest of a pass, from limb `r9`.
pub(super) fn rounds(chain: Chain) -> Code {
    let mut code = Code::default();
    let pointers = &["rsi", "rdi", "rcx"][..if chain.is_sum() { 3 } else { 2 }];
    pointers.iter().for_each(|pointer| emit!(code, "lea {pointer}, [{pointer} + 8*r9]"));
    emit!(code, ".p2align 4; 2:");
    steps(&mut code, chain, chain.round(), false);
    pointers.iter().for_each(|pointer| emit!(code, "lea {pointer}, [{pointer} + {}]", 8 * chain.round()));
    finish(&mut code, chain, "2b");
    code
}
