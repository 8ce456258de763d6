//! Finding files and reading their lines.

use std::fs;

use condc::{Dialect, ErrorKind, Limits};

use super::{assert_truths, eval_under, printed, sample};
use crate::process::Sandbox;

#[test]
fn tcc_finds_files_in_any_case() {
    let truths = [
        (r"exist %d\AB.C", true),
        (r#"isfile "%d/read me""#, true),
        (r"exist %d\ab?.c", true),
        (r"exist %d\ab[?].c", false),
        (r"exist %d\empty.*", true),
        (r"exist %d\sub\X[2-4].txt", true),
        (r"exist %d\sub\x[!12].txt", false),
        (r#"exist "%d\SUB\::x\d\.txt$""#, true),
        (r#"exist "%d\sub\::x\d\d""#, false),
        (r"exist %d\sub\NUL", true),
        (r"exist %d\ab.c\nul", false),
        (r"exist %d\none\nul", false),
        (r"isfile %d\sub", false),
        (r"isdir %d\sub\deep\", true),
        (r"isdir %d\ab.c", false),
        (r"isdir %d\none", false),
        (r"isreadable %d\AB.c .and. iswriteable %d\sub", true),
        (r"isreadable %d\none .or. iswriteable %d\none .or. issymlink %d\ab.c", false),
        (r#"exist """#, false),
    ];
    assert_truths(Dialect::Tcc, &sample(), &truths);
}

#[test]
fn tcc_measures_and_reads_files() {
    let truths = [
        (r"%@filesize[%d\sub\*.txt] == 5 .and. %@filesize[%d\none] == -1", true),
        (r"%@files[%d\sub\x*] == 2 .and. %@files[%d\none*] == 0", true),
        (r#"%@lines["%d\read me"] == 3 .and. %@lines[%d\empty] == -1"#, true),
        (r#"%@line["%d\read me",0] eqc one .and. %@line["%d\read me",3] eqc four"#, true),
        (r#"%@line["%d\read me",4] eqc **EOF**"#, true),
        (r"%@full[%d\sub\..\.\new] eqc %@full[%d\new]", true),
        (r"%@full[c:\a\..\b] eqc c:\b", true),
    ];
    assert_truths(Dialect::Tcc, &sample(), &truths);
}

#[test]
fn dos9_has_wildcards_in_every_name() {
    let truths = [
        ("exist %d%/S*/x?.txt", true),
        (r"exist %d%\*\deep\", true),
        ("exist %d%/ab?.c", false),
        ("exist %d%/s*", false),
        ("exist %d%/ab.c/", false),
        ("exist %d%/a*/", false),
        ("exist %d%/Sub/x[12].txt", false),
    ];
    assert_truths(Dialect::Dos9, &sample(), &truths);
}

#[test]
fn loops_walk_sorted_names_and_lines() {
    let script = "do f in Sub\\* (echo %f)\ndo l in @\"read me\" (echo [%l])";
    let lines = "Sub\\x1.txt\nSub\\x2.txt\n[one]\n[two]\n[]\n[four]\n";
    assert_eq!(printed(&sample(), "-d tcc", script, ""), lines);
    let script = "for %%F in (Sub/x* none*) do echo %%F %%~zF %%~nF";
    assert_eq!(printed(&sample(), "-d dos9", script, ""), "Sub/x1.txt 2 x1\nSub/x2.txt 3 x2\n");
}

#[test]
fn datamine_takes_a_name_as_it_stands() {
    let script = "!FILE $a#=holes\n!FILE $b#=hol*\n!SYSFILE $c#=holes\n!ECHO $a# $b# $c#";
    assert_eq!(printed(&Sandbox::new().with("holes.dm", ""), "-d datamine", script, ""), "1 0 0\n");
}

#[test]
fn what_is_read_or_listed_is_bounded() {
    let root = Sandbox::new().with("a/", "").with("b/", "");
    fs::write(root.path().join("long"), "x".repeat(5000) + "\nshort").unwrap();
    let mut limits = Limits::default();
    limits.value_bytes = 4000;
    let eval =
        |text: &str| eval_under(limits, Dialect::Tcc, root.path(), text).map_err(|it| it.kind());
    assert_eq!(eval(r"%@line[%d\long,0] == x"), Err(ErrorKind::Limit));
    assert_eq!(eval(r"%@line[%d\long,1] == short"), Ok(true));
    assert_eq!(eval(&format!("exist %d{}/none", "/*/..".repeat(60))), Err(ErrorKind::Limit));
    assert_eq!(eval(r"%@lines[%d\none] == 0"), Err(ErrorKind::Host));
}

#[cfg(unix)]
#[test]
fn links_pipes_and_drives() {
    let root = sample();
    std::os::unix::fs::symlink("Sub", root.path().join("link")).unwrap();
    std::os::unix::fs::symlink("gone", root.path().join("broken")).unwrap();
    let made = std::process::Command::new("mkfifo").arg(root.path().join("fifo")).status();
    assert!(made.unwrap().success());
    let truths = [
        ("issymlink %d/link .and. isdir %d/link", true),
        ("issymlink %d/broken .and. not exist %d/broken", true),
        ("exist %d/fifo .and. isreadable %d/fifo .and. iswriteable %d/fifo", true),
        (r"exist c:\nul .or. isdir c:\ .or. %@ready[c:] == 1", false),
    ];
    assert_truths(Dialect::Tcc, &root, &truths);
    for condition in ["%@lines[%d/fifo] == 0", "%@line[/dev/zero,1] == 0"] {
        let error = eval_under(Limits::default(), Dialect::Tcc, root.path(), condition);
        assert!(error.unwrap_err().message().contains("a device or a pipe"));
    }
    let chains = [("type %d%/fifo 2>nul && rem", false), ("(more <%d%/fifo) 2>nul && rem", false)];
    assert_truths(Dialect::Dos9, &root, &chains);
}

#[cfg(target_os = "linux")]
#[test]
fn names_need_not_be_utf8() {
    use std::os::unix::ffi::OsStrExt;

    let root = Sandbox::new();
    fs::write(root.path().join(std::ffi::OsStr::from_bytes(b"caf\xe9")), "menu").unwrap();
    let run = super::run(&root, "-d dos9", "for %%F in (caf?) do echo %%F& type %%F", b"");
    assert_eq!(run.output, b"caf\xe9\nmenu");
}

#[cfg(target_os = "linux")]
#[test]
fn sees_running_programs() {
    let is_app = |path: &_| eval_under(Limits::default(), Dialect::Tcc, path, r#"isapp "%d""#);
    assert!(is_app(&std::env::current_exe().unwrap()).unwrap());
    assert!(!is_app(&sample().path().join("ab.c")).unwrap());
}
