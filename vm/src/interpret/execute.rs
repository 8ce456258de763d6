//! The dispatch loop.

use std::io;
use std::sync::Arc;

use super::progress::Progress;
use super::{Executable, Machine, State, Stop};
use crate::bytecode::{IfUnset, Lookup, NamedLabel, Op, Read, Target, Tidy};
use crate::error::{Fault, Shown};
use crate::functions::{Arguments, Context};
use crate::host::Host;
use crate::value::{OwnedValue, Value};

impl Machine {
    /// Runs from `pc` with an empty stack. It stops once that is empty again.
    pub fn step(
        &mut self,
        program: &Arc<Executable>,
        row: &[Value<'_>],
        host: &mut dyn Host,
        mut pc: usize,
    ) -> Result<Stop, Fault> {
        let outcome = self.dispatch(program, row, host, &mut pc);
        outcome.map_err(|fault| {
            self.state.control.noted.clear();
            fault.at(program.code.places[pc].blamed)
        })
    }

    #[inline(always)]
    fn dispatch(
        &mut self,
        program: &Arc<Executable>,
        row: &[Value<'_>],
        host: &mut dyn Host,
        pc: &mut usize,
    ) -> Result<Stop, Fault> {
        let Machine { stack, spare: [spare, other_spare], scratches, patterns, state, shortcut } =
            self;
        let code = &program.code;
        let mut top = 0;
        // Where the end of a variable starts that was loaded by itself, and how it was read.
        let mut appending = None;
        macro_rules! pop {
            () => {{
                top -= 1;
                stack[top].value()
            }};
        }
        macro_rules! push {
            ($value:expr) => {{
                stack[top].set($value);
                top += 1;
            }};
        }
        macro_rules! copy {
            ($cell:expr) => {{
                stack[top].copy($cell);
                top += 1;
            }};
        }
        // A call takes its step whichever way it goes, and pays for its return.
        macro_rules! go_without_step {
            ($target:expr) => {
                return Ok(Stop::At($target.index()))
            };
        }
        loop {
            let either = |holds: bool, yes: Target, no: Target| Some(if holds { yes } else { no });
            let jump: Option<Target> = match code.ops[*pc] {
                Op::Push { constant } => {
                    copy!(&program.constants[constant.index()]);
                    None
                }
                Op::Load { read } => {
                    match state.variables.typed_cell(read.slot) {
                        Some(cell) => copy!(cell),
                        None => {
                            match state.variables.cells().get(read.slot.index()).and_then(|cell| {
                                Some((cell, program.appends.end_of(*pc, cell, read.tidy)?))
                            }) {
                                Some((cell, end)) => {
                                    appending = Some((end, read.tidy));
                                    push!(&cell.value().text()[end..]);
                                }
                                None => push!(load(read, row, state, host, spare)?),
                            }
                        }
                    }
                    None
                }
                Op::Append => {
                    top -= 1;
                    let (below, above) = stack.split_at_mut(top);
                    let (text, joined) = (above[0].value().text(), below[top - 1].append());
                    state.limits.check_value(joined.len() + text.len())?;
                    joined.extend_from_slice(&text);
                    None
                }
                Op::Apply { function, count } => {
                    let first = top - count as usize;
                    let arguments = Arguments::new(&stack[first..top]);
                    let State { variables, limits, control } = state;
                    let run = &mut Progress { program, limits, control };
                    let mut context = Context { row, variables, limits, host, run };
                    code.functions[function.index()].0.apply(&mut context, arguments, spare)?;
                    top = first;
                    copy!(spare);
                    None
                }
                Op::Pop => {
                    top -= 1;
                    None
                }
                Op::Test { predicate, yes, no } => {
                    top -= 1;
                    let id = predicate.index();
                    either(
                        program.checks[id].test(
                            stack[top].value(),
                            &mut scratches[id],
                            &state.limits,
                        )?,
                        yes,
                        no,
                    )
                }
                Op::TestVariable { read, predicate, yes, no } => {
                    let (id, value) = (predicate.index(), load(read, row, state, host, spare)?);
                    either(
                        program.checks[id].test(value, &mut scratches[id], &state.limits)?,
                        yes,
                        no,
                    )
                }
                Op::Compare { relation, rule, yes, no } => {
                    let (right, left) = (pop!(), pop!());
                    either(rule.test(left, relation, right)?, yes, no)
                }
                Op::CompareVariables { left, relation, right, rule, yes, no } => {
                    let left = load(left, row, state, host, spare)?;
                    let right = load(right, row, state, host, other_spare)?;
                    either(rule.test(left, relation, right)?, yes, no)
                }
                Op::CompareFinite { relation, yes, no } => {
                    let (right, left) = (pop!(), pop!());
                    relation.of_finite(left, right).and_then(|holds| either(holds, yes, no))
                }
                Op::Match { style, yes, no } => {
                    let (pattern, subject) = (pop!().text(), pop!().text());
                    either(patterns.is_match(style, &pattern, &subject, &state.limits)?, yes, no)
                }
                Op::Table { .. } => None,
                Op::Jump { to } => Some(to),
                Op::Answer { truth } => return Ok(Stop::Exit(i32::from(!truth))),
                Op::Fail { fault } => return Err(code.faults[fault.index()].clone()),
                Op::Store { slot } => {
                    top -= 1;
                    match appending.take() {
                        Some((start, tidy)) => {
                            let end = stack[top].value().text();
                            state.limits.check_value(start + end.len())?;
                            state.variables.cell(slot).replace_end(
                                start,
                                &end,
                                tidy == Tidy::Squeeze,
                            );
                        }
                        None => state.variables.cell(slot).copy(&stack[top]),
                    }
                    None
                }
                Op::Next { list, done } => match state.variables.cell(list).take_item() {
                    Some(item) => {
                        push!(item);
                        None
                    }
                    None => Some(done),
                },
                Op::JumpNamed => match find_label(program, pop!(), *pc)? {
                    Some(label) => state.unwind(label.scopes, host).map(|()| Some(label.target))?,
                    None => None,
                },
                Op::Call { to, linkage, resume } => {
                    state.call((&program.code, to), linkage, pop!(), resume)?;
                    go_without_step!(to)
                }
                Op::CallNamed { linkage, resume } => {
                    let (label, argument) = (find_label(program, pop!(), *pc)?, pop!());
                    match label {
                        Some(label) => {
                            state.call((&program.code, label.target), linkage, argument, resume)?;
                            go_without_step!(label.target)
                        }
                        None => None,
                    }
                }
                Op::Return => match state.leave_calls(pop!().integer()?, host)? {
                    Some(resume) => go_without_step!(resume),
                    None => None,
                },
                Op::Fork { stage, resume, closed } => {
                    let shortcut = shortcut.as_ref().map(|it| it.for_stage(program));
                    state.fork((program, shortcut), stage, *pc + 1, closed, host)?;
                    Some(resume)
                }
                Op::Unwind { keep } => state.unwind(keep, host).map(|()| None)?,
                Op::Exit => return Ok(Stop::Exit(exit_status(pop!())?)),
            };
            let next = jump.map_or(*pc + 1, Target::index);
            if next <= *pc {
                state.take_step()?;
            }
            if top == 0 {
                return Ok(Stop::At(next));
            }
            *pc = next;
        }
    }
}

/// Reads a variable. Only what the row does not hold as it is wanted is put in `spare`.
#[inline(always)]
fn load<'a>(
    read: Read,
    row: &'a [Value<'a>],
    state: &'a State,
    host: &mut dyn Host,
    spare: &'a mut OwnedValue,
) -> Result<Value<'a>, Fault> {
    match state.variables.get(row, read.slot) {
        Value::Unset if read.if_unset != IfUnset::Empty => load_unset(read, state, host, spare),
        Value::Text(text) if read.tidy != Tidy::None => Ok(tidy(read.tidy, text, spare)),
        value => Ok(value),
    }
}

