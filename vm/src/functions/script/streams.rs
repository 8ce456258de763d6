//! Reading the input, and copying files or some of their lines to the output.
//!
//! `files` is a list of patterns in a [`PathStyle`](super::files::PathStyle). If it is empty, the input
//! is read. A file that cannot be read is reported on the error stream, and the result is `failure`.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use memchr::memmem::Finder;

use crate::error::{Fault, Limits, Shown};
use crate::functions::{Arguments, Context, Outcome};
use crate::host::Stream;
use crate::host::files::refuse_device;
use crate::pattern::{CompiledPattern, Pattern, Scratch, Style, Syntax};
use crate::value::{Fold, OwnedValue, Value, list};

functions! {
    /// The next line of the input, without its line break. At the end it is unset.
    action READ_LINE "streams.read_line" (0) = next_input_line;
    /// Reads all of the input, and gives the line of this number: from 0, or from -1 for the last.
    /// It is unset if there is none.
    action PICK_LINE "streams.pick_line" (1) = pick_line;
    /// Of `style, files, failure`, copies the files to the output byte for byte, and gives 0.
    action COPY "streams.copy" (3) = copy;
    /// Of `style, files, failure, switches, text`, prints the lines that hold the text, and gives
    /// 0, or 1 if there is none. The switches are letters: `i` ignores case, `v` takes the other
    /// lines, `c` prints only their count, `n` numbers them, and `e` matches whole lines with `*`
    /// and `?`.
    action FIND "streams.find" (5) = find;
}

const CHUNK_BYTES: usize = 32 << 10;

/// No path stands for the input.
pub(super) fn unreadable(path: Option<&[u8]>, error: io::Error) -> Fault {
    match path {
        Some(path) => Fault::host(format_args!("read {}", Shown(path)), error),
        None => Fault::host("read the input", error),
    }
}

/// Replaces `line` with the next one, without its line break, and says whether there was one.
pub(super) fn read_line(
    reader: &mut dyn BufRead,
    path: Option<&[u8]>,
    limits: &Limits,
    line: &mut Vec<u8>,
) -> Result<bool, Fault> {
    line.clear();
    let most = (limits.value_bytes as u64).saturating_add(b"\r\n".len() as u64);
    let read = reader.take(most).read_until(b'\n', line).map_err(|it| unreadable(path, it))?;
    line.truncate(without_break(line).len());
    limits.check_value(line.len()).map(|()| read > 0)
}

fn without_break(line: &[u8]) -> &[u8] {
    let line = line.strip_suffix(b"\n").unwrap_or(line);
    line.strip_suffix(b"\r").unwrap_or(line)
}

impl Context<'_> {
    /// A script may read a device, but a condition must end.
    pub(super) fn check_readable(&mut self, path: &[u8]) -> io::Result<()> {
        let is_script = !self.run.is_condition();
        if is_script { Ok(()) } else { refuse_device(self.host, path) }
    }
}

fn next_input_line(context: &mut Context, _: Arguments, out: &mut OwnedValue) -> Outcome {
    let input = context.host.input().map_err(|error| unreadable(None, error))?;
    if !read_line(input, None, context.limits, out.write())? {
        out.set(Value::Unset);
    }
    Ok(())
}

fn pick_line(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (wanted, mut line) = (given.integer(0)?, Vec::new());
    let input = context.host.input().map_err(|error| unreadable(None, error))?;
    let (mut latest, mut bytes, mut number) = (VecDeque::new(), 0, 0);
    while read_line(input, None, context.limits, &mut line)? {
        if number == wanted {
            out.set(&*line);
        } else if wanted < 0 {
            bytes += size_of_val(&line) + line.len();
            latest.push_back(line.clone());
            if number + wanted >= 0 {
                bytes -= latest.pop_front().map_or(0, |it| size_of_val(&it) + it.len());
            }
            context.limits.check_value(bytes)?;
        }
        number += 1;
    }
    match latest.front() {
        Some(line) if number + wanted >= 0 => out.give(&**line),
        _ => Ok(()),
    }
}

/// The paths for `style, files`. A pattern that matches nothing stays, to fail when it is opened.
fn sources(context: &mut Context, given: Arguments) -> Result<Vec<Option<Vec<u8>>>, Fault> {
    let (mut paths, mut bytes) = (Vec::new(), 0);
    for pattern in list::items(&given.text(1)) {
        let mut search = context.search(given)?;
        let found = search.matches(pattern)?;
        if found.is_empty() {
            paths.push(Some(search.locate(pattern)?));
        }
        bytes += found.iter().map(|it| it.path.len()).sum::<usize>();
        context.limits.check_value(bytes)?;
        paths.extend(found.into_iter().map(|it| Some(it.path)));
    }
    Ok(if paths.is_empty() { vec![None] } else { paths })
}

/// Hands each piece of a file or of the input to `take` as it arrives. Says whether all was read.
fn stream(
    context: &mut Context,
    path: Option<&[u8]>,
    mut take: impl FnMut(&mut Context, &[u8]) -> Outcome,
) -> Result<bool, Fault> {
    let open = |path| context.check_readable(path).and_then(|()| context.host.open(path));
    let mut file = match path.map(open).transpose() {
        Ok(file) => file,
        Err(error) => return give_up(context, path, error),
    };
    let mut chunk = vec![0; CHUNK_BYTES];
    loop {
        let read = match &mut file {
            Some(file) => file.read(&mut chunk),
            None => context.host.input().and_then(|input| input.read(&mut chunk)),
        };
        match read {
            Ok(0) => return Ok(true),
            Ok(length) => take(context, &chunk[..length])?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return give_up(context, path, error),
        }
    }
}

