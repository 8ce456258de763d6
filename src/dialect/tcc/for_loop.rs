//! FOR's switches, and the items that they select.

use condc_vm::functions::{integer, walks};

use super::Reader;
use super::arguments::ITEMS;
use super::names::FILES;
use super::syntax::{Pair, Rule};
use super::terms::{on_files, only_character};
use crate::ir::{Action, Fault, IfUnset, Operand, Span};
use crate::lower::syntax::next;
use crate::lower::{Letter, LineSource, Loop, unclosed_source};

#[derive(Default)]
struct Switches<'s> {
    counts: bool,
    cuts_lines: bool,
    recurses: bool,
    hides_dots: bool,
    /// As the functions in `walks` take them, unless only files are wanted.
    kinds: Option<&'static str>,
    /// The options of `/F`, or the directory of `/R`.
    words: Vec<Pair<'s>>,
}

impl<'s> Switches<'s> {
    /// Gives nothing if one of them is the host's to serve.
    fn read(written: Pair<'s>) -> Option<Self> {
        let mut switches = Self::default();
        for item in written.into_inner() {
            let text = item.as_str().to_ascii_lowercase();
            let is_directory = switches.recurses && switches.words.is_empty() && text.len() > 2;
            let mut names = text.strip_prefix('/').into_iter().flat_map(|it| it.split('/'));
            let is_switch = text.starts_with('/') && names.all(|name| switches.apply(name));
            match text.starts_with('/') {
                true if is_switch => {}
                // Off Windows, a path starts as a switch does.
                true if !is_directory || text.contains([':', '[']) => return None,
                _ => switches.words.push(item),
            }
        }
        let Self { counts, cuts_lines, recurses, kinds, .. } = switches;
        let forms = [counts, cuts_lines, recurses || kinds.is_some()];
        let most_words = if cuts_lines { usize::MAX } else { usize::from(recurses) };
        (forms.iter().filter(|&&it| it).count() <= 1 && switches.words.len() <= most_words)
            .then_some(switches)
    }

    fn apply(&mut self, name: &str) -> bool {
        match name {
            "l" => self.counts = true,
            "f" => self.cuts_lines = true,
            "r" => self.recurses = true,
            "h" => self.hides_dots = true,
            "d" => self.kinds = Some("d"),
            "a:d" | "a:+d" | "ad" => self.kinds = self.kinds.or(Some("d.")),
            "a:-d" | "a-d" => self.kinds = Some("f"),
            "a:" | "a" => self.kinds = self.kinds.or(Some("fd.")),
            _ => return false,
        }
        true
    }
}

