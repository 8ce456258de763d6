//! Lines that are cut out of a script.

use condc::Compiler;
use condc::Dialect::{self, Datamine, Golf, Stx};

const PARTS_OF_BLOCKS: [(Dialect, &str); 7] = [
    (Stx, "IF $#size == 7 THEN"),
    (Stx, "else if $#size == 7 then"),
    (Stx, "while $#size == 7"),
    (Datamine, "!IF $size#=7, THEN"),
    (Datamine, " !elseif $size#=7, THEN"),
    (Golf, "if-true size equal 7"),
    (Golf, "else-if size equal 7"),
];

#[test]
fn a_line_needs_no_more_of_its_block_to_be_listed() {
    for (dialect, line) in PARTS_OF_BLOCKS {
        let listing = Compiler::new(dialect).compile_pasted(line).unwrap().to_string();
        assert!(listing.contains("== 7"), "{listing}");
        assert!(Compiler::new(dialect).compile_script(line).is_err(), "{line}");
    }
}

#[test]
fn a_statement_never_passes_for_a_condition() {
    for (dialect, line) in PARTS_OF_BLOCKS {
        let error = condc::compile(dialect, line).unwrap_err();
        assert_eq!(error.message(), "expected a condition, found a statement", "{line}");
    }
}
