"""Tests the installed package against the real gmpy2, mpmath and python-flint, each time in a new process."""

import importlib.util
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ACCELERATE = "import nikhilam; nikhilam.accelerate()\n"
PRELOADED = [sys.executable, "-m", "nikhilam"]

JOBS = {
    "gmpy2": """
import gmpy2
a, b = gmpy2.mpz(3) ** 200000, gmpy2.mpz(7) ** 50000
results = [a * b, a // b, -a % b, gmpy2.isqrt(a), gmpy2.mpz(str(a)), gmpy2.powmod(a, 65537, b), gmpy2.gcd(a - 1, b - 1)]
results += [gmpy2.fac(30000), gmpy2.fib(300000), gmpy2.const_pi(100000)]
""",
    "mpmath": """
import mpmath
assert mpmath.libmp.BACKEND == "gmpy"
mpmath.mp.dps = 20000
results = [+mpmath.pi, mpmath.sqrt(2), mpmath.exp(1) / 3, mpmath.log(3)]
""",
    "flint": """
import flint
a, b = flint.fmpz(3) ** 200000, flint.fmpz(7) ** 50000
flint.ctx.dps = 20000
results = [a * b, a // b, a.isqrt(), flint.fmpz(str(a)), flint.fmpq(a + 1, b + 1), flint.arb.pi()]
results += [flint.fmpz_poly([a, 1, b]) ** 3]
""",
}
DIGEST = "import hashlib; print(hashlib.sha256(str([str(x) for x in results]).encode()).hexdigest())"


def run(*command, **settings):
    with tempfile.TemporaryDirectory() as outside:
        return subprocess.run(
            command, cwd=outside, env=os.environ | settings, capture_output=True, text=True, check=False
        )


def python(code, prefix=(), **settings):
    return run(*prefix, sys.executable, "-c", code, **settings)


class Case(unittest.TestCase):
    def output(self, done):
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout.strip()

    def assert_same_and_taken(self, job, before, prefix=()):
        want = self.output(python(job + DIGEST))
        self.assertEqual(self.output(python(before + job + DIGEST, prefix)), want)
        counted = python(before + job + DIGEST, prefix, NIKHILAM_GMP_STATS="1", NIKHILAM_BACKEND="")
        self.assertEqual(self.output(counted), want)
        self.assertGreater(int(re.search(r"took (\d+) calls", counted.stderr)[1]), 0)


class Accelerate(Case):
    def assert_refused(self, before, *words):
        done = python(before + ACCELERATE)
        self.assertEqual(done.returncode, 1)
        for word in ("AccelerationError", *words):
            self.assertIn(word, done.stderr.splitlines()[-1])
        report = self.output(python(before + "import nikhilam; s = nikhilam.status(); print(s.accelerated, s.reason)"))
        self.assertTrue(report.startswith("False") and words[0] in report, report)

    def test_each_library_keeps_its_results(self):
        for name, job in JOBS.items():
            with self.subTest(name):
                self.assert_same_and_taken(job, ACCELERATE)

    def test_two_gmps_in_one_process(self):
        self.assert_same_and_taken(
            JOBS["flint"] + "first = results\n" + JOBS["gmpy2"] + "results += first\n", ACCELERATE
        )

    def test_status_before_and_after(self):
        show = "s = nikhilam.status(); print(s.accelerated, s.backend, s.reason is None)\n"
        code = "import nikhilam\n" + show + ACCELERATE + "import gmpy2\n" + ACCELERATE + show
        self.assertEqual(self.output(python(code, NIKHILAM_BACKEND="scalar")), "False scalar False\nTrue scalar True")

    def test_status_alone_accelerates_nothing(self):
        done = python("import nikhilam; nikhilam.status()\n" + JOBS["gmpy2"], NIKHILAM_GMP_STATS="1")
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_too_late(self):
        for module, named in [("gmpy2", "gmpy2"), ("mpmath", "gmpy2"), ("flint", "flint")]:
            with self.subTest(module):
                self.assert_refused(f"import {module}\n", "too late", named, "python -m nikhilam")

    def test_another_platform(self):
        self.assert_refused(
            "import ctypes, dataclasses, pathlib, sys; sys.platform = 'darwin'\n", "64-bit Linux", "darwin"
        )

    def test_a_global_gmp(self):
        self.assert_refused("import ctypes; ctypes.CDLL('libgmp.so.10', ctypes.RTLD_GLOBAL)\n", "global scope")

    def test_deep_binding(self):
        self.assert_refused("import os, sys; sys.setdlopenflags(os.RTLD_NOW | os.RTLD_DEEPBIND)\n", "RTLD_DEEPBIND")


class Command(Case):
    def test_each_library_keeps_its_results(self):
        for name, job in JOBS.items():
            with self.subTest(name):
                self.assert_same_and_taken(job, "", PRELOADED)

    def test_it_is_never_too_late_under_the_preload(self):
        code = "import gmpy2, nikhilam; print(nikhilam.accelerate().accelerated)"
        self.assertEqual(self.output(python(code, PRELOADED)), "True")

    def test_exit_statuses(self):
        for command, status in [
            (["sh", "-c", "exit 42"], 42),
            (["sh", "-c", "kill -PIPE $$"], -signal.SIGPIPE),
            (["no-such-command"], 127),
            (["/"], 126),
            ([], 2),
            (["--help"], 0),
        ]:
            with self.subTest(command):
                self.assertEqual(run(*PRELOADED, *command).returncode, status)

    def test_arguments_and_other_preloads_are_kept(self):
        done = run(*PRELOADED, "sh", "-c", 'echo "$1 $LD_PRELOAD"', "sh", "-h  x", LD_PRELOAD="libm.so.6")
        self.assertRegex(self.output(done), r"^-h  x .*libnikhilam_gmp\.so:libm\.so\.6$")

    def test_awkward_folders(self):
        package = Path(importlib.util.find_spec("nikhilam").origin).parent
        check = "import nikhilam; print(nikhilam.status().accelerated)"
        for name, want in [("a b", (0, "True\n")), ("a:b", (125, ""))]:
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                shutil.copytree(package, Path(folder, name, "nikhilam"))
                command = [*PRELOADED, sys.executable, "-c", check]
                done = subprocess.run(command, cwd=Path(folder, name), capture_output=True, text=True, check=False)
                self.assertEqual((done.returncode, done.stdout), want, done.stderr)
