//! A file or a pipe, as bytes in which ASCII stands for itself.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};
use same_file::Handle;

use crate::failure::{Failure, Outcome};
use crate::text_file::unmarked_utf16;

/// How much is read at a time while the layout is unknown.
const SAMPLE_BYTES: usize = 128 << 10;

/// How files start that are no text for us, what they are, and what to do.
const FOREIGN: &[(&[u8], &str, &str)] = &[
    (b"PK\x03\x04", "a workbook or a zip archive", "save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "a workbook", "save the sheet as CSV"),
    (b"\x1f\x8b", "compressed", "pipe it through `gzip -dc`"),
    (b"\x28\xb5\x2f\xfd", "compressed", "pipe it through `zstd -dc`"),
    (b"\xfd7zXZ", "compressed", "pipe it through `xz -dc`"),
    (b"\xff\xfe\0\0", "UTF-32", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32", "save it as UTF-8"),
];

pub struct Input {
    pub path: PathBuf,
    /// What has been read and not yet used.
    pub pending: Vec<u8>,
    pub has_ended: bool,
    /// It started with UTF-8's byte-order mark, which is gone now.
    pub is_marked: bool,
    /// UTF-8 or a single-byte encoding, if it is known.
    pub encoding: Option<&'static Encoding>,
    reader: Box<dyn Read + Send>,
}

impl Input {
    /// `counter` is told of each byte that is read.
    pub fn open(
        path: &Path,
        named: Option<&'static Encoding>,
        counter: Arc<AtomicU64>,
    ) -> Outcome<Self> {
        let unreadable = |error| Failure::reading(path, error);
        let reader = open_reader(path).map_err(unreadable)?;
        let mut input = Self {
            path: path.to_owned(),
            pending: Vec::new(),
            has_ended: false,
            is_marked: false,
            encoding: None,
            reader: Box::new(Counted { reader, counter }),
        };
        while !input.has_ended && input.pending.len() < 4 && !input.pending.ends_with(b"\n") {
            input.read_more()?;
        }
        if let Some((_, kind, help)) = FOREIGN.iter().find(|it| input.pending.starts_with(it.0)) {
            return Err(Failure::reading(path, format_args!("it is {kind}")).help(help));
        }
        input.encoding = named.or_else(|| unmarked_utf16(&input.pending));
        if let Some((marked, length)) = Encoding::for_bom(&input.pending) {
            input.pending.drain(..length);
            // Another program may have added to a marked file, in its own encoding.
            input.encoding =
                if marked == UTF_8 { named.filter(|&it| it == UTF_8) } else { Some(marked) };
            input.is_marked = marked == UTF_8;
        }
        if let Some(wide) = input.encoding.filter(|&it| it != UTF_8 && !it.is_single_byte()) {
            let rest = if input.has_ended { Box::new(io::empty()) } else { input.reader };
            let raw = Cursor::new(std::mem::take(&mut input.pending)).chain(rest);
            input.reader = Box::new(Transcoder::new(raw, wide));
            (input.encoding, input.has_ended) = (Some(UTF_8), false);
        }
        Ok(input)
    }

    /// Adds to `pending` what has arrived, and waits only if nothing has.
    pub fn read_more(&mut self) -> Outcome<()> {
        let mut buffer = vec![0; SAMPLE_BYTES.max(self.pending.len())];
        let count = self.read(&mut buffer).map_err(|it| Failure::reading(&self.path, it))?;
        self.pending.extend_from_slice(&buffer[..count]);
        Ok(())
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.reader.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.inspect(|&count| self.has_ended = count == 0),
            }
        }
    }
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether it can be read only once.
pub fn is_stream(path: &Path) -> bool {
    is_stdin(path) || fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}

fn open_reader(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    let (reader, handle): (Box<dyn Read + Send>, _) = if is_stdin(path) {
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
    reader: Box<dyn Read + Send>,
    counter: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.counter.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

/// Gives UTF-8. Where `encoding_rs_io` would put a replacement character, this fails.
struct Transcoder<R> {
    raw: BufReader<R>,
    decoder: Decoder,
    decoded: Cursor<Vec<u8>>,
    /// What stopped the decoder for good, once `decoded` has been read.
    end: Option<DecoderResult>,
}

impl<R: Read> Transcoder<R> {
    fn new(raw: R, encoding: &'static Encoding) -> Self {
        let raw = BufReader::with_capacity(2 * SAMPLE_BYTES, raw);
        let decoder = encoding.new_decoder_without_bom_handling();
        Self { raw, decoder, decoded: Cursor::default(), end: None }
    }

    fn decode_more(&mut self) -> io::Result<()> {
        let raw = self.raw.fill_buf()?;
        let (decoded, is_last) = (self.decoded.get_mut(), raw.is_empty());
        // No encoding takes more than three bytes for one, nor holds back more than a character.
        decoded.resize(3 * raw.len() + 16, 0);
        let (result, read, written) =
            self.decoder.decode_to_utf8_without_replacement(raw, decoded, is_last);
        decoded.truncate(written);
        self.decoded.set_position(0);
        self.raw.consume(read);
        self.end = (is_last || matches!(result, DecoderResult::Malformed(..))).then_some(result);
        Ok(())
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match (self.decoded.read(buffer)?, &self.end) {
                (0, None) => self.decode_more()?,
                (0, Some(DecoderResult::Malformed(..))) => {
                    let name = self.decoder.encoding().name();
                    return Err(io::Error::other(format!("it is not valid {name}")));
                }
                (count, _) => return Ok(count),
            }
        }
    }
}
