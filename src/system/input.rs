//! Standard input, read so that whoever reads it next loses nothing.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek};
use std::process::Stdio;
use std::sync::Arc;

use super::platform;

#[derive(Clone)]
pub(super) enum Source {
    Process,
    Null,
    File(Arc<File>),
}

pub(super) struct Input {
    source: Source,
    reader: Option<BufReader<Arc<File>>>,
    /// The reader of the null device.
    empty: io::Empty,
}

impl Input {
    pub fn new(source: Source) -> Self {
        Self { source, reader: None, empty: io::empty() }
    }

    pub fn reader(&mut self) -> io::Result<&mut dyn BufRead> {
        let reader = match (self.reader.take(), &self.source) {
            (Some(reader), _) => reader,
            (None, Source::File(file)) => buffered(Arc::clone(file)),
            (None, Source::Process) => buffered(Arc::new(platform::duplicate(io::stdin())?)),
            (None, Source::Null) => return Ok(&mut self.empty),
        };
        Ok(self.reader.insert(reader))
    }

    /// Another reader of the same input, which goes on where this one stopped.
    pub fn share(&mut self) -> io::Result<Self> {
        self.give_back().map(|()| Self::new(self.source.clone()))
    }

    pub fn for_program(&mut self) -> io::Result<Stdio> {
        self.give_back()?;
        match &self.source {
            Source::Process => Ok(Stdio::inherit()),
            Source::Null => Ok(Stdio::null()),
            Source::File(file) => file.try_clone().map(Stdio::from),
        }
    }

    /// Moves the file's position back over what was read ahead.
    fn give_back(&mut self) -> io::Result<()> {
        if let Some(reader) = self.reader.as_mut().filter(|it| !it.buffer().is_empty()) {
            let unread = reader.buffer().len();
            reader.get_mut().seek_relative(-(unread as i64))?;
            reader.consume(unread);
        }
        Ok(())
    }
}

/// What is taken from a pipe cannot be given back, so there a line is read a byte at a time, as
/// shells do. Larger reads bypass the buffer.
fn buffered(file: Arc<File>) -> BufReader<Arc<File>> {
    match file.metadata() {
        Ok(metadata) if metadata.is_file() => BufReader::new(file),
        _ => BufReader::with_capacity(1, file),
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        // Nobody is left to tell.
        let _ = self.give_back();
    }
}
