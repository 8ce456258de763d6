//! FOR.

use condc_vm::compare::Rule as Comparison;
use condc_vm::fault::Shown;
use condc_vm::functions::{files, integer, lists, literals, walks};

use super::Lowering;
use super::pieces::{self, Piece, QUOTE};
use super::syntax::{Pair, Rule, is_gap};
use super::tree::Line;
use crate::ir::{Action, Condition, Fault, IfUnset, Label, Operand, Relation, Slot, Span};
use crate::lower::{Builder, Cutting, Letter};

const ITEMS: Cutting = Cutting { separators: " \t\r\n,;:", quotes: "\"'" };
/// A path may have a drive, so a colon stays.
pub const PATHS: Cutting = Cutting { separators: " \t\r\n,;", ..ITEMS };

pub struct Head<'t> {
    pub switches: Vec<Pair<'t>>,
    pub letter: char,
    list: String,
    pub list_span: Span,
    /// The levels of nesting around the list.
    pub depth: usize,
}

/// A loop whose body comes next.
pub struct Rounds {
    pub letters: Vec<Letter>,
    /// For FOR /L: the counter, and what is added to it.
    pub step: Option<(Slot, Operand)>,
    /// The exit code after the last round.
    pub code: Operand,
}

impl Rounds {
    fn of(name: char, slot: Slot) -> Self {
        Self { letters: vec![Letter::only(name, slot)], step: None, code: Operand::constant(0) }
    }
}

impl Lowering {
    pub(super) fn for_loop(
        &mut self,
        builder: &mut Builder,
        head: Pair,
        body: Line,
        depth: usize,
    ) -> Result<(), Fault> {
        let head_span = self.span(&head);
        builder.span = head_span;
        super::require_script(builder, "FOR")?;
        let (head, outer) = (self.head(head, depth), self.loops.len());
        let (next, done) = (builder.label(), builder.label());
        let Rounds { letters, step, code } =
            self.start(builder, &head, next, done).unwrap_or_else(|fault| {
                self.report(builder, fault);
                builder.place(next);
                Rounds::of(head.letter, builder.scratch("item", outer))
            });
        // Any round but the first comes after the whole body.
        self.change_all();
        self.loops.extend(letters);
        self.as_rounds(builder, |this, builder| this.line(builder, body));
        self.loops.truncate(outer);
        builder.span = head_span;
        if let Some((counter, step)) = step {
            let current = Operand::read(counter, IfUnset::Empty);
            builder.assign(counter, Operand::apply(&integer::ADD, [current, step]));
        }
        builder.jump(next);
        builder.place(done);
        self.set_status(builder, code);
        Ok(())
    }

    pub(super) fn is_in_use(&self, name: char) -> bool {
        self.loops.iter().any(|it| it.name == name && it.is_certain)
    }

    /// Refuses a variable that an outer loop has.
    pub(super) fn claim(&self, builder: &mut Builder, name: char) -> Result<(), Fault> {
        let message = format!("an outer FOR already uses {}", Shown(format!("%%{name}")));
        let fault = Fault::syntax(message, builder.span).with_help("take another letter");
        if self.is_in_use(name) {
            return Err(fault);
        }
        for outer in self.loops.iter().filter(|it| it.name == name) {
            builder
                .when(Condition::is_set(outer.slot), |it| it.perform(Operand::fail(fault.clone())));
        }
        Ok(())
    }

    /// Whether the value is the variable of a FOR /L, and so an integer.
    pub(super) fn is_counter(&self, builder: &Builder, value: &Operand) -> bool {
        let slot = value.as_read().map(|read| read.slot);
        (0..self.loops.len()).any(|depth| {
            builder.find_scratch("counter", depth).is_some_and(|counter| Some(counter) == slot)
        })
    }

    fn head<'t>(&self, head: Pair<'t>, depth: usize) -> Head<'t> {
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
            depth,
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
        let text = self.expand(builder, &head.list, head.list_span)?;
        if head.switches.first().is_some_and(|it| is(it, "/F")) {
            return self.token_rounds(builder, head, &text, (next, done));
        }
        self.claim(builder, head.letter)?;
        let items = match &head.switches[..] {
            [] if text.iter().any(|it| it.is('*') || it.is('?') || it.value().is_some()) => {
                Operand::apply(&files::EXPAND_WILDCARDS, [super::file_style(), list(&text, ITEMS)])
            }
            [] => list(&text, ITEMS),
            [switch] if is(switch, "/L") => {
                return self.count(builder, head, &text, next, done);
            }
            [first, ..] if is(first, "/R") || is(first, "/D") => self.walk(builder, head, &text)?,
            [first, others @ ..] => {
                let word = others.first().filter(|_| is(first, "/L")).unwrap_or(first);
                return Err(self.unexpected(word));
            }
        };
        let [list, item] = ["items", "item"].map(|it| builder.scratch(it, self.loops.len()));
        builder.assign(list, items);
        builder.place(next);
        builder.add(Action::Next { list, item, done });
        Ok(Rounds::of(head.letter, item))
    }

    /// The items of FOR /R, FOR /D, or both at once.
    fn walk(
        &mut self,
        builder: &mut Builder,
        head: &Head,
        text: &[Piece],
    ) -> Result<Operand, Fault> {
        let has = |name| head.switches.iter().any(|it| is(it, name));
        let mut others = head.switches.iter().filter(|it| !is(it, "/R") && !is(it, "/D"));
        let base = match (others.next(), others.next()) {
            (_, Some(extra)) => return Err(self.unexpected(extra)),
            (Some(base), _) => Some(self.operand(builder, base)?),
            _ => has("/R").then(|| Operand::constant(".")),
        };
        let function = if base.is_some() { &walks::BY_PATTERN } else { &walks::FLAT };
        let kinds = Operand::constant(if has("/D") { "d" } else { "f" });
        Ok(Operand::apply(
            function,
            [super::file_style(), list(text, PATHS), kinds].into_iter().chain(base),
        ))
    }

    fn unexpected(&self, word: &Pair) -> Fault {
        Fault::syntax(format!("unexpected {} in a FOR", Shown(word.as_str())), self.span(word))
            .with_help("expected /L, /F, /R, /D, or a variable such as `%%V`")
    }

    fn count(
        &mut self,
        builder: &mut Builder,
        head: &Head,
        text: &[Piece],
        next: Label,
        done: Label,
    ) -> Result<Rounds, Fault> {
        let span = head.list_span;
        let numbers = match pieces::written(text) {
            Some(_) => builder.applied(
                &lists::OF,
                items(text, ITEMS).map(pieces::operand).collect(),
                span,
            )?,
            None => builder.keep("range", 0, list(text, ITEMS)),
        };
        let part = |index| {
            builder.applied(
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
        Ok(Rounds { step: Some((counter, step)), ..Rounds::of(head.letter, counter) })
    }
}

fn is(switch: &Pair, name: &str) -> bool {
    switch.as_str().eq_ignore_ascii_case(name)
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
pub fn items(mut text: &[Piece], cutting: Cutting) -> impl Iterator<Item = &[Piece]> {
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
