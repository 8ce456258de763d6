//! Cutting lines into tokens for a loop.
//!
//! `options` is a list of words with options in them. In the style `dos` a comment may start anywhere
//! in a line, and each file has its first lines skipped. In the others a comment is a whole line, and
//! the files are one run of lines.
//!
//! A result is a list: an exit code, and then for each line one item for each variable.

mod options;

use std::io::BufReader;
use std::ops::Range;

use smallvec::SmallVec;

use self::options::{Options, REST};
use super::files::Lines;
use super::streams::{read_line, unreadable};
use crate::error::{Fault, Limits};
use crate::functions::{Arguments, Context, Outcome};
use crate::value::characters::characters;
use crate::value::{OwnedValue, list};

functions! {
    /// Of `style, options`, the number of variables that each line fills.
    pure COUNT "tokens.count" (2) = |_, given, out| {
        out.give(Options::parse(given, &given.text(1))?.selections.len() as i64)
    };
    /// Of `style, options`, whether `usebackq` is among them.
    pure USES_BACK_QUOTES "tokens.uses_back_quotes" (2) = |_, given, out| {
        out.give(Options::parse(given, &given.text(1))?.uses_back_quotes)
    };
    /// Of `style, options, text`, the list of an exit code and the chosen tokens of that one line.
    /// Empty text has no line.
    pure OF_TEXT "tokens.of_text" (3) = of_text;
    /// Of `style, options`, the same for all lines of the input.
    action OF_INPUT "tokens.of_input" (2) = of_input;
    /// Of `style, options, files`, the same for the lines of these files. One that cannot be opened
    /// is an error in the style `dos`. Otherwise it is reported, and ends the list with the code 1.
    action OF_FILES "tokens.of_files" (3) = of_files;
}

/// The first item of a result. Both have one length.
const ALL_READ: &[u8] = b"1:0";
const CUT_SHORT: &[u8] = b"1:1";

fn of_text(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (words, text) = (given.text(1), given.text(2));
    let mut cutter = Cutter::new(Options::parse(given, &words)?, out);
    if text.is_empty() { Ok(()) } else { cutter.add_line(&text, limits) }
}

fn of_input(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (words, mut line) = (given.text(1), Vec::new());
    let mut cutter = Cutter::new(Options::parse(given, &words)?, out);
    let input = context.host.input().map_err(|error| unreadable(None, error))?;
    // All of it is taken, so reading ahead robs nobody.
    let mut input = BufReader::new(input);
    while read_line(&mut input, None, context.limits, &mut line)? {
        cutter.add_line(&line, context.limits)?;
    }
    Ok(())
}

fn of_files(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (words, mut line) = (given.text(1), Vec::new());
    let mut cutter = Cutter::new(Options::parse(given, &words)?, out);
    let is_dos = cutter.options.style.is_dos();
    for name in list::items(&given.text(2)) {
        let path = context.search(given)?.locate(name)?;
        let mut file = match Lines::at(path, context.host) {
            Ok(file) => file,
            Err(fault) if is_dos || fault.is_unsupported() => return Err(fault),
            Err(fault) => {
                cutter.items[..CUT_SHORT.len()].copy_from_slice(CUT_SHORT);
                return context.complain(&fault);
            }
        };
        if is_dos {
            cutter.seen = 0;
        }
        while file.read(context, &mut line)? {
            cutter.add_line(&line, context.limits)?;
        }
    }
    Ok(())
}

struct Cutter<'a> {
    options: Options<'a>,
    delimiters: SmallVec<[&'a [u8]; 8]>,
    items: &'a mut Vec<u8>,
    /// The lines so far, and their bytes.
    seen: u64,
    bytes: usize,
}

impl<'a> Cutter<'a> {
    fn new(options: Options<'a>, out: &'a mut OwnedValue) -> Self {
        let mut delimiters: SmallVec<_> = characters(options.delimiters).collect();
        delimiters.sort_unstable();
        let items = out.write();
        items.extend_from_slice(ALL_READ);
        Self { options, delimiters, items, seen: 0, bytes: 0 }
    }

    fn add_line(&mut self, line: &[u8], limits: &Limits) -> Result<(), Fault> {
        self.seen += 1;
        // Dropped lines count too, or an endless command could give nothing else for ever.
        self.bytes += line.len() + 1;
        limits.check_value(self.bytes)?;
        let Some(line) = self.without_comment(line).filter(|_| self.seen > self.options.skip)
        else {
            return Ok(());
        };
        let tokens = self.tokens(line);
        for &(first, last) in &self.options.selections {
            let chosen = tokens.get(first - 1).map_or(0..0, |token| match last {
                REST => token.start..line.len(),
                _ => token.start..tokens[last.min(tokens.len()) - 1].end,
            });
            limits.check_value(self.items.len() + chosen.len())?;
            list::push(self.items, &line[chosen]);
        }
        Ok(())
    }

    /// Gives nothing if the line is dropped.
    fn without_comment<'l>(&self, line: &'l [u8]) -> Option<&'l [u8]> {
        let marks = self.options.comment_marks;
        let is_text = |character: &&[u8]| characters(marks).all(|mark| mark != *character);
        if self.options.style.is_dos() {
            let length = characters(line).take_while(is_text).map(<[u8]>::len).sum();
            return Some(&line[..length]).filter(|text| !text.is_empty());
        }
        (marks.is_empty() || characters(line).next().is_some_and(|it| is_text(&it))).then_some(line)
    }

    /// Where the tokens are, as far as any is wanted.
    fn tokens(&self, line: &[u8]) -> SmallVec<[Range<usize>; 16]> {
        let ends = self.options.selections.iter().map(|it| if it.1 == REST { it.0 } else { it.1 });
        let (wanted, mut at) = (ends.max().unwrap_or(0), 0);
        let mut tokens = SmallVec::<[Range<usize>; 16]>::new();
        for character in characters(line) {
            let end = at + character.len();
            if self.delimiters.binary_search(&character).is_err() {
                let has_all = tokens.len() == wanted;
                match tokens.last_mut() {
                    Some(token) if token.end == at => token.end = end,
                    _ if has_all => break,
                    _ => tokens.push(at..end),
                }
            }
            at = end;
        }
        tokens
    }
}
