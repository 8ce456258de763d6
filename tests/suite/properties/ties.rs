//! Arithmetic whose result lies on the bound or just beside it, where floats and decimals differ.

use condc::{Compiler, Dialect, Type, Value};
use fastrand::Rng;

use super::columns::{Owned, check_agreement};
use super::generate::pick;

const ROWS: usize = 80;

/// Of `a`, `b` and `c`. The dialects that cannot spell one skip it.
#[rustfmt::skip]
const FORMULAS: &[&str] = &[
    "a+b", "a-b", "a*b", "a/b", "a+b+c", "a*b-c", "(a-b)*c", "a/b*c", "(a-b)/b*100", "a*b+c*a", "c-a*b", "3-a", "(a+b)/(a-c)",
    "a*0.1+b*0.1", "-a+b", "(a*3+b)%7", "a%b", "a*a*a*a-b*b*b*b", "a+100000000000000-b-100000000000000",
];

#[rustfmt::skip]
const NUMBERS: &[&[&str]] = &[
    &["0", "1", "2", "3", "6", "7", "-1", "-3", "10"],
    &["0.1", "0.2", "0.3", "0.7", "1.1", "-0.1", "0.6", "3", "0.9"],
    &["1000000.1", "1000000.2", "1000000.3", "0.1", "0.2", "0.00000000005", "0.0000000001", "1"],
    &["999999999999", "1000000000000", "999999999999999", "2147483647", "2147483648", "1", "2", "94906267"],
];

fn condition(rng: &mut Rng, dialect: Dialect, bound: &str) -> String {
    let (relation, has_second) = (rng.usize(..6), rng.u8(..3) == 0);
    let (variable, operand, relations) = match dialect {
        Dialect::Tcc => ("%[@]", "%@eval[#]", [" == ", " != ", " lt ", " le ", " gt ", " ge "]),
        Dialect::Stx => ("$#@", "#", [" == ", " != ", " < ", " <= ", " > ", " >= "]),
        Dialect::Datamine => ("$@#", "{#}", ["=", "<>", "<", "<=", ">", ">="]),
        _ => (
            "@",
            "#",
            [
                " equal ",
                " not-equal ",
                " lesser-than ",
                " lesser-equal ",
                " greater-than ",
                " greater-equal ",
            ],
        ),
    };
    let spell = |formula: &str| -> String {
        let piece = |it: char| match it {
            'a'..='c' => variable.replace('@', &it.to_string()),
            '%' if dialect == Dialect::Tcc => " %% ".to_owned(),
            _ => it.to_string(),
        };
        formula.chars().map(piece).collect()
    };
    let mut computed = || operand.replace('#', &spell(pick(rng, FORMULAS)));
    let (left, right) = (computed(), computed());
    let right =
        if has_second { [right, spell("c")][rng.usize(..2)].clone() } else { bound.to_owned() };
    format!("{left}{}{right}", relations[relation])
}

#[test]
fn results_on_and_beside_the_bound_agree_with_the_interpreter() {
    for dialect in [Dialect::Tcc, Dialect::Stx, Dialect::Datamine, Dialect::Golf] {
        let (count, mut answered) = (super::case_count(300) / 2, 0);
        for seed in 0..count {
            let rng = &mut Rng::with_seed(seed);
            let numbers = pick(rng, NUMBERS);
            let bound = pick(rng, numbers);
            let source = condition(rng, dialect, bound);
            let compile = |optimize| Compiler::new(dialect).optimize(optimize).compile(&source);
            let [Ok(optimized), Ok(plain)] = [true, false].map(compile) else { continue };
            let mut column = |wanted: Option<Type>| {
                let ty = wanted.unwrap_or(pick(rng, &[Type::Int, Type::Float, Type::Text]));
                let value =
                    |text: &'static str| match (ty, text.parse::<i64>(), text.parse::<f64>()) {
                        (Type::Int, Ok(int), _) => Value::Int(int),
                        (Type::Int | Type::Float, _, Ok(float)) => Value::Float(float),
                        _ => text.into(),
                    };
                let values = (0..ROWS).map(|_| value(pick(rng, numbers))).collect();
                Owned::of(rng, values)
            };
            let table: Vec<Owned> = plain.variables().iter().map(|it| column(it.ty())).collect();
            answered += check_agreement(rng, [&optimized, &plain], &table, &source) as u64;
        }
        assert!(
            answered > count * ROWS as u64 / 4,
            "{dialect}: only {answered} rows have an answer"
        );
    }
}
