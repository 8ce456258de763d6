//! Conditions that call functions, compute, join text, or meet unset and accented values.

use condc::Dialect::{Datamine, Dos9, Golf, Stx, Tcc};
use fastrand::Rng;

use super::cells::pick;
use super::{Draw, Workload, letters, workload};

const NAME: Draw = Draw::TextOf(&[
    "readme.txt",
    "README.TXT",
    "main",
    "build42",
    "notes2024",
    "Makefile",
    "quarterly-report-3.pdf",
]);
const CODE: Draw = Draw::Text(|rng| {
    format!("{}-{}", pick(rng, &["ERR", "err", "WRN", "INFO", "OK"]), rng.u32(..500))
});
const FILE: Draw = Draw::Text(|rng| {
    let length = rng.usize(3..=20);
    format!("{}.{}", letters(rng, length), pick(rng, &["wav", "MP3", "mp3", "flac", "xml"]))
});
const PRICE: Draw = Draw::Text(|rng| format!("{}.{:02}", rng.u32(..30), rng.u32(..100)));

/// Of 27 to 45 bytes.
fn windows_path(rng: &mut Rng) -> String {
    let folder =
        pick(rng, &[r"Users\ann\temp", r"Windows\Temp", r"Program Files\app", r"data\archive\old"]);
    let length = rng.usize(27..=45) - folder.len() - 8;
    format!(r"C:\{folder}\{}.log", letters(rng, length.max(1)))
}

fn log_line(rng: &mut Rng) -> String {
    let (level, length) = (pick(rng, &["info", "warn", "ERROR", "debug"]), rng.usize(5..30));
    format!(
        "2024-03-{:02} {:02}:17 {level} {}",
        rng.u32(1..29),
        rng.u32(..24),
        letters(rng, length)
    )
}

/// The twelve over which the means are taken.
#[rustfmt::skip]
pub fn twelve() -> Vec<Workload> {
    let path = || [("path", Draw::Text(windows_path))];
    vec![
        workload("left", Tcc, r#""%@left[3,%code]" == "ERR""#, &[("code", CODE)]),
        workload("upper", Tcc, r#""%@upper[%name]" == "README.TXT""#, &[("name", NAME)]),
        workload("ext", Tcc, r#""%@ext[%file]" == "mp3" .or. "%@ext[%file]" == "flac""#, &[("file", FILE)]),
        workload("index", Tcc, "%@index[%path,temp] GE 0", &path()),
        workload("regex-fn", Tcc, r#"%@regex["^[a-z]+[0-9]+$",%name] == 1"#, &[("name", NAME)]),
        workload("eval", Tcc, "%@eval[%price*%count] GT 100.501", &[("price", PRICE), ("count", Draw::IntIn(0..20))]),
        workload("float-math", Stx, "$#stop-$#start > 25.05", &[("stop", Draw::FloatIn(0.0..100.0)), ("start", Draw::FloatIn(0.0..50.0))]),
        workload("replace", Dos9, r#"not "%path:temp=%"=="%path%""#, &path()),
        workload("two-texts", Tcc, r#""%old" == "%new""#, &[("old", NAME), ("new", NAME)]),
        workload("joined", Dos9, r#""%os%-%arch%"=="linux-x64""#,
            &[("os", Draw::TextOf(&["linux", "windows", "mac"])), ("arch", Draw::TextOf(&["x64", "arm64", "x86"]))]),
        workload("unset", Tcc, r#""%mode" == "fast" .or. %retries GE 3"#,
            &[("mode", Draw::MaybeTextOf(&[None, None, Some("fast"), Some("slow")])),
              ("retries", Draw::MaybeTextOf(&[None, Some("0"), Some("1"), Some("5")]))]),
        workload("accents", Tcc, r#""%city" == "Zürich" .or. "%city" == "Köln""#,
            &[("city", Draw::TextOf(&["Zürich", "ZÜRICH", "köln", "Wien", "Malmö", "Porto"]))]),
    ]
}

/// More of those kinds, from all five dialects. Few of them are an idiom that the linker knows.
#[rustfmt::skip]
pub fn further() -> Vec<Workload> {
    let floats = |names: &[&'static str]| -> Vec<_> { names.iter().map(|&name| (name, Draw::FloatIn(0.0..20.0))).collect() };
    let ints = |names: &[&'static str]| -> Vec<_> { names.iter().map(|&name| (name, Draw::IntIn(1..1000))).collect() };
    let (first, last) = (Draw::TextOf(&["Ada", "Alan", "Grace"]), Draw::TextOf(&["Stone", "Field", "Brooks"]));
    vec![
        workload("length", Tcc, "%@len[%name] GT 8", &[("name", NAME)]),
        workload("word", Tcc, "%@word[2,%line] == error", &[("line", Draw::Text(log_line))]),
        workload("stem", Tcc, r#""%@lower[%@name[%file]]" == "readme" .or. %@len[%@name[%file]] GT 12"#, &[("file", NAME)]),
        workload("modulo", Tcc, "%@eval[(%a+%b) %% 7] == 0", &ints(&["a", "b"])),
        workload("share", Tcc, "%@eval[%a/%b*100] GE 50", &ints(&["a", "b"])),
        workload("distance", Stx, "abs($#a-$#b) < 5 && $#a*2 > $#c", &floats(&["a", "b", "c"])),
        workload("product", Datamine, "{$au#*$width#}>=100", &floats(&["au", "width"])),
        workload("margin", Datamine, "{$au#*$price#-1}>$cost#", &floats(&["au", "price", "cost"])),
        workload("middle", Dos9, "/i %code:~1,2%==rr", &[("code", CODE)]),
        workload("padded", Tcc, "%size GT 100 .and. %kind == file",
            &[("size", Draw::TextOf(&[" 12", "250 ", "", "4096", " 99 "])), ("kind", Draw::TextOf(&["file", " file", "dir ", "link"]))]),
        workload("full-name", Golf, r#"first+" "+last equal "Ada Stone""#, &[("first", first.clone()), ("last", last.clone())]),
        workload("glued", Datamine, "$first#$last#=AdaStone", &[("first", first), ("last", last)]),
        workload("formula", Golf, "(a*3+b)%10 lesser-than c/100", &ints(&["a", "b", "c"])),
    ]
}
