//! A set gives exactly the matches and errors of a loop over its rules, and asks the host the same.

use std::io;

use condc::{Column, Compiler, Dialect, Error, Host, Matcher, Matches, Reach, RuleSet, Value, Vm};

use super::generate::Palette;
use super::{case_count, operands};

/// It answers by the length of the name, and now and then fails.
#[derive(Default)]
struct Diary(Vec<String>);

impl Host for Diary {
    fn internal_variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        self.0.push(name.to_owned());
        if name.len() == 4 { Ok(Some(b"5".into())) } else { Err(io::Error::other("no such thing")) }
    }
}

fn condition(palette: &mut Palette, dialect: Dialect) -> String {
    let (and, asking) = match dialect {
        Dialect::Tcc => (" .and. ", &["%_dow == 5", "%_date gt 1", "%@nosuch[%a] == 1"][..]),
        Dialect::Datamine => (", ", &["$a#==1"][..]),
        _ => (" and ", &[][..]),
    };
    let terms = |palette: &mut Palette, count| -> Vec<_> {
        (0..count).map(|_| palette.test(dialect)).collect()
    };
    match palette.rng.u8(..8) {
        0 => palette.condition(dialect),
        1 => operands::condition(palette, dialect),
        2 if !asking.is_empty() => {
            let mut terms = terms(palette, 2);
            terms.insert(palette.rng.usize(..3), palette.pick(asking).into());
            terms.join(and)
        }
        3 if dialect == Dialect::Tcc => format!("\"%a\" =~ \"{}\"", regex(palette, 0)),
        kind => {
            let count = palette.rng.usize(1..4);
            let joined =
                terms(palette, count).join(if kind == 4 && and == " and " { " or " } else { and });
            if dialect == Dialect::Dos9 && count > 1 { format!("[ {joined} ]") } else { joined }
        }
    }
}

fn regex(palette: &mut Palette, depth: usize) -> String {
    let piece = |_| {
        let atom = match palette.rng.u8(..9) {
            0 if depth < 2 => {
                format!("({}|{})", regex(palette, depth + 1), regex(palette, depth + 1))
            }
            1 => {
                return palette
                    .pick(&["^", "$", "\\b", "\\A", "\\z", "(?-i)", "(?=a)", "(?<!b)"])
                    .to_owned();
            }
            2 => palette.pick(&[".", "[ab]", "[ks]", "\\d", "[^a]", "\\n", " "]).to_owned(),
            _ => palette.literal().to_owned(),
        };
        atom + palette.pick(&["", "", "", "", "?", "*", "+", "{2}"])
    };
    (0..3 - depth).map(piece).collect()
}

fn brief(error: &Error) -> (Option<usize>, String) {
    (error.rule(), format!("{:?} {} {:?}", error.kind(), error.message(), error.span()))
}

struct Trial {
    rules: RuleSet,
    vms: Vec<Vm>,
    palette: Palette,
}

fn trial(dialect: Dialect, seed: u64) -> Trial {
    let mut palette = Palette::new(seed);
    let compiler = Compiler::new(dialect).missing_is_false(seed.is_multiple_of(7));
    let count = palette.pick(&[1, 3, 12, 30, 90]);
    let mut sources: Vec<String> = Vec::new();
    for _ in 0..count {
        let again = sources.get(palette.rng.usize(..4 * count)).cloned();
        sources.push(again.unwrap_or_else(|| condition(&mut palette, dialect)));
    }
    let named = |sources: &[String]| {
        Vec::from_iter(sources.iter().cloned().enumerate().map(|(at, it)| (format!("r{at}"), it)))
    };
    let bad: Vec<_> =
        compiler.check_rules(named(&sources)).errors().iter().map(Error::rule).collect();
    let sources: Vec<_> =
        (0..).zip(sources).filter(|it| !bad.contains(&Some(it.0))).map(|it| it.1).collect();
    let rules = compiler.compile_rules(named(&sources)).unwrap();
    let rules = if seed.is_multiple_of(3) {
        RuleSet::from_bytes(&rules.to_bytes()).unwrap()
    } else {
        rules
    };
    Trial {
        rules,
        vms: sources.iter().map(|it| Vm::new(&compiler.compile(it).unwrap())).collect(),
        palette,
    }
}

