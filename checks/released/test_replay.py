import subprocess
import sys
import tempfile
import unittest
from pathlib import Path


def replay(record):
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(record)
        file.flush()
        command = [sys.executable, Path(__file__).with_name("replay.py"), file.name]
        return subprocess.run(command, capture_output=True, text=True, check=False)


class Replay(unittest.TestCase):
    def assert_broken(self, record, cause):
        run = replay(record)
        self.assertEqual(run.returncode, 1)
        self.assertIn(cause, run.stdout)

    def test_more_output_passes(self):
        run = replay("# A comment.\n$ echo 9120 new >out\n\n$ cat out >&2\n9120\n")
        self.assertEqual(run.returncode, 0)
        self.assertIn("0 of 2", run.stdout)

    def test_changed_output_fails(self):
        self.assert_broken("$ echo 91200\n9120\n", "did not print ['9120']")

    def test_a_failure_in_any_step_fails(self):
        for command in ["false; true", "false | true", "for n in 1 2; do test $n = 2; done"]:
            self.assert_broken(f"$ {command}\n$ true\n", "exited with 1")
