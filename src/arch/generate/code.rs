//! Lines of assembly, and the naked functions that hold them.

use super::frames::Host;

/// The lines of one function.
#[derive(Default)]
pub struct Code(pub Vec<String>);

/// Appends instructions, separated by `;`, to a [`Code`].
macro_rules! emit {
    ($code:expr, $($format:tt)*) => {
        $code.0.extend(format!($($format)*).split(';').map(|line| line.trim().to_owned()))
    };
}
pub(super) use emit;

/// The instructions for each item, one after the other. Each must end in `;`.
pub fn each<T>(items: impl IntoIterator<Item = T>, code: impl FnMut(T) -> String) -> String {
    items.into_iter().map(code).collect()
}

/// Rust source under construction.
pub struct Source {
    host: Host,
    pub text: String,
}

impl Source {
    pub fn new(host: Host) -> Self {
        Self { host, text: String::new() }
    }

    /// Adds a function with these parameter types, and returns its name.
    /// Its code names the functions in `callees` as `{0}`, `{1}` and so on.
    pub fn define(&mut self, name: String, parameters: &[&str], code: Code, callees: &[String]) -> String {
        let (abi, lines) = (self.host.abi(), self.host.function(&code.0));
        let parameters = each(parameters, |parameter| format!("_: {parameter}, "));
        let callees = each(callees, |callee| format!("sym {callee}, "));
        let this = if lines.contains("{this}") { format!("this = sym {name}") } else { String::new() };
        self.text += &format!(
            "#[unsafe(naked)]\nunsafe extern {abi:?} fn {name}({parameters}) -> u64 {{\n\
             core::arch::naked_asm!(\"{lines}\", {callees}{this})\n}}\n"
        );
        name
    }
}
