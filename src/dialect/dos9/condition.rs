//! The conditions of IF.

use condc_vm::compare::Rule as Comparison;
use condc_vm::fault::Shown;
use condc_vm::fold::Fold;
use condc_vm::functions::{files, literals, variables};
use condc_vm::number::Numbers;

use super::syntax::{Pair, Pairs, Rule};
use super::{Lowering, pieces};
use crate::ir::{Condition, Connective, Fault, Kind, Operand, Predicate, Relation, Role, Span};
use crate::lower::syntax::{Nesting, next_if};
use crate::lower::{Builder, Operator};

const OPERATORS: &str = "the operators are `==`, EQU, NEQ, LSS, LEQ, GTR and GEQ, between blanks";

/// What has been read inside one pair of brackets.
struct Group {
    opened_at: Span,
    alternatives: Vec<Condition>,
    /// The terms since the latest OR.
    terms: Vec<Condition>,
}

impl Group {
    fn end_alternative(&mut self) {
        self.alternatives.push(Condition::join(Connective::And, self.terms.drain(..)));
    }
}

impl Lowering {
    pub(super) fn condition(
        &mut self,
        builder: &mut Builder,
        pair: Pair,
    ) -> Result<Condition, Fault> {
        let mut parts = pair.into_inner();
        let ignore_case = next_if(&mut parts, Rule::ignore_case);
        let fold = if ignore_case.is_some() { Fold::AsciiLower } else { Fold::None };
        let not = next_if(&mut parts, Rule::not).map(|not| self.span(&not));
        match (parts.peek().map(|it| it.as_rule()), ignore_case) {
            (Some(Rule::open_bracket), _) => {
                Ok(self.brackets(builder, parts, fold)?.negated_if(not.is_some()))
            }
            (Some(Rule::defined | Rule::exist | Rule::errorlevel), Some(switch)) => {
                let fault = Fault::syntax("`/I` applies only to comparisons", self.span(&switch));
                Err(fault.with_help("remove it from before DEFINED, EXIST or ERRORLEVEL"))
            }
            _ => Ok(self.test(builder, &mut parts, fold)?.after_nots(not)),
        }
    }

    fn brackets(
        &mut self,
        builder: &mut Builder,
        mut parts: Pairs,
        fold: Fold,
    ) -> Result<Condition, Fault> {
        let limits = builder.options.limits;
        let (mut nesting, mut open) = (Nesting::new(&limits), Vec::<Group>::new());
        while let Some(part) = parts.peek() {
            let span = self.span(&part);
            let term = match part.as_rule() {
                Rule::open_bracket | Rule::close_bracket | Rule::and | Rule::or => {
                    parts.next();
                    let Some(group) = self.punctuate(&part, &mut open, &mut nesting)? else {
                        continue;
                    };
                    Condition::join(Connective::Or, group.alternatives)
                }
                _ => {
                    let not = next_if(&mut parts, Rule::not).map(|not| self.span(&not));
                    self.test(builder, &mut parts, fold)?.after_nots(not)
                }
            };
            match (open.last_mut(), parts.peek()) {
                (Some(group), _) => group.terms.push(term),
                (None, None) => return Ok(term),
                (None, Some(extra)) => {
                    let message =
                        format!("{} stands outside the brackets", Shown(extra.as_str().trim_end()));
                    let fault = Fault::syntax(message, self.span(&extra).to(span));
                    return Err(fault.with_help("put one pair of `[` and `]` around all the tests"));
                }
            }
        }
        let opened_at = open.last().map_or(builder.span, |group| group.opened_at);
        Err(Fault::syntax("this `[` is never closed", opened_at)
            .with_help("end it with `]` between blanks, and join tests with AND or OR"))
    }

    /// Takes a bracket or a connective, and gives the group that this closes.
    fn punctuate(
        &self,
        part: &Pair,
        open: &mut Vec<Group>,
        nesting: &mut Nesting,
    ) -> Result<Option<Group>, Fault> {
        match (part.as_rule(), open.last_mut()) {
            (Rule::open_bracket, _) => {
                let whole = self.span(part);
                let bracket = Span { end: whole.start + 1, ..whole };
                let opened_at = if self.quoted.is_some() { whole } else { bracket };
                nesting.enter(opened_at)?;
                open.push(Group { opened_at, alternatives: Vec::new(), terms: Vec::new() });
            }
            (Rule::or, Some(group)) => group.end_alternative(),
            (Rule::close_bracket, Some(group)) => {
                group.end_alternative();
                nesting.leave();
                return Ok(open.pop());
            }
            _ => {}
        }
        Ok(None)
    }

