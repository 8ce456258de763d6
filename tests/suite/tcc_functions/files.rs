//! Selecting files, and asking about one.

use super::assert_expands_in;
use crate::process::Sandbox;

fn tree() -> Sandbox {
    let files = [("a.c", 1500), ("b.h", 1501), ("my file.c", 0), ("x;y", 1), ("x", 2), ("y", 3)];
    let below = [("src/c.c", 10), ("src/c.h", 20), ("src/[x]/d.c", 30), ("src/[x]/e/f.c", 40)];
    let add = |sandbox: Sandbox, (name, size)| sandbox.with(name, "x".repeat(size));
    files.into_iter().chain(below).fold(Sandbox::new(), add)
}

#[test]
fn include_lists_and_directory_wildcards() {
    assert_expands_in(
        &tree(),
        r#"%@expand[*.c;a.*;*.h;] => a.c b.h "my file.c"
        %@expand[src\*.c;*.h] => src\c.c src\c.h
        %@expand[x;y] %@expand[y;x] => x;y x y
        %@expand[**/*.c;*.h] => a.c b.h "my file.c" src/c.c src/c.h src/[x]/d.c src/[x]/e/f.c
        %@files[**/**/f.c] %@files[SRC/**/e/*.c] %@files[none/**/*] => 1 1 0
        %@execstr[-1,for %f in (a.c;b.h) echo %f] %@execstr[for %f in (p;q) echo %f] => b.h p;q"#,
    );
}

#[test]
fn switches_ranges_and_attributes() {
    assert_expands_in(
        &tree(),
        r"%@files[src\*] %@files[/h src\*] %@files[src\*,d] %@files[/s/h,src\*] => 5 3 3 6
        %@files[/s0 *.c] %@files[/S2 *.c] %@files[/s+3 *.c] %@files[/s f.c] => 2 4 1 1
        %@files[/s /[s20,+10] *] %@files[/[s1k]*] %@files[/![s1,2K] *,-d] => 2 2 1
        %@files[/[s%@inc[1500]] *] %@files[%_cwd/*.h] %@expand[*,d] => 1 1 src
        %@filesize[a.c,k] %@filesize[b.h,k] %@filesize[b.h,K] %@filesize[/s *,c] => 1 2 1 3,107
        %@filesize[none,kc] %@filesize[/[s9k] *] => -1 -1
        %@files[/[d-7] *] => !cannot be selected by `/[d-7]`
        %@files[/x *] => !cannot be selected by `/x`
        %@files[/q,*] => !cannot be selected by `/q`
        %@files[*,h] => !the attribute `h`
        %@filesize[a.c,b,a] => !expected a unit",
    );
}

#[test]
fn a_value_adds_no_switch() {
    let done = tree().condc(&["eval", "-d", "tcc", "--var", "p=/s *.c", "%@files[%p] == 0"]);
    done.assert_prints(0, "true\n");
}

#[test]
fn contents_and_programs() {
    let long = "x".repeat(100_000);
    let sandbox = Sandbox::new().with("empty", "").with("long", &long).with("longer", long + "x");
    assert_expands_in(
        &sandbox.with("bin/tool.cmd", "").with("bin/tool.exe", "").with("bin/folder/", ""),
        "%@crc32[empty] %@crc32[d,f,EMPTY] %@crc32[bin] => 00000000 0 -1
        %@crc32[s,text] => !of a string
        %@compare[long,long]%@compare[long,longer]%@compare[empty,long] => 100
        %@compare[long,none] => !cannot read `none`
        %@filename[%@search[tool,none;bin]] %@filename[%@search[long]] => tool.exe long
        x%@search[folder,bin]%@search[tool.bat,bin]%@search[] => x
        %@execstr[set path=bin& echo %@name[%@search[tool]]] => tool",
    );
}

#[cfg(unix)]
#[test]
fn time_stamps_are_local() {
    use std::fs::File;
    use std::time::{Duration, UNIX_EPOCH};

    use crate::process::Done;

    let sandbox = Sandbox::new().with("old", "");
    let file = File::options().write(true).open(sandbox.path().join("old")).unwrap();
    file.set_modified(UNIX_EPOCH + Duration::from_secs(1_000_000_000)).unwrap();
    let condition = "%@fileage[old] == %@makeage[2001-09-08,20:46:40] .and. %@filedate[old] == \
                     09-08-01 .and. %@filedate[old,wu,4] == 2001-09-09 .and. %@fileage[old,a] gt \
                     %@fileage[old,w]";
    let mut command = sandbox.command(&["eval", "-d", "tcc", condition]);
    Done::of(command.env("TZ", "EST5")).assert_prints(0, "true\n");
    assert_expands_in(&sandbox, "%@fileage[none] => !no such file\n%@fileage[old,x] => !`a`, `c`");
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_a_loop_of_them_is_an_error() {
    let sandbox = tree().with("one/", "").with("two/", "");
    for (link, target) in [
        ("src/[x]/e/near", "../../../x"),
        ("alias", "src/[x]"),
        ("one/on", "../two"),
        ("two/back", "../one"),
    ] {
        std::os::unix::fs::symlink(target, sandbox.path().join(link)).unwrap();
    }
    assert_expands_in(
        &sandbox,
        "%@files[alias/**/*.c] %@files[/s2 one/*.c] => 2 0
        %@replace[%@truename[.],,%@truename[alias/e/../new]] => /src/[x]/new
        %@files[**/none] => !leads back to a directory above it
        %@files[/s one/*] => !the link `one/on/back`",
    );
}