fn tidy<'a>(tidy: Tidy, text: &'a [u8], spare: &'a mut OwnedValue) -> Value<'a> {
    tidy.within(text).map(Value::Text).unwrap_or_else(|| {
        tidy.write(text, spare.write());
        spare.value()
    })
}

fn load_unset<'a>(
    read: Read,
    state: &State,
    host: &mut dyn Host,
    spare: &'a mut OwnedValue,
) -> Result<Value<'a>, Fault> {
    let name = state.variables.directory().variables[read.slot.index()].name();
    match read.if_unset {
        IfUnset::Empty => Ok(Value::Unset),
        IfUnset::Zero => Ok(Value::Int(0)),
        IfUnset::Fail => Err(Fault::undefined(name)),
        IfUnset::AskHost | IfUnset::TryHost => match host.internal_variable(name) {
            Ok(Some(text)) => {
                read.tidy.write(&text, spare.write());
                Ok(spare.value())
            }
            Err(error)
                if read.if_unset == IfUnset::AskHost
                    || error.kind() != io::ErrorKind::Unsupported =>
            {
                Err(Fault::host(format_args!("read {}", Shown(name)), error))
            }
            _ => Ok(Value::Unset),
        },
    }
}

fn find_label<'a>(
    program: &'a Executable,
    name: Value<'_>,
    pc: usize,
) -> Result<Option<&'a NamedLabel<Target>>, Fault> {
    match program.code.labels.find(&name.text(), program.code.places[pc].blamed) {
        Lookup::Found(label) => Ok(Some(label)),
        Lookup::Barred(fault) => Err(fault),
        Lookup::Missing => Ok(None),
    }
}

/// Keeps the low 32 bits, as the systems do.
fn exit_status(value: Value<'_>) -> Result<i32, Fault> {
    let status = if value == Value::Unset { Some(0) } else { value.parse_integer() };
    status.map(|status| status as i32).ok_or_else(|| value.is_not("a whole number as exit code"))
}
