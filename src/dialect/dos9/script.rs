//! A whole script and its labels, and a chain that serves as a condition.
//!
//! A jump to a label inside a block does not enter the block: the lines after the label are read
//! anew, as if they stood outside. So such lines are compiled again, if a jump may lead there.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::payload::Payload;
use super::syntax::Pair;
use super::tree::{Entry, Reader};
use super::{Lowering, STATUS};
use crate::ir::{Condition, Fault, Label, Operand, Span};
use crate::lower::Builder;

/// How often a line may be compiled again. It keeps the code's size in step with the source's.
const MOST_REREADINGS: usize = 8;

#[derive(Default)]
pub struct Labels {
    /// By name in lower case: where the first such label stands, until it is placed.
    first: HashMap<String, Option<u32>>,
    wanted: HashSet<String>,
    all_wanted: bool,
    /// Those inside blocks, with the next to compile last.
    inner: Vec<InnerLabel>,
}

struct InnerLabel {
    name: String,
    /// From the label to the end of the outermost block's line.
    text: Range<usize>,
    resume: Label,
    rereadings: usize,
}

impl Labels {
    pub fn want(&mut self, name: &Operand) {
        match name.as_text() {
            Some(name) => {
                self.wanted.insert(String::from_utf8_lossy(name).to_ascii_lowercase());
            }
            None => self.all_wanted = true,
        }
    }

    /// Whether a jump to this name leads to the label at this offset, which is not placed yet.
    fn is_due(&mut self, name: &str, offset: u32) -> bool {
        !name.is_empty()
            && *self.first.entry(name.to_owned()).or_insert(Some(offset)) == Some(offset)
    }
}

pub fn script(builder: &mut Builder) {
    let status = builder.variable(STATUS, builder.span).ok();
    let mut lowering =
        Lowering { status, payload: Payload::new(builder.source), ..Lowering::default() };
    let end = builder.source.len();
    lowering.entries(builder, 0..end);
    builder.span = Span::new(end, end);
    lowering.leave(builder);
    while let Some(label) = lowering.labels.inner.pop() {
        lowering.reread(builder, label);
    }
}

/// The chain runs, and is true if it ends with the exit code 0.
pub fn chain(builder: &mut Builder) -> Result<Condition, Fault> {
    let (whole, status) = (builder.span, Some(builder.temporary("status")));
    let mut lowering = Lowering { status, ..Lowering::default() };
    for entry in Reader::new(builder.source, 0, builder.options.limits)? {
        if let Entry::Line { line, .. } = entry {
            lowering.as_one_line(builder, |this, builder| this.line(builder, line));
        }
    }
    builder.span = whole;
    Ok(lowering.succeeded().written(whole))
}

impl Lowering {
    /// What is wrong only when lines are read anew is an error only when they are.
    pub(super) fn report(&mut self, builder: &mut Builder, fault: Fault) {
        let fault = match &self.quoted {
            Some(command) => command.blame(fault),
            None => fault,
        };
        match self.rereadings {
            0 if self.payload.has_begun => self.payload.report(builder, fault),
            0 => builder.error(fault),
            _ => builder.perform(Operand::fail(fault)),
        }
    }

    fn entries(&mut self, builder: &mut Builder, text: Range<usize>) {
        self.offset = text.start;
        let reader = match Reader::new(&builder.source[text], self.offset, builder.options.limits) {
            Ok(reader) => reader,
            Err(fault) => return self.report(builder, fault),
        };
        let earlier = self.labels.inner.len();
        for entry in reader {
            match entry {
                Entry::Label(label) => {
                    self.payload.end();
                    self.define(builder, name(&label), self.span(&label));
                }
                Entry::Line { line, labels, end } => {
                    let jumps = self.payload.may_follow(&line);
                    self.as_one_line(builder, |this, builder| this.line(builder, line));
                    self.payload.has_begun |= jumps;
                    self.note_inner_labels(builder, &labels, end);
                }
            }
        }
        self.labels.inner[earlier..].reverse();
    }

    fn define(&mut self, builder: &mut Builder, name: String, span: Span) {
        if self.labels.is_due(&name, span.start) {
            builder.span = span;
            builder.name_label(&name, false);
            self.labels.first.insert(name, None);
        }
    }

    fn note_inner_labels(&mut self, builder: &mut Builder, labels: &[Pair], end: usize) {
        if labels.is_empty() {
            return;
        }
        let (resume, rereadings) = (builder.label(), self.rereadings + 1);
        builder.place(resume);
        for label in labels {
            let (name, span) = (name(label), self.span(label));
            if self.labels.is_due(&name, span.start) {
                let text = span.range().start..end;
                self.labels.inner.push(InnerLabel { name, text, resume, rereadings });
            }
        }
    }

    fn reread(&mut self, builder: &mut Builder, label: InnerLabel) {
        let InnerLabel { name, text, resume, rereadings } = label;
        let span = Span::new(text.start, text.start + 1);
        let is_wanted = self.labels.all_wanted || self.labels.wanted.contains(&name);
        if !is_wanted || !self.labels.is_due(&name, span.start) {
            return;
        }
        if rereadings > MOST_REREADINGS {
            self.define(builder, name, span);
            let fault = Fault::syntax("this label lies too deep in blocks to be jumped to", span);
            return builder.defer_statement(fault.with_help("move it out of the blocks"));
        }
        self.rereadings = rereadings;
        self.entries(builder, text);
        builder.jump(resume);
    }
}

fn name(label: &Pair) -> String {
    label.clone().into_inner().as_str().to_ascii_lowercase()
}
