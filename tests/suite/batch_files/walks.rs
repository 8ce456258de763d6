//! FOR /R and /D.

use super::assert_prints;
use crate::process::Sandbox;

fn tree() -> Sandbox {
    ["z.txt", "B.txt", "s/c.txt", "s/u/c.txt", "s/u.txt/", "t t/d.log"]
        .into_iter()
        .fold(Sandbox::new(), |work, name| work.with(name, ""))
}

#[test]
fn dos9_takes_the_patterns_in_turn() {
    assert_prints(
        &tree(),
        "s.bat",
        &[
            ("for /r %%f in (*.txt) do echo %%f", "./B.txt~./s/c.txt~./s/u/c.txt~./z.txt"),
            ("for /r s %%f in (c.txt none) do echo %%f", "s/c.txt~s/u/c.txt"),
            ("set b=t t\nfor /R \"%b%\" %%f in (\"*.log\") do echo %%f", "t t/d.log"),
            ("for /d s %%f in (u*) do echo %%f", "s/u~s/u.txt"),
            ("for /d /r %%f in (u) do echo %%f", "./s/u"),
            ("for /d %%f in (s/*.txt word) do echo %%f", "s/u.txt~word"),
            ("for /r z.txt %%f in (*) do echo %%f\necho %errorlevel%", "0"),
        ],
    );
}

#[test]
fn tcc_takes_the_directories_in_turn() {
    assert_prints(
        &tree(),
        "s.btm",
        &[
            ("for /r %f in (*.TXT *.log) echo %~nxf", "B.txt~z.txt~c.txt~c.txt~d.log"),
            ("for /r s\\u %f in (*) if \"%f\" == \"%@full[s/u/c.txt]\" echo full", "full"),
            ("set b=t t\nfor /r \"%b\" %f in (*.x;*.log) echo %~nf", "d"),
            ("for /r /d %d in (u*) echo %~nxd", "u~u.txt"),
            ("for /r s %d in (.) echo %~nxd", "s~u~u.txt"),
            ("for /a:d %d in (*) echo %d", ".~..~s~t t"),
            ("for /a:d/h %d in (* word) echo %d", "s~t t~word"),
            ("for /a:-d %f in (s\\*.txt) echo %f", "s/c.txt"),
        ],
    );
}

#[cfg(unix)]
#[test]
fn a_loop_of_links_ends_the_walk() {
    use super::run;

    let work = tree();
    std::os::unix::fs::symlink("..", work.path().join("s/up")).unwrap();
    run(&work, "s.bat", &[], "for /r %%f in (*) do echo %%f").assert_fails("leads back");
    run(&work, "s.btm", &[], "for /r %f in (*) echo %f").assert_fails("leads back");
}
