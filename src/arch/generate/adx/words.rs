//! Products and squares on ADX.
//!
//! Arguments arrive as `rdi` = out, `rsi` = x, `rdx` = x_len, `rcx` = y.
//!
//! Even a lone chain uses `adcx`: on Zen 3, `adc` among multiplications costs up to a third more.

use super::super::code::{Code, emit};
use super::super::isa::{Chain, STRIP, WordKernels};
use super::{Adx, chains, karatsuba, saving, shifts};

/// The registers that hold no argument. The first [`VOLATILE`] need not be saved.
const POOL: [&str; 11] = ["rax", "r8", "r9", "r10", "r11", "rbx", "rbp", "r12", "r13", "r14", "r15"];
const VOLATILE: usize = 5;

/// Rows this narrow wait on each other's carries, so a long strip swaps the roles of its operands.
const NARROW: usize = 5;

/// From this width a row loads each factor with an instruction of its own. Zen 4 then takes 1.25 cycles for a
/// product, not 1.45: the one more operation in a step seems to spread the additions better over its ports.
const LOADS_APART: usize = 5;

/// The registers of a row.
#[derive(Clone)]
struct Row {
    /// Low limb first. The top one is `rax`, which is what `mpn_mul` returns.
    window: Vec<&'static str>,
    /// The limb that leaves the window.
    done: &'static str,
    low: &'static str,
    /// An operand from [`function_with_zero`].
    zero: &'static str,
    /// Whether it is in a loop, and not in straight-line code.
    looping: bool,
}

impl Row {
    /// Takes the first `width + 2` registers of the pool.
    fn new(width: usize, zero: &'static str) -> Self {
        Self {
            window: POOL[..width].iter().rev().copied().collect(),
            done: POOL[width],
            low: POOL[width + 1],
            zero,
            looping: false,
        }
    }

    /// `window = rdx·[y][..width]`, plus `[out]` if `add`; the low limb goes to `[out]`.
    ///
    /// It needs CF clear, which is how every row leaves it.
    fn first(&self, code: &mut Code, width: usize, y: &str, out: &str, add: bool) {
        let Self { window, low, zero, .. } = self;
        emit!(code, "mulx {}, {low}, [{y}]", window[0]);
        if add {
            emit!(code, "adcx {low}, [{out}]");
        }
        emit!(code, "mov [{out}], {low}");
        for j in 1..width {
            emit!(code, "mulx {}, {low}, [{y} + {}]; adcx {}, {low}", window[j], 8 * j, window[j - 1]);
        }
        if width > 1 || add {
            emit!(code, "adcx {}, {zero}", window[width - 1]);
        }
    }

    /// `window += rdx·[y][..width]`, plus `[out]` if `add`; the low limb goes to `[out]`.
    fn next(&self, code: &mut Code, width: usize, y: &str, out: &str, add: bool) {
        emit!(code, "mov {}, {}", self.done, self.window[0]);
        self.sum(code, width, y, out, add, false);
    }

    /// [`Row::next`] for straight-line code, where two registers can trade names at no cost. If the
    /// row `grows`, the window's top limb is new.
    fn next_renamed(&mut self, code: &mut Code, width: usize, y: &str, out: &str, add: bool, grows: bool) {
        std::mem::swap(&mut self.done, &mut self.window[0]);
        self.sum(code, width, y, out, add, grows);
    }

