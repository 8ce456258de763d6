//! The readers of tables. The first byte picks the options, and the second how the input trickles in.
//! Whatever passes for a row of JSON must be one to serde_json too, with the same text.

#![no_main]

use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;

use clap::Parser;
use condc::Value;
use condc::driver::table::{
    Alphabet, Blocks, Input, Layout, ReadOptions, Reader, Reading, Request, Signature, Truths,
    Wanted,
};

const FLAGS: [&[&str]; 8] = [
    &[],
    &["--format", "jsonl"],
    &["--format", "csv"],
    &["--delimiter", " "],
    &["--ragged", "--keep-blanks"],
    &["--no-quotes", "--decimal", "comma"],
    &["--header-line", "2"],
    &["--no-header"],
];

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    reading: ReadOptions,
}

struct Trickle(Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(self.1);
        self.0.read(&mut buffer[..most])
    }
}

fn request(is_by_position: bool) -> Request {
    let number = Reading::Number { is_certain: true, drops_zeros: true };
    let wanted = [("a", Reading::Text), ("au", number), ("res_status", number)];
    let wanted = wanted.into_iter().enumerate().map(|(index, (name, reading))| Wanted {
        name: name.into(),
        position: is_by_position.then_some(index),
        variable: name.into(),
        is_required: index == 0,
        reading,
        truths: Truths::Words,
    });
    Request::new(wanted.collect(), Alphabet::of(""))
}

fn check_json(row: &[u8], cell: Value) {
    let is_python = |text: &&str| text.contains("NaN") || text.contains("Infinity");
    let Some(text) = str::from_utf8(row).ok().filter(|it| !is_python(it)) else { return };
    let text = text.trim_start_matches('\u{feff}');
    serde_json::from_str::<Box<serde_json::value::RawValue>>(text).expect(text);
    if let Ok(serde_json::Value::Object(object)) = serde_json::from_str(text)
        && let Some(expected) = object.get("a").and_then(|it| it.as_str())
    {
        assert!(matches!(cell, Value::Text(it) if it == expected.as_bytes()), "{text}: {cell:?}");
    }
}

fn read(flags: &[&str], bytes: Trickle) -> Option<()> {
    let options = Flags::parse_from([&["condc"], flags].concat()).reading;
    let request = request(options.no_header);
    let mut input = Input::new("input".as_ref(), Box::new(bytes), options.decoding()).ok()?;
    let mut layout = Layout::read(&mut input, &request, &options).ok()?;
    let mut blocks = Blocks::new(input, &mut layout, &options);
    let is_json = matches!(layout.signature(), Some(Signature::JsonLines | Signature::JsonArray));
    let (mut reader, mut buffer) = (Reader::new(&layout, &request), Vec::new());
    loop {
        reader.read(blocks.next(&mut buffer).ok()??, &mut |batch| {
            for (index, row) in batch.rows.iter().enumerate() {
                let [text, ..] = [0, 1, 2].map(|lane| batch.cells.value(lane, index));
                if is_json {
                    check_json(row.text, text);
                }
            }
            ControlFlow::Continue(())
        });
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [flags, step, bytes @ ..] = data {
        let step = 1 << (step % 16);
        read(FLAGS[usize::from(*flags) % FLAGS.len()], Trickle(Cursor::new(bytes.into()), step));
    }
});
