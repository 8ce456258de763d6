//! Every pure function, alone and on another's result, gives the same value in linked code as when it
//! is called by itself. So a function that gets a typed form is tested with no more ado.

use std::sync::Arc;

use condc::{Dialect, Limits, Program, Value, Vm};
use condc_vm::bytecode::{
    Bytecode, Constant, ConstantId, FunctionId, IfUnset, Op, Place, Read, Role, Slot, Target,
    Variable,
};
use condc_vm::compare::{Relation, Rule};
use condc_vm::functions::{Function, FunctionRef};
use condc_vm::saved::Recipe;
use foldhash::HashMap;

use super::columns::{Owned, check_agreement};
use super::generate::Palette;

const ROWS: usize = 70;
const VARIABLES: u32 = 3;
const MOMENTS: [&str; 5] = ["02-03-04", "2024/2/29", "10:11:12", "1:02pm", "1999-365"];

#[derive(Debug)]
enum Term {
    Variable(u32),
    Constant(Value<'static>),
    Call(FunctionRef, Vec<Term>),
}

impl Term {
    fn call(
        palette: &mut Palette,
        function: &'static Function,
        inner: &[&'static Function],
    ) -> Self {
        let counts: Vec<usize> = (0..=5).filter(|&count| function.takes(count)).collect();
        let count = palette.pick(&counts);
        let is_calendar = function.to_string().starts_with("calendar.");
        let argument = |_| match palette.rng.u8(..8) {
            0 | 1 if !inner.is_empty() => {
                let function = palette.pick(inner);
                Term::call(palette, function, &[])
            }
            5.. if is_calendar && palette.rng.bool() => {
                Term::Constant(palette.pick(&MOMENTS).into())
            }
            2 => Term::Constant(palette.rng.i64(-2..5).into()),
            3 => Term::Constant(palette.text().into()),
            4 => Term::Constant(palette.pick(&["a", "b", ".", ",", " ", "1", "-1", ""]).into()),
            _ => Term::Variable(palette.rng.u32(..VARIABLES)),
        };
        let mut arguments: Vec<_> = (0..count).map(argument).collect();
        if function.to_string().starts_with("tokens.") {
            let options = palette.pick(&["", "8:tokens=*", "8:delims=a8:usebackq"]);
            arguments.splice(..2, ["unix", options].map(|it| Term::Constant(it.into())));
        }
        Term::Call(FunctionRef(function), arguments)
    }

    fn value(&self, row: &[Value]) -> Option<Constant> {
        match self {
            Term::Variable(slot) => Some(row[*slot as usize].into()),
            Term::Constant(value) => Some((*value).into()),
            Term::Call(function, terms) => {
                let given = terms.iter().map(|it| it.value(row)).collect::<Option<Vec<_>>>()?;
                let values: Vec<Value> = given.iter().map(Constant::value).collect();
                function.0.compute(&values, &limits())?.ok()
            }
        }
    }

    fn emit(&self, code: &mut Bytecode) {
        let op = match self {
            Term::Variable(slot) => Op::Load { read: Read::new(Slot(*slot), IfUnset::Empty) },
            Term::Constant(value) => {
                code.constants.push((*value).into());
                Op::Push { constant: ConstantId(code.constants.len() as u32 - 1) }
            }
            Term::Call(function, terms) => {
                terms.iter().for_each(|term| term.emit(code));
                code.functions.push(*function);
                let function = FunctionId(code.functions.len() as u32 - 1);
                Op::Apply { function, count: terms.len() as u32 }
            }
        };
        code.ops.push(op);
    }

    /// Asks whether its text is that of one more variable.
    fn program(&self, optimize: bool) -> Program {
        let variable = |slot| Variable::new(format!("v{slot}"), None, Role::Global);
        let mut code = condc::compile(Dialect::Golf, "1 equal 1").unwrap().bytecode().clone();
        code.ops.clear();
        code.variables = (0..=VARIABLES).map(variable).collect();
        self.emit(&mut code);
        Term::Variable(VARIABLES).emit(&mut code);
        let [yes, no] = [1, 2].map(|ahead| Target(code.ops.len() as u32 + ahead));
        code.ops.push(Op::Compare { relation: Relation::Equal, rule: Rule::TEXT, yes, no });
        code.ops.extend([true, false].map(|truth| Op::Answer { truth }));
        code.places.resize(code.ops.len(), Place::default());
        let recipe = Recipe { optimize, ..Recipe::default() };
        Program::link(code, Arc::default(), recipe, limits(), &HashMap::default()).unwrap()
    }
}

/// So that repeating a text is quick.
fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.value_bytes = 8 << 10;
    limits
}

#[test]
fn every_pure_function_gives_its_own_value_by_rows_and_by_columns() {
    let pure: Vec<_> = condc_vm::functions::all().filter(|function| function.is_pure()).collect();
    let topic = |function: &Function| function.to_string().split('.').next().unwrap().to_owned();
    // Large powers and shifts are slow, and linked code leaves them to the function anyway.
    let is_quick = |it: &&Function| {
        let slow = ["decimal.power", "decimal.shift_left", "decimal.factorial"];
        !slow.contains(&&*it.to_string()) && topic(it) != "precise"
    };
    let quick: Vec<_> = pure.iter().copied().filter(is_quick).collect();
    for (index, &function) in pure.iter().enumerate() {
        let kin: Vec<_> = quick.iter().copied().filter(|it| topic(it) == topic(function)).collect();
        let (mut computed, trials) = (0, super::case_count(200) / 10);
        for trial in 0..50 * trials {
            // Few drawn values are dates, for one.
            if trial >= trials && computed > 0 {
                break;
            }
            let mut palette = Palette::new(trial << 16 | index as u64);
            let inner = palette.pick(&[&[][..], &kin, &kin, &quick]);
            let term = Term::call(&mut palette, function, inner);
            let rows = if is_quick(&function) { ROWS } else { 8 };
            let mut table: Vec<Owned> =
                (0..VARIABLES).map(|_| Owned::new(&mut palette, None, rows)).collect();
            let (programs, context) =
                ([true, false].map(|it| term.program(it)), format!("{term:?}"));
            let (mut vm, mut results) = (Vm::new(&programs[0]), Vec::new());
            for at in 0..rows {
                let mut row: Vec<Value> = table.iter().map(|column| column.values[at]).collect();
                let result = term.value(&row);
                let text = result.as_ref().map(|it| &*it.value().text().to_vec().leak());
                results.push(Value::from(text));
                row.push(text.into());
                assert_eq!(vm.eval(&row).ok(), result.map(|_| true), "{context} on {row:?}");
            }
            table.push(Owned::of(&mut palette.rng, results));
            computed += check_agreement(&mut palette.rng, programs.each_ref(), &table, &context);
        }
        let always_fails = ["commands.raise", "typed.parse_bool"].contains(&&*function.to_string());
        assert!(computed > 0 || always_fails, "{function} never gave a value");
    }
}
