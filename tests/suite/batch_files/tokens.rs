//! FOR /F.

use super::{assert_fails, assert_prints, run};
use crate::process::Sandbox;

fn files() -> Sandbox {
    Sandbox::new()
        .with("crlf", "\u{feff}a b\r\nc d\r\n")
        .with("semi", ";a;b\n\nc;d\n")
        .with("odd", "a&b %x% !x! ^c\n")
        .with("my file", "p q\n")
}

#[test]
fn dos9_chooses_tokens_by_each_rule() {
    assert_prints(
        &files(),
        "s.bat",
        &[
            (r#"for /f "tokens=2.3" %%a in ("a b  c d") do echo [%%a]"#, "[b  c]"),
            (r#"for /f "tokens=2*" %%a in ("a b  c  d ") do echo [%%a][%%b]"#, "[b][c  d ]"),
            (r#"for /f "TOKENS=1-2*" %%a in ("a b") do echo [%%a][%%b][%%c]"#, "[a][b][]"),
            (r#"for /f "tokens=2.*,*" %%a in ("a b c") do echo [%%a][%%b]"#, "[b c][]"),
            (r#"for /f "delims=: tokens=2" %%a in ("a b:c d") do echo [%%a]"#, "[c d]"),
            (r#"for /f "tokens=2 delims=é" %%a in ("aèbéc") do echo [%%a]"#, "[c]"),
            (r#"for /f "tokens=1,2" %%Z in ("p q") do echo %%["#, "q"),
            (r#"for /f "eol=" %%a in ("") do echo x"#, ""),
            (r#"for /f "delims=;" %%a in (semi) do echo [%%a]"#, "[a]~[]~[c]"),
            (r#"for /f "delims=; eol=;" %%a in (semi) do echo [%%a]"#, "[c]"),
            (r#"for /f "tokens=2" %%a in (crlf) do echo [%%a]"#, "[b]~[d]"),
            ("set x=1\nfor /f tokens^=* %%a in (odd) do echo %%a", "a&b %x% !x! ^c"),
            ("for /f %%a in (crlf none crlf) do echo %%a\necho %errorlevel%", "a~c~1"),
            ("for /f %%a in (c*) do echo %%a\necho %errorlevel%", "1"),
        ],
    );
}

#[test]
fn dos9_takes_options_from_values() {
    assert_prints(
        &files(),
        "s.bat",
        &[
            ("set n=2\nfor /f \"tokens=%n%\" %%a in (\"p q\") do echo %%a %%b", "q %b"),
            ("set o=tokens=1,2\nfor /f \"%o%\" %%a in (\"p q.c\") do echo %%a %%~nb %%c", "p q %c"),
            (
                "set n=1\nfor /f \"tokens=!n!\" %%a in (\"p q\") do for %%b in (x) do echo %%a%%b",
                "px",
            ),
            ("set d=.\nfor /f \"tokens=1,2 delims=%d%\" %%a in (\"p.q\") do echo %%b", "q"),
            ("set o=usebackq\nfor /f %o% %%a in (\"my file\") do echo %%a", "p"),
            ("set o=skip=0\nfor /f %o% %%a in (\"my file\") do echo %%a", "my"),
        ],
    );
}

#[test]
fn dos9_reads_a_command_as_a_line_of_its_own() {
    assert_prints(
        &files(),
        "s.bat",
        &[
            ("for /f %%a in ('for %%b in (1 2^) do echo x%%b') do echo %%a", "x1~x2"),
            ("for %%o in (7) do for /f %%a in ('echo %%o^&^& echo 8') do echo %%a", "7~8"),
            ("for /f \"delims=\" %%a in ('echo it's 5%% ^^^| x') do echo %%a", "it's 5% | x"),
            ("for /f %%a in ('type none 2^>nul') do echo x\necho %errorlevel%", "0"),
            ("for /f \"delims=\" %%a in ('echo (a) \"b') do echo %%a", "(a) \"b"),
            ("for /f %%a in ('goto l') do echo x\necho on\necho y\n:l", "y"),
            ("echo z| (for /f %%a in ('echo 1') do set /p v=) & echo !v!", "z"),
            (
                "set v=\u{f0000}\nfor /f %%a in ('echo \u{f0001}%v%') do echo %%a",
                "\u{f0001}\u{f0000}",
            ),
        ],
    );
}

#[test]
fn a_program_gives_no_lines_unless_it_may_start() {
    let done = run(&files(), "s.bat", &[], "for /f %%a in ('mkdir made') do echo %%a");
    assert_eq!((&*done.output, &*done.errors), ("", "would run: mkdir made\n"));
}

#[test]
fn dos9_refuses_what_is_malformed() {
    assert_fails(
        &files(),
        "s.bat",
        &[
            (r#"for /f "token=1" %%a in (f) do rem"#, "unknown option `token=1`"),
            (r#"for /f "tokens=0" %%a in (f) do rem"#, "`0` is no list of tokens"),
            (r#"for /f "tokens=3-1" %%a in (f) do rem"#, "no list of tokens"),
            (r#"for /f "tokens=1-9999999999" %%a in (f) do rem"#, "no list of tokens"),
            (r#"for /f "skip=x" %%a in (f) do rem"#, "`x` is no number of lines"),
            ("for /f %%a in ('echo) do rem", "is never closed"),
            ("for /f %%a in ('if é') do rem", "1:16"),
            ("set t=x\nfor /f \"tokens=%t%\" %%a in (crlf) do rem", "`x` is no list of tokens"),
            (
                "set t=1,2\nfor /f \"tokens=%t%\" %%a in (crlf) do for %%b in (1) do rem",
                "already uses",
            ),
            ("for %%b in (1) do for /f \"tokens=1,2\" %%a in (crlf) do rem", "already uses `%%b`"),
        ],
    );
}