    /// Takes the two or three parts of one test.
    fn test(
        &mut self,
        builder: &mut Builder,
        parts: &mut Pairs,
        fold: Fold,
    ) -> Result<Condition, Fault> {
        let (Some(first), Some(second)) = (parts.next(), parts.next()) else {
            return Err(Fault::syntax("a test is missing", builder.span));
        };
        let last = next_if(parts, Rule::word);
        let is_operand = last.is_some() || second.as_rule() == Rule::other_operator;
        if is_operand
            && ["not", "/i"].iter().any(|keyword| first.as_str().eq_ignore_ascii_case(keyword))
        {
            let message = format!("{} is out of place", Shown(first.as_str()));
            return Err(Fault::syntax(message, self.span(&first))
                .with_help("write `/I` first and then one NOT; to compare such a word, quote it"));
        }
        let span = self.span(&first).to(self.span(last.as_ref().unwrap_or(&second)));
        let test = match (first.as_rule(), last) {
            _ if second.as_rule() == Rule::other_operator => {
                self.unknown_operator(builder, &first, &second)?
            }
            (_, Some(right)) => self.comparison(builder, [first, second, right], fold)?,
            (Rule::defined, _) => self.defined(builder, &second)?,
            (Rule::exist, _) => {
                let path = self.operand(builder, &second)?;
                Condition::holds(Operand::apply(&files::EXISTS, [super::file_style(), path]))
            }
            (Rule::errorlevel, _) => {
                builder.note_exit_code(span, self.span(&second));
                let status = self.named_status(builder, self.span(&first))?;
                let least = self.operand(builder, &second)?;
                let least = builder.applied(&literals::INTEGER, vec![least], self.span(&second))?;
                Condition::compare(status, Relation::GreaterEqual, least, super::NUMERIC)
            }
            _ => {
                let left = pieces::operand(&self.expand_word(builder, &first)?);
                let right = pieces::operand(&self.expand_word(builder, &second)?);
                self.note_test(
                    builder,
                    [(&first, &left), (&second, &right)],
                    Operator::Equality,
                    Numbers::Never,
                );
                Condition::compare(
                    left,
                    Relation::Equal,
                    right,
                    Comparison::new(Numbers::Never, fold),
                )
            }
        };
        Ok(test.written(span))
    }

    fn comparison(
        &mut self,
        builder: &mut Builder,
        [first, operator, second]: [Pair; 3],
        fold: Fold,
    ) -> Result<Condition, Fault> {
        let spans = [self.span(&first), self.span(&second)];
        let (left, right) = (self.operand(builder, &first)?, self.operand(builder, &second)?);
        let name = operator.as_str().to_ascii_uppercase();
        let relation = match name.trim_start_matches('F') {
            "NEQ" => Relation::NotEqual,
            "LSS" => Relation::Less,
            "LEQ" => Relation::LessEqual,
            "GTR" => Relation::Greater,
            "GEQ" => Relation::GreaterEqual,
            _ => Relation::Equal,
        };
        let numbers = match name.as_bytes()[0] {
            b'=' => Numbers::Never,
            b'F' => Numbers::Hex,
            _ => Numbers::Octal,
        };
        self.note_test(builder, [(&first, &left), (&second, &right)], relation.into(), numbers);
        if !name.starts_with('F') {
            return Ok(Condition::compare(left, relation, right, Comparison::new(numbers, fold)));
        }
        if relation.is_equality() {
            let is_near = Condition::holds(Operand::apply(&literals::NEARLY_EQUAL, [left, right]));
            return Ok(is_near.negated_if(relation == Relation::NotEqual));
        }
        let float = |side: Operand, span| side.then(&literals::FLOAT).at(span);
        Ok(Condition::compare(
            float(left, spans[0]),
            relation,
            float(right, spans[1]),
            super::NUMERIC,
        ))
    }

    fn unknown_operator(
        &mut self,
        builder: &mut Builder,
        left: &Pair,
        operator: &Pair,
    ) -> Result<Condition, Fault> {
        let (span, shown) = (self.span(operator), Shown(operator.as_str()));
        if self.expand_word(builder, operator)?.iter().all(|piece| piece.value().is_some()) {
            let fault = Fault::syntax(format!("the operator {shown} comes from a variable"), span);
            return Ok(Condition::holds(builder.defer(fault.with_help(OPERATORS))));
        }
        let help = match left.as_str() {
            "[" => "NOT cannot stand before an inner `[`",
            inner if inner.contains("==") => "inside brackets, write blanks around `==`",
            _ => OPERATORS,
        };
        Err(Fault::syntax(format!("unknown operator {shown}"), span).with_help(help))
    }

    fn defined(&mut self, builder: &mut Builder, word: &Pair) -> Result<Condition, Fault> {
        self.warn_of_defined_value(builder, word);
        let expanded = self.expand_word(builder, word)?;
        let name = pieces::unquoted(&expanded);
        let Some(name) = pieces::written(name) else {
            let value = pieces::operand(name).then(&variables::GET_DEFINED);
            return Ok(Condition::check(value, Predicate::Set));
        };
        Ok(match (super::role(&name), builder.kind) {
            _ if name.is_empty() => Condition::Constant(false),
            // In a script, SET can hide a computed variable behind a real one.
            (Role::Status, _) | (Role::Internal, Kind::Condition) => Condition::Constant(false),
            _ => Condition::is_set(builder.variable(&name, self.span(word))?),
        })
    }
}
