//! The parts of a path that a batch file asks for with `~` and letters, as in `%~nx1`.

use condc_vm::compare::Rule as Comparison;
use condc_vm::fault::Shown;
use condc_vm::functions::files::{self, PathStyle};
use condc_vm::functions::{paths, scripts};

use super::Builder;
use crate::ir::{Condition, Fault, Kind, Operand, Relation, Span};

/// Each way in which the text after a `~` may start with letters and then a loop's variable: the
/// letters and the variable. The most letters come first.
pub fn letters_and_variable(text: &str) -> impl Iterator<Item = (&str, char)> {
    let is_letter = |byte: &u8| b"fdpnxzsat".contains(&byte.to_ascii_lowercase());
    let most = text.bytes().take_while(is_letter).count();
    (0..=most).rev().filter_map(|count| Some((&text[..count], text[count..].chars().next()?)))
}

impl Builder<'_> {
    /// The script's own file, if that is what these letters before this argument's number ask about.
    pub fn own_path(&self, letters: &str, number: &str) -> Option<Operand> {
        (self.kind == Kind::Script && !letters.is_empty() && number == "0")
            .then(|| Operand::apply(&scripts::PATH, []))
    }

    /// What the letters make of a path without quotes. An empty path has no parts.
    pub fn path_parts(
        &mut self,
        path: Operand,
        letters: &str,
        style: PathStyle,
        span: Span,
    ) -> Operand {
        let has = |letter| letters.chars().any(|it| it.eq_ignore_ascii_case(&letter));
        if letters.is_empty() {
            return path;
        }
        if has('s') || has('a') || has('t') {
            let message = format!("the modifier {} is not supported", Shown(format!("~{letters}")));
            let help = "`~` may be followed by f, d, p, n, x and z";
            return self.defer(Fault::syntax(message, span).with_help(help));
        }
        let search = |function| {
            Operand::apply(function, [Operand::constant(style.constant()), path.clone()])
        };
        let directory = || search(&files::FULL_PATH).then(&paths::DIRECTORY);
        let mut parts = Vec::new();
        if has('z') {
            parts.push(search(&files::SIZE));
            parts.extend("fdpnx".contains(has).then(|| Operand::constant(" ")));
        }
        if has('f') {
            parts.push(search(&files::FULL_PATH));
        } else {
            parts.extend(match (has('d'), has('p')) {
                (true, true) => Some(directory()),
                (true, false) => Some(directory().then(&paths::DRIVE)),
                (false, true) => Some(directory().then(&paths::WITHOUT_DRIVE)),
                (false, false) => None,
            });
            parts.extend(has('n').then(|| path.clone().then(&paths::STEM)));
            parts.extend(has('x').then(|| path.clone().then(&paths::EXTENSION)));
        }
        let nothing = Operand::constant("");
        let is_empty = Condition::compare(path, Relation::Equal, nothing.clone(), Comparison::TEXT);
        Operand::choose(is_empty, nothing, Operand::concat(parts))
    }
}
