//! The conditions and rows that the benchmarks, the race and some tests share.

// Each of those uses its own part.
#![allow(dead_code)]

mod cells;
pub mod everyday;

use condc::{Dialect, Program};
use fastrand::Rng;

use self::cells::pick;
#[allow(unused_imports)]
pub use self::cells::{Cells, Draw, Mode, values};

pub const ROWS: usize = 65_536;

pub struct Workload {
    pub name: &'static str,
    pub dialect: Dialect,
    pub condition: String,
    /// In the order of their first use in the condition.
    pub variables: Vec<(&'static str, Draw)>,
}

impl Workload {
    pub fn compile(&self) -> Program {
        condc::compile(self.dialect, &self.condition).unwrap()
    }

    /// One column for each variable, the same on every call.
    pub fn table(&self, mode: Mode, rows: usize) -> Vec<Cells> {
        let period = if mode == Mode::Steady { 64 } else { rows };
        let mut rng = Rng::with_seed(0x5eed);
        self.variables.iter().map(|(_, draw)| draw.cells(&mut rng, period, rows)).collect()
    }
}

fn letters(rng: &mut Rng, count: usize) -> String {
    (0..count).map(|_| rng.lowercase()).collect()
}

fn file_name(rng: &mut Rng) -> String {
    let (extension, length) = (pick(rng, &["wav", "WAV", "flac", "xml"]), rng.usize(7..=25));
    format!("{}.{extension}", letters(rng, length - 1 - extension.len()))
}

fn path(rng: &mut Rng) -> String {
    let root = pick(rng, &["/api/v1", "/api/v22", "/static"]);
    format!("{root}/{}/{}", pick(rng, &["users", "orders", "items"]), rng.u32(..100_000))
}

fn user_agent(rng: &mut Rng) -> String {
    let length = rng.usize(40..=70);
    let mut agent =
        format!("Mozilla/5.0 (compatible; {})", letters(rng, length - 26)).replace("bot", "bat");
    if rng.u8(..4) == 0 {
        let at = rng.usize(25..length - 4);
        agent.replace_range(at..at + 3, "bot");
    }
    agent
}

const STATUS: Draw = Draw::IntOf(&[200, 200, 301, 404, 500, 503]);
const PORT: Draw = Draw::IntOf(&[22, 80, 443, 8080]);

fn workload(
    name: &'static str,
    dialect: Dialect,
    condition: &str,
    variables: &[(&'static str, Draw)],
) -> Workload {
    Workload { name, dialect, condition: condition.to_owned(), variables: variables.to_vec() }
}

/// The eight over which the means are taken.
#[rustfmt::skip]
pub fn main_eight() -> Vec<Workload> {
    use Dialect::{Datamine, Golf, Stx, Tcc};
    vec![
        workload("ints", Golf, "status greater-equal 400 and bytes greater-than 1000 and port not-equal 22",
            &[("status", STATUS), ("bytes", Draw::IntIn(0..4000)), ("port", PORT)]),
        workload("floats", Datamine, "$lo#>0, $lo#<=210, $hi#<=297",
            &[("lo", Draw::FloatIn(-50.0..350.0)), ("hi", Draw::FloatIn(0.0..500.0))]),
        workload("mixed", Tcc, "(%origin EQC VIE .OR. %country EQC PT) .AND. (%score GE 600 .OR. %adults == 1)",
            &[("origin", Draw::TextOf(&["VIE", "LIS", "OSL", "MAD"])), ("country", Draw::TextOf(&["PT", "AT", "NO"])),
              ("score", Draw::IntIn(0..1000)), ("adults", Draw::IntIn(1..5))]),
        workload("any-of", Tcc, r#""%day" == "Mon" .or. "%day" == "Tue" .or. "%day" == "Wed" .or. "%day" == "Thu""#,
            &[("day", Draw::TextOf(&["Mon", "TUE", "wed", "Thu", "Fri", "sat", "Sun"]))]),
        workload("wildcard", Stx, "'$#file' =SI '*.wav' && $#rate >= 44100",
            &[("file", Draw::Text(file_name)), ("rate", Draw::IntOf(&[8000, 22050, 44100, 48000]))]),
        workload("regex", Stx, "'$#path' =RSR '^/api/v[0-9]+/(users|orders)/[0-9]+'",
            &[("path", Draw::Text(path))]),
        workload("contains", Stx, "'$#agent' =SR '*bot*'",
            &[("agent", Draw::Text(user_agent))]),
        workload("text-nums", Tcc, "%a LT %b .AND. %a GE 100",
            &[("a", Draw::Text(|rng| rng.u32(..1000).to_string())), ("b", Draw::Text(|rng| rng.u32(..2000).to_string()))]),
    ]
}

/// Other kinds of condition, many of them chosen to suit a plain short-circuit engine.
#[rustfmt::skip]
pub fn others() -> Vec<Workload> {
    use Dialect::{Golf, Stx, Tcc};
    let numbers = |names: &[&'static str]| -> Vec<_> { names.iter().map(|&name| (name, Draw::IntIn(0..1000))).collect() };
    let method = Draw::TextOf(&["GET", "GET", "POST", "PUT", "DELETE", "OPTIONS"]);
    let host = Draw::TextOf(&["example.org", "static.example.org", "accounts.internal.example.org", "localhost"]);
    vec![
        workload("one-test", Golf, "port equal 443", &[("port", PORT)]),
        workload("flags", Golf, "secure equal true and cached equal false", &[("secure", Draw::Bool), ("cached", Draw::Bool)]),
        workload("first-fails", Golf, r#"status equal 999 and method equal "GET" and host equal "localhost" and port equal 80"#,
            &[("status", STATUS), ("method", method.clone()), ("host", host.clone()), ("port", PORT)]),
        workload("ten-tests", Tcc, "%a LT 50 .or. %b LT 50 .or. %c LT 50 .or. %d LT 50 .or. %e LT 50 .or. %f LT 50 .or. %g LT 50 .or. %h LT 50 .or. %i LT 50 .or. %j LT 50",
            &numbers(&["a", "b", "c", "d", "e", "f", "g", "h", "i", "j"])),
        workload("xor", Tcc, "%a LT 500 .xor. (%b LT 500 .and. %c LT 500)", &numbers(&["a", "b", "c"])),
        workload("ports", Golf, "port equal 22 or port equal 25 or port equal 443", &[("port", PORT)]),
        workload("long-text", Golf, r#"host equal "accounts.internal.example.org""#, &[("host", host)]),
        workload("text-order", Golf, r#"method lesser-than "OPTIONS""#, &[("method", method)]),
        workload("substring", Golf, r#"path contain "/orders/""#, &[("path", Draw::Text(path))]),
        workload("search", Stx, "'$#agent' =RSI 'bot|crawler|spider'", &[("agent", Draw::Text(user_agent))]),
        workload("arithmetic", Golf, "a+b greater-than 1000", &numbers(&["a", "b"])),
    ]
}

/// Patterns that are searched for in whole columns.
#[rustfmt::skip]
pub fn patterns() -> Vec<Workload> {
    use Dialect::Stx;
    let agent = || [("agent", Draw::Text(user_agent))];
    vec![
        workload("blind", Stx, "'$#agent' =SI '*bot*'", &agent()),
        workload("blind-long", Stx, "'$#page' =SI '*Spider*'", &[("page", Draw::Text(|rng| (0..8).map(|_| user_agent(rng)).collect()))]),
        workload("blind-short", Stx, "'$#file' =SI '*wav*'", &[("file", Draw::Text(file_name))]),
        workload("stars", Stx, "'$#agent' =SR '*compatible*bot*)'", &agent()),
        workload("inner", Stx, "'$#agent' =RSR '[a-m]+bot[a-z]{2}'", &agent()),
    ]
}

/// An OR of `count` equalities, of which half the rows meet one.
pub fn equalities(count: usize, of_text: bool) -> (Program, Vec<Cells>) {
    let mut rng = Rng::with_seed(0x5eed);
    let key = |number: usize| {
        if of_text { format!("k{:05}", number * 7) } else { (number * 7).to_string() }
    };
    let quoted = |text: String| if of_text { format!("\"{text}\"") } else { text };
    let tests: Vec<_> = (0..count).map(|it| format!("id equal {}", quoted(key(it * 2)))).collect();
    let keys: Vec<String> = (0..ROWS).map(|_| key(rng.usize(..count * 2))).collect();
    let cells = match of_text {
        true => Cells::Texts((0..=ROWS as i32).map(|row| row * 6).collect(), keys.concat(), None),
        false => Cells::Ints(keys.iter().map(|key| key.parse().unwrap()).collect()),
    };
    (condc::compile(Dialect::Golf, &tests.join(" or ")).unwrap(), vec![cells])
}

pub const ROUNDS: usize = 1_000_000;

/// In each dialect, a loop of `ROUNDS` rounds with an IF that counts the later half in `n`.
#[rustfmt::skip]
pub fn counting_loops() -> [(Dialect, Program); 5] {
    [
        (Dialect::Tcc, "set n=0\ndo i = 1 to 1000000\n if %i gt 500000 set /a n=n+1\nenddo"),
        (Dialect::Stx, "n := 0\nfor #i := 1 to $#i <= 1000000 step #i := int $#i+1\n if $#i > 500000 n := int $n+1\nend"),
        (Dialect::Datamine, "!LET $n#=0, $i#=0\n!TOP:LET $i#={$i#+1}\n!IF $i#>500000, LET $n#={$n#+1}\n!IF $i#<1000000, GOTO TOP"),
        (Dialect::Dos9, "set n=0\nfor /l %%i in (1,1,1000000) do if %%i gtr 500000 set /a n+=1"),
        (Dialect::Golf, "set-number n\nstart-loop repeat 1000000 use i\n if-true i greater-than 500000\n set-number n = n+1\n end-if\nend-loop"),
    ]
    .map(|(dialect, script)| (dialect, condc::Compiler::new(dialect).compile_script(script).unwrap()))
}

/// Runs a counting loop, and checks its count.
pub fn count(vm: &mut condc::Vm) -> usize {
    struct Nothing;
    impl condc::Host for Nothing {}
    vm.run(&[], &mut Nothing).unwrap();
    assert_eq!(*vm.variable("n").text(), *b"500000");
    ROUNDS
}
