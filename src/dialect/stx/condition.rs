//! Comparisons, and chains of them.

use condc_vm::fault::Shown;
use condc_vm::fold::Fold;
use condc_vm::functions::{float, numerals};
use condc_vm::number::Numbers;
use condc_vm::pattern::{Style, Syntax};
use condc_vm::{ErrorKind, Limits};

use super::word::{Piece, Word};
use super::{Pair, Reader, Rule, expression, parse};
use crate::ir::{
    self, Condition, Connective, Constant, Fault, Operand, Predicate, Question, Relation,
};
use crate::lower::Operator;

const COMPARISON: ir::Rule = ir::Rule::new(Numbers::Hex, Fold::Lower);
const SHAPE: &str = "a comparison is three tokens with blanks between them, as in `$#a == 7`";
const OPERATORS: &str = "the operators are `==`, `!=`, `<`, `>`, `<=`, `>=` and those for \
    patterns, such as `=SI`; there is no NOT or grouping, and an operand with blanks needs quotes";
const NO_LIMIT: &str = "`TO` takes a condition and not a limit, as in `TO $#i < 10`";
pub(super) const CONNECTIVES: &str = "join comparisons with `&&`, `||`, `AND` or `OR`";

impl Reader<'_, '_> {
    pub(super) fn lone_condition(&mut self) -> Result<Condition, Fault> {
        let mut pairs = parse(Rule::lone_condition, self.lines.text())?;
        let condition =
            pairs.next().map_or(Ok(Condition::Constant(false)), |it| self.condition(it))?;
        self.no_more(pairs, CONNECTIVES).map(|()| condition)
    }

    pub(super) fn condition(&mut self, condition: Pair) -> Result<Condition, Fault> {
        let (mut terms, mut connective) = (Vec::new(), Connective::And);
        for part in condition.into_inner() {
            match part.as_rule() {
                Rule::and => connective = Connective::And,
                Rule::or => connective = Connective::Or,
                _ => terms.push((connective, self.comparison(part)?)),
            }
        }
        let (_, first) = terms.remove(0);
        Ok(Condition::chain(first, terms))
    }

    fn comparison(&mut self, comparison: Pair) -> Result<Condition, Fault> {
        let span = self.span(&comparison);
        let [first, operator, second] = super::parts(comparison);
        self.require(&first, "a comparison", SHAPE)?;
        let left = self.word(first.clone())?;
        if !matches!(operator.as_rule(), Rule::relation | Rule::pattern_operator) {
            return Err(self.no_operator(&left, &operator));
        }
        self.require(&second, "an operand", "write `''` for empty text")?;
        let right = self.word(second.clone())?;
        let relation = match operator.as_str() {
            "==" => Relation::Equal,
            "!=" => Relation::NotEqual,
            "<" => Relation::Less,
            "<=" => Relation::LessEqual,
            ">" => Relation::Greater,
            ">=" => Relation::GreaterEqual,
            letters => {
                self.note_test(
                    [(&first, &left, false), (&second, &right, false)],
                    Operator::Pattern,
                );
                let test =
                    self.builder.matches(left.text(), right.text(), style(letters), right.span)?;
                return Ok(test.negated_if(letters.starts_with('!')).written(span));
            }
        };
        let limits = &self.builder.options.limits;
        let (a, b) = (Side::new(&left, limits)?, Side::new(&right, limits)?);
        let sides = [(&first, &left, a.formula.is_some()), (&second, &right, b.formula.is_some())];
        self.note_test(sides, relation.into());
        Ok(compare(a, relation, b).written(span))
    }

    /// Names the likeliest slip.
    fn no_operator(&self, left: &Word, found: &Pair) -> Fault {
        let (span, word) = (self.span(found), found.as_str());
        let written = &self.builder.source[left.span.range()];
        let (message, span, help) = if !left.is_quoted && written.contains(['=', '<', '>']) {
            (format!("{} is one token, and no comparison", Shown(written)), left.span, SHAPE)
        } else if word.eq_ignore_ascii_case("step") {
            ("expected an operator here".to_owned(), span, NO_LIMIT)
        } else if word.is_empty() {
            ("expected an operator here".to_owned(), span, SHAPE)
        } else {
            (format!("unknown operator {}", Shown(word)), span, OPERATORS)
        };
        Fault::syntax(message, span).with_help(help)
    }
}

fn style(operator: &str) -> Style {
    let letters = operator.to_ascii_uppercase();
    Style {
        syntax: if letters[1..].starts_with('R') { Syntax::Tre } else { Syntax::Wildcard },
        fold: if letters.ends_with('I') { Fold::Lower } else { Fold::None },
        names_only: letters.contains('N'),
    }
}

/// An operand of a simple operator.
struct Side {
    text: Operand,
    /// If it is written as an expression, and is more than a plain number or one expansion.
    formula: Option<Operand>,
}

impl Side {
    fn new(word: &Word, limits: &Limits) -> Result<Self, Fault> {
        let text = word.text();
        let is_plain = matches!(word.pieces[..], [] | [Piece::Expansion(_)])
            || text.as_text().is_some_and(|text| COMPARISON.numbers.accepts(text));
        if is_plain {
            return Ok(Self { text, formula: None });
        }
        let span = word.span;
        let formula =
            match expression::compile(std::slice::from_ref(word), &numerals::EXACTLY, span, limits)
            {
                Ok(formula) => Some(formula.computed(limits)),
                Err(fault) if fault.kind() == ErrorKind::Limit => return Err(fault),
                Err(_) => None,
            };
        Ok(Self { text, formula })
    }

    /// Not finite unless the operand is numerical as it is written.
    fn number(&self) -> Operand {
        self.formula.clone().unwrap_or_else(|| self.expanded_number())
    }

    fn expanded_number(&self) -> Operand {
        self.text.clone().then(&numerals::EXACTLY)
    }

    /// The number and the text of a constant expression, such as `e` or `2020-01-05`.
    fn both_meanings(&self) -> Option<Vec<Constant>> {
        let number = self.formula.as_ref()?.as_constant()?;
        COMPARISON.numbers.float(number.value())?;
        Some(vec![number.clone(), self.text.as_constant()?.clone()])
    }
}

fn compare(left: Side, relation: Relation, right: Side) -> Condition {
    let as_numbers = |left, right, otherwise| {
        Condition::from(Question::CompareFinite { left, relation, right, otherwise })
    };
    if left.formula.is_none() && right.formula.is_none() {
        return Condition::compare(left.text, relation, right.text, COMPARISON);
    }
    // A plain operand can only equal the number if it is one, and only the text if it is not.
    if relation.is_equality()
        && left.formula.is_none()
        && let Some(meanings) = right.both_meanings()
    {
        let test = Condition::check(left.text, Predicate::OneOf(COMPARISON, meanings));
        return test.negated_if(relation == Relation::NotEqual);
    }
    let mut otherwise =
        Condition::compare(left.text.clone(), relation, right.text.clone(), COMPARISON);
    // An expression that fails may still expand to a plain number, as `$#unset+1` does.
    if left.formula.is_some() && right.formula.is_some() {
        let [left, right] = [&left, &right]
            .map(|side| Operand::apply(&float::FINITE_OR, [side.number(), side.expanded_number()]));
        otherwise = as_numbers(left, right, otherwise);
    }
    as_numbers(left.number(), right.number(), otherwise)
}
