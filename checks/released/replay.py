"""`replay.py RECORD...` runs the commands of each record, and fails unless they do what it says.

In a record, a line that starts with `$ ` is a command for bash, every step of which must succeed. Each line after it is
a phrase that its output must contain as whole words. More output is no fault, so additions to the product pass.
`#` starts a comment. The commands of one record share a scratch folder.
"""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path


def commands(record: str) -> list[tuple[str, list[str]]]:
    """Each command, with the phrases that it must print."""
    found: list[tuple[str, list[str]]] = []
    for line in record.splitlines():
        if line.startswith("$ "):
            found.append((line[2:], []))
        elif line and not line.startswith("#"):
            found[-1][1].append(line)
    return found


def faults(record: str) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        for command, phrases in commands(record):
            run = subprocess.run(
                ["bash", "-euo", "pipefail", "-c", command],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                check=False,
            )
            missing = [phrase for phrase in phrases if not re.search(rf"(?<!\w){re.escape(phrase)}(?!\w)", run.stdout)]
            if run.returncode != 0 or missing:
                cause = f"exited with {run.returncode}" if run.returncode != 0 else f"did not print {missing}"
                yield f"$ {command}\n{run.stdout[-3000:]}error: this released use {cause}"


def main() -> int:
    status = 0
    for path in map(Path, sys.argv[1:]):
        record = path.read_text(encoding="utf-8")
        found = list(faults(record))
        print(*found, f"{path}: {len(found)} of {len(commands(record))} released uses are broken", sep="\n")
        status |= bool(found)
    return status


if __name__ == "__main__":
    sys.exit(main())
