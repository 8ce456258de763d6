//! Bytecode as text that a person can read.

use std::fmt::{self, Write};
use std::ops::Range;

use super::op::{Field, Linkage, Op, Passing, Target};
use super::{Bytecode, Constant, Facts, IfUnset, Kind, Predicate, Read, Role, Slot, Tidy};
use crate::error::{Escaped, Source, Span};
use crate::pattern::{Style, Syntax};
use crate::value::number::Numbers;
use crate::value::{Fold, Rule};

/// Columns beyond this width push their own row out, not the whole listing.
const WIDEST_COLUMN: usize = 56;
const LONGEST_SOURCE: usize = 72;

pub struct Listing<'a> {
    facts: &'a Facts,
    source: &'a Source,
    /// For each predicate that is a pattern, how it is matched.
    methods: Vec<Option<&'static str>>,
    pub code: &'a Bytecode,
    /// The byte offset of each instruction, and then of the end.
    offsets: Vec<usize>,
}

impl<'a> Listing<'a> {
    pub(crate) fn new(
        code: &'a Bytecode,
        facts: &'a Facts,
        source: &'a Source,
        methods: Vec<Option<&'static str>>,
    ) -> Self {
        let mut offsets = vec![0];
        for op in &code.ops {
            offsets.push(offsets[offsets.len() - 1] + op.encoded_size());
        }
        Self { code, facts, source, methods, offsets }
    }

    pub fn offset(&self, pc: usize) -> String {
        format!("{:04}", self.offsets[pc])
    }

    /// All operands but the targets.
    pub fn operands(&self, pc: usize) -> String {
        let mut parts = Vec::new();
        { self.code.ops[pc] }.operands(|_, operand| parts.push(self.operand(operand)));
        parts.retain(|part| !part.is_empty());
        parts.join(" ")
    }

    /// The targets, with their names.
    pub fn targets(&self, pc: usize) -> Vec<(&'static str, Target)> {
        let mut targets = Vec::new();
        { self.code.ops[pc] }.operands(|name, operand| {
            if let Field::Target(target) = operand {
                targets.push((name, *target));
            }
        });
        targets
    }

    /// The runs of instructions without a jump into or out of them.
    pub fn blocks(&self) -> Vec<Range<usize>> {
        let ops = &self.code.ops;
        let mut starts_block = vec![false; ops.len() + 1];
        (starts_block[0], starts_block[ops.len()]) = (true, true);
        self.code.labels.all().iter().for_each(|label| starts_block[label.target.index()] = true);
        for (pc, op) in ops.iter().enumerate() {
            let targets = self.targets(pc);
            starts_block[pc + 1] |= !targets.is_empty() || !op.falls_through();
            targets.iter().for_each(|(_, target)| starts_block[target.index()] = true);
        }
        let starts: Vec<usize> = (0..=ops.len()).filter(|&pc| starts_block[pc]).collect();
        starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    /// As in "4 instructions, 18 bytes, stack depth 0".
    pub fn summary(&self) -> String {
        let (count, bytes) = (self.code.ops.len(), self.offsets[self.code.ops.len()]);
        let (plural, depth) = (if count == 1 { "" } else { "s" }, self.facts.stack_depth);
        format!("{count} instruction{plural}, {bytes} bytes, stack depth {depth}")
    }

    /// The source of a test or of a statement. An operand's instructions show none.
    pub fn source(&self, pc: usize) -> Option<String> {
        let is_part = matches!(
            self.code.ops[pc],
            Op::Push { .. } | Op::Load { .. } | Op::Append | Op::Apply { .. } | Op::Table { .. }
        );
        let span: Span = self.code.places[pc].shown;
        let text = self.source.slice(span);
        if is_part || text.is_empty() {
            return None;
        }
        let end = text.char_indices().nth(LONGEST_SOURCE).map_or(text.len(), |(at, _)| at);
        let shown = format!(
            "{}{}",
            Escaped(&text.as_bytes()[..end]),
            if end < text.len() { "…" } else { "" }
        );
        Some(match self.code.kind {
            Kind::Condition => shown,
            Kind::Script => format!("{}: {shown}", self.source.line(span).number),
        })
    }

    fn operand(&self, operand: Field<'_>) -> String {
        match operand {
            Field::Target(_) => String::new(),
            Field::Constant(id) => constant(&self.code.constants[id.index()]),
            Field::Predicate(id) => {
                predicate(&self.code.predicates[id.index()], self.methods[id.index()])
            }
            Field::Function(id) => self.code.functions[id.index()].0.to_string(),
            Field::Fault(id) => quoted(self.code.faults[id.index()].message().as_bytes()),
            Field::Slot(slot) => self.variable(*slot),
            Field::Read(read) => self.read(*read),
            Field::Relation(relation) => relation.to_string(),
            Field::Rule(it) => rule(*it),
            Field::Style(it) => style(*it, None),
            Field::Linkage(linkage) => self.linkage(*linkage),
            Field::Stage(stage) => format!("{stage:?}").to_lowercase(),
            Field::Count(count) => count.to_string(),
            Field::Truth(truth) => truth.to_string(),
        }
    }

    pub fn variable(&self, slot: Slot) -> String {
        let variable = &self.code.variables[slot.index()];
        let name = variable.name();
        let is_plain = |c: char| c.is_alphanumeric() || "_#@&$?.".contains(c);
        match variable.role() {
            Role::Temporary => format!("<{}.{}>", Escaped(name.as_bytes()), slot.0),
            _ if !name.is_empty() && name.chars().all(is_plain) => format!("${name}"),
            _ => format!("${}", quoted(name.as_bytes())),
        }
    }

    pub fn read(&self, read: Read) -> String {
        let if_unset = match read.if_unset {
            IfUnset::Empty => "",
            IfUnset::Zero => "?0",
            IfUnset::Fail => "!",
            IfUnset::AskHost | IfUnset::TryHost => "?host",
        };
        let variable = self.variable(read.slot) + if_unset;
        match read.tidy {
            Tidy::None => variable,
            tidy => format!("{}({variable})", format!("{tidy:?}").to_lowercase()),
        }
    }

    fn linkage(&self, linkage: Linkage) -> String {
        let passing = match linkage.passing {
            Passing::Dropped => "no-argument".to_owned(),
            Passing::Arguments => "arguments".to_owned(),
            Passing::Into(slot) => self.variable(slot),
        };
        if linkage.fresh_locals { passing + " fresh-locals" } else { passing }
    }

    fn header(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.code.kind == Kind::Script { "script" } else { "condition" };
        writeln!(f, "; {kind}: {}", self.summary())?;
        for (slot, variable) in (0..).map(Slot).zip(&self.code.variables) {
            if variable.role() != Role::Temporary {
                let ty = variable.ty().map(|ty| format!(": {ty}")).unwrap_or_default();
                writeln!(f, "; slot {}  {}{ty}", slot.0, self.variable(slot))?;
            }
        }
        self.code.labels.all().iter().try_for_each(|label| {
            writeln!(f, "; label {} at {}", quoted(&label.name), self.offset(label.target.index()))
        })
    }
}

impl fmt::Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.header(f)?;
        let jumps = |pc| {
            let jump = |(name, to): (&str, Target)| format!("{name} {}", self.offset(to.index()));
            self.targets(pc).into_iter().map(jump).collect::<Vec<_>>().join("  ")
        };
        let rows: Vec<[String; 3]> = (self.code.ops.iter().enumerate())
            .map(|(pc, op)| [op.mnemonic().to_owned(), self.operands(pc), jumps(pc)])
            .collect();
        let widths = [0, 1, 2].map(|column| {
            let widths = rows.iter().map(|row| row[column].chars().count());
            widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0)
        });
        for (pc, row) in rows.iter().enumerate() {
            let mut line = self.offset(pc);
            for (cell, width) in row.iter().zip(widths) {
                write!(line, "  {cell:width$}")?;
            }
            if let Some(source) = self.source(pc) {
                write!(line, "  ; {source}")?;
            }
            write!(f, "\n{}", line.trim_end_matches(' '))?;
        }
        Ok(())
    }
}

