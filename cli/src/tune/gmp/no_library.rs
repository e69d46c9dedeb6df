//! Where the preload does not run, no library is found.

use std::ffi::{CStr, OsStr};

#[derive(Clone, Copy)]
pub struct Library;

impl Library {
    pub fn open(_: &OsStr) -> Option<Self> {
        None
    }

    pub unsafe fn symbol<T>(&self, _: &CStr) -> Option<T> {
        None
    }

    pub unsafe fn redirect(&self, _: usize, _: usize) -> bool {
        false
    }
}
