//! The three standard streams, as redirections and pipes have left them.

use std::fs::File;
use std::io::{self, BufRead, BufWriter, IsTerminal, Write};
use std::process::{self, Stdio};
use std::sync::Arc;

use condc_vm::{Stage, Stream};

use super::encoding::Encoding;
use super::input::{Input, Source};
use super::platform;

const BUFFER_BYTES: usize = 8 << 10;

pub(super) struct Streams {
    input: Input,
    output: BufWriter<Sink>,
    errors: Sink,
    /// Of the output and of the errors.
    encodings: [Encoding; 2],
    /// Where the output went before it fed a pipe.
    unpiped: Option<Sink>,
}

#[derive(Clone)]
enum Sink {
    ProcessOutput,
    ProcessErrors,
    Null,
    File(Arc<File>),
}

impl Streams {
    pub fn of_process() -> Self {
        let capacity = if io::stdout().is_terminal() { 0 } else { BUFFER_BYTES };
        let output = BufWriter::with_capacity(capacity, Sink::ProcessOutput);
        let (input, encodings) = (Input::new(Source::Process), Default::default());
        Self { input, output, errors: Sink::ProcessErrors, encodings, unpiped: None }
    }

    /// Streams that go on where these stand.
    pub fn share(&mut self) -> io::Result<Self> {
        self.flush()?;
        let output = BufWriter::with_capacity(self.output.capacity(), self.sink().clone());
        let (errors, unpiped) = (self.errors.clone(), self.unpiped.clone());
        Ok(Self { input: self.input.share()?, output, errors, encodings: self.encodings, unpiped })
    }

    /// The streams at the two ends of a new pipe: this thread's, and then the forked stage's.
    pub fn piped(&mut self, forked: Stage) -> io::Result<(Self, Self)> {
        let (mut producer, mut consumer) = (self.share()?, self.share()?);
        let (reader, writer) = io::pipe()?;
        consumer.read_from(Some(platform::into_file(reader)));
        producer.write_to(Stream::Output, Some(platform::into_file(writer)));
        producer.unpiped = Some(self.sink().clone());
        if forked == Stage::Producer {
            return Ok((consumer, producer));
        }
        // A stage ends by being dropped, when a failed write could no longer be reported.
        consumer.set_output(self.sink().clone(), 0);
        Ok((producer, consumer))
    }

    /// No file stands for the null device.
    pub fn read_from(&mut self, file: Option<File>) {
        self.input = Input::new(file.map(Arc::new).map_or(Source::Null, Source::File));
    }

    /// No file stands for the null device.
    pub fn write_to(&mut self, stream: Stream, file: Option<File>) {
        // At the other end of a pipe or a terminal, someone is waiting.
        let is_plain = file.as_ref().is_some_and(|it| platform::stored_size(it).is_some());
        let sink = file.map(Arc::new).map_or(Sink::Null, Sink::File);
        self.encodings[place(stream)] = Encoding::Plain;
        match stream {
            Stream::Errors => self.errors = sink,
            _ => self.set_output(sink, if is_plain { BUFFER_BYTES } else { 0 }),
        }
    }

    /// Sends the stream wherever the other goes.
    pub fn merge(&mut self, stream: Stream) {
        self.encodings = [self.encodings[1 - place(stream)]; 2];
        match stream {
            Stream::Errors => self.errors = self.sink().clone(),
            _ => self.set_output(self.errors.clone(), 0),
        }
    }

    /// Gives the pipe that the output feeds to the errors instead.
    pub fn pipe_errors(&mut self) {
        self.merge(Stream::Errors);
        if let Some(unpiped) = self.unpiped.take() {
            self.set_output(unpiped, 0);
        }
    }

    /// An empty file gets the encoding's mark.
    pub fn encode(&mut self, stream: Stream, encoding: Encoding) -> io::Result<()> {
        self.encodings[place(stream)] = encoding;
        match if stream == Stream::Errors { &self.errors } else { self.sink() } {
            Sink::File(file) if platform::stored_size(file) == Some(0) => {
                (&**file).write_all(encoding.mark())
            }
            _ => Ok(()),
        }
    }

    pub fn print(&mut self, stream: Stream, text: &[u8]) -> io::Result<()> {
        let text = &*self.encodings[place(stream)].encode(text);
        match stream {
            Stream::Errors => self.flush().and_then(|()| self.errors.write_all(text)),
            _ => self.output.write_all(text),
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    /// Flushes if the script has redirected its output to a file.
    pub fn flush_to_file(&mut self) -> io::Result<()> {
        if matches!(self.sink(), Sink::File(_)) { self.flush() } else { Ok(()) }
    }

    pub fn input(&mut self) -> io::Result<&mut dyn BufRead> {
        self.flush()?;
        self.input.reader()
    }

    pub fn attach(&mut self, program: &mut process::Command) -> io::Result<()> {
        self.flush()?;
        program.stdin(self.input.for_program()?);
        program.stdout(self.sink().for_program()?).stderr(self.errors.for_program()?);
        Ok(())
    }

    /// Whether the output is a pipe that nobody reads any more.
    pub fn is_output_closed(&self) -> bool {
        match self.sink() {
            Sink::ProcessOutput => platform::has_lost_reader(io::stdout()),
            Sink::ProcessErrors => platform::has_lost_reader(io::stderr()),
            Sink::Null => false,
            Sink::File(file) => platform::has_lost_reader(&**file),
        }
    }

    fn sink(&self) -> &Sink {
        self.output.get_ref()
    }

    fn set_output(&mut self, sink: Sink, capacity: usize) {
        self.output = BufWriter::with_capacity(capacity, sink);
    }
}

fn place(stream: Stream) -> usize {
    usize::from(stream == Stream::Errors)
}

impl Sink {
    fn for_program(&self) -> io::Result<Stdio> {
        match self {
            Sink::ProcessOutput => Ok(io::stdout().into()),
            Sink::ProcessErrors => Ok(io::stderr().into()),
            Sink::Null => Ok(Stdio::null()),
            Sink::File(file) => file.try_clone().map(Stdio::from),
        }
    }
}

/// Each write reaches the system before it returns.
impl Write for Sink {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        match self {
            Sink::ProcessOutput => {
                let mut output = io::stdout().lock();
                output.write_all(text).and_then(|()| output.flush()).map(|()| text.len())
            }
            Sink::ProcessErrors => io::stderr().write(text),
            Sink::Null => Ok(text.len()),
            Sink::File(file) => file.write(text),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
