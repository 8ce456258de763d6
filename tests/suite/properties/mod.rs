//! Seeded properties: every way of evaluating a condition agrees with every other.
//!
//! `CONDC_CASES` sets the number of conditions for each dialect.

mod columns;
mod functions;
mod generate;
mod operands;
mod plain;
mod rules;
mod scripts;
mod text_kernels;
mod ties;

use columns::brief;
use condc::{Compiler, Dialect, Error, ErrorKind, Program, Value, Vm};
use generate::Palette;

struct Case {
    dialect: Dialect,
    source: String,
    optimized: Program,
    plain: Program,
    palette: Palette,
}

fn case_count(usual: u64) -> u64 {
    std::env::var("CONDC_CASES").map_or(usual, |count| count.parse().unwrap())
}

fn cases(dialect: Dialect, usual: u64) -> impl Iterator<Item = Case> {
    let count = case_count(usual);
    let compiled = (0..count).filter_map(move |seed| {
        let mut palette = Palette::new(seed);
        let source = match seed % 2 {
            0 => palette.condition(dialect),
            _ => operands::condition(&mut palette, dialect),
        };
        let [optimized, plain] =
            [true, false].map(|it| Compiler::new(dialect).optimize(it).compile(&source));
        assert_eq!(
            optimized.as_ref().err().map(Error::to_string),
            plain.as_ref().err().map(Error::to_string)
        );
        Some(Case { dialect, optimized: optimized.ok()?, plain: plain.ok()?, source, palette })
    });
    let cases: Vec<Case> = compiled.collect();
    assert!(cases.len() as u64 > count * 3 / 4, "too few {dialect} conditions compile");
    cases.into_iter()
}

fn all_cases(usual: u64) -> impl Iterator<Item = Case> {
    Dialect::ALL.iter().flat_map(move |&dialect| cases(dialect, usual))
}

#[test]
fn bytecode_agrees_with_a_plain_evaluator_of_the_ir() {
    let mut seen = [0; 3];
    for mut case in all_cases(800) {
        let unit = Compiler::new(case.dialect).lower(&case.source).unwrap();
        let loaded = Program::from_bytes(&case.optimized.to_bytes()).unwrap();
        let explained = Compiler::new(case.dialect).explain(true).compile(&case.source).unwrap();
        let mut vms = [&case.optimized, &case.plain, &loaded, &explained].map(Vm::new);
        for _ in 0..24 {
            let row = case.palette.row(&case.plain);
            let Case { dialect, source, optimized, .. } = &case;
            let context = format_args!("{dialect} `{source}` on {row:?}\n{optimized}");
            let [outcome, others @ ..] = vms.each_mut().map(|vm| vm.eval(&row));
            for other in others {
                assert_eq!(brief(outcome.clone()), brief(other), "{context}");
            }
            let misfit = |it: &Error| it.kind() == ErrorKind::Type && it.span().is_none();
            if !outcome.as_ref().is_err_and(misfit) {
                let expected = plain::evaluate(&unit, &row).map_err(|it| it.message().to_owned());
                seen[expected.as_ref().map_or(2, |&truth| usize::from(truth))] += 1;
                assert_eq!(outcome.map_err(|it| it.message().to_owned()), expected, "{context}");
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "false, true, failed: {seen:?}");
}

#[test]
fn a_typed_value_behaves_like_its_text() {
    for mut case in all_cases(300).filter(|case| case.dialect != Dialect::Golf) {
        let mut vm = Vm::new(&case.optimized);
        for _ in 0..24 {
            let typed = case.palette.row(&case.plain);
            let spell = |value: &Value| match *value {
                Value::Int(int) => Some(int.to_string().into_bytes()),
                Value::Float(float) => Some(float.to_string().into_bytes()),
                Value::Bool(truth) => Some(u8::from(truth).to_string().into_bytes()),
                Value::Text(text) => Some(text.to_vec()),
                _ => None,
            };
            let texts: Vec<_> = typed.iter().map(spell).collect();
            let spelt: Vec<Value> = texts.iter().map(|text| text.as_deref().into()).collect();
            let [a, b] = [&typed, &spelt].map(|row| vm.eval(row).map_err(|error| error.span()));
            assert_eq!(a, b, "{} `{}` on {typed:?}", case.dialect, case.source);
        }
    }
}

#[test]
fn batches_agree_with_rows_on_every_kernel() {
    for mut case in all_cases(400) {
        let rows = generate::pick(&mut case.palette.rng, &[0, 1, 63, 64, 65, 127, 128, 129, 200]);
        let rows = if case.palette.rng.u8(..40) == 0 { rows + 1984 } else { rows };
        let types = case.plain.variables().iter().map(|it| it.ty()).chain([None]);
        let owned: Vec<_> =
            types.map(|ty| columns::Owned::new(&mut case.palette, ty, rows)).collect();
        let (programs, context) =
            ([&case.optimized, &case.plain], format!("{} `{}`", case.dialect, case.source));
        columns::check_agreement(&mut case.palette.rng, programs, &owned, &context);
    }
}

#[test]
fn a_second_pass_of_the_optimizer_changes_no_result() {
    let limits = condc::Limits::default();
    for mut case in all_cases(200) {
        let mut once = Compiler::new(case.dialect).lower(&case.source).unwrap();
        condc::optimize::optimize(&mut once, &limits);
        let mut twice = once.clone();
        condc::optimize::optimize(&mut twice, &limits);
        let row = case.palette.row(&case.plain);
        assert_eq!(plain::evaluate(&once, &row), plain::evaluate(&twice, &row), "{}", case.source);
    }
}
