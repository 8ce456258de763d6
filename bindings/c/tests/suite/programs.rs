//! The example and the tests in `tests/c`.

use std::path::Path;
use std::process::Command;

use crate::INSTALLED;
use crate::installation::{C99, output, scratch};

/// Unlike a sanitizer, it also sees what the Rust code reads and writes.
fn under_valgrind(program: &Path) -> String {
    let options = ["--quiet", "--error-exitcode=99", "--leak-check=full", "--read-inline-info=no"];
    output(Command::new("valgrind").args(options).arg(program).current_dir(scratch()))
}

#[track_caller]
fn assert_is_example(printed: &str) {
    let start = "slot 0: au\nslot 1: rock\n3.1 in basalt: ore\n2 rows of the batch are ore: 0 3\n";
    assert!(printed.starts_with(start) && printed.contains("--> line 1, column"), "{printed}");
}

#[test]
fn example_as_c99() {
    assert_is_example(&under_valgrind(&INSTALLED.build("example", C99, "example.c")));
}

#[test]
fn example_as_cpp() {
    let program = INSTALLED.build("example-cpp", "c++ -x c++ -std=c++11", "example.c");
    assert_is_example(&output(&mut Command::new(&program)));
    let needs = output(Command::new("readelf").arg("--dynamic").arg(program));
    assert!(needs.contains("[libcondc.so.0.1]"), "{needs}");
}

#[test]
fn example_linked_statically() {
    let program = INSTALLED.build("example-static", &format!("{C99} -static -s"), "example.c");
    assert_is_example(&output(&mut Command::new(program)));
}

macro_rules! c_tests {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let (name, compiler) = (stringify!($name), format!("{C99} -pthread"));
            let program = INSTALLED.build(name, &compiler, &format!("tests/c/{name}.c"));
            assert_eq!(under_valgrind(&program), "passed\n");
        }
    )*};
}

c_tests! { conditions hosts rules arrow misuse }
