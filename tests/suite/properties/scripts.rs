//! Linked statements leave the same values, and fail in the same place, as interpreted ones.

use condc::{Compiler, Dialect, Host, Vm};

use super::columns::brief;
use super::generate::Palette;
use super::operands::Writer;

/// What comes first, the statements, and a loop of three rounds around `BODY`.
#[rustfmt::skip]
fn templates(dialect: Dialect) -> (&'static str, &'static [&'static str], &'static str) {
    match dialect {
        Dialect::Tcc => (
            "set a=«L»\nset /a b=«N»",
            &["set «V»=«T»", "set /a «V»=«F»", "set «V»=%@eval[«F»]", "if «C» set «V»=«L»", "set a=%a%,«T»", "set /a «V»=i «A» «F»", "unset «V»"],
            "do i = 1 to 3\nBODY\nenddo",
        ),
        Dialect::Stx => (
            "#a := set «L»\n#b := int «N»",
            &["#«V» := set '«T»'", "#«V» := int «F»", "#«V» := num «F»", "if «C» #«V» := set «L»", "#a := set '$#a,«T»'", "#«V» := int $#i«A»«F»"],
            "for #i := 1 to $#i <= 3 step #i := int $#i+1\nBODY\nend",
        ),
        Dialect::Datamine => (
            "!LET $a#=«L», $b#={«N»}, $c#=«L», $i#=0",
            &["!LET $«V»#=«T»", "!LET $«V»#={«F»}", "!LET $«V»#=$«V»# «A» «N»", "!IF «C», LET $«V»#=«L»", "!LET $«V»#=LENG($a#)", "!LET $«V»#=SUBS($a#,2,«N»)", "!LET $«V»#=MAX($a#,$b#)"],
            "!TOP:LET $i#={$i#+1}\nBODY\n!IF $i#<3, GOTO TOP",
        ),
        Dialect::Dos9 => (
            "setlocal enabledelayedexpansion\nset a=«L»\nset /a b=«N»",
            &["set «V»=«T»", "set /a «V»=«F»", "set /a «V»+=«F»", "if «C» set «V»=«L»", "set a=!a!,«T»"],
            "set /a i=0\n:top\nset /a i+=1\nBODY\nif %i% lss 3 goto top",
        ),
        _ => (
            "set-number ia = «N»\nset-number ib = 4611686018427387904\nset-number ic = 7\nset-string sa = \"«L»\"\nset-string sb = \"«L»\"\nset-string sc = \"\"",
            &["set-number i«V» = «F»", "set-string s«V» = «T»", "if-true «C»\nset-number i«V» = i «A» «F»\nend-if"],
            "start-loop repeat 3 use i\nBODY\nend-loop",
        ),
    }
}

#[test]
fn linked_statements_agree_with_the_interpreter() {
    struct Nothing;
    impl Host for Nothing {}
    let count = super::case_count(400);
    for &dialect in Dialect::ALL {
        let mut finished = 0;
        for seed in 0..count {
            let (mut palette, (start, statements, frame)) =
                (Palette::new(seed), templates(dialect));
            let body = [(); 3].map(|()| palette.pick(statements)).join("\n");
            let template = format!("{start}\n{}\n", frame.replace("BODY", &body));
            let source = Writer::new(&mut palette, dialect).fill(&template);
            let [linked, interpreted] = [true, false].map(|optimize| {
                let program =
                    Compiler::new(dialect).optimize(optimize).compile_script(&source).ok()?;
                let mut vm = Vm::new(&program);
                let status = brief(vm.run(&[], &mut Nothing));
                let text = |name: &str| vm.variable(name).text().escape_ascii().to_string();
                Some((
                    status,
                    program.variables().iter().map(|it| text(it.name())).collect::<Vec<_>>(),
                ))
            });
            assert_eq!(linked, interpreted, "{dialect}\n{source}");
            finished += u64::from(linked.is_some_and(|(status, _)| status.is_ok()));
        }
        assert!(finished > count / 5, "only {finished} {dialect} scripts run to their end");
    }
}