/// The script goes on if the fault is the file's, and not the host's or the output's.
fn give_up(context: &mut Context, path: Option<&[u8]>, error: io::Error) -> Result<bool, Fault> {
    let (kind, fault) = (error.kind(), unreadable(path, error));
    match kind {
        io::ErrorKind::Unsupported | io::ErrorKind::BrokenPipe => Err(fault),
        _ => context.complain(&fault).map(|()| false),
    }
}

fn copy(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let mut all_read = true;
    for path in sources(context, given)? {
        all_read &= stream(context, path.as_deref(), |it, chunk| it.print(Stream::Output, chunk))?;
    }
    out.give(if all_read { Value::Int(0) } else { given.value(2) })
}

fn find(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let mut sieve = Sieve::new(&given.text(3), &given.text(4), context.limits)?;
    let paths = sources(context, given)?;
    let (mut all_read, mut any_selected) = (true, false);
    for path in &paths {
        if let (Some(path), 2..) = (path, paths.len()) {
            context.print(Stream::Output, &[b"---------- ", &path[..], b"\n"].concat())?;
        }
        all_read &= sieve.sift(context, path.as_deref())?;
        any_selected |= sieve.selected > 0;
    }
    out.give(if all_read { Value::Int(i64::from(!any_selected)) } else { given.value(2) })
}

/// What a line is tested for.
enum Sought {
    Nothing,
    Part { text: Box<Finder<'static>>, fold: Fold, folded_line: Vec<u8> },
    Whole(Box<CompiledPattern>, Scratch),
}

impl Sought {
    fn is_in(&mut self, line: &[u8], limits: &Limits) -> Result<bool, Fault> {
        Ok(match self {
            Sought::Nothing => false,
            Sought::Part { text, fold: Fold::None, .. } => text.find(line).is_some(),
            Sought::Part { text, fold, folded_line } => {
                folded_line.clear();
                fold.write(line, folded_line);
                text.find(folded_line).is_some()
            }
            Sought::Whole(matcher, scratch) => matcher.is_match(line, scratch, limits)?,
        })
    }
}

/// Selects and prints lines for `find`.
struct Sieve {
    wanted: Sought,
    inverts: bool,
    counts: bool,
    numbers: bool,
    /// The lines of the current file that were seen, and those that were selected.
    seen: u64,
    selected: u64,
    unprinted: Vec<u8>,
}

impl Sieve {
    fn new(switches: &[u8], text: &[u8], limits: &Limits) -> Result<Self, Fault> {
        let has = |letter: u8| switches.iter().any(|it| it.eq_ignore_ascii_case(&letter));
        let fold = if has(b'i') { Fold::AsciiLower } else { Fold::None };
        let wanted = if text.is_empty() {
            Sought::Nothing
        } else if has(b'e') {
            let pattern = Pattern { style: Style::new(Syntax::Wildcard, fold), text: text.into() };
            Sought::Whole(Box::new(CompiledPattern::new(&pattern, limits)?), Scratch::default())
        } else {
            // Unlike `Syntax::Substring`, this looks past a NUL.
            let text = Box::new(Finder::new(&fold.to_vec(text)).into_owned());
            Sought::Part { text, fold, folded_line: Vec::new() }
        };
        let (inverts, counts, numbers) = (has(b'v'), has(b'c'), has(b'n'));
        Ok(Self { wanted, inverts, counts, numbers, seen: 0, selected: 0, unprinted: Vec::new() })
    }

    /// Goes through one file, and says whether it could be read.
    fn sift(&mut self, context: &mut Context, path: Option<&[u8]>) -> Result<bool, Fault> {
        (self.seen, self.selected) = (0, 0);
        let mut line = Vec::new();
        let was_read = stream(context, path, |context, chunk| {
            for piece in chunk.split_inclusive(|&byte| byte == b'\n') {
                line.extend_from_slice(piece);
                context.limits.check_value(without_break(&line).len())?;
                if piece.ends_with(b"\n") {
                    self.consider(&line, context.limits)?;
                    line.clear();
                }
            }
            self.print(context)
        })?;
        if !line.is_empty() {
            line.push(b'\n');
            self.consider(&line, context.limits)?;
        }
        if self.counts && was_read {
            self.unprinted.extend_from_slice(format!("{}\n", self.selected).as_bytes());
        }
        self.print(context).map(|()| was_read)
    }

    /// `line` has its line break, which is printed as it stands.
    fn consider(&mut self, line: &[u8], limits: &Limits) -> Outcome {
        self.seen += 1;
        if self.wanted.is_in(without_break(line), limits)? == self.inverts {
            return Ok(());
        }
        self.selected += 1;
        if self.counts {
            return Ok(());
        }
        if self.numbers {
            self.unprinted.extend_from_slice(format!("[{}]", self.seen).as_bytes());
        }
        self.unprinted.extend_from_slice(line);
        Ok(())
    }

    fn print(&mut self, context: &mut Context) -> Outcome {
        if !self.unprinted.is_empty() {
            context.print(Stream::Output, &self.unprinted)?;
            self.unprinted.clear();
        }
        Ok(())
    }
}
