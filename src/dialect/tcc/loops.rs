//! DO and LEAVE, and what FOR shares with them.

use std::ptr;

use condc_vm::fault::Shown;
use condc_vm::functions::{commands, decimal, files, integer, text, words};

use super::Reader;
use super::arguments::ITEMS;
use super::shape::Headed;
use super::syntax::{Pair, Rule};
use super::terms::{DO, USUAL, against_zero, on_files};
use crate::ir::{Action, Condition, Constant, Fault, IfUnset, Operand, Relation, Slot};
use crate::lower::syntax::next;
use crate::lower::{BlockKind, Loop};

static FOR: BlockKind = BlockKind { opener: "FOR", closer: ")" };

impl<'s> Reader<'_, 's> {
    pub fn one_line_loop(&mut self, Headed { head, body }: Headed<'s>) {
        let is_for = head.as_ref().is_some_and(|it| it.as_rule() == Rule::for_head);
        let (kind, span, blocks) =
            (if is_for { &FOR } else { &DO }, self.builder.span, self.open_blocks());
        if is_for {
            self.context.for_variables.open();
        }
        self.open_loop(kind, head);
        self.as_own_line(|this| this.governed(body));
        // Blocks end where the statement that closes them starts.
        self.builder.span.start = span.end;
        self.builder.span.end = span.end;
        if self.open_blocks() == blocks + 1 {
            let outcome = self.builder.close(kind);
            self.report(outcome);
        }
        if is_for {
            self.close_for();
        }
    }

    pub fn open_loop(&mut self, kind: &'static BlockKind, head: Option<Pair<'s>>) {
        let labels = self.builder.open_loop(kind);
        let started = head.map(|head| self.start(head, labels));
        if started.and_then(|outcome| self.report(outcome)).is_none() {
            self.builder.place(labels.next);
        }
    }

    /// Adds what runs before the first pass, places `labels.next`, and adds what runs before each.
    fn start(&mut self, head: Pair<'s>, labels: Loop) -> Result<(), Fault> {
        if head.as_rule() == Rule::for_head {
            return self.start_for(head, labels);
        }
        match head.into_inner().next().map(|form| (form.as_rule(), form)) {
            Some((Rule::do_count, form)) => self.count(form, labels)?,
            Some((Rule::do_range, form)) => self.range(form, labels)?,
            Some((Rule::do_in, form)) => self.each(form, labels)?,
            Some((Rule::do_while, form)) => {
                let condition = self.head_condition(Some(form));
                self.builder.place(labels.next);
                self.builder.jump_unless(condition, labels.end);
            }
            Some((Rule::do_until, form)) => {
                let condition = self.head_condition(Some(form));
                self.between_passes(labels, |this| {
                    this.builder.jump_unless(!condition, labels.end)
                });
            }
            _ => self.builder.place(labels.next),
        }
        Ok(())
    }

    fn between_passes(&mut self, labels: Loop, add: impl FnOnce(&mut Self)) {
        let first_pass = self.builder.label();
        self.builder.jump(first_pass);
        self.builder.place(labels.next);
        add(self);
        self.builder.place(first_pass);
    }

    fn count(&mut self, form: Pair<'s>, labels: Loop) -> Result<(), Fault> {
        let count = self.integer(next(&mut form.into_inner()))?;
        let left = self.builder.scratch("counter", self.level());
        self.builder.assign(left, count);
        self.builder.when(against_zero(read(left), Relation::Less), |builder| {
            let message = Operand::constant("`DO` needs a count of 0 or more, not");
            builder.perform(Operand::apply(&commands::RAISE, [message, read(left)]));
        });
        self.builder.place(labels.next);
        self.builder.jump_unless(against_zero(read(left), Relation::Greater), labels.end);
        self.builder
            .assign(left, Operand::apply(&integer::SUBTRACT, [read(left), Operand::constant(1)]));
        Ok(())
    }

    fn range(&mut self, form: Pair<'s>, labels: Loop) -> Result<(), Fault> {
        let mut pairs = form.into_inner();
        let variable = self.loop_variable(next(&mut pairs))?;
        let mut numbers = pairs.filter(|it| it.as_rule() == Rule::item);
        let (first, last) = (self.integer(next(&mut numbers))?, self.integer(next(&mut numbers))?);
        let step = numbers.next().map_or(Ok(Operand::constant(1)), |it| self.integer(it))?;
        self.count_through(variable, [first, step, last], labels);
        Ok(())
    }

    pub fn count_through(
        &mut self,
        variable: Slot,
        [first, step, last]: [Operand; 3],
        labels: Loop,
    ) {
        // The counter is apart from the variable, so that SET does not steer the loop.
        let counter = self.builder.scratch("counter", self.level());
        self.builder.assign(counter, first);
        let last = self.builder.keep("last", self.level(), last);
        let step = self.builder.keep("step", self.level(), step);
        let within = |relation| Condition::compare(read(counter), relation, last.clone(), USUAL);
        let goes_on = match step.as_constant() {
            Some(Constant::Int(..0)) => within(Relation::GreaterEqual),
            Some(_) => within(Relation::LessEqual),
            None => Condition::holds(Operand::choose(
                against_zero(step.clone(), Relation::Less),
                Operand::truth(within(Relation::GreaterEqual)),
                Operand::truth(within(Relation::LessEqual)),
            )),
        };
        let following = Operand::apply(&decimal::ADD, [read(counter), step]);
        self.between_passes(labels, |this| this.builder.assign(counter, following));
        self.builder.assign(variable, read(counter));
        self.builder.jump_unless(goes_on, labels.end);
    }

    fn each(&mut self, form: Pair<'s>, labels: Loop) -> Result<(), Fault> {
        let mut pairs = form.into_inner().filter(|it| it.as_rule() != Rule::within);
        let (variable, source) = (self.loop_variable(next(&mut pairs))?, next(&mut pairs));
        let items = match source.as_rule() {
            Rule::characters => self.word(source)?.trimmed_end().then(&words::CHARACTERS),
            Rule::strings => self.list(source.into_inner(), ITEMS)?,
            _ => self.file_items(source, next(&mut pairs))?,
        };
        self.walk(variable, items, labels);
        Ok(())
    }

    /// `@file` gives its lines, a wildcard the files that match, and any other word itself.
    pub fn file_items(&mut self, switches: Pair<'s>, items: Pair<'s>) -> Result<Operand, Fault> {
        if !switches.as_str().is_empty() {
            let written = switches.as_str().trim_end();
            let fault = Fault::syntax(
                format!("only a host can serve {}", Shown(written)),
                self.locate(written),
            );
            self.builder.warn(fault.with_help("without `Host::loop_items`, this loop is an error"));
            let lists =
                [self.list(switches.into_inner(), ITEMS)?, self.list(items.into_inner(), ITEMS)?];
            return Ok(Operand::apply(&commands::LOOP_ITEMS, lists));
        }
        let lists = items.into_inner().map(|item| {
            let span = self.span(&item);
            let list = if item.as_str().starts_with('@') {
                let written = [self.word(item)?.joined(), Operand::constant("@")];
                on_files(&files::LINES, [Operand::apply(&text::WITHOUT_PREFIX, written)])
            } else {
                on_files(&files::EXPAND_WILDCARDS, [self.list([item], ITEMS)?])
            };
            Ok(list.at(span))
        });
        lists.collect::<Result<Vec<_>, _>>().map(Operand::concat)
    }

    pub fn walk(&mut self, item: Slot, items: Operand, labels: Loop) {
        let list = self.builder.scratch("items", self.level());
        self.builder.assign(list, items);
        self.builder.place(labels.next);
        self.builder.add(Action::Next { list, item, done: labels.end });
    }

    fn loop_variable(&mut self, name: Pair<'s>) -> Result<Slot, Fault> {
        let (written, span) = (name.as_str(), self.span(&name));
        if let Some(name) = self.word(name)?.as_written().filter(|it| !it.is_empty()) {
            return self.builder.variable(name, span);
        }
        let fault =
            Fault::syntax(format!("{} cannot name a loop's variable", Shown(written)), span);
        self.builder.defer_statement(fault.with_help("write the name itself, without `%`"));
        Ok(self.builder.scratch("scratch", 0))
    }

    fn integer(&mut self, item: Pair<'s>) -> Result<Operand, Fault> {
        let (span, value) = (self.span(&item), self.word(item)?.typed());
        let is_integer = matches!(value.as_constant(), Some(Constant::Int(_)));
        Ok(if is_integer { value } else { value.then(&integer::PARSE).at(span) })
    }

    pub fn leave(&mut self, rest: &'s str) -> Result<(), Fault> {
        let Some(count) = self.value(rest)? else { return self.leave_loops(1, "LEAVE") };
        if let Some(written) = count.as_text() {
            let count = str::from_utf8(written).ok().and_then(|it| it.parse().ok());
            let message = format!("{} is no number of loops", Shown(written));
            let fault = Fault::syntax(message, self.builder.span).with_help("write `LEAVE 2`");
            return self.leave_loops(count.filter(|&it| it > 0).ok_or(fault)?, "LEAVE");
        }
        let wanted = self.builder.keep("scratch", 0, count.then(&integer::PARSE));
        for count in 1..=self.builder.options.limits.nesting {
            let loops = Operand::constant(count as i64);
            let is_wanted = Condition::compare(wanted.clone(), Relation::Equal, loops, USUAL);
            let other = self.builder.label();
            self.builder.jump_unless(is_wanted, other);
            let outcome = self.leave_loops(count, "LEAVE");
            self.builder.place(other);
            match outcome {
                Err(fault) if count == 1 => return Err(fault),
                Err(_) => break,
                Ok(()) => {}
            }
        }
        let message = Operand::constant("`LEAVE` is not inside as many loops as");
        self.builder.perform(Operand::apply(&commands::RAISE, [message, wanted]));
        Ok(())
    }

    pub fn leave_for(&mut self, rest: &'s str) -> Result<(), Fault> {
        self.parse(Rule::no_arguments, rest)?;
        match self.open_loops().iter().position(|&is_for| is_for) {
            Some(inner) => self.leave_loops(inner + 1, "LEAVEFOR"),
            None => Err(Fault::syntax("`LEAVEFOR` is not inside a FOR", self.builder.span)),
        }
    }

    fn leave_loops(&mut self, count: usize, word: &str) -> Result<(), Fault> {
        self.pass_loops(count - 1);
        self.builder.leave_loops(count, word)
    }

    /// Comes before a jump that ends all blocks.
    pub fn leave_all(&mut self) {
        self.pass_loops(usize::MAX);
        self.leave_handler();
    }

    /// For each loop around this place, the innermost first, whether it is a FOR.
    pub fn open_loops(&self) -> Vec<bool> {
        let loops = self.builder.open_blocks().filter(|&it| ptr::eq(it, &FOR) || ptr::eq(it, &DO));
        loops.map(|it| ptr::eq(it, &FOR)).collect()
    }
}

fn read(slot: Slot) -> Operand {
    Operand::read(slot, IfUnset::Empty)
}
