//! Nesting the grammar's flat run of clauses into lines, pipes, blocks, IFs and FORs.

use std::mem;

use condc_vm::Limits;
use condc_vm::fault::Shown;

use super::syntax::{self, Pair, Pairs, Rule};
use crate::ir::{Fault, Span};
use crate::lower::syntax::{next_if, span, too_deep};

pub type Line<'t> = Vec<Link<'t>>;

/// One pipe of a chain, and the operator before it.
pub struct Link<'t> {
    pub operator: Option<Pair<'t>>,
    pub stages: Vec<Unit<'t>>,
}

pub enum Unit<'t> {
    Empty,
    Command(Pair<'t>),
    Block {
        lines: Vec<Line<'t>>,
        redirections: Vec<Pair<'t>>,
    },
    /// A ladder of `ELSE IF` is one of these.
    If {
        branches: Vec<(Pair<'t>, Line<'t>)>,
        otherwise: Option<Line<'t>>,
    },
    For {
        head: Pair<'t>,
        body: Line<'t>,
        /// The levels of nesting around the body.
        depth: usize,
    },
    Broken(Fault),
}

/// What stands outside all blocks.
pub enum Entry<'t> {
    Label(Pair<'t>),
    /// With the labels inside its blocks, and the offset in the source at which it ends.
    Line {
        line: Line<'t>,
        labels: Vec<Pair<'t>>,
        end: usize,
    },
}

pub struct Reader<'t> {
    clauses: Pairs<'t>,
    /// Of the text in the source.
    offset: usize,
    limits: Limits,
    /// The levels of nesting around the text.
    depth: usize,
    labels: Vec<Pair<'t>>,
}

impl<'t> Iterator for Reader<'t> {
    type Item = Entry<'t>;

    fn next(&mut self) -> Option<Entry<'t>> {
        while self.take(Rule::newline).is_some() {}
        match self.upcoming() {
            Rule::EOI => None,
            Rule::label => self.clauses.next().map(Entry::Label),
            _ => {
                let line = self.whole_line(self.depth);
                let end = self.here().range().start;
                Some(Entry::Line { line, labels: mem::take(&mut self.labels), end })
            }
        }
    }
}

impl<'t> Reader<'t> {
    pub fn new(text: &'t str, offset: usize, limits: Limits) -> Result<Self, Fault> {
        Ok(Self {
            clauses: syntax::parse(Rule::script, text)?,
            offset,
            limits,
            depth: 0,
            labels: Vec::new(),
        })
    }

    pub fn inside(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    fn upcoming(&self) -> Rule {
        self.clauses.peek().map_or(Rule::EOI, |clause| clause.as_rule())
    }

    fn here(&self) -> Span {
        super::shifted(self.clauses.peek().map(|it| span(&it)).unwrap_or_default(), self.offset)
    }

    fn take(&mut self, rule: Rule) -> Option<Pair<'t>> {
        next_if(&mut self.clauses, rule)
    }

    fn at_line_end(&self) -> bool {
        matches!(self.upcoming(), Rule::newline | Rule::close | Rule::EOI)
    }