    /// A row, once the window's low limb is in `done`.
    ///
    /// Each high half lands in the register that the step before emptied, so the window moves
    /// without a rotation. The sum is under `2^(64·(width + 1))`: both carries end in the top limb.
    fn sum(&self, code: &mut Code, width: usize, y: &str, out: &str, add: bool, grows: bool) {
        let (Self { window, done, low, zero, looping }, top) = (self, self.window[width - 1]);
        // Clearing the flags also cuts the dependence on the row before.
        emit!(code, "xor {0}, {0}", if grows { top } else { low });
        emit!(code, "mulx {}, {low}, [{y}]", window[0]);
        if add {
            emit!(code, "adox {done}, [{out}]");
        }
        emit!(code, "adcx {done}, {low}; mov [{out}], {done}");
        for j in 1..width {
            let (below, here, factor) = (window[j - 1], window[j], format!("[{y} + {}]", 8 * j));
            emit!(code, "adox {below}, {here}");
            // A loop that loads an addend too runs best with one such load fewer.
            if width >= LOADS_APART && !(*looping && add && j == width - 1) {
                emit!(code, "mov {low}, {factor}; mulx {here}, {low}, {low}");
            } else {
                emit!(code, "mulx {here}, {low}, {factor}");
            }
            emit!(code, "adcx {below}, {low}");
        }
        // A high half is under 2^64 − 1, so with a new top limb, which is zero, OF has ended already.
        if !grows {
            emit!(code, "adox {top}, {zero}");
        }
        emit!(code, "adcx {top}, {zero}");
    }

    fn clear(&self, code: &mut Code) {
        for register in &self.window {
            emit!(code, "xor {register}, {register}");
        }
    }

    fn store(&self, code: &mut Code, out: &str) {
        for (j, register) in self.window.iter().enumerate() {
            emit!(code, "mov [{out} + {}], {register}", 8 * j);
        }
    }

    /// Rows over the limbs from `rsi` up to `end`, of which there is at least one. They go in pairs,
    /// so an odd count enters in the middle, and two trades of names cancel. Rows that `add` run faster without those.
    fn repeat(&self, code: &mut Code, end: &str, add: bool) {
        let (mut row, width) = (Self { looping: true, ..self.clone() }, self.window.len());
        emit!(code, "mov rdx, {end}; sub rdx, rsi; test dl, 8; jz 2f; sub rsi, 8; sub rdi, 8");
        emit!(code, "mov {}, {}; jmp 3f; .p2align 4", self.done, self.window[0]);
        for (label, at) in [(2, 0), (3, 8)] {
            let out = format!("rdi + {at}");
            emit!(code, "{label}:; mov rdx, [rsi + {at}]");
            if add {
                row.next(code, width, "rcx", &out, add);
            } else {
                row.next_renamed(code, width, "rcx", &out, add, false);
            }
        }
        emit!(code, "add rsi, 16; add rdi, 16; cmp rsi, {end}; jne 2b");
    }

    /// `[rdi][..width + rows] = [rsi][..width]·[rcx][..rows]`, plus `[rdi][..rows]` if `add`. CF is clear.
    fn block(mut self, code: &mut Code, rows: usize, add: bool) {
        let width = self.window.len();
        emit!(code, "mov rdx, [rcx]");
        self.first(code, width, "rsi", "rdi", add);
        for i in 1..rows {
            emit!(code, "mov rdx, [rcx + {}]", 8 * i);
            self.next_renamed(code, width, "rsi", &format!("rdi + {}", 8 * i), add, false);
        }
        self.store(code, &format!("rdi + {}", 8 * rows));
    }
}

/// A function that uses the first `registers` of the pool.
fn function(registers: usize, body: impl FnOnce(&mut Code)) -> Code {
    saving(&POOL[VOLATILE..registers.max(VOLATILE)], body)
}

