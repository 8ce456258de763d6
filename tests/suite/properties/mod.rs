//! Seeded properties: every way of evaluating a condition agrees with every other.
//!
//! `CONDC_CASES` sets the number of conditions for each dialect.

mod columns;
mod generate;
mod plain;
mod text_kernels;

use condc::{Compiler, Dialect, Error, ErrorKind, Kernels, Mask, Program, Value, Vm};
use generate::Palette;

struct Case {
    dialect: Dialect,
    source: String,
    optimized: Program,
    plain: Program,
    palette: Palette,
}

fn cases(dialect: Dialect, usual: u64) -> impl Iterator<Item = Case> {
    let count = std::env::var("CONDC_CASES").map_or(usual, |count| count.parse().unwrap());
    let compiled = (0..count).filter_map(move |seed| {
        let mut palette = Palette::new(seed);
        let source = palette.condition(dialect);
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

/// An error with its place, but not its row.
fn brief<T>(outcome: Result<T, Error>) -> Result<T, String> {
    outcome.map_err(|error| format!("{} at {:?}", error.message(), error.span()))
}

#[test]
fn bytecode_agrees_with_a_plain_evaluator_of_the_ir() {
    let mut seen = [0; 3];
    for mut case in all_cases(500) {
        let unit = Compiler::new(case.dialect).lower(&case.source).unwrap();
        let loaded = Program::from_bytes(&case.optimized.to_bytes()).unwrap();
        let explained = Compiler::new(case.dialect).explain(true).compile(&case.source).unwrap();
        let mut vms = [&case.optimized, &case.plain, &loaded, &explained].map(Vm::new);
        for _ in 0..24 {
            let row = case.palette.row(&case.plain);
            let context =
                format!("{} `{}` on {row:?}\n{}", case.dialect, case.source, case.optimized);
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
    for mut case in all_cases(250) {
        let rows = generate::pick(&mut case.palette.rng, &[0, 1, 63, 64, 65, 127, 128, 129, 200]);
        let rows = if case.palette.rng.u8(..40) == 0 { rows + 1984 } else { rows };
        let types = case.plain.variables().iter().map(|it| it.ty()).chain([None]);
        let owned: Vec<_> =
            types.map(|ty| columns::Owned::new(&mut case.palette, ty, rows)).collect();
        let columns: Vec<_> = owned.iter().map(columns::Owned::column).collect();

        let (mut expected, mut vm) = (Vec::new(), Vm::new(&case.plain));
        let failure = (0..rows).find_map(|row| {
            let values: Vec<Value> = owned.iter().map(|column| column.values[row]).collect();
            brief(vm.eval(&values))
                .map(|truth| expected.push(truth))
                .err()
                .map(|it| (Some(row), it))
        });
        let kernels = Kernels::available().into_iter();
        let vms = kernels.map(|(name, it)| (name, Vm::new(&case.optimized).kernels(it)));
        for (name, mut vm) in vms.chain([("unoptimized", vm)]) {
            let context = format!("{name}: {} `{}`", case.dialect, case.source);
            let mut mask = Mask::new();
            let error = vm.eval_batch(&columns, &mut mask).err();
            let error = error.map(|it| (it.row(), brief::<()>(Err(it)).unwrap_err()));
            assert_eq!(error, failure, "{context}");
            assert_eq!(
                (mask.len(), mask.count()),
                (expected.len(), expected.iter().filter(|it| **it).count()),
                "{context}"
            );
            let wrong = (0..mask.len()).find(|&row| mask.get(row) != expected[row]);
            let values = wrong.map(|row| owned.iter().map(|it| it.values[row]).collect::<Vec<_>>());
            assert_eq!(values, None, "{context}");
        }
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
