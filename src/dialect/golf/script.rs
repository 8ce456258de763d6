//! A script's lines and handlers, and which statement each line is.

use condc_vm::Type;
use condc_vm::fault::Shown;

use super::defined::DEFINED;
use super::flow::{BLOCK, IF, LOOP};
use super::host_loops::{QUERY, READ_LINE};
use super::lines::is_blank;
use super::once::ONCE;
use super::syntax::{parts, scan};
use super::{Pair, Reader, Rule};
use crate::ir::{Condition, Fault, Slot, Span};
use crate::lower::BlockKind;
use crate::lower::syntax::next;

/// The rule of the statement that starts with this word, unless it is an other command.
fn rule_for(word: &str) -> Option<Rule> {
    Some(match word {
        "%%" | "begin-handler" => Rule::handler,
        "end-handler" => Rule::end_handler,
        "exit-handler" | "return-handler" => Rule::leave,
        "exit-status" => Rule::exit_status,
        "extended-mode" => Rule::extended_mode,
        "if-defined" | "if-not-defined" => Rule::if_defined,
        "end-defined" => Rule::end_defined,
        "do-once" => Rule::do_once,
        "end-do-once" => Rule::end_do_once,
        "end-read-line" => Rule::end_read_line,
        "end-query" => Rule::end_query,
        "set-param" => Rule::set_param,
        "if-true" => Rule::if_true,
        "else-if" => Rule::else_if,
        "end-if" => Rule::end_if,
        "{" => Rule::open_block,
        "}" => Rule::close_block,
        "start-loop" => Rule::start_loop,
        "end-loop" => Rule::end_loop,
        "break-loop" => Rule::break_loop,
        "continue-loop" => Rule::continue_loop,
        "set-string" => Rule::set_string,
        "set-number" => Rule::set_number,
        "set-bool" => Rule::set_bool,
        "get-param" => Rule::get_param,
        "string-number" => Rule::string_number,
        "print-out" | "p-out" | "p-num" => Rule::print_out,
        "unused-var" => Rule::unused_var,
        _ => return None,
    })
}

/// The kind of block that a statement closes.
fn closed_by(rule: Rule) -> Option<&'static BlockKind> {
    Some(match rule {
        Rule::end_if => &IF,
        Rule::close_block => &BLOCK,
        Rule::end_loop => &LOOP,
        Rule::end_defined => &DEFINED,
        Rule::end_do_once => &ONCE,
        Rule::end_read_line => &READ_LINE,
        Rule::end_query => &QUERY,
        _ => return None,
    })
}

fn first_word(text: &str) -> &str {
    scan(Rule::first_word, text).next().map_or("", |word| word.as_str())
}

/// A line that starts with `!` is taken for a condition, as in `!done equal true`.
pub fn is_statement(text: &str) -> bool {
    let text = text.trim_start_matches(is_blank);
    text.starts_with('@') || rule_for(first_word(text)).is_some()
}

/// What a search of the text tells of statements that bear on those above them.
#[derive(Default)]
pub struct Hints {
    /// What `exit-status` sets, if the script may have one.
    pub exit_status: Option<Slot>,
    pub sets_parameters: bool,
    pub last_query_end: Option<usize>,
}

/// Where a line stands among the handlers.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// The script has no header, and is all one body.
    Body,
    Inside(Span),
    Outside,
    /// Outside, after a line that was reported for it.
    Astray,
}

impl Reader<'_, '_> {
    pub(super) fn script(&mut self) {
        let text = self.lines.text();
        self.hints = Hints {
            exit_status: text
                .contains("exit-status")
                .then(|| self.builder.temporary("exit status")),
            sets_parameters: text.contains("set-param"),
            last_query_end: text.rfind(QUERY.closer),
        };
        let lines = scan(Rule::script, self.lines.text());
        let lines: Vec<_> = lines.filter(|line| line.as_rule() != Rule::EOI).collect();
        let rule = |line: &Pair| rule_for(first_word(line.as_str()));
        let first_header = lines.iter().position(|line| rule(line) == Some(Rule::handler));
        let mut place = if first_header.is_some() { Place::Outside } else { Place::Body };
        for (index, line) in lines.into_iter().enumerate() {
            self.base = 0;
            self.builder.span = self.span(&line);
            if line.as_rule() == Rule::code_after_comment {
                let fault = Fault::syntax("a comment precedes this statement", self.builder.span);
                self.builder.error(fault.with_help("move the comment behind it, or above it"));
            }
            if let Some(rule @ (Rule::handler | Rule::end_handler)) = rule(&line) {
                place = self.boundary(rule, &line, place, Some(index) == first_header);
                continue;
            }
            if place == Place::Outside && rule(&line) != Some(Rule::extended_mode) {
                let fault = Fault::syntax("this line is outside any handler", self.builder.span);
                self.builder.error(fault.with_help("move it between `%% /path public` and `%%`"));
                place = Place::Astray;
            }
            match line.as_rule() {
                Rule::output_line | Rule::verbatim_line => self.output_line(line),
                _ => self.statement(line.as_str(), line.as_span().start()),
            }
        }
        self.finish(place);
    }

