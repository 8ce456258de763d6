//! FOR.

use condc_vm::compare::Rule as Comparison;
use condc_vm::fault::Shown;
use condc_vm::functions::{commands, files, integer, lists, literals};

use super::pieces::{self, Piece, QUOTE};
use super::syntax::{Pair, Rule, is_gap};
use super::tree::Line;
use super::{Lowering, applied};
use crate::ir::{Action, Condition, Fault, IfUnset, Label, Operand, Relation, Slot, Span};
use crate::lower::{Builder, Cutting};

const ITEMS: Cutting = Cutting { separators: " \t\r\n,;:", quotes: "\"'" };
/// The host may be given paths with a drive, so a colon stays.
const HOST_ITEMS: Cutting = Cutting { separators: " \t\r\n,;", ..ITEMS };

struct Head<'t> {
    switches: Vec<Pair<'t>>,
    letter: char,
    list: String,
    list_span: Span,
}

/// A loop whose body comes next.
struct Rounds {
    variable: Slot,
    /// For FOR /L.
    step: Option<Operand>,
}

impl Lowering {
    pub(super) fn for_loop(
        &mut self,
        builder: &mut Builder,
        head: Pair,
        body: Line,
    ) -> Result<(), Fault> {
        let head_span = self.span(&head);
        builder.span = head_span;
        super::require_script(builder, "FOR")?;
        let head = self.head(head);
        let (next, done) = (builder.label(), builder.label());
        let Rounds { variable, step } =
            self.start(builder, &head, next, done).unwrap_or_else(|fault| {
                self.report(builder, fault);
                Rounds { variable: builder.scratch("item", self.loops.len()), step: None }
            });
        // Any round but the first comes after the whole body.
        self.change_all();
        self.loops.push((head.letter, variable));
        self.as_rounds(builder, |this, builder| this.line(builder, body));
        self.loops.pop();
        builder.span = head_span;
        if let Some(step) = step {
            let counter = Operand::read(variable, IfUnset::Empty);
            builder.assign(variable, Operand::apply(&integer::ADD, [counter, step]));
        }
        builder.jump(next);
        builder.place(done);
        self.succeed(builder);
        Ok(())
    }

    /// Whether the value is the variable of a FOR /L, and so an integer.
    pub(super) fn is_counter(&self, builder: &Builder, value: &Operand) -> bool {
        let slot = value.as_read().map(|read| read.slot);
        (0..self.loops.len()).any(|depth| {
            builder.find_scratch("counter", depth).is_some_and(|counter| Some(counter) == slot)
        })
    }

