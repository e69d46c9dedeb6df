//! The name of this CPU. It uses nothing else of the program, so that the peer benchmark can include it.

use std::process::Command;
use std::{env, fs};

/// What the operating system calls the CPU, or failing that its architecture.
pub fn name() -> String {
    linux().or_else(macos).or_else(|| env::var("PROCESSOR_IDENTIFIER").ok()).unwrap_or_else(|| env::consts::ARCH.into())
}

fn linux() -> Option<String> {
    let text = fs::read_to_string("/proc/cpuinfo").ok()?;
    let field = |name: &str| {
        let mut fields = text.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
    };
    // Virtual machines give one name to several generations, and Arm gives only numbers.
    Some(match (field("model name"), field("cpu family"), field("model")) {
        (Some(name), Some(family), Some(model)) => format!("{name} (family {family}, model {model})"),
        (Some(name), ..) => name.into(),
        _ => format!("{} (implementer {}, part {})", env::consts::ARCH, field("CPU implementer")?, field("CPU part")?),
    })
}

fn macos() -> Option<String> {
    let query = || Command::new("/usr/sbin/sysctl").args(["-n", "machdep.cpu.brand_string"]).output().ok();
    let answer = cfg!(target_os = "macos").then(query)?.filter(|answer| answer.status.success())?;
    Some(String::from_utf8_lossy(&answer.stdout).trim().into())
}
