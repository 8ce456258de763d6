//! Matches the patterns that are known only at run time.

use super::compiled::is_name;
use super::plain::{Unprepared, has_only_stars};
use super::regex::Effort;
use super::{CompiledPattern, Recent, Scratch, Style, Syntax};
use crate::error::{Fault, Limits};

/// Matchers for the patterns that come from variables; small and bounded.
#[derive(Debug, Default)]
pub struct Cache {
    unprepared: Unprepared,
    matchers: Recent<(CompiledPattern, Scratch)>,
}

impl Cache {
    pub fn is_match(
        &mut self,
        style: Style,
        pattern: &[u8],
        subject: &[u8],
        limits: &Limits,
    ) -> Result<bool, Fault> {
        let found = if style.syntax == Syntax::Substring {
            self.unprepared.substring(pattern, style.fold, subject)
        } else if has_only_stars(style.syntax, pattern) {
            self.unprepared.stars(pattern, style.fold, subject)
        } else {
            let build = || {
                Ok((
                    CompiledPattern::build(style, pattern, limits, Effort::Quick)?,
                    Scratch::default(),
                ))
            };
            let (matcher, scratch) = self.matchers.get_or_build((style, pattern), limits, build)?;
            return matcher.is_match(subject, scratch, limits);
        };
        Ok(found && (!style.names_only || is_name(subject)))
    }
}
