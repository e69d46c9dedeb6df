"""Where the preload library is, and where it can run."""

import sys
from pathlib import Path


class AccelerationError(RuntimeError):
    """Acceleration cannot take effect. The message says why, and what to do."""


def check_platform() -> None:
    platform, bits = sys.platform, sys.maxsize.bit_length() + 1
    if (platform, bits) != ("linux", 64):
        raise AccelerationError(
            f"nikhilam needs 64-bit Linux, and this is {bits}-bit {platform}: use a Linux container or WSL, "
            "or catch nikhilam.AccelerationError and go on with plain GMP"
        )


def library_path() -> Path:
    check_platform()
    path = Path(__file__).resolve().parent / "nikhilam_gmp" / "libnikhilam_gmp.so"
    if not path.is_file():
        raise AccelerationError(
            f"{path} is missing: install the package with pip, and do not import it from its source folder"
        )
    return path
