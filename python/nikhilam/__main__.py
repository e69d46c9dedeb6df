"""usage: python -m nikhilam COMMAND [ARGUMENT ...]

Runs COMMAND with its calls to GMP taken by nikhilam, and exits as it does.

    python -m nikhilam python job.py
    python -m nikhilam gp
"""

from __future__ import annotations

import os
import signal
import sys

from ._library import AccelerationError, library_path

# The exit statuses of env(1).
CANNOT_PRELOAD, CANNOT_RUN, NOT_FOUND = 125, 126, 127


def preloaded_environment() -> dict[str, str]:
    path, environment = library_path(), dict(os.environ)

    def prepend(variable: str, entry: str) -> None:
        environment[variable] = ":".join(filter(None, [entry, environment.get(variable)]))

    # The loader splits LD_PRELOAD at spaces and colons, but its search path only at colons and semicolons.
    if not {" ", ":"} & set(str(path)):
        prepend("LD_PRELOAD", str(path))
    elif not {":", ";"} & set(str(path)):
        prepend("LD_PRELOAD", path.name)
        prepend("LD_LIBRARY_PATH", str(path.parent))
    else:
        raise AccelerationError(f"the loader cannot preload {path}: install nikhilam under a path with no `:` or `;`")
    return environment


def main(arguments: list[str]) -> int:
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__, end="")
        return 0
    command = arguments[1:] if arguments[:1] == ["--"] else arguments
    if not command or not command[0]:
        print(__doc__, end="", file=sys.stderr)
        return 2
    try:
        environment = preloaded_environment()
        # Python ignores these, and the command would inherit that.
        for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
            signal.signal(ignored, signal.SIG_DFL)
        os.execvpe(command[0], command, environment)
    except AccelerationError as error:
        print(f"nikhilam: {error}", file=sys.stderr)
        return CANNOT_PRELOAD
    except OSError as error:
        print(f"nikhilam: cannot run {command[0]}: {error.strerror}", file=sys.stderr)
        return NOT_FOUND if isinstance(error, FileNotFoundError) else CANNOT_RUN


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
