"""Runs gmpy2, mpmath and python-flint on faster big-integer arithmetic.

    import nikhilam; nikhilam.accelerate()
    import gmpy2

`python -m nikhilam COMMAND ...` does the same for any program that links GMP.
"""

from __future__ import annotations

import ctypes
import os
import sys
from dataclasses import dataclass

from ._library import AccelerationError, check_platform, library_path

__all__ = ["AccelerationError", "Status", "accelerate", "status"]

# A module's calls are bound to its GMP when it is imported.
_GMP_MODULES = ("gmpy2", "flint", "cypari", "cypari2")
_OR_PRELOAD = "run the program as `python -m nikhilam python ...`"


@dataclass(frozen=True)
class Status:
    """What `status` found."""

    accelerated: bool
    """Whether the GMP calls of gmpy2 and flint come to this library."""
    backend: str | None
    """The kernels that this CPU gets: avx512, avx2, neon or scalar. None where the library cannot run."""
    reason: str | None
    """If they do not, why, and what to do."""


def accelerate() -> Status:
    """Puts gmpy2, mpmath and flint on this library. Call it before any of them is imported; a second call is harmless.

    Raises `AccelerationError` if it is too late, or cannot work here.
    """
    if _ours_in_global_scope() is None:
        obstacle = _obstacle()
        if obstacle:
            raise AccelerationError(obstacle)
        _load(os.RTLD_GLOBAL)
    found = status()
    if not found.accelerated:
        raise AccelerationError(found.reason)
    return found


def status() -> Status:
    """Tells the back end, and whether acceleration is in effect. It changes nothing."""
    try:
        in_scope = _ours_in_global_scope()
        library = in_scope or _load(os.RTLD_LOCAL)
    except AccelerationError as error:
        return Status(accelerated=False, backend=None, reason=str(error))
    library.nikhilam_gmp_backend.restype = ctypes.c_char_p
    reason = (
        _deep_binding() if in_scope else _obstacle() or "call nikhilam.accelerate() before importing gmpy2 or flint"
    )
    return Status(accelerated=reason is None, backend=library.nikhilam_gmp_backend().decode(), reason=reason)


def _load(scope: int) -> ctypes.CDLL:
    try:
        return ctypes.CDLL(str(library_path()), scope)
    except OSError as error:
        raise AccelerationError(f"the library does not load ({error}): reinstall nikhilam on this machine") from error


def _ours_in_global_scope() -> ctypes.CDLL | None:
    """The global scope, if a copy of the library is in it. That may be one from LD_PRELOAD, and not this package's."""
    check_platform()
    scope = ctypes.CDLL(None)
    return scope if hasattr(scope, "nikhilam_gmp_backend") else None


def _obstacle() -> str | None:
    """Why loading the library now would do nothing, if it would."""
    imported = [name for name in _GMP_MODULES if sys.modules.get(name)]
    if imported:
        return (
            f"too late: {' and '.join(imported)} had been imported, perhaps by mpmath or sympy. "
            f"Call nikhilam.accelerate() before those imports, in a new process, or {_OR_PRELOAD}"
        )
    if hasattr(ctypes.CDLL(None), "__gmpz_mul"):
        return f"a GMP is already in this process's global scope, and has first claim on every call: {_OR_PRELOAD}"
    return _deep_binding()


def _deep_binding() -> str | None:
    if sys.getdlopenflags() & getattr(os, "RTLD_DEEPBIND", 0):
        return "modules are being loaded with RTLD_DEEPBIND, which skips this library: see sys.setdlopenflags"
    return None
