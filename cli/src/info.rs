//! `info`: what will run, and on what.

use crate::machine::{Machine, available_backends};
use crate::{cpu, operand, output};
use anyhow::Result;
use nikhilam::{Threshold, Thresholds};

pub fn run(machine: &Machine) -> Result<()> {
    let backend = machine.multiplier.backend();
    let file = machine.profile_path.as_ref().map_or("built in".into(), |path| path.display().to_string());
    let origin = match machine.profile.cpu() {
        _ if machine.profile.is_estimate() => ", an estimate: run `nikhilam tune`".into(),
        Some(cpu) => format!(", measured on {cpu}"),
        None => String::new(),
    };
    let facts = [
        ("version", env!("CARGO_PKG_VERSION").into()),
        ("cpu", cpu::name()),
        ("back end", format!("{backend}{}", if backend.uses_adx() { ", with ADX" } else { "" })),
        ("available", available_backends()),
        ("threads", machine.threads.to_string()),
        ("limit", format!("operands up to 2^{}", operand::MAX_BITS)),
        ("profile", format!("{file}{origin}")),
    ];
    let mut text = facts.map(|(name, value)| format!("{:<11}{value}\n", format!("{name}:"))).concat();
    text += "\nthresholds, in limbs:\n";
    for &key in Threshold::ALL {
        text += &format!("  {:<20}{:>7}\n", key.name(), limbs_or_never(machine.multiplier.thresholds().get(key)));
    }
    output::print(text)
}

pub fn limbs_or_never(limbs: usize) -> String {
    if limbs == Thresholds::NEVER { "never".into() } else { limbs.to_string() }
}
