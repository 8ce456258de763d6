//! The listing and the graph, and the pages that describe the instruction set.

use condc::{Compiler, Dialect};
use condc_vm::bytecode::Op;
use expect_test::expect_file;

use crate::workloads;

#[test]
fn the_workloads_list_as_they_did() {
    let mut all = String::new();
    for workload in workloads::main_eight() {
        let plain = Compiler::new(workload.dialect).optimize(false).compile(&workload.condition);
        all += &format!(
            "== {}\n{}\n\n-- not optimized\n{}\n\n",
            workload.name,
            workload.compile(),
            plain.unwrap()
        );
    }
    expect_file!["../listings/workloads.txt"].assert_eq(&all);
}

#[test]
fn everyday_conditions_link_as_they_did() {
    let mut all = String::new();
    for workload in workloads::everyday::twelve().into_iter().chain(workloads::everyday::further())
    {
        let listing = workload.compile().to_string();
        let linked = &listing[listing.find("; linked").unwrap()..];
        all += &format!("== {}\n{linked}\n\n", workload.condition);
    }
    expect_file!["../listings/everyday.txt"].assert_eq(&all);
}

#[test]
fn the_listing_names_each_test_that_is_left_to_the_interpreter() {
    let listing = condc::compile(Dialect::Tcc, "%a gt 1 .and. exist %b").unwrap().to_string();
    assert!(listing.contains("; linked: 1 typed, 1 on the interpreter\n"), "{listing}");
    assert!(listing.ends_with("interpreter  ; exist %b"), "{listing}");
}

#[test]
fn a_script_lists_and_draws_as_it_did() {
    let script = "!LET $n#=0\n!TOP:LET $n#={$n#+1}\n!IF $n#<3, GOTO TOP\n!GOSUB S$n#\n!S3:ECHO \"done\" & \\N\n";
    let program = Compiler::new(Dialect::Datamine).compile_script(script).unwrap();
    expect_file!["../listings/script.txt"].assert_eq(&format!("{program}\n\n{}\n", program.dot()));
}

#[test]
fn spellings_of_one_condition_compile_alike() {
    let code = |condition| {
        let listing = condc::compile(Dialect::Tcc, condition).unwrap().to_string();
        let instruction = |line: &str| line.split("  ;").next().unwrap().trim_end().to_owned();
        listing.lines().map(instruction).collect::<Vec<_>>()
    };
    for (one, other) in [
        ("%a gt 5", "5 lt %a"),
        ("%a gt 5", "not not %a gt %@eval[2+3] .and. 1 == 1"),
        ("%a ge 1 .and. %a le 9", "not (%a gt 9 .or. %a lt 1)"),
        ("%a == 1 .or. %a == 2 .or. %a == 3", "%a == 1 .or. not (%a != 2 .and. %a != 3)"),
    ] {
        assert_eq!(code(one), code(other));
    }
}

#[test]
fn text_cannot_break_out_of_a_listing_or_a_graph() {
    let program =
        condc::compile(Dialect::Golf, "s equal \"\\\"]; a -> b\\n\\e[2J\u{202e}&lt;\\\\\"")
            .unwrap();
    let (listing, graph) = (program.to_string(), program.dot().to_string());
    assert!(listing.contains(r#"== "\"]; a -> b\n\u{1b}[2J\u{202e}&lt;\\" [typed]"#), "{listing}");
    assert!(
        graph.contains(r#"== \"\\\"]; a -> b\\n\\u{1b}[2J\\u{202e}&amp;lt;\\\\\" [typed]"#),
        "{graph}"
    );
    assert!(!listing.contains(['\x1b', '\u{202e}']) && !graph.contains(['\x1b', '\u{202e}']));
}

/// The page ends with a table that the code gives. `UPDATE_EXPECT=1` writes it anew.
fn check_table(page: &str, heading: &str, rows: impl Iterator<Item = String>) {
    let path = format!("{}/docs/{page}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (prose, _) = text.split_once(heading).unwrap();
    expect_file![path].assert_eq(&format!("{prose}{heading}{}", rows.collect::<String>()));
}

#[test]
fn the_manual_gives_every_instruction() {
    let row = |(mnemonic, operands, effect): &(&str, &[&str], &str)| {
        format!("| `{mnemonic}` | {} |{effect} |\n", operands.join(", "))
    };
    let heading = "| Instruction | Operands | Effect |\n|---|---|---|\n";
    check_table("instructions.md", heading, Op::MANUAL.iter().map(row));
}

#[test]
fn the_manual_gives_every_function() {
    let row = |it: &condc_vm::functions::Function| {
        format!("| `{it}` | {} |\n", it.doc().replace('|', "\\|"))
    };
    check_table(
        "functions.md",
        "| Function | Result |\n|---|---|\n",
        condc_vm::functions::all().map(row),
    );
}
