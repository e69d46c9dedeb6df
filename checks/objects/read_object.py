"""`read_object.py LLVM_FOLDER OBJECT` fails unless the assembly kernels in an object file suit their host.

Each must start on a landing pad, make no computed jump, pad its loops with no-ops, and have unwind information.
With `--portable` before the object, it must instead hold no kernel and no `cpuid`.
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# The generated functions are in modules named `assembly`, beside these two in Rust.
KERNEL = re.compile(r"8assembly\d+(?!mul_long|sqr_long)[a-z]\w+$")
LEAST_KERNELS = 100
LANDING_PAD = re.compile(r"endbr64|bti\s+c|hint\s+#(34|0x22)")
COMPUTED_JUMP = re.compile(r"(notrack\s+)?(jmp|call)q?\s+\*|(br|blr)\s")
# What padding of zeros or of traps would read as.
BAD_PADDING = re.compile(r"addb\s+%al, \(%rax\)|int3|udf|\.\.\.|<unknown>")
MOVES_STACK = re.compile(r"push|stp\s.*\[sp")
# The modes of Mach-O's compact unwinding that defer to DWARF, for x86-64 and ARM.
DWARF_MODES = {False: 0x04, True: 0x03}


@dataclass
class Kernel:
    symbol: str
    address: int
    instructions: list[str]

    def has_frame(self) -> bool:
        return any(MOVES_STACK.match(line) for line in self.instructions)


def run(tool: Path, *arguments: str) -> str:
    return subprocess.run([tool, *arguments], check=True, capture_output=True, text=True).stdout


def kernels(listing: str) -> Iterator[Kernel]:
    for address, symbol, body in re.findall(r"^([0-9a-f]+) <(.*)>:\n((?:.+\n)+)", listing, re.MULTILINE):
        if KERNEL.search(symbol) and "func_end" not in symbol:
            lines = [line.split(":", 1)[-1].strip() for line in body.splitlines()]
            yield Kernel(symbol, int(address, 16), lines)


def unwind_relocations(llvm: Path, path: str) -> str:
    return run(llvm / "llvm-readobj", "--relocations", path).partition(".rela.eh_frame {")[2].partition("}")[0]


def without_unwinding(llvm: Path, path: str, file_format: str, found: list[Kernel]) -> list[Kernel]:
    if file_format.startswith("elf"):
        # Each function has a section of its own, which its entry must name.
        named = set(re.findall(r"\.text\.(\S+)", unwind_relocations(llvm, path)))
        return [kernel for kernel in found if kernel.symbol not in named]
    if file_format.startswith("coff"):
        named = set(re.findall(r"(?:StartAddress|Function): (\S+) \(", run(llvm / "llvm-readobj", "--unwind", path)))
        return [kernel for kernel in found if kernel.has_frame() and kernel.symbol not in named]
    entries = re.findall(r"start: +(\w+).*\n.*\n.*encoding: +(\w+)", run(llvm / "llvm-objdump", "--unwind-info", path))
    # The linker gives a function with no compact entry one that defers to DWARF.
    dwarf, frames = DWARF_MODES["arm64" in file_format], run(llvm / "llvm-objdump", "--dwarf=frames", path)
    modes = {int(start, 16): dwarf for start in re.findall(r"FDE .* pc=(\w+)", frames)}
    modes |= {int(start, 16): int(encoding, 16) >> 24 & 15 for start, encoding in entries}
    return [k for k in found if k.address not in modes or k.has_frame() and modes[k.address] != dwarf]


def faults_of(kernel: Kernel) -> Iterator[str]:
    if not LANDING_PAD.fullmatch(kernel.instructions[0]):
        yield f"starts with `{kernel.instructions[0]}`, and not on a landing pad"
    for line in kernel.instructions:
        if COMPUTED_JUMP.match(line):
            yield f"makes a computed jump: `{line}`"
        if BAD_PADDING.match(line):
            yield f"has padding that is no no-op: `{line}`"


def main(llvm: Path, path: str, portable: bool) -> int:
    listing = run(llvm / "llvm-objdump", "--disassemble", "--disassemble-zeroes", "--no-show-raw-insn", path)
    file_format, found = re.findall("file format (.*)", listing)[0], list(kernels(listing))
    if portable:
        faults = [f"{kernel.symbol} is assembly" for kernel in found]
        faults += ["it runs `cpuid`"] if "\tcpuid" in listing else []
    else:
        faults = [f"{kernel.symbol} {fault}" for kernel in found for fault in faults_of(kernel)]
        faults += [f"{k.symbol} has no unwind information" for k in without_unwinding(llvm, path, file_format, found)]
        faults += [f"it has only {len(found)} kernels"] if len(found) < LEAST_KERNELS else []
    print(*faults, f"{path}: {file_format}, {len(found)} kernels, {len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    match sys.argv[1:]:
        case [llvm, path]:
            sys.exit(main(Path(llvm), path, portable=False))
        case [llvm, "--portable", path]:
            sys.exit(main(Path(llvm), path, portable=True))
        case _:
            sys.exit(__doc__)
