//! Packed input, against RFC 1952.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{ORE, filter};

fn packed(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn members_are_one_stream_whatever_the_name() {
    let members = [packed("au,rock\n3,o"), packed(""), packed("re\n1,a\n4,b\n"), vec![0; 700]];
    for name in ["a.csv.gz", "a.csv", "a"] {
        assert_eq!(filter(ORE, name, members.concat()).rows(), "au,rock\n3,ore\n4,b\n");
    }
    let row = "{\"au\":3,\"rock\":\"a\"}\n";
    assert_eq!(filter(ORE, "a.jsonl.gz", packed(row)).rows(), row);
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused() {
    let whole = packed("au,rock\n3,ore\n");
    for length in 2..whole.len() {
        filter(ORE, "a.csv.gz", &whole[..length]).fails_with(&["a.csv.gz", "cut off"]);
    }
}

#[test]
fn a_wrong_checksum_or_length_and_trailing_data_are_refused() {
    let whole = packed("au,rock\n3,ore\n");
    for from_end in [8, 4] {
        let mut damaged = whole.clone();
        damaged[whole.len() - from_end] ^= 1;
        filter(ORE, "a.csv.gz", damaged).fails_with(&["damaged"]);
    }
    filter(ORE, "a.csv.gz", [&whole[..], b"4,b\n"].concat()).fails_with(&["other data follows"]);
}

#[test]
fn what_unpacks_past_a_limit_is_refused() {
    let rows = packed(format!("au,rock\n{}", "1,abcdefghijklmnopqrstuvwxyz\n".repeat(50_000)));
    let limited = |flags: &[&str], file| filter(&[ORE, flags].concat(), "a.csv.gz", file);
    limited(&["--max-unpacked", "1"], &rows).fails_with(&["1 MiB", "--max-unpacked"]);
    assert_eq!(limited(&["--max-unpacked", "2"], &rows).rows(), "au,rock\n");
    let line = packed(format!("au,rock\n1,{}\n", "a".repeat(2 << 20)));
    limited(&["--max-record", "1"], &line).fails_with(&["a.csv.gz:2", "--max-record"]);
}
