//! A file or a pipe, as bytes in which ASCII stands for itself.

mod foreign;
mod gzip;
mod transcode;

use std::fs::{self, File};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{Encoding, UTF_8};
use same_file::Handle;

pub use self::gzip::SIGNATURE as GZIP_SIGNATURE;
use self::gzip::Unpacker;
use self::transcode::Transcoder;
use crate::driver::encoding::{Named, unmarked_utf16};
use crate::driver::failure::{Failure, Outcome, is_stdin};

/// How much is read at a time while the layout is unknown.
const SAMPLE_BYTES: usize = 128 << 10;

type Bytes = Box<dyn Read + Send>;

/// What only the user can say of an input's bytes.
#[derive(Clone, Copy)]
pub struct Decoding {
    pub encoding: Option<Named>,
    /// How many bytes gzip may give.
    pub most_unpacked: Option<u64>,
}

pub struct Input {
    pub path: PathBuf,
    /// What has been read and not yet used.
    pub pending: Vec<u8>,
    pub has_ended: bool,
    /// It started with UTF-8's byte-order mark, which is gone now.
    pub is_marked: bool,
    /// UTF-8 or a single-byte encoding, if it is known.
    pub encoding: Option<Named>,
    reader: Bytes,
    /// What went wrong while reading ahead. The next read gives it.
    error: Option<io::Error>,
}

impl Input {
    /// `counter` is told of each byte that is read.
    pub fn open(path: &Path, decoding: Decoding, counter: Arc<AtomicU64>) -> Outcome<Self> {
        let reader = open_reader(path).map_err(|error| Failure::reading(path, error))?;
        Self::new(path, Box::new(Counted { reader, counter }), decoding)
    }

    pub fn new(path: &Path, reader: Bytes, decoding: Decoding) -> Outcome<Self> {
        let (path, pending, encoding) = (path.to_owned(), Vec::new(), decoding.encoding);
        let mut input = Self {
            path,
            pending,
            has_ended: false,
            is_marked: false,
            encoding,
            reader,
            error: None,
        };
        input.read_signature()?;
        if input.pending.starts_with(gzip::SIGNATURE) {
            input.wrap(|packed| Box::new(Unpacker::new(packed, decoding.most_unpacked)));
            input.read_signature()?;
        }
        foreign::refuse(&input.path, &input.pending)?;
        input.encoding = encoding.or_else(|| unmarked_utf16(&input.pending).map(Named::Standard));
        if let Some((marked, length)) = Encoding::for_bom(&input.pending) {
            input.pending.drain(..length);
            input.is_marked = marked == UTF_8;
            // Another program may have added to a marked file, in its own encoding.
            input.encoding = match input.is_marked {
                true => encoding.filter(|named| named.is_utf8()),
                false => Some(Named::Standard(marked)),
            };
        }
        if let Some(Named::Standard(wide)) = input.encoding
            && wide != UTF_8
            && !wide.is_single_byte()
        {
            input.wrap(|raw| Box::new(Transcoder::new(raw, wide)));
            input.encoding = Some(Named::UTF_8);
        }
        Ok(input)
    }

    fn read_signature(&mut self) -> Outcome<()> {
        let is_short =
            |start: &[u8]| start.len() < foreign::SIGNATURE_BYTES && !start.contains(&b'\n');
        while !self.has_ended && is_short(&self.pending) {
            self.read_more()?;
        }
        Ok(())
    }

    /// Starts again, and reads through another layer.
    fn wrap(&mut self, layer: impl FnOnce(Bytes) -> Bytes) {
        let reader = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        let rest = if self.has_ended { Box::new(io::empty()) } else { reader };
        self.reader = layer(Box::new(Cursor::new(std::mem::take(&mut self.pending)).chain(rest)));
        self.has_ended = false;
    }

    /// Adds to `pending` what has arrived, and waits only if nothing has.
    pub fn read_more(&mut self) -> Outcome<()> {
        self.extend().map_err(|error| Failure::reading(&self.path, error))
    }

    /// As `read_more`, up to `most` bytes. It says whether it read, and keeps an error for later.
    pub fn gather(&mut self, most: usize) -> bool {
        if self.has_ended || self.pending.len() > most {
            return false;
        }
        self.error = self.extend().err();
        self.error.is_none()
    }

    fn extend(&mut self) -> io::Result<()> {
        let mut buffer = vec![0; SAMPLE_BYTES.max(self.pending.len())];
        let count = self.read(&mut buffer)?;
        self.pending.extend_from_slice(&buffer[..count]);
        Ok(())
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.error.take().map_or(Ok(()), Err)?;
        loop {
            match self.reader.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.inspect(|&count| self.has_ended = count == 0),
            }
        }
    }
}

/// Whether it can be read only once.
pub fn is_stream(path: &Path) -> bool {
    is_stdin(path) || fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}

fn open_reader(path: &Path) -> io::Result<Bytes> {
    let (reader, handle): (Bytes, _) = if is_stdin(path) {
        (Box::new(io::stdin()), Handle::stdin())
    } else {
        let file = File::open(path)?;
        let handle = file.try_clone().and_then(Handle::from_file);
        (Box::new(file), handle)
    };
    // Reading what we write would never end.
    let is_regular = |handle: &Handle| handle.as_file().metadata().is_ok_and(|it| it.is_file());
    match (handle, Handle::stdout()) {
        (Ok(input), Ok(output)) if input == output && is_regular(&input) => {
            Err(io::Error::other("it is also the output"))
        }
        _ => Ok(reader),
    }
}

struct Counted {
    reader: Bytes,
    counter: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.counter.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
