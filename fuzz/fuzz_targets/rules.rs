//! A set against a loop over its rules. The input is a byte for the dialect, lines of conditions, and
//! values, with NUL between them.

#![no_main]

use condc::{Error, Matcher, Type, Value, Vm};

const ROWS: usize = 24;

fn value(text: &[u8], ty: Type) -> Value<'_> {
    if text == b"null" { Value::Unset } else { ty.read(text).unwrap_or(Value::Text(text)) }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((choice, compiler, source, texts)) = condc_fuzz::with_values(input) else { return };
    // Repeats make a test common enough for the matrix.
    let lines =
        source.lines().flat_map(|line| std::iter::repeat_n(line, if choice < 128 { 1 } else { 4 }));
    let programs: Vec<_> = lines.filter_map(|line| compiler.compile(line).ok()).collect();
    let named = programs.iter().enumerate().map(|(at, it)| (at.to_string(), it.source()));
    let Some(rules) = compiler.compile_rules(named).ok().filter(|_| !texts.is_empty()) else {
        return;
    };
    let (mut matcher, mut vms) =
        (Matcher::new(&rules).skip_errors(true), Vec::from_iter(programs.iter().map(Vm::new)));

    let brief = |error: &Error| (error.message().to_owned(), error.span());
    for row in 0..ROWS {
        let cell = |(slot, variable): (usize, &condc::Variable)| {
            let any_type = [Type::Text, Type::Text, Type::Int, Type::Float]
                [(usize::from(choice) / 5 + slot) % 4];
            value(
                texts[(row + slot * (1 + row / texts.len())) % texts.len()],
                variable.ty().unwrap_or(any_type),
            )
        };
        let values: Vec<Value> = rules.variables().iter().enumerate().map(cell).collect();
        let mut found = vec![Ok(false); vms.len()];
        matcher.all(&values).unwrap().iter().for_each(|&rule| found[rule] = Ok(true));
        matcher.errors().iter().for_each(|error| found[error.rule().unwrap()] = Err(brief(error)));
        for (vm, found) in vms.iter_mut().zip(found) {
            let own: Vec<_> = vm
                .program()
                .variables()
                .iter()
                .map(|it| values[rules.slot(it.name()).unwrap()])
                .collect();
            let expected = vm.eval(&own);
            if !expected.as_ref().is_err_and(condc_fuzz::is_limit) {
                assert_eq!(
                    found,
                    expected.map_err(|it| brief(&it)),
                    "{:?} on {own:?}",
                    vm.program()
                );
            }
        }
    }
});
