//! Lines of assembly, and the naked functions that hold them.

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
    abi: &'static str,
    pub text: String,
}

impl Source {
    pub fn new(abi: &'static str) -> Self {
        Self { abi, text: String::new() }
    }

    /// Adds a function with these parameter types, which starts on a cache line, and returns its name.
    /// Its code names the functions in `callees` as `{0}`, `{1}` and so on.
    pub fn define(&mut self, name: String, parameters: &[&str], code: Code, callees: &[String]) -> String {
        let (abi, lines) = (self.abi, code.0.join("\n"));
        let parameters = each(parameters, |parameter| format!("_: {parameter}, "));
        let callees = each(callees, |callee| format!("sym {callee}, "));
        self.text += &format!(
            "#[unsafe(naked)]\nunsafe extern {abi:?} fn {name}({parameters}) -> u64 {{\n\
             core::arch::naked_asm!(\".p2align 6\n{lines}\", {callees})\n}}\n"
        );
        name
    }
}
