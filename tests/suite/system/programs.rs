//! Starting Unix programs.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use super::{printed, run};
use crate::process::Sandbox;

const SHELLS: [&str; 2] = ["-d tcc --exec", "-d dos9 --exec"];

#[test]
fn output_keeps_its_order_and_exit_codes_count() {
    for shell in SHELLS {
        let script = "echo a\nprintf \"b\\n\"\nsh -c \"exit 7\"\necho %errorlevel%\n\
                      sh -c \"kill -9 $$\"\necho %errorlevel%";
        assert_eq!(printed(&Sandbox::new(), shell, script, ""), "a\nb\n7\n137\n");
    }
}

#[test]
fn arguments_never_meet_a_shell() {
    for shell in SHELLS {
        let (root, value) = (Sandbox::new(), "$(>made)`>made`;>made|&'*");
        let output = printed(&root, &format!("{shell} -v v={value}"), "printf \"%v%\"", "");
        assert_eq!(output, value);
        assert_eq!(fs::read_dir(root.path()).unwrap().count(), 0);
    }
}

#[test]
fn variables_are_laid_over_the_environment() {
    for shell in SHELLS {
        let script = "set COLOUR=blue\nset new=1\nprintenv Colour new given\n\
                      set colour=\nprintenv Colour || echo gone";
        let output = printed(&Sandbox::new(), &format!("{shell} -v given=2"), script, "");
        assert_eq!(output, "blue\n1\n2\ngone\n");
    }
}

#[test]
fn programs_are_found_by_the_scripts_path_and_directory() {
    let root = Sandbox::new()
        .with("bin/tool", "#!/bin/sh\necho \"${PWD##*/}\"")
        .with("bin/text", "echo shell");
    for name in ["bin/tool", "bin/text"] {
        fs::set_permissions(root.path().join(name), Permissions::from_mode(0o755)).unwrap();
    }
    let script =
        "tool\necho %errorlevel%\ncd bin\n.\\tool\nset path=.\ntool\ntext\necho %errorlevel%";
    let run = run(&root, "-d dos9 --exec", script, b"");
    assert_eq!(run.output, b"-1\nbin\nbin\n-1\n", "{run:?}");
    assert!(run.errors.contains("in PATH") && run.errors.contains("is no program"), "{run:?}");
}

#[test]
fn a_program_gets_the_rest_of_the_input() {
    let root = Sandbox::new().with("f", "1\n2\n3\n");
    for script in ["set /p v=& cat", "(set /p v=& cat) <f", "cat f | (set /p v=& cat)"] {
        assert_eq!(printed(&root, "-d dos9 --exec", script, "1\n2\n3\n"), "2\n3\n");
    }
}

#[test]
fn endless_producers_end_at_head() {
    for shell in SHELLS {
        let call = if shell.contains("tcc") { "gosub " } else { "call :" };
        for body in ["echo y", "printf \"y\\n\"", "yes"] {
            let script =
                format!("{call}l | cat | head -n 2\necho end\ngoto :eof\n:l\n{body}\ngoto l");
            assert_eq!(printed(&Sandbox::new(), shell, &script, ""), "y\ny\nend\n");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_write_is_an_error() {
    for shell in SHELLS {
        let run = run(&Sandbox::new(), shell, "echo a >/dev/full", b"");
        assert!(run.status == Some(2) && run.errors.starts_with("error"), "{run:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_variable_that_keeps_a_program_from_starting_is_named() {
    let huge = "x".repeat(200_000);
    for (value, cause) in [(&*huge, "has 200000 bytes"), ("a\\u0000b", "holds a NUL")] {
        let root = Sandbox::new().with("vars.json", format!(r#"{{"odd": "{value}"}}"#).as_str());
        let run = run(&root, "-d tcc --exec --vars vars.json", "printf a", b"");
        assert!(run.errors.contains(&format!("the variable `odd` {cause}")), "{run:?}");
    }
}
