//! Reads BoringSSL's known-answer files: stanzas of `Key = hex`, with blank lines between them.

use rug::Integer;
use std::collections::HashMap;
use std::path::Path;

/// The stanzas of `file`, in the folder that `NIKHILAM_VECTORS` names. There is at least one.
pub fn stanzas(file: &str) -> Vec<HashMap<String, Integer>> {
    let path = Path::new(&std::env::var_os("NIKHILAM_VECTORS").expect("NIKHILAM_VECTORS names a folder")).join(file);
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let entry = |line: &&str| {
        let (key, value) = line.split_once('=').unwrap_or_else(|| panic!("no `=` in `{line}`"));
        (key.trim().to_owned(), Integer::from_str_radix(value.trim(), 16).expect("the value is hex"))
    };
    let lines: Vec<_> = text.lines().map(str::trim).filter(|line| !line.starts_with('#')).collect();
    let stanzas = lines.split(|line| line.is_empty()).filter(|stanza| !stanza.is_empty());
    let stanzas: Vec<_> = stanzas.map(|stanza| stanza.iter().map(entry).collect()).collect();
    assert!(!stanzas.is_empty(), "{} has no vectors", path.display());
    stanzas
}
