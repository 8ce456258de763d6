//! Calls of other scripts, a script's own path, and the stack of directories.

use super::{assert_fails, assert_prints, run};
use crate::process::Sandbox;

fn library() -> Sandbox {
    Sandbox::new()
        .with("greet.bat", "echo %1 [%2] %who% %errorlevel%\nset who=\nset new=%1\nexit /b 3")
        .with("local.cmd", "set a=out\nsetlocal\nset a=in")
        .with("stop.bat", "call :f\necho no\n:f\nexit 5")
        .with("middle.bat", "call stop\necho no")
        .with("lib/parts.bat", "echo top\nexit /b\n:two\necho %1 %~nx0\nexit /b 2")
        .with("legacy.bat", b"echo caf\xe9")
        .with("self.bat", "call self")
        .with("broken.bat", "echo a\nif")
        .with("fails.bat", "echo a\nexit /b x")
}

#[test]
fn dos9_calls_a_script_on_its_own_variables() {
    assert_prints(
        &library(),
        "s.bat",
        &[
            (
                "set who=me\ncall greet a \"b c\"\necho [%who%] %new% %errorlevel%",
                "a [b c] me 0~[] a 3",
            ),
            ("call :none 2>nul\ncall greet.bat x || echo failed", "x []  6~failed"),
            ("setlocal\ncall greet x >nul\nendlocal\necho [%new%]", "[]"),
            ("call local\necho %a%", "out"),
            ("call greet x | find \"x\"\necho [%new%]", "x []  0~[]"),
            ("for /f %%a in ('call greet x') do echo got %%a", "got x"),
            ("call /e lib\\parts.bat :two x\necho %errorlevel%", "x parts.bat~2"),
            ("call /e lib/parts :three\necho %errorlevel%", "6"),
            ("set path=lib\nset name=parts\ncall %name%", "top"),
            ("call legacy", "café"),
        ],
    );
}

#[test]
fn exit_in_a_called_script_ends_its_callers() {
    run(&library(), "s.bat", &[], "call middle\necho no").assert_prints(5, "");
}

#[test]
fn a_fault_in_a_called_script_names_its_place() {
    assert_fails(
        &library(),
        "s.bat",
        &[
            ("call broken", "cannot call the script `broken`: line 2: "),
            ("call fails", "fails.bat`, line 2: "),
            ("call self", "more than 32 levels deep"),
        ],
    );
}

#[test]
fn the_parts_of_argument_zero_are_the_script_s_wherever_it_goes() {
    let work = Sandbox::new().with("sub/", "").with(
        "s.bat",
        "set first=%~f0\ncd sub\ncall :f\nexit\n:f\nif \"%~d0%~p0%~nx0\"==\"%first%\" echo %0 %~n0",
    );
    work.condc(&["run", "--exec", "s.bat"]).assert_prints(0, ":f s\n");
}

#[test]
fn pushd_and_popd_keep_a_stack() {
    let work = Sandbox::new().with("a/b/", "").with("top", "");
    let script = "pushd a b\nfor %%d in (\"%cd%\") do echo %%~nd\npushd | find /c /v \"\"\n\
        pushd none 2>nul\necho %errorlevel%\npopd\npopd\nif exist top echo back\n\
        popd\necho %errorlevel%";
    run(&work, "s.bat", &["--exec"], script).assert_prints(0, "b\n2\n2\nback\n-1\n");
}
