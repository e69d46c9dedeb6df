//! C libraries loaded at run time, so that building this package needs none of them.

/// Declares a struct of C functions, and its `load`.
macro_rules! library {
    ($name:ident, $prefix:literal, $($function:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        #[allow(non_snake_case, reason = "the library's names")]
        pub struct $name {
            $($function: unsafe extern "C" fn($($argument),*) $(-> $result)?,)*
            _library: libloading::Library,
        }

        impl $name {
            pub fn load(path: &str) -> anyhow::Result<Self> {
                use anyhow::Context;
                // SAFETY: the signatures are those of the library's header, and it outlives them.
                unsafe {
                    let library = libloading::Library::new(path).with_context(|| format!("cannot load {path}"))?;
                    Ok(Self {
                        $($function: *library.get(concat!($prefix, stringify!($function)))?,)*
                        _library: library,
                    })
                }
            }
        }
    };
}
pub(crate) use library;