/// [`function`] for a body that starts with CF clear, and is given an operand that is zero.
fn function_with_zero(registers: usize, body: impl FnOnce(&mut Code, &'static str)) -> Code {
    match POOL.get(registers) {
        Some(zero) => function(registers + 1, |code| {
            emit!(code, "xor {zero}, {zero}");
            body(code, zero);
        }),
        None => function(registers, |code| {
            emit!(code, "xor eax, eax; push rax");
            body(code, "[rsp]");
            emit!(code, "pop rcx");
        }),
    }
}

/// `out = x·y[0]`, in one chain through CF.
///
/// The loop covers 16 limbs, and a jump into the first round does the odd pairs.
/// Offsets are negative so that each takes one byte.
fn one_limb_strip(code: &mut Code) {
    // An odd limb goes first. The loop may be entered at either kind of pair, so both get its high half.
    emit!(code, "mov r10, rdx; mov rdx, [rcx]; xor eax, eax; shr r10, 1; jnc 2f");
    emit!(code, "mulx rax, r9, [rsi]; mov [rdi], r9; lea rsi, [rsi + 8]; lea rdi, [rdi + 8]; jz 6f");
    emit!(code, "2:; mov r8, rax; dec r10; mov r11, r10; shr r10, 3; and r11d, 7; shl r11d, 4");
    emit!(code, "lea rsi, [rsi + r11 + 16]; lea rdi, [rdi + r11 + 16]");
    // A tree of branches, since a computed jump would need a landing pad at each pair. Each `test` clears CF.
    emit!(code, "test r11b, 64; jnz 34f");
    for first in [0, 4] {
        emit!(code, "3{first}:; test r11b, 32; jnz 3{}f", first + 2);
        for more in [first, first + 2] {
            let label = if more > first { format!("3{more}:;") } else { String::new() };
            emit!(code, "{label} test r11b, 16; jz 2{more}f; jmp 2{}f", more + 1);
        }
    }
    emit!(code, ".p2align 4; 4:; lea rsi, [rsi + 128]; lea rdi, [rdi + 128]");
    for at in (-128..0).step_by(16) {
        let (next, (below, above)) = (at + 8, if at % 32 == 0 { ("rax", "r8") } else { ("r8", "rax") });
        // The label counts the pairs after this one.
        emit!(code, "2{}:", -at / 16 - 1);
        // Zen 5 runs this order a twelfth faster than the same instructions limb by limb.
        emit!(code, "mulx r11, r9, [rsi + {at}]; mulx {above}, rcx, [rsi + {next}]; adcx r9, {below}; adcx rcx, r11");
        emit!(code, "mov [rdi + {at}], r9; mov [rdi + {next}], rcx");
    }
    emit!(code, "dec r10; jns 4b; adc rax, 0; 6:; mov [rdi], rax");
}

/// `x[..n]²` with every cross product in a register: limb `k` of their sum is `POOL[k − 1]`.
/// Up to 6 limbs would fit, but from 5 Zen 4 runs the rows faster.
fn square_in_registers(n: usize) -> Code {
    let cross = |limb: usize| POOL[limb - 1];
    function(2 * n - 2, |code| {
        // Row i is x[i]·x[..i]. It opens two limbs, which until then hold a high half and a zero.
        for i in 1..n {
            let (next, top) = (cross(2 * i - 1), cross(2 * i));
            emit!(code, "mov rdx, [rsi + {}]", 8 * i);
            if i == 1 {
                emit!(code, "mulx {top}, {next}, [rsi]");
                continue;
            }
            if i > 2 {
                emit!(code, "xor {top}, {top}");
            }
            for j in 0..i - 2 {
                emit!(
                    code,
                    "mulx {next}, rcx, [rsi + {}]; adcx {}, rcx; adox {}, {next}",
                    8 * j,
                    cross(i + j),
                    cross(i + j + 1)
                );
            }
            emit!(code, "mulx {next}, rcx, [rsi + {}]", 8 * (i - 2));
            if i > 2 {
                emit!(code, "adcx {}, rcx; adox {next}, {top}", cross(2 * i - 2));
            } else {
                emit!(code, "add {}, rcx", cross(2 * i - 2));
            }
            emit!(code, "mulx {top}, rcx, [rsi + {}]; adcx {next}, rcx; adc {top}, 0", 8 * (i - 1));
        }
        emit!(code, "xor ecx, ecx");
        for limb in 0..2 * n {
            if limb % 2 == 0 {
                emit!(code, "mov rdx, [rsi + {}]; mulx rdx, rcx, rdx", 4 * limb);
            }
            let square = ["rcx", "rdx"][limb % 2];
            if limb == 2 * n - 1 {
                emit!(code, "mov ecx, 0; adox rdx, rcx; adc rdx, 0");
            } else if limb > 0 {
                emit!(code, "adox {0}, {0}; adcx {square}, {0}", cross(limb));
            }
            emit!(code, "mov [rdi + {}], {square}", 8 * limb);
        }
    })
}

impl WordKernels for Adx {
    const LONGEST_SQUARE: usize = 3 * STRIP;

    fn mul_small(n: usize, m: usize) -> Code {
        if m == 1 {
            return function(3, |code| {
                let high = |i: usize| POOL[(n - 1 - i) % 2];
                emit!(code, "mov rdx, [rcx]; mulx {}, r9, [rsi]; mov [rdi], r9", high(0));
                for i in 1..n {
                    let (below, above, at, add) = (high(i - 1), high(i), 8 * i, if i == 1 { "add" } else { "adcx" });
                    emit!(code, "mulx {above}, r9, [rsi + {at}]; {add} r9, {below}; mov [rdi + {at}], r9");
                }
                if n > 1 {
                    emit!(code, "adc rax, 0");
                }
                emit!(code, "mov [rdi + {}], rax", 8 * n);
            });
        }
        function_with_zero(n + 2, |code, zero| Row::new(n, zero).block(code, m, false))
    }

    fn mul_medium(n: usize, m: usize) -> Option<Code> {
        if m == 1 {
            return Some(Self::mul_small(n, m));
        }
        let first = if n + 2 <= POOL.len() { n } else { n.div_ceil(2) };
        (m == 2 || m == n).then(|| {
            function_with_zero(first + 2, |code, zero| {
                Row::new(first, zero).block(code, m, false);
                if first < n {
                    emit!(code, "lea rsi, [rsi + {0}]; lea rdi, [rdi + {0}]", 8 * first);
                    Row::new(n - first, zero).block(code, m, true);
                }
            })
        })
    }

    fn split(n: usize, square: bool) -> Option<Code> {
        Some(karatsuba::step(n, square))
    }

    fn swap_and_jump() -> Code {
        let mut code = Code::default();
        emit!(code, "xchg rsi, rcx; jmp {{0}}");
        code
    }

    fn sqr_small(n: usize) -> Code {
        if n == 1 {
            return function(2, |code| {
                emit!(code, "mov rdx, [rsi]; mulx rax, r8, rdx; mov [rdi], r8; mov [rdi + 8], rax")
            });
        }
        if n <= 4 {
            return square_in_registers(n);
        }
        let widest = (n - 1).min(STRIP);
        // The last strip leaves the limbs from `kept` on in the window.
        let kept = n + (n - 2) / STRIP * STRIP;
        function_with_zero(widest + 1, |code, zero| {
            // There is no `y`, so `rcx` is free.
            let mut row = Row { low: "rcx", ..Row::new(widest, zero) };
            for strip in (0..n - 1).step_by(STRIP) {
                // Row i is x[i]·x[strip..i], cut to the window, and finishes limb strip + i.
                for i in strip + 1..n {
                    let (y, out) = (format!("rsi + {}", 8 * strip), format!("rdi + {}", 8 * (strip + i)));
                    emit!(code, "mov rdx, [rsi + {}]", 8 * i);
                    if i == strip + 1 {
                        row.first(code, 1, &y, &out, strip > 0);
                        continue;
                    }
                    row.next_renamed(code, (i - strip).min(STRIP), &y, &out, strip > 0, i - strip <= STRIP);
                }
                if n + strip < kept {
                    row.store(code, &format!("rdi + {}", 8 * (n + strip)));
                }
            }
            let (low, high, loaded) = (row.low, row.done, "rdx");
            emit!(code, "xor {low}, {low}");
            for limb in 0..2 * n {
                if limb % 2 == 0 {
                    emit!(code, "mov rdx, [rsi + {}]; mulx {high}, {low}, rdx", 4 * limb);
                }
                let (square, at) = ([low, high][limb % 2], 8 * limb);
                if limb == 2 * n - 1 {
                    emit!(code, "adox {square}, {zero}; adcx {square}, {zero}");
                } else if limb >= kept {
                    emit!(code, "adox {0}, {0}; adcx {square}, {0}", row.window[limb - kept]);
                } else if limb > 0 {
                    emit!(code, "mov {loaded}, [rdi + {at}]; adox {loaded}, {loaded}; adcx {square}, {loaded}");
                }
                emit!(code, "mov [rdi + {at}], {square}");
            }
        })
    }

    fn strip(width: usize, add: bool) -> Code {
        if width == 1 {
            return function(5, one_limb_strip);
        }
        let end = POOL[width + 2];
        let by_rows = function_with_zero(width + 3, |code, zero| {
            let row = Row::new(width, zero);
            emit!(code, "lea {end}, [rsi + 8*rdx]");
            row.clear(code);
            row.repeat(code, end, add);
            row.store(code, "rdi");
        });
        if width > NARROW {
            return by_rows;
        }
        let mut code = Code::default();
        emit!(code, "cmp rdx, {STRIP}; ja {{0}}");
        code.0.extend(by_rows.0);
        code
    }

    /// Rows take the first 1 to 8 limbs, and blocks the rest.
    fn long_strip(width: usize) -> Option<Code> {
        if !(2..=NARROW).contains(&width) {
            return None;
        }
        let (head_end, end) = (POOL[width + 2], POOL[STRIP + 2]);
        Some(function_with_zero(STRIP + 3, |code, zero| {
            let row = Row::new(width, zero);
            emit!(code, "lea {end}, [rsi + 8*rdx]; dec edx; and edx, {}; lea {head_end}, [rsi + 8*rdx + 8]", STRIP - 1);
            row.clear(code);
            row.repeat(code, head_end, false);
            row.store(code, "rdi");
            emit!(code, ".p2align 4; 4:; xor edx, edx");
            Row::new(STRIP, zero).block(code, width, true);
            emit!(code, "add rsi, {0}; add rdi, {0}; cmp rsi, {end}; jne 4b", 8 * STRIP);
        }))
    }

    fn triangle(add: bool) -> Code {
        function_with_zero(STRIP + 3, |code, zero| {
            let (row, end) = (Row::new(STRIP, zero), POOL[STRIP + 2]);
            emit!(code, "lea {end}, [rsi + 8*rdx]; mov rcx, rsi; add rsi, 8; add rdi, 8");
            row.clear(code);
            for width in 1..STRIP {
                emit!(code, "mov rdx, [rsi]");
                row.next(code, width, "rcx", "rdi", add);
                emit!(code, "add rsi, 8; add rdi, 8; cmp rsi, {end}; je 2{width}f");
            }
            row.repeat(code, end, add);
            for width in (1..=STRIP).rev() {
                emit!(code, "2{width}:; mov [rdi + {}], {}", 8 * (width - 1), row.window[width - 1]);
            }
        })
    }

    fn double_and_add_squares() -> Code {
        function(4, |code| {
            // Only `lea` and `jrcxz` can loop without touching either flag. An odd count enters midway.
            emit!(code, "lea rsi, [rsi + 8*rdx]; mov rcx, rdx; neg rcx; test dl, 1; jz 2f");
            emit!(code, "dec rcx; sub rdi, 16; xor eax, eax; jmp 3f; .p2align 4");
            for (label, i) in [(2, 0), (3, 1)] {
                let (low, high) = (16 * i, 16 * i + 8);
                emit!(code, "{label}:; mov rdx, [rsi + 8*rcx + {}]; mulx r8, rax, rdx", 8 * i);
                emit!(code, "mov r9, [rdi + {low}]; adox r9, r9; adcx rax, r9; mov [rdi + {low}], rax");
                emit!(code, "mov r9, [rdi + {high}]; adox r9, r9; adcx r8, r9; mov [rdi + {high}], r8");
            }
            emit!(code, "lea rdi, [rdi + 32]; lea rcx, [rcx + 2]; jrcxz 4f; jmp 2b; 4:");
        })
    }

    fn chain_head(chain: Chain, head: usize) -> Option<Code> {
        Some(chains::head(chain, head))
    }

    fn chain_loop(chain: Chain) -> Option<Code> {
        Some(chains::rounds(chain))
    }

    fn shift(len: usize, left: bool) -> Option<Code> {
        Some(shifts::shift(len, left))
    }
}
