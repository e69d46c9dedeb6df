use super::{Shell, assert_failure, success};
use std::fs::{self, File};
use std::io::Read;

#[test]
fn operands_come_from_files_and_standard_input() {
    let shell = Shell::new();
    let notepad: Vec<_> = "\u{feff}\r\n 9\\\r\n5\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    shell.write("a.txt", &notepad);
    assert_eq!(success(shell.pipe(b"96\n", "mul @a.txt -")), "9120\n");
    assert_eq!(success(shell.pipe(&notepad, "sqr -")), "9025\n");
    shell.write("key.txt", "    00:c0:\n    ff:ee\n");
    assert_eq!(shell.stdout("mul @key.txt 1 --input-radix 16 --hex"), "0xc0ffee\n");
}

#[test]
fn what_other_programs_print_is_read() {
    let shell = Shell::new();
    for (text, options, value) in [
        ("1,234\n,567", "--join --separator ,", "1234567"),
        ("Modulus=C5", "--input-radix 16", "197"),
        ("%1 = 1234", "", "1234"),
        ("123n", "", "123"),
        ("123L", "", "123"),
        ("1234;", "", "1234"),
        ("0o17", "", "15"),
        ("123\\\n \n>    456", "", "123456"),
    ] {
        shell.write("n.txt", format!("{text}\n"));
        assert_eq!(shell.stdout(&format!("mul @n.txt 1 {options}")), format!("{value}\n"), "{text:?}");
    }
}

#[test]
fn an_operand_carries_its_own_radix() {
    let shell = Shell::new();
    shell.write("m.txt", "00:c5\n");
    shell.write("ten", "10\n");
    for (arguments, result) in [
        ("powmod 2 10 hex:@m.txt", "39"),
        ("powmod 2 dec:10 @m.txt --input-radix 16", "39"),
        ("powmod 2 10 @m.txt --input-radix 16", "132"),
        ("powmod bin:@ten dec:@ten hex:00:c5 --input-radix 2", "39"),
        ("mul hex:-ff bin:10", "-510"),
        ("mul hex:0b11 dec:0x10", "45328"),
        ("mul hex:Modulus=C5 10", "1970"),
        ("mul de:c0 1 --input-radix 16", "57024"),
    ] {
        assert_eq!(shell.stdout(arguments), format!("{result}\n"), "{arguments}");
    }
    assert_eq!(success(shell.pipe(b"00:c5\n", "powmod 2 10 hex:-")), "39\n");
    assert_eq!(shell.stdout("trace hex:5f bin:1100000"), shell.stdout("trace 95 96"));

    for operand in ["oct:17", "HEX:10", "base16:10", "dec:hex:10", "hexx:@ten"] {
        shell.assert_fails(&format!("sqr {operand}"), &["hex:, dec: or bin:"]);
    }
    shell.assert_fails("mul - hex:-", &["only one operand"]);
    shell.assert_fails("sqr hex:", &["empty"]);
    shell.assert_fails("sqr hex:@", &["file name"]);
    shell.assert_fails("sqr hex:m.txt", &["write hex:@m.txt"]);
    shell.assert_fails("sqr bin:12", &["not a binary digit"]);
}

#[test]
fn following_the_hint_for_hex_changes_only_that_operand() {
    let shell = Shell::new();
    shell.write("bytes.txt", "00:c5\n");
    shell.write("labelled.txt", "Modulus=C5\n");
    for (modulus, input) in [("@bytes.txt", ""), ("@labelled.txt", ""), ("-", "00:c5"), ("c5", "")] {
        let refusal = shell.pipe(input.as_bytes(), &format!("powmod 2 10 {modulus}"));
        let message = String::from_utf8(refusal.stderr).unwrap();
        let (_, hinted) = message.split_once("for hex without 0x, write ").expect(&message);
        assert_eq!(success(shell.pipe(input.as_bytes(), &format!("powmod 2 10 {hinted}"))), "39\n");
    }
}

#[test]
fn a_bad_operand_is_named_with_its_place() {
    let shell = Shell::new();
    shell.write("list.txt", "12\n34\n");
    shell.assert_fails("mul 1 @list.txt", &["B (list.txt): line 2, column 1", "--join"]);
    assert_eq!(shell.stdout("mul 1 @list.txt --join"), "1234\n");
    shell.assert_fails("sqr list.txt", &["write @list.txt"]);
    shell.assert_fails("sqr @missing.txt", &["missing.txt", "cannot open"]);
    shell.assert_fails("sqr @.", &["cannot"]);
    shell.assert_fails("sqr @", &["file name"]);
    shell.assert_fails("sqr -", &["standard input", "empty"]);
    shell.assert_fails("mul - -", &["only one operand"]);
}

#[test]
fn too_large_an_operand_is_refused_before_any_work() {
    let shell = Shell::new();
    // A is within the limit, and would take minutes.
    shell.assert_fails("mul 3^2700000000 2^99999999999999", &["B (", "the limit is 2^4294967296"]);
    File::create(shell.path("sparse")).unwrap().set_len(5 << 30).unwrap();
    shell.assert_fails("sqr @sparse", &["the limit is 4 GiB"]);
}

#[test]
fn output_replaces_a_file_whole_or_not_at_all() {
    let shell = Shell::new();
    shell.write("n.txt", "95");
    let mut earlier_reader = File::open(shell.path("n.txt")).unwrap();
    assert_eq!(shell.stdout("mul @n.txt 96 --output n.txt"), "");
    assert_eq!(shell.read("n.txt"), "9120\n");
    let mut seen = String::new();
    earlier_reader.read_to_string(&mut seen).unwrap();
    assert_eq!(seen, "95", "the file was rewritten in place");

    shell.assert_fails("mul 1.5 2 --output n.txt", &["fraction"]);
    shell.assert_fails("mul 1 2 --output missing/n.txt", &["cannot write missing/n.txt"]);
    shell.assert_fails("mul 1 2 --output .", &["cannot write"]);
    assert_eq!(shell.read("n.txt"), "9120\n");
    assert_eq!(shell.files(), ["n.txt"]);
    assert_eq!(shell.stdout("mul 95 96 --output -"), "9120\n");
}

#[cfg(unix)]
#[test]
fn output_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let shell = Shell::new();
    let mode = |name| fs::metadata(shell.path(name)).unwrap().permissions().mode() & 0o777;
    shell.write("ordinary", "");
    symlink("target", shell.path("link")).unwrap();
    shell.stdout("sqr 2 --output link");
    assert_eq!(mode("target"), mode("ordinary"));

    fs::set_permissions(shell.path("target"), fs::Permissions::from_mode(0o600)).unwrap();
    shell.stdout("sqr 3 --output link");
    assert!(shell.path("link").is_symlink());
    assert_eq!((shell.read("target").as_str(), mode("target")), ("9\n", 0o600));
    assert_eq!(shell.stdout("sqr 4 --output /dev/stdout"), "16\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    assert_failure(Shell::new().command("mul 95 96").stdout(full).output().unwrap(), &["cannot write"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let shell = Shell::new();
    for arguments in ["sqr 2^4000000 --hex", "sqr 10^100000", "info", "trace 95", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = shell.command(arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &*String::from_utf8_lossy(&output.stderr)), (Some(0), ""), "{arguments}");
    }
}
