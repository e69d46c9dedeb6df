import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CRATE = {
    "lib.rs": "mod high; mod low; pub use high::Top; pub use high::*; pub use low::Base; fn at_root() {}",
    "high/mod.rs": "mod a; mod b; mod c; pub use a::{A, Top}; pub use b::B as Renamed; pub struct Globbed;",
    "high/a.rs": "use super::b::B; use crate::Base; pub struct A; pub struct Top;",
    "high/b.rs": "use super::c::C; pub struct B;",
    "high/c.rs": "use crate::low; pub struct C;",
    "low.rs": "mod inner; pub struct Base;",
    "low/inner.rs": "use super::Base;",
}


def check(additions, layers="crate\nhigh\nlow"):
    with tempfile.TemporaryDirectory() as folder:
        for name in {*CRATE, *additions}:
            file = Path(folder, name)
            file.parent.mkdir(exist_ok=True)
            file.write_text(f"{CRATE.get(name, '')}\n{additions.get(name, '')}")
        Path(folder, "layers").write_text(layers)
        command = [sys.executable, Path(__file__).resolve().with_name("check.py"), "lib.rs", "layers"]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


class Layers(unittest.TestCase):
    def assert_fault(self, run, words):
        self.assertEqual(run.returncode, 1, run.stdout)
        self.assertIn(words, run.stdout, run.stderr)

    def test_what_is_no_import_passes(self):
        for code in [
            "",
            "// use crate::high;\n/* crate::high::A */ /// [`crate::high`]",
            'const S: [&str; 2] = ["\\" crate::high::A", r#"" crate::high::A"#];',
            "#[cfg(test)] mod tests { use crate::high::A; fn f() {} }",
            "#[cfg(all(test, unix))] use crate::high::{A, Top};",
            "use other::high::A; use ::high::Top; use other::*; pub(crate) fn f(high: u8) { x.at_root() }",
        ]:
            run = check({"low.rs": code})
            self.assertEqual((run.returncode, run.stdout), (0, "lib.rs: 7 modules, 0 faults\n"), code + run.stderr)

    def test_an_import_upward_fails_however_it_is_written(self):
        for code in [
            "use crate::high;",
            "use crate::high::*;",
            "use super::super::high::A;",
            "use crate::{low::Base, high::{self as h}};",
            "use crate::Top;",
            "use crate::Globbed;",
            "use crate::at_root;",
            "fn f<'a>(_: &'a u8) { let _ = ('\"', crate::high::A, '\"'); }",
            "macro_rules! m { () => { $crate::high::A }; }",
            "#[cfg(test)] mod tests {} use crate::high::A;",
            "#[cfg(not(test))] use crate::high::A;",
        ]:
            with self.subTest(code):
                self.assert_fault(check({"low/inner.rs": code}), "of a higher layer, at low/inner.rs:2")

    def test_siblings_that_import_each_other_fail_however_it_is_written(self):
        for code in [
            "use super::a::A;",
            "use super::A;",
            "use crate::Top;",
            "use super::*; fn f(_: A) {}",
            "use crate::high; fn f(_: high::a::A) {}",
            "mod deep { use super::super::a; }",
        ]:
            with self.subTest(code):
                self.assert_fault(check({"high/b.rs": code}), "high::a, high::b import each other")
        self.assert_fault(check({"high/c.rs": "use super::Renamed;"}), "high::b, high::c import each other")

    def test_a_longer_circle_fails(self):
        self.assert_fault(check({"high/c.rs": "use super::A;"}), "high::a, high::b, high::c import each other")

    def test_one_layer_allows_one_direction(self):
        self.assertEqual(check({}, "crate\nlow high").returncode, 0)
        self.assert_fault(check({"low.rs": "use crate::Top;"}, "crate\nlow high"), "high, low import each other")

    def test_a_module_at_a_given_path_is_read(self):
        additions = {"low.rs": 'cfg_if! { #[path = "other.rs"] mod moved; }', "other.rs": "use crate::Top;"}
        self.assert_fault(check(additions), "low::moved imports high")
        additions["low.rs"] = '#[path = "."] mod outer { mod other; }'
        self.assert_fault(check(additions), "low::outer::other imports high")

    def test_a_module_must_be_given_a_layer(self):
        self.assert_fault(check({"lib.rs": "mod new {}"}), "the list of layers lacks new")
