//! Standard input, read so that whoever reads it next loses nothing.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, Take};
use std::process::Stdio;
use std::sync::Arc;

use super::platform;

type Reader = BufReader<Take<Arc<File>>>;

#[derive(Clone)]
pub(super) enum Source {
    Process,
    Null,
    File(Arc<File>),
}

pub(super) struct Input {
    source: Source,
    reader: Option<Reader>,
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
        match self.reader.take().filter(|reader| !reader.buffer().is_empty()) {
            Some(reader) => {
                let unread = reader.buffer().len() as i64;
                reader.into_inner().into_inner().seek_relative(-unread)
            }
            None => Ok(()),
        }
    }
}

/// A reader that takes no more than can be given back.
pub(super) fn buffered(mut file: Arc<File>) -> Reader {
    let size = platform::stored_size(&file);
    match size.zip(file.stream_position().ok()) {
        // What the system makes up as it is read, as in `/proc`, claims to be empty.
        Some((0, _)) => BufReader::new(file.take(u64::MAX)),
        // It stops at the present end, or else adding a file to itself would fill the disk.
        Some((size, position)) => BufReader::new(file.take(size.saturating_sub(position))),
        // So a line of a pipe is read a byte at a time, as in shells. Large reads bypass this.
        None => BufReader::with_capacity(1, file.take(u64::MAX)),
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        // Nobody is left to tell.
        let _ = self.give_back();
    }
}
