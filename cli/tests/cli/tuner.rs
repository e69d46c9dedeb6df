use super::Shell;
use nikhilam::{Backend, Profile, Threshold, Thresholds};
use serde_json::Value;
use std::{thread, time::Duration};

#[test]
fn a_quick_run_writes_a_profile_a_plot_and_json_that_agree() {
    let shell = Shell::new();
    let backend = Backend::available().last().unwrap();
    let json: Value = shell.stdout("tune --quick --threads 2 --out p.toml --plot p.svg --json").parse().unwrap();
    let profile = Profile::read(shell.path("p.toml")).unwrap();
    assert_eq!((profile.backend(), profile.is_estimate()), (Some(backend.name()), false));
    assert_eq!(profile.cpu(), Some(json["cpu"].as_str().unwrap()));

    let plot = shell.read("p.svg");
    let excuses = ["this back end has no", "cores are busy", "built without the feature"];
    for &key in Threshold::ALL {
        let reported = json["thresholds"].get(key.name()).unwrap().as_u64();
        assert_eq!(profile.thresholds(backend).get(key), reported.map_or(Thresholds::NEVER, |limbs| limbs as usize));

        let contest = json["contests"].as_array().unwrap().iter().find(|contest| contest["key"] == key.name()).unwrap();
        let lacking = contest["note"].as_str().is_some_and(|note| excuses.iter().any(|words| note.contains(words)));
        assert!(lacking || contest["samples"][0]["with_ns"].as_f64() > Some(0.0), "{contest}");
        assert_eq!(plot.contains(key.name()), !lacking, "{key:?}");
    }
    assert_eq!(shell.stdout("mul 95 96 --thresholds p.toml"), "9120\n");
}

#[test]
fn thresholds_that_are_not_measured_keep_their_values() {
    let shell = Shell::new();
    shell.write("p.toml", "version = 1\n[thresholds]\nmul_fft = 777\nparallel = 888");
    let table = shell.stdout("tune --quick --only parallel --threads 1 --thresholds p.toml --out p.toml");
    assert!(table.contains("not measured: there is only one thread") && !table.contains("mul_fft"), "{table}");
    let profile = shell.read("p.toml");
    assert!(profile.contains("mul_fft = 777\n") && profile.contains("parallel = 888\n"), "{profile}");
}

#[test]
fn without_a_gmp_its_thresholds_keep_their_values() {
    let shell = Shell::new();
    shell.write("p.toml", "version = 1\n[thresholds]\ngmp_mul = 777");
    let mut tuner = shell.command("tune --only gmp_mul,gmp_secret --thresholds p.toml --out p.toml");
    let output = tuner.env("NIKHILAM_GMP", shell.path("missing.so")).output().unwrap();
    let table = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && table.matches("not measured: there is no GMP").count() == 2, "{table}");
    assert!(shell.read("p.toml").contains("gmp_mul = 777\n"));
}

#[test]
fn an_interrupted_run_leaves_the_file_whole() {
    let shell = Shell::new();
    shell.write("p.toml", "version = 1\n");
    let mut tuner = shell.command("tune --out p.toml --plot p.svg").spawn().unwrap();
    thread::sleep(Duration::from_secs(1));
    tuner.kill().unwrap();
    assert!(!tuner.wait().unwrap().success());
    assert_eq!(shell.read("p.toml"), "version = 1\n");
    assert_eq!(shell.files(), ["p.toml"]);
}

#[test]
fn bad_destinations_are_refused() {
    let shell = Shell::new();
    shell.assert_fails("tune --out missing/p.toml", &["cannot write missing/p.toml"]);
    shell.assert_fails("tune --out p --plot p", &["same file"]);
    shell.assert_fails("tune --out - --json", &["standard output"]);
    shell.assert_fails("tune --only fft", &["mul_fft"]);
}
