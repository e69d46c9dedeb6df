use super::{Shell, assert_failure, success};
use nikhilam::Backend;

#[test]
fn the_back_end_comes_from_the_option_or_else_the_environment() {
    let shell = Shell::new();
    let with_variable = |name, arguments| shell.command(arguments).env("NIKHILAM_BACKEND", name).output().unwrap();
    let fastest = format!("back end:  {}", Backend::available().last().unwrap());
    assert!(shell.stdout("info").contains(&fastest));
    assert!(success(with_variable("", "info")).contains(&fastest));
    assert!(success(with_variable("scalar", "info")).contains("back end:  scalar"));
    assert!(success(with_variable("mmx", "--backend scalar info")).contains("back end:  scalar"));

    let foreign = if cfg!(target_arch = "aarch64") { "avx2" } else { "neon" };
    assert_failure(with_variable("mmx", "mul 1 2"), &["NIKHILAM_BACKEND", "unknown back end `mmx`"]);
    assert_failure(with_variable(foreign, "mul 1 2"), &["NIKHILAM_BACKEND", "cannot run", "available here: scalar"]);
    shell.assert_fails(&format!("sqr 2 --backend {foreign}"), &["--backend", "cannot run"]);
}

#[test]
fn bad_options_are_named() {
    let shell = Shell::new();
    shell.assert_fails("mul 1", &["<B>"]);
    shell.assert_fails("mul 1 2 3", &["'3'"]);
    shell.assert_fails("mul --hexx 1 2", &["--hexx", "no such option"]);
    shell.assert_fails("mul 1 2 --algorithm fast", &["fast", "karatsuba"]);
    shell.assert_fails("mul 1 2 --threads 0", &["--threads"]);
    shell.assert_fails("mul 1 2 --input-radix 7", &["--input-radix"]);
    shell.assert_fails("mul 1 2 --separator 0", &["another meaning"]);
}

#[test]
fn every_command_has_examples_and_completions() {
    let shell = Shell::new();
    let help = shell.stdout("--help");
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1).map_while(|line| line.get(2..));
    let commands: Vec<_> = listed.filter_map(|line| line.split(' ').next()).filter(|&name| name != "help").collect();
    assert!(help.contains("Examples:") && commands.contains(&"tune"), "{help}");
    for command in &commands {
        assert!(shell.stdout(&format!("{command} --help")).contains("Examples:"), "{command}");
    }
    for name in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = shell.stdout(&format!("completions {name}"));
        assert!(commands.iter().all(|command| script.contains(command)) && script.contains("input-radix"), "{name}");
    }
}
