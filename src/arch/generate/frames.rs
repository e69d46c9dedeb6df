//! Makes a kernel's body into a function that its host can enter and unwind.
//!
//! A kernel moves the stack pointer only in a *prologue* before its work and an *epilogue* just before its `ret`, as
//! Windows demands. So its unwind information can be read off its instructions.

/// How the target describes stack frames.
#[derive(Clone, Copy, PartialEq)]
pub enum Unwinding {
    /// Call frame information, for ELF and Mach-O.
    Dwarf,
    /// Windows' structured exception handling.
    Seh,
    /// With no operating system, a linker script may have no place for either.
    Absent,
}

#[derive(Clone, Copy)]
pub struct Host {
    pub is_arm: bool,
    pub unwinding: Unwinding,
}

/// What one instruction does to the stack.
struct Move<'a> {
    /// Negative in the epilogue.
    bytes: i64,
    /// The caller's registers that it saves or restores, from the lowest address up.
    registers: Vec<&'a str>,
}

impl<'a> Move<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let words: Vec<_> = line.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let kept = |register: &'a str| {
            Vec::from_iter(matches!(register, "rbx" | "rbp" | "r12" | "r13" | "r14" | "r15").then_some(register))
        };
        let count = |bytes: &str| bytes.parse::<i64>().expect("a frame has a fixed size");
        let (bytes, registers) = match words[..] {
            ["push", operand] => (8, kept(operand)),
            ["pop", register] => (-8, kept(register)),
            ["sub", "rsp", bytes] => (count(bytes), vec![]),
            ["add", "rsp", bytes] => (-count(bytes), vec![]),
            ["stp", low, high, "[sp", "#-16]!"] => (16, vec![low, high]),
            ["ldp", low, high, "[sp]", "#16"] => (-16, vec![low, high]),
            _ => return None,
        };
        Some(Self { bytes, registers })
    }
}

impl Host {
    pub fn abi(self) -> &'static str {
        if self.is_arm { "C" } else { "sysv64" }
    }

    /// The whole function. It may name its own symbol as `{this}`.
    pub fn function(self, body: &[String]) -> String {
        // A call through a table must land on this, where branch targets are enforced. Elsewhere it does nothing.
        let pad = if self.is_arm { "hint #34" } else { "endbr64" };
        let lines: Vec<&str> = [pad].into_iter().chain(body.iter().map(String::as_str)).collect();
        let moves = |sign: i64| move |line: &&str| Move::of(line).is_some_and(|change| change.bytes.signum() == sign);
        let frame = lines.iter().rposition(moves(1)).zip(lines.iter().position(moves(-1)));
        if let Some((last_push, first_pop)) = frame {
            let after: Vec<_> = lines[first_pop..].iter().skip_while(|line| moves(-1)(line)).collect();
            assert!(last_push < first_pop && after == [&"ret"], "a kernel has one prologue and one epilogue");
        }
        let text = match (self.unwinding, frame) {
            (Unwinding::Dwarf, _) => self.dwarf(&lines),
            (Unwinding::Seh, Some((last_push, first_pop))) => self.seh(&lines, last_push, first_pop),
            // Windows wants no record of a function without a frame.
            _ => lines.join("\n"),
        };
        // This puts a function's own section on a cache line, or the next function of a shared section. At the start, its
        // padding would come between the symbol and the landing pad.
        text + "\n.p2align 6"
    }

    fn dwarf(self, lines: &[&str]) -> String {
        // Offsets count from the caller's stack pointer, which on x86-64 is above the return address.
        let (mut text, mut depth) = (String::from(".cfi_startproc\n"), if self.is_arm { 0 } else { 8 });
        for line in lines {
            text += &format!("{line}\n");
            let Some(Move { bytes, registers }) = Move::of(line) else { continue };
            depth += bytes;
            text += &format!(".cfi_adjust_cfa_offset {bytes}\n");
            for (register, at) in registers.iter().zip((-depth..).step_by(8)) {
                text += &if bytes > 0 {
                    format!(".cfi_offset {register}, {at}\n")
                } else {
                    format!(".cfi_restore {register}\n")
                };
            }
        }
        text + ".cfi_endproc"
    }

    /// On x86-64 the unwinder reads the epilogue's instructions. On ARM each instruction of both ends has a code.
    fn seh(self, lines: &[&str], last_push: usize, first_pop: usize) -> String {
        let mut text = String::from(".seh_proc {this}\n");
        for (i, &line) in lines.iter().enumerate() {
            match self.is_arm {
                true if i == first_pop => text += ".seh_startepilogue\n",
                true if line == "ret" => text += ".seh_endepilogue\n",
                // The assembler must know the function's length before it has laid out any padding.
                true if line.starts_with(".p2align") => continue,
                _ => {}
            }
            text += &format!("{line}\n");
            text += &match (Move::of(line), self.is_arm) {
                (Some(change), true) => format!(".seh_save_regp_x {}, 16\n", change.registers[0]),
                (None, true) if i < last_push => ".seh_nop\n".into(),
                (Some(Move { bytes: bytes @ 1.., registers }), false) => match registers[..] {
                    [register] => format!(".seh_pushreg {register}\n"),
                    _ => format!(".seh_stackalloc {bytes}\n"),
                },
                _ => String::new(),
            };
            if i == last_push {
                text += ".seh_endprologue\n";
            }
        }
        text + ".seh_endproc"
    }
}
