use super::Shell;
use dashu_int::UBig;
use nikhilam::{Backend, Profile, Threshold, Thresholds};

const VERSION_1: &str = include_str!("../fixtures/version-1.toml");

/// The thresholds as `info` prints them.
fn listed(info: &str) -> Vec<(String, String)> {
    let rows = info.lines().filter_map(|line| line.strip_prefix("  ")?.split_once(' '));
    rows.map(|(key, value)| (key.into(), value.trim().into())).collect()
}

#[test]
fn a_version_1_profile_is_read() {
    let shell = Shell::new();
    for text in [VERSION_1.into(), format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"))] {
        shell.write("p.toml", text);
        let info = shell.stdout("info --backend scalar --thresholds p.toml");
        assert!(info.contains("p.toml, measured on A \"test\" CPU"), "{info}");
        for (key, value) in VERSION_1.split_once("[thresholds]").unwrap().1.lines().filter_map(|l| l.split_once(" = "))
        {
            assert!(listed(&info).contains(&(key.into(), value.trim_matches('"').into())), "{key}: {info}");
        }
    }
}

#[test]
fn a_written_profile_reads_back() {
    let backend = Backend::current();
    let thresholds = Thresholds::baked(backend).with(Threshold::MulFft, Thresholds::NEVER).with(Threshold::Hybrid, 77);
    let profile = Profile::new(backend, "a \"quoted\" \\ name\n", thresholds);
    let estimate: Profile = "version = 1\nestimate = true".parse().unwrap();
    for profile in [profile, estimate] {
        assert_eq!(profile.to_string().parse(), Ok(profile));
    }
}

#[test]
fn a_missing_key_takes_its_default() {
    let shell = Shell::new();
    shell.write("p.toml", "version = 1\nestimate = true\n[thresholds]\nsqr_fft = 777");
    let mut expected = listed(&shell.stdout("info"));
    expected[Threshold::SqrFft as usize].1 = "777".into();
    let info = shell.stdout("info --thresholds p.toml");
    assert_eq!(listed(&info), expected);
    assert!(info.contains("an estimate"));
}

#[test]
fn a_bad_profile_is_refused_by_file_and_key() {
    let shell = Shell::new();
    let refused = |text: &[u8], words| {
        shell.write("bad.toml", text);
        shell.assert_fails("mul 95 96 --thresholds bad.toml", &["bad.toml: ", words]);
    };
    for value in ["-1", "0", "1", "40.0", "\"40\"", "true", "[40]"] {
        refused(format!("version = 1\n[thresholds]\nmul_karatsuba = {value}").as_bytes(), "`thresholds.mul_karatsuba`");
    }
    refused(b"version = 1\n[thresholds]\nfft_digit_bits = 30", "unknown key `thresholds.fft_digit_bits`");
    refused(b"version = 1\n[thresholds]\nmul_fft = 1\nmul_fft = 2", "mul_fft");
    refused(b"version = 1\n[thresholds]\nmul_fft = never", "mul_fft");
    refused(b"version = 1\ncolour = 3", "unknown key `colour`");
    refused(b"version = 1\nmul_fft = 3", "`mul_fft` belongs under `[thresholds]`");
    refused(b"version = 1\nthresholds = 3", "`thresholds`");
    refused(b"version = 1\nbackend = 'mmx'", "`backend`");
    refused(b"version = 1\nestimate = 'yes'", "`estimate`");
    refused(b"version = 2\nadded_later = 3", "`version` is 2");
    refused(b"version = '1'", "`version`");
    refused(b"", "`version` is missing");
    refused(b"\xff\xfev\0", "UTF-8");
    shell.assert_fails("info --thresholds missing.toml", &["missing.toml: cannot read"]);
    shell.write("neon.toml", "version = 1\nbackend = 'neon'");
    shell.assert_fails("info --backend scalar --thresholds neon.toml", &["neon.toml", "--backend neon"]);
}

#[test]
fn a_profile_changes_the_method() {
    let shell = Shell::new();
    shell.write("p.toml", "version = 1\n[thresholds]\nmul_karatsuba = 2");
    let output = shell.pipe(b"", "mul 3^200 5^140 --explain --thresholds p.toml");
    assert!(output.stderr.starts_with(b"method: karatsuba"));
}

#[test]
fn no_profile_changes_a_product() {
    let shell = Shell::new();
    let (a, b) = (UBig::from(3u8).pow(20_000), UBig::from(7u8).pow(5000));
    let results = [("mul 3^20000 7^5000", &a * &b), ("sqr 3^20000", a.sqr())];
    let mut random = fastrand::Rng::with_seed(7);
    for round in 0..24 {
        let line = |key: &Threshold| {
            let extremes = [key.minimum() as i64, i64::MAX, (1 << 31) - 1, key.minimum() as i64 + random.i64(0..200)];
            format!("{} = {}\n", key.name(), extremes[if round < 4 { round } else { random.usize(0..4) }])
        };
        let profile = format!("version = 1\n[thresholds]\n{}", Threshold::ALL.iter().map(line).collect::<String>());
        shell.write("p.toml", &profile);
        for backend in Backend::available() {
            for (arguments, result) in &results {
                let printed = shell.stdout(&format!("{arguments} --hex --backend {backend} --thresholds p.toml"));
                assert!(printed == format!("{result:#x}\n"), "{arguments} on {backend} with\n{profile}");
            }
        }
    }
}