impl<'s> Reader<'_, 's> {
    /// Adds what runs before the first pass, places `labels.next`, and adds what runs before each.
    pub fn start_for(&mut self, head: Pair<'s>, labels: Loop) -> Result<(), Fault> {
        let mut pairs = head.into_inner().filter(|it| it.as_rule() != Rule::within);
        let (written, name, list) = (next(&mut pairs), next(&mut pairs), next(&mut pairs));
        let items = match Switches::read(written.clone()).filter(|_| !written.as_str().is_empty()) {
            Some(switches) if switches.cuts_lines => {
                // TCC's help leaves open what it makes of options that are out of the ordinary.
                if let Err(fault) = self.cut_lines(switches.words, &name, list, labels) {
                    self.builder.defer_statement(fault);
                    self.builder.place(labels.next);
                    self.bind(name.as_str(), self.span(&name))?;
                }
                return Ok(());
            }
            Some(switches) if switches.counts => {
                let numbers = self.three_numbers(list)?;
                let variable = self.bind(name.as_str(), self.span(&name))?;
                self.count_through(variable, numbers, labels);
                return Ok(());
            }
            Some(switches) => self.selected(switches, list)?,
            None => self.file_items(written, list)?,
        };
        let variable = self.bind(name.as_str(), self.span(&name))?;
        self.walk(variable, items, labels);
        Ok(())
    }

    fn selected(&mut self, switches: Switches<'s>, list: Pair<'s>) -> Result<Operand, Fault> {
        let kinds = switches.kinds.unwrap_or("f");
        let kinds = if switches.hides_dots { kinds.trim_end_matches('.') } else { kinds };
        let (span, items) = (self.span(&list), self.list(list.into_inner(), ITEMS)?);
        let mut given = vec![items, Operand::constant(kinds)];
        if !switches.recurses {
            return Ok(on_files(&walks::FLAT, given).at(span));
        }
        let base = switches.words.into_iter().next().map(|it| self.word(it)).transpose()?;
        given.push(base.unwrap_or_default().joined());
        Ok(on_files(&walks::BY_DIRECTORY, given).at(span))
    }

    /// The start, the step and the end.
    fn three_numbers(&mut self, list: Pair<'s>) -> Result<[Operand; 3], Fault> {
        let (span, items) = (self.span(&list), self.list(list.into_inner(), ITEMS)?);
        let list = self.builder.scratch("items", self.level());
        self.builder.assign(list, items);
        let [wrong, right] = [(); 2].map(|()| self.builder.label());
        let slots = [0, 1, 2, 3].map(|index| self.builder.scratch("number", index));
        for (item, done) in slots.into_iter().zip([wrong, wrong, wrong, right]) {
            self.builder.add(Action::Next { list, item, done });
        }
        self.builder.place(wrong);
        let fault = Fault::evaluation("FOR /L needs three numbers").at(span);
        self.builder.perform(Operand::fail(fault.with_help("write `(start,step,end)`")));
        self.builder.place(right);
        Ok([0, 1, 2]
            .map(|at| Operand::read(slots[at], IfUnset::Empty).then(&integer::PARSE).at(span)))
    }

    fn cut_lines(
        &mut self,
        options: Vec<Pair<'s>>,
        name: &Pair<'s>,
        list: Pair<'s>,
        labels: Loop,
    ) -> Result<(), Fault> {
        let span = options.iter().map(|it| self.span(it)).reduce(Span::to);
        let mut words = Vec::new();
        for option in options {
            words.push(self.word(option)?.without_written_quotes().parts().collect());
        }
        let span = span.unwrap_or(self.builder.span);
        let options = self.builder.token_options(FILES, words, self.level(), span)?;
        let first = only_character(name.as_str());
        let letters = &self.context.for_variables;
        let names = options.names(first.unwrap_or('a'), |it| letters.letter(it).is_some());
        if first.is_none() && names.len() > 1 {
            let fault = Fault::syntax(
                "for several tokens the variable must be one letter",
                self.span(name),
            );
            return Err(fault.with_help("the letters after it take the further tokens"));
        }

        let (source, place) = (list.as_str().trim(), self.span(&list));
        let context = &mut *self.context;
        self.builder.read_tokens(&options, source.chars().next(), place, |builder, kind| {
            let mut this = Reader { builder, context };
            match kind {
                LineSource::Files => this.list(list.clone().into_inner(), ITEMS),
                LineSource::Text => {
                    let inner = between_quotes(source, place)?;
                    // Double quotes make a `^` plain, so they are read with the text.
                    let text =
                        if source.starts_with('"') { &source[..inner.len() + 2] } else { inner };
                    let word = this.word(next(&mut this.parse(Rule::text, text)?))?;
                    Ok(if text == inner { word } else { word.without_written_quotes() }.joined())
                }
                LineSource::Command => this.quoted_command(between_quotes(source, place)?, place),
            }
        })?;

        let letters: Vec<_> = match first {
            Some(_) => names.into_iter().map(|it| self.bind_letter(it.0, it.1)).collect(),
            None => vec![Letter::only('a', self.bind(name.as_str(), self.span(name))?)],
        };
        self.builder.take_tokens(&options, &letters, labels.next, labels.end);
        Ok(())
    }

    /// The `^` before each of its operators goes, and it is a line of its own.
    fn quoted_command(&mut self, written: &str, place: Span) -> Result<Operand, Fault> {
        let text = "|&<>()".chars().fold(written.to_owned(), |text, sign| {
            text.replace(&format!("^{sign}"), sign.encode_utf8(&mut [0; 4]))
        });
        let command = self.nested(1, place, |this| {
            let context = &mut *this.context;
            this.builder.read_aside(&text, ("command of this FOR", place), |builder| {
                let (start, source) = (builder.position(), builder.source);
                let mut this = Reader { builder, context };
                let line = this.command_in(source, "this FOR", Span::default())?;
                this.line(line);
                this.builder.routine(start, Operand::constant(0))
            })
        })?;
        self.builder.perform(command);
        Ok(Operand::constant(0))
    }
}

/// What stands between the first character and its last repetition.
fn between_quotes(source: &str, span: Span) -> Result<&str, Fault> {
    let mut characters = source.chars();
    let quote = characters.next().unwrap_or_default();
    characters
        .as_str()
        .rsplit_once(quote)
        .map(|it| it.0)
        .ok_or_else(|| unclosed_source(quote, span))
}