    /// After an error, the rest of the line is skipped with the blocks that it opens.
    fn whole_line(&mut self, depth: usize) -> Line<'t> {
        let fault = match self.line(depth) {
            Ok(line) if self.at_line_end() => return line,
            Ok(_) => self.left_over(),
            Err(fault) => fault,
        };
        let mut open = 0usize;
        while (open > 0 && self.upcoming() != Rule::EOI) || !self.at_line_end() {
            match self.clauses.next() {
                Some(clause) if clause.as_rule() == Rule::open => open += 1,
                Some(clause) if clause.as_rule() == Rule::close => open -= 1,
                Some(clause) if clause.as_rule() == Rule::label => self.labels.push(clause),
                _ => {}
            }
        }
        alone(Unit::Broken(fault))
    }

    fn left_over(&self) -> Fault {
        if self.upcoming() == Rule::else_word {
            return Fault::syntax("this ELSE belongs to no IF", self.here())
                .with_help("it must follow the one block that is an IF's whole body");
        }
        let text = self.clauses.peek().map_or("", |clause| clause.as_str());
        Fault::syntax(format!("unexpected {} after a block", Shown(text.trim_end())), self.here())
            .with_help("expected `&`, `&&`, `||`, `|`, or ELSE and a blank; `^)` is a plain `)`")
    }

    fn line(&mut self, depth: usize) -> Result<Line<'t>, Fault> {
        let first = self.unit(depth)?;
        self.line_from(first, depth)
    }

    fn line_from(&mut self, first: Unit<'t>, depth: usize) -> Result<Line<'t>, Fault> {
        let (mut line, mut link) = (Vec::new(), Link { operator: None, stages: vec![first] });
        loop {
            match self.upcoming() {
                Rule::pipe => drop(self.clauses.next()),
                Rule::then | Rule::on_success | Rule::on_failure => {
                    let next = Link { operator: self.clauses.next(), stages: Vec::new() };
                    line.push(mem::replace(&mut link, next));
                }
                _ => break,
            }
            link.stages.push(self.unit(depth)?);
        }
        line.push(link);
        Ok(line)
    }

    fn unit(&mut self, depth: usize) -> Result<Unit<'t>, Fault> {
        match self.upcoming() {
            Rule::open | Rule::if_head | Rule::for_head if depth >= self.limits.nesting => {
                Err(too_deep(&self.limits, self.here()))
            }
            Rule::open => self.block(depth + 1),
            Rule::if_head => self.ladder(depth + 1),
            Rule::malformed => Err(self.malformed()),
            _ => match self.take(Rule::for_head) {
                Some(head) => {
                    Ok(Unit::For { body: self.body(&head, depth + 1)?, head, depth: depth + 1 })
                }
                None => Ok(self.take(Rule::command).map_or(Unit::Empty, Unit::Command)),
            },
        }
    }

    fn block(&mut self, depth: usize) -> Result<Unit<'t>, Fault> {
        let (opened_at, mut lines) = (self.here(), Vec::new());
        self.clauses.next();
        while self.take(Rule::close).is_none() {
            match self.upcoming() {
                Rule::newline => drop(self.clauses.next()),
                Rule::label => self.labels.extend(self.clauses.next()),
                Rule::EOI => {
                    let fault = Fault::syntax("this `(` is never closed", opened_at);
                    lines.push(alone(Unit::Broken(fault.with_help("end the block with `)`"))));
                    break;
                }
                _ => lines.push(self.whole_line(depth)),
            }
        }
        let redirections = std::iter::from_fn(|| self.take(Rule::redirection)).collect();
        Ok(Unit::Block { lines, redirections })
    }

    fn ladder(&mut self, depth: usize) -> Result<Unit<'t>, Fault> {
        let mut branches = Vec::new();
        while let Some(head) = self.take(Rule::if_head) {
            let body = self.body(&head, depth)?;
            let is_block =
                matches!(&body[..], [only] if matches!(only.stages[..], [Unit::Block { .. }]));
            branches.push((head, body));
            let Some(word) = is_block.then(|| self.take(Rule::else_word)).flatten() else { break };
            if self.upcoming() != Rule::if_head {
                return Ok(Unit::If { branches, otherwise: Some(self.body(&word, depth)?) });
            }
        }
        Ok(Unit::If { branches, otherwise: None })
    }

    /// All that an IF, an ELSE or a FOR swallows. A block around it is no further level.
    fn body(&mut self, head: &Pair, depth: usize) -> Result<Line<'t>, Fault> {
        let head_span = super::shifted(span(head), self.offset);
        let last = head.clone().into_inner().last().map(|it| it.as_rule());
        let (missing, help) = match (head.as_rule(), last) {
            (Rule::for_head, Some(Rule::list_line)) => {
                ("the list of this FOR is never closed", FOR)
            }
            (Rule::for_head, Some(Rule::list_end)) => ("this FOR has no DO after its list", FOR),
            // The condition has taken the command for an operand, and has an error of its own.
            _ if self.at_line_end() && has_unknown_operator(head) => return self.line(depth),
            _ if self.at_line_end() => {
                ("no command follows", "put a command, or the `(` of a block, on the same line")
            }
            _ if self.upcoming() == Rule::open => {
                let block = self.block(depth)?;
                return self.line_from(block, depth);
            }
            _ => return self.line(depth),
        };
        Err(Fault::syntax(missing, head_span).with_help(help))
    }

    fn malformed(&self) -> Fault {
        let (text, here) = (self.clauses.peek().map_or("", |it| it.as_str()), self.here());
        if !text.starts_with(['i', 'I']) {
            return Fault::syntax("this FOR has no variable and list", here).with_help(FOR);
        }
        let Err(fault) = syntax::parse(Rule::if_head, text) else {
            return Fault::syntax("the condition of this IF is cut short", here)
                .with_help("a `)` closes the open block; `^)` is a plain one");
        };
        let at = super::shifted(fault.span().unwrap_or_default(), here.range().start);
        Fault::syntax(fault.message(), at)
            .with_help(fault.help().unwrap_or("write `IF a==b command`"))
    }
}

const FOR: &str = "write `FOR %%V IN (list) DO command`";

fn alone(unit: Unit<'_>) -> Line<'_> {
    vec![Link { operator: None, stages: vec![unit] }]
}

fn has_unknown_operator(head: &Pair) -> bool {
    let mut parts = head.clone().into_inner().flatten();
    parts.any(|it| it.as_rule() == Rule::other_operator && !it.as_str().contains(['%', '!']))
}