    fn finish(&mut self, place: Place) {
        if !self.builder.options.pasted {
            self.report_open_handler(place);
        }
        if self.hints.exit_status.is_some() {
            self.builder.end_blocks();
            self.exit();
        }
        self.builder.start_unset(std::mem::take(&mut self.scopes.maybe_unset));
    }

    /// A line that opens or closes a handler. Only the first runs, since each ends the script.
    fn boundary(&mut self, rule: Rule, line: &Pair, place: Place, is_first: bool) -> Place {
        self.base = line.as_span().start();
        let (span, parsed) = (self.builder.span, self.parse(rule, line.as_str()));
        let words = self.reported(parsed).map(|pair| Vec::from_iter(parts(pair)));
        let is_inside = matches!(place, Place::Inside(_));
        let opens = words.as_ref().map_or(!is_inside, |words| !words.is_empty());
        if opens {
            self.report_open_handler(place);
        } else if !is_inside || line.as_str().starts_with("begin") {
            let fault = Fault::syntax("this neither opens a handler nor closes one", span);
            self.builder.error(fault.with_help("a handler starts with a path: `%% /path public`"));
            return place;
        }
        self.builder.report_open_blocks();
        self.scopes.end_handler();
        if !opens {
            self.exit();
            return Place::Outside;
        }
        if is_first && words.is_some_and(|words| words.iter().all(|it| it.as_str() != "public")) {
            let fault = Fault::syntax("a private handler cannot be run directly", span);
            self.builder.defer_statement(fault.with_help("write `public` after its path"));
        }
        Place::Inside(span)
    }

    fn report_open_handler(&mut self, place: Place) {
        if let Place::Inside(span) = place {
            let fault = Fault::syntax("this handler is never closed", span);
            self.builder.error(fault.with_help("end it with `%%` or `end-handler`"));
        }
    }

    /// Reads the statement whose text stands at `offset` in the joined lines.
    pub(super) fn statement(&mut self, text: &str, offset: usize) {
        self.base = offset;
        let word = first_word(text);
        let rule = rule_for(word).unwrap_or(Rule::other_command);
        let outcome = match self.check_spelling(word).and_then(|()| self.parse(rule, text)) {
            Ok(pair) => self.dispatch(pair, word),
            Err(fault) => {
                self.recover(word, text);
                Err(fault)
            }
        };
        self.reported(outcome);
    }

    /// Refuses what would pass for an other command, but is surely a slip.
    fn check_spelling(&self, word: &str) -> Result<(), Fault> {
        let meant = if word == "else" { "else-if".to_owned() } else { word.to_ascii_lowercase() };
        if meant == word || rule_for(&meant).is_none() {
            return Ok(());
        }
        let span = self.in_source(Span::new(0, word.len()));
        Err(Fault::syntax(format!("{} is no statement", Shown(word)), span)
            .with_help(format!("write `{meant}`")))
    }

    fn dispatch(&mut self, pair: Pair, word: &str) -> Result<(), Fault> {
        if let Some(kind) = closed_by(pair.as_rule()) {
            return self.close(kind);
        }
        match pair.as_rule() {
            Rule::if_true => self.if_true(parts(pair).next()),
            Rule::else_if => self.else_if(parts(pair).next()),
            Rule::if_defined => self.if_defined(Some(pair), word),
            Rule::do_once => self.do_once(),
            Rule::open_block => self.open_block(),
            Rule::start_loop => self.start_loop(parts(pair)),
            Rule::break_loop => self.break_loop(word),
            Rule::continue_loop => self.builder.continue_loop(word),
            Rule::leave => self.leave(parts(pair).next(), word),
            Rule::exit_status => self.set_exit_status(next(&mut parts(pair)), word),
            Rule::extended_mode => Ok(()),
            Rule::set_string => self.set_string(pair, word),
            Rule::set_number => self.set(pair, Type::Int, word),
            Rule::set_bool => self.set(pair, Type::Bool, word),
            Rule::get_param => parts(pair).try_for_each(|it| self.parameter(it)),
            Rule::set_param => parts(pair).try_for_each(|it| self.set_parameter(it)),
            Rule::string_number => self.string_number(pair),
            Rule::print_out => self.print_out(pair, word),
            Rule::unused_var => parts(pair).try_for_each(|it| self.expression(it).map(drop)),
            Rule::other_command => self.other_command(pair),
            _ => Err(Fault::syntax(format!("`{word}` needs a line of its own"), self.builder.span)),
        }
    }

    /// Keeps the blocks and variables of a malformed statement, so that it causes no more errors.
    fn recover(&mut self, word: &str, text: &str) {
        scan(Rule::names, text).for_each(|name| self.mention(name.as_str()));
        let unknown = Condition::Constant(false);
        // Whatever else is wrong with it can wait until it parses.
        let _ = match rule_for(&word.to_ascii_lowercase()) {
            Some(Rule::if_true) => self.if_true(None),
            Some(Rule::else_if) => self.builder.next_branch(&IF, word, Some(unknown)),
            Some(Rule::if_defined) => self.if_defined(None, word),
            Some(Rule::do_once) => self.do_once(),
            Some(Rule::open_block) => self.open_block(),
            Some(Rule::start_loop) => self.start_loop(std::iter::empty()),
            rule => rule.and_then(closed_by).map_or(Ok(()), |kind| self.close(kind)),
        };
    }
}