impl Trial {
    fn row(&mut self) -> Vec<Value<'static>> {
        let Self { rules, palette, .. } = self;
        let is_tidy = palette.rng.bool();
        let value = |variable: &condc::Variable| match variable.ty() {
            Some(ty) if is_tidy => palette.value_of(ty),
            _ if !is_tidy && palette.rng.u8(..8) == 0 => Value::Unset,
            wanted => {
                let ty = palette.ty(wanted);
                palette.value_of(ty)
            }
        };
        rules.variables().iter().map(value).collect()
    }

    fn by_loop(
        &mut self,
        row: &[Value],
        host: &mut Diary,
    ) -> Vec<Result<bool, (Option<usize>, String)>> {
        let rules = &self.rules;
        let outcome = |(rule, vm): (usize, &mut Vm)| {
            let slot = |name| {
                rules.variables().iter().position(|it| it.name() == name).or(rules.slot(name))
            };
            let own: Vec<_> =
                vm.program().variables().iter().map(|it| row[slot(it.name()).unwrap()]).collect();
            vm.eval_with(&own, host).map_err(|error| (Some(rule), brief(&error).1))
        };
        self.vms.iter_mut().enumerate().map(outcome).collect()
    }
}

#[test]
fn a_set_agrees_with_a_loop_over_its_rules() {
    let (mut seen, mut indexed) = ([0; 3], [0; 2]);
    for (&dialect, seed) in
        Dialect::ALL.iter().flat_map(|it| std::iter::repeat(it).zip(0..case_count(400) / 20))
    {
        let mut trial = trial(dialect, seed);
        let listing = trial.rules.to_string();
        indexed = [(0, ", under triggers:"), (1, ", in the matrix:")]
            .map(|(at, it)| indexed[at] + listing.matches(it).count());
        let (mut strict, mut lenient) =
            (Matcher::new(&trial.rules), Matcher::new(&trial.rules).skip_errors(true));
        for _ in 0..30 {
            let (row, [mut asked, mut expected_asked]) =
                (trial.row(), [Diary::default(), Diary::default()]);
            let outcomes = trial.by_loop(&row, &mut expected_asked);
            let mut found: Vec<_> = outcomes.iter().map(|_| Ok(false)).collect();
            lenient
                .all_with(&row, &mut asked)
                .unwrap()
                .iter()
                .for_each(|&rule| found[rule] = Ok(true));
            lenient
                .errors()
                .iter()
                .for_each(|error| found[error.rule().unwrap()] = Err(brief(error)));
            for (rule, (found, expected)) in found.iter().zip(&outcomes).enumerate() {
                seen[expected.as_ref().map_or(2, |&it| usize::from(it))] += 1;
                let variables = trial.rules.variables();
                assert_eq!(
                    found,
                    expected,
                    "{dialect} {seed}: {variables:?} = {row:?}\n{}",
                    trial.rules.program(rule)
                );
            }
            assert_eq!(asked.0, expected_asked.0);

            let hits = || {
                (0..).zip(&outcomes).filter_map(|(rule, it)| {
                    it.clone().map(|holds| holds.then_some(rule)).transpose()
                })
            };
            let all =
                strict.all_with(&row, &mut asked).map(<[usize]>::to_vec).map_err(|it| brief(&it));
            assert_eq!(all, hits().collect());
            assert_eq!(
                strict.first_with(&row, &mut asked).map_err(|it| brief(&it)),
                hits().next().transpose()
            );
        }
    }
    assert!(seen.iter().chain(&indexed).all(|&count| count > 100), "{seen:?} {indexed:?}");
}

#[test]
fn a_batch_agrees_with_its_rows() {
    for (&dialect, seed) in Dialect::ALL.iter().flat_map(|it| std::iter::repeat(it).zip(0..3)) {
        let mut trial = trial(dialect, seed);
        let rows: Vec<_> = (0..20).map(|_| trial.row()).collect();
        let cells: Vec<Vec<_>> =
            (0..rows[0].len()).map(|slot| rows.iter().map(|row| row[slot]).collect()).collect();
        let columns: Vec<_> =
            cells.iter().map(Column::from).chain([Column::repeat(0, rows.len())]).collect();
        let (mut matcher, mut matches) =
            (Matcher::new(&trial.rules).skip_errors(true), Matches::new());
        matcher.batch(&columns, Reach::All, &mut matches).unwrap();
        let (errors, mut expected) =
            (Vec::from_iter(matcher.errors().iter().map(|it| (it.row(), brief(it)))), Vec::new());
        for (index, row) in rows.iter().enumerate() {
            assert_eq!(matches.get(index), Some(matcher.all(row).unwrap()));
            expected.extend(matcher.errors().iter().map(|it| (Some(index), brief(it))));
        }
        assert_eq!(errors, expected);
        let failed = Matcher::new(&trial.rules).batch(&columns, Reach::All, &mut matches).err();
        assert_eq!(failed.map(|it| (it.row(), brief(&it))), expected.first().cloned());
        assert_eq!(matches.len(), expected.first().map_or(rows.len(), |it| it.0.unwrap()));
    }
}
