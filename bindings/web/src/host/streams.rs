//! The three standard streams, as redirections and pipes have left them.
//!
//! In WebAssembly the stages of a pipe run one after the other, so a pipe holds all that was written
//! and no lock is ever waited for. The locks are there because a stage's host must be `Send`.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use condc::Stream;
use serde::Serialize;

const MOST_PRINTED_BYTES: usize = 256 << 10;
const MOST_PIECES: usize = 4000;
const MOST_PIPED_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Channel {
    Output,
    Errors,
    /// What a real host would have done.
    Undone,
}

pub struct Streams {
    input: BufReader<Pipe>,
    /// Of the output and of the errors.
    sinks: [Sink; 2],
    /// Where the output went before it fed a pipe.
    unpiped: Option<Sink>,
    screen: Arc<Mutex<Screen>>,
}

#[derive(Clone)]
enum Sink {
    Screen(Channel),
    Pipe(Pipe),
    Null,
}

#[derive(Clone, Default)]
struct Pipe(Arc<Mutex<VecDeque<u8>>>);

#[derive(Default)]
struct Screen {
    pieces: Vec<(Channel, Vec<u8>)>,
    bytes: usize,
}

impl Streams {
    /// The input is empty.
    pub fn new() -> Self {
        let sinks = [Channel::Output, Channel::Errors].map(Sink::Screen);
        Self { input: Pipe::default().reader(), sinks, unpiped: None, screen: Arc::default() }
    }

    /// Streams that go on where these stand.
    pub fn share(&self) -> Self {
        Self {
            input: self.input.get_ref().clone().reader(),
            sinks: self.sinks.clone(),
            unpiped: self.unpiped.clone(),
            screen: Arc::clone(&self.screen),
        }
    }

    /// The streams of the producer and of the consumer of a new pipe.
    pub fn piped(&self) -> (Self, Self) {
        let (mut producer, pipe) = (self.share(), Pipe::default());
        producer.unpiped =
            Some(std::mem::replace(&mut producer.sinks[0], Sink::Pipe(pipe.clone())));
        (producer, Self { input: pipe.reader(), ..self.share() })
    }

    pub fn read_nothing(&mut self) {
        self.input = Pipe::default().reader();
    }

    pub fn discard(&mut self, stream: Stream) {
        self.sinks[place(stream)] = Sink::Null;
    }

    /// Sends the stream wherever the other goes.
    pub fn merge(&mut self, stream: Stream) {
        self.sinks[place(stream)] = self.sinks[1 - place(stream)].clone();
    }

    /// Gives the pipe that the output feeds to the errors instead.
    pub fn pipe_errors(&mut self) {
        self.merge(Stream::Errors);
        if let Some(unpiped) = self.unpiped.take() {
            self.sinks[0] = unpiped;
        }
    }

    pub fn input(&mut self) -> &mut dyn BufRead {
        &mut self.input
    }

    pub fn print(&self, stream: Stream, text: &[u8]) -> io::Result<()> {
        match &self.sinks[place(stream)] {
            Sink::Screen(channel) => self.show(*channel, text),
            Sink::Pipe(pipe) => pipe.write(text),
            Sink::Null => Ok(()),
        }
    }

    /// Writes past any redirection.
    pub fn show(&self, channel: Channel, text: &[u8]) -> io::Result<()> {
        let mut screen = locked(&self.screen);
        screen.bytes += text.len();
        if screen.bytes > MOST_PRINTED_BYTES || screen.pieces.len() > MOST_PIECES {
            return Err(io::Error::other("there is more output than the playground shows"));
        }
        match screen.pieces.last_mut() {
            Some((last, shown)) if *last == channel => shown.extend_from_slice(text),
            _ => screen.pieces.push((channel, text.into())),
        }
        Ok(())
    }

    pub fn shown(&self) -> Vec<(Channel, String)> {
        let text =
            |(channel, bytes): &(_, Vec<u8>)| (*channel, String::from_utf8_lossy(bytes).into());
        locked(&self.screen).pieces.iter().map(text).collect()
    }
}

impl Pipe {
    /// It never reads ahead, so that another reader gets all the rest.
    fn reader(self) -> BufReader<Self> {
        BufReader::with_capacity(1, self)
    }

    fn write(&self, text: &[u8]) -> io::Result<()> {
        let mut held = locked(&self.0);
        if held.len() + text.len() > MOST_PIPED_BYTES {
            return Err(io::Error::other(
                "the pipe is full: here it is read only once it is closed",
            ));
        }
        held.extend(text);
        Ok(())
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        locked(&self.0).read(buffer)
    }
}

fn place(stream: Stream) -> usize {
    usize::from(stream == Stream::Errors)
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