    fn head<'t>(&self, head: Pair<'t>) -> Head<'t> {
        let parts = |rule| head.clone().into_inner().filter(move |it| it.as_rule() == rule);
        let letter = parts(Rule::loop_variable).find_map(|it| it.as_str().chars().next());
        Head {
            switches: parts(Rule::word).collect(),
            letter: letter.unwrap_or_default(),
            list: parts(Rule::list_line).map(|it| it.as_str()).collect::<Vec<_>>().join("\n"),
            list_span: parts(Rule::list_line)
                .map(|it| self.span(&it))
                .reduce(Span::to)
                .unwrap_or_default(),
        }
    }

    /// Adds all that comes before the body, and places `next`.
    fn start(
        &mut self,
        builder: &mut Builder,
        head: &Head,
        next: Label,
        done: Label,
    ) -> Result<Rounds, Fault> {
        if self.loops.iter().any(|active| active.0 == head.letter) {
            let message =
                format!("an outer FOR already uses {}", Shown(format!("%%{}", head.letter)));
            return Err(Fault::syntax(message, builder.span).with_help("take another letter"));
        }
        let text = self.expand(builder, &head.list, head.list_span)?;
        let is = |switch: &Pair, name: &str| switch.as_str().eq_ignore_ascii_case(name);
        let items = match &head.switches[..] {
            [] if text.iter().any(|it| it.is('*') || it.is('?') || it.value().is_some()) => {
                Operand::apply(&files::EXPAND_WILDCARDS, [super::file_style(), list(&text, ITEMS)])
            }
            [] => list(&text, ITEMS),
            [switch] if is(switch, "/L") => {
                return self.count(builder, &text, head.list_span, next, done);
            }
            [first, ..] if ["/F", "/R", "/D"].iter().any(|name| is(first, name)) => {
                if let Some(word) = head.switches.iter().find(|it| has_several_tokens(it.as_str()))
                {
                    let message = "only the first token has a variable in this FOR";
                    let fault = Fault::syntax(message, self.span(word));
                    builder.warn(fault.with_help("the letters after it stay text, such as `%B`"));
                }
                let switches = head.switches.iter().map(|word| self.operand(builder, word));
                let switches = Operand::apply(&lists::OF, switches.collect::<Result<Vec<_>, _>>()?);
                Operand::apply(&commands::LOOP_ITEMS, [switches, list(&text, HOST_ITEMS)])
            }
            [first, others @ ..] => {
                let word = others.first().filter(|_| is(first, "/L")).unwrap_or(first);
                let message = format!("unexpected {} in a FOR", Shown(word.as_str()));
                return Err(Fault::syntax(message, self.span(word))
                    .with_help("expected /L, /F, /R, /D, or a variable such as `%%V`"));
            }
        };
        let [list, item] = ["items", "item"].map(|it| builder.scratch(it, self.loops.len()));
        builder.assign(list, items);
        builder.place(next);
        builder.add(Action::Next { list, item, done });
        Ok(Rounds { variable: item, step: None })
    }

    fn count(
        &mut self,
        builder: &mut Builder,
        text: &[Piece],
        span: Span,
        next: Label,
        done: Label,
    ) -> Result<Rounds, Fault> {
        let numbers = match pieces::written(text) {
            Some(_) => applied(
                builder,
                &lists::OF,
                items(text, ITEMS).map(pieces::operand).collect(),
                span,
            )?,
            None => builder.keep("range", 0, list(text, ITEMS)),
        };
        let part = |index| {
            applied(
                builder,
                &literals::RANGE_PART,
                vec![numbers.clone(), Operand::constant(index)],
                span,
            )
        };
        let (start, step, end, depth) = (part(0)?, part(1)?, part(2)?, self.loops.len());
        let counter = builder.scratch("counter", depth);
        builder.assign(counter, start);
        let (step, end) = (builder.keep("step", depth, step), builder.keep("end", depth, end));
        builder.place(next);
        let current = Operand::read(counter, IfUnset::Empty);
        builder.jump_unless(
            Condition::compare(current, Relation::LessEqual, end, Comparison::TYPED),
            done,
        );
        Ok(Rounds { variable: counter, step: Some(step) })
    }
}

fn has_several_tokens(options: &str) -> bool {
    options.to_ascii_lowercase().split_once("tokens=").is_some_and(|(_, numbers)| {
        let after = numbers.trim_start_matches(|it: char| it.is_ascii_digit());
        after.len() < numbers.len() && after.starts_with([',', '-', '*'])
    })
}

fn list(text: &[Piece], cutting: Cutting) -> Operand {
    cutting.list(items(text, cutting).map(|item| {
        let in_single_quotes = matches!(item, [Piece::Written('\''), .., Piece::Written('\'')]);
        let is_cut: fn(&Piece) -> bool =
            if in_single_quotes { |_| false } else { |it| it.value().is_some() };
        pieces::fragments(item, false, is_cut)
    }))
}

/// The items as they are written, with their quotes.
fn items(mut text: &[Piece], cutting: Cutting) -> impl Iterator<Item = &[Piece]> {
    const APOSTROPHE: Piece = Piece::Written('\'');
    let separates = move |piece: &Piece| matches!(*piece, Piece::Written(it) if is_gap(it) || cutting.separators.contains(it));
    std::iter::from_fn(move || {
        text = &text[text.iter().position(|it| !separates(it))?..];
        let closer = text
            .strip_prefix(&[APOSTROPHE])
            .and_then(|it| it.iter().position(|it| *it == APOSTROPHE));
        let (protected, mut in_quotes) = (closer.map_or(0, |at| at + 2), false);
        let more = text[protected..].iter().take_while(|&piece| {
            in_quotes = (in_quotes != (*piece == QUOTE)) && *piece != Piece::Written('\n');
            in_quotes || !separates(piece)
        });
        text.split_off(..protected + more.count())
    })
}
