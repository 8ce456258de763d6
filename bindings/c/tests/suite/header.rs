//! The header says what the library does.

use std::collections::BTreeSet;
use std::process::Command;

use crate::INSTALLED;
use crate::installation::{cargo_directory, output, source};

fn installed() -> String {
    std::fs::read_to_string(INSTALLED.path("include/condc.h")).unwrap()
}

#[test]
fn is_what_the_source_gives() {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(source("")).env("CARGO_TARGET_DIR", cargo_directory());
    let (generated, kept) =
        (output(cargo.args(["run", "--locked", "--package", "header"])), installed());
    let difference = generated.lines().zip(kept.lines()).find(|(new, old)| new != old);
    assert!(generated == kept, "run `make header`; the source and the header have {difference:#?}");
}

#[test]
fn declares_just_what_the_shared_library_exports() {
    let header = installed();
    let declared: BTreeSet<_> = header
        .lines()
        .filter(|line| !line.starts_with(['/', ' ', '#']) && !line.starts_with("static inline"))
        .filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next())
        .collect();
    let options = ["--dynamic", "--defined-only", "--format=just-symbols"];
    let exported = output(Command::new("nm").args(options).arg(INSTALLED.path("lib/libcondc.so")));
    assert_eq!(declared, exported.lines().collect());
}