fn quoted(text: &[u8]) -> String {
    let mut escaped = Vec::with_capacity(text.len());
    for &byte in text {
        escaped.extend(matches!(byte, b'"' | b'\\').then_some(b'\\'));
        escaped.push(byte);
    }
    format!("\"{}\"", Escaped(&escaped))
}

pub(crate) fn constant(constant: &Constant) -> String {
    match constant {
        Constant::Unset => "unset".to_owned(),
        Constant::Int(number) => number.to_string(),
        Constant::Float(number) => format!("{number:?}"),
        Constant::Bool(truth) => truth.to_string(),
        Constant::Text(text) => quoted(text),
    }
}

pub(crate) fn predicate(predicate: &Predicate, method: Option<&str>) -> String {
    // Text that the rule reads as a number is shown as one.
    let side = |rule: &Rule, side: &Constant| match side {
        Constant::Text(text) if rule.numbers.accepts(text) => Escaped(text).to_string(),
        _ => constant(side),
    };
    match predicate {
        Predicate::True => "is true".to_owned(),
        Predicate::Set => "is set".to_owned(),
        Predicate::NonEmpty => "is not empty".to_owned(),
        Predicate::Compare(by, relation, it) => {
            format!("{relation} {} {}", side(by, it), rule(*by))
        }
        Predicate::Between(by, [(above, low), (below, high)]) => {
            format!("in range {above} {}, {below} {} {}", side(by, low), side(by, high), rule(*by))
        }
        Predicate::OneOf(by, members) => {
            let members: Vec<String> = members.iter().map(|member| side(by, member)).collect();
            format!("in set {{{}}} {}", members.join(", "), rule(*by))
        }
        Predicate::Matches(pattern) => {
            format!("matches {} {}", quoted(&pattern.text), style(pattern.style, method))
        }
        Predicate::MultipleOf(divisor) => format!("is a multiple of {divisor}"),
    }
}

pub(crate) fn rule(rule: Rule) -> String {
    let numbers = match rule.numbers {
        Numbers::Never => "text",
        Numbers::Grouped => "decimal",
        Numbers::Plain => "float",
        Numbers::Hex => "float/hex",
        Numbers::Octal => "float/octal",
        Numbers::Typed => "typed",
    };
    format!("[{numbers}{}]", fold(rule.fold))
}

pub(crate) fn style(style: Style, method: Option<&str>) -> String {
    let syntax = match style.syntax {
        Syntax::Substring => "substring",
        Syntax::Wildcard => "wildcard",
        Syntax::FileWildcard => "file wildcard",
        Syntax::Tre => "TRE",
        Syntax::Oniguruma => "Oniguruma",
    };
    let names = if style.names_only { ", names" } else { "" };
    let method = method.map(|method| format!(", by {method}")).unwrap_or_default();
    format!("[{syntax}{}{names}{method}]", fold(style.fold))
}

fn fold(fold: Fold) -> &'static str {
    match fold {
        Fold::None => "",
        Fold::AsciiLower => ", ASCII lower",
        Fold::Lower => ", lower",
        Fold::Upper => ", upper",
        Fold::Simple => ", folded",
    }
}
