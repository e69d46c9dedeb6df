//! Output. Bare WebAssembly has none of its own, so `run.mjs` lends it a function.

#[cfg(not(target_family = "wasm"))]
pub fn print(line: &str) {
    println!("{line}");
}

#[cfg(target_family = "wasm")]
pub fn print(line: &str) {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        fn print_line(text: *const u8, len: usize);
    }
    // SAFETY: the host reads those bytes.
    unsafe { print_line(line.as_ptr(), line.len()) }
}

pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| print(&panic.to_string())));
}
