//! Random conditions and values, rich in boundaries, and in repeats that the optimizer can merge.

use condc::{Dialect, Program, Type, Value};
use fastrand::Rng;

#[rustfmt::skip]
pub const INTS: &[i64] = &[
    0, 1, -1, 2, 3, 5, 8, 10, 100, 255, 1000, 12_345_678, 1 << 31, (1 << 32) - 1, (1 << 53) - 1, 1 << 53, (1 << 53) + 1,
    -(1 << 53) - 1, i64::MAX - 1, i64::MAX, i64::MIN + 1, i64::MIN,
];

#[rustfmt::skip]
pub const FLOATS: &[f64] = &[
    0.0, -0.0, 1.0, 5.0, -1.0, 0.1, 0.30000000000000004, 2.5, 2.5000000000000004, -2.5, 1e15, 9007199254740992.0,
    9223372036854775808.0, 1e300, 5e-324, f64::MAX, f64::NAN, f64::INFINITY, f64::NEG_INFINITY,
];

/// Each can be written as an operand in any dialect.
#[rustfmt::skip]
const NUMERALS: &[&str] = &[
    "0", "-0", "1", "2", "3", "5", "05", "010", "5.0", "2.5", "-2.5", "0.1", ".1", "0.10000000000000000001", "8", "10", "100",
    "1e3", "1000", "0xff", "255", "12345678", "2147483648", "4294967295", "9007199254740992", "9007199254740993",
    "9223372036854775807", "9223372036854775808", "-9223372036854775808", "99999999999999999999999", "1e999",
    "12.05", "0.3", "7", "-7", "4", "0.5", "2147483647", "999999999999", "1000000000001", "0.00000000005", "33.333333333333",
];

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "a", "A", "ab", "abc", "ABC", "abcd", "b", "k", "s", "is", "IS", "_", "nan", "NaN", "inf", "é", "É", "ß", "ſ", "K", "İ", "Monday",
    "abcdefgh", "ABCDEFGHi", "abcdefghijklmnop", "abcdefghijklmnopq", "abcdefghXjklmnopq", "x.wav", "X.WAV",
    "Zürich", "ZÜRICH", "ıs", "ǅ", "Σας", "a.b.c", "abab", "a_b",
];

#[rustfmt::skip]
const ODD_TEXTS: &[&[u8]] = &[
    b"", b" ", b" 5", b"5 ", b" a", b"a ", b"abc\t", b"a b", b"1 0", b"1,000", b"+5", b"-", b".", b"5.", b"-.5", b"\"a\"", b"\"5\"", b"a\"",
    b"a\0", b"a\0b", b"\xff", b"a\xc3", b"@", b"`", "iſ".as_bytes(), "ıs".as_bytes(), "xK".as_bytes(), b"abcdefghijklmnop ",
    b"C:\\a.b\\c", b"/a/b.WAV", b"\"c:a b.x\"", b".a", b"a.", b"..", b"a,b,,c", b" a  b\tc ", b"a-b", b"a--b", b"\xc3\xc3\xa9", b"\xa9", b"1,000.5",
    b"  ", b"a long text in which abcd comes late, after more than sixty-four bytes, abXd abcd is k", &[b'7'; 1500],
];

pub fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// The values of one case. They are few, so that constants and variables often meet.
pub struct Palette {
    pub rng: Rng,
    literals: Vec<&'static str>,
}

impl Palette {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let kinds = pick(&mut rng, &[[NUMERALS; 2], [WORDS; 2], [NUMERALS, WORDS]]);
        let literals = (0..6).map(|index| pick(&mut rng, kinds[index % 2])).collect();
        Self { rng, literals }
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        pick(&mut self.rng, items)
    }

    pub fn literal(&mut self) -> &'static str {
        pick(&mut self.rng, &self.literals)
    }

    pub fn text(&mut self) -> &'static [u8] {
        match self.rng.u8(..8) {
            0 | 1 => self.pick(ODD_TEXTS),
            2 => self.pick(NUMERALS).as_bytes(),
            3 => self.pick(WORDS).as_bytes(),
            _ => self.literal().as_bytes(),
        }
    }

    pub fn ty(&mut self, wanted: Option<Type>) -> Type {
        let any = self.pick(&[Type::Int, Type::Float, Type::Bool, Type::Text, Type::Text]);
        wanted.filter(|_| self.rng.u8(..40) != 0).unwrap_or(any)
    }

    pub fn value_of(&mut self, ty: Type) -> Value<'static> {
        match ty {
            Type::Int => self
                .literal()
                .parse()
                .unwrap_or(self.pick(INTS))
                .wrapping_add(self.pick(&[0, 0, 1, -1]))
                .into(),
            Type::Float if self.rng.bool() => self.literal().parse::<f64>().unwrap_or(0.5).into(),
            Type::Float => self.pick(FLOATS).into(),
            Type::Bool => self.rng.bool().into(),
            _ => self.text().into(),
        }
    }

    pub fn row(&mut self, program: &Program) -> Vec<Value<'static>> {
        let mut value = |wanted| match self.ty(wanted) {
            _ if self.rng.u8(..16) == 0 => Value::Unset,
            ty => self.value_of(ty),
        };
        program.variables().iter().map(|variable| value(variable.ty())).collect()
    }

    /// Mostly of one type, and now and then with unset rows.
    pub fn column(&mut self, wanted: Option<Type>, rows: usize) -> Vec<Value<'static>> {
        let (ty, choice) = (self.ty(wanted), self.rng.u8(..10));
        let (only, rarity) = (self.value_of(ty), self.pick(&[2, 10, 200, !0, !0, !0, !0, !0, !0]));
        let value = |_| match choice {
            _ if self.rng.usize(..rarity) == 0 => Value::Unset,
            0 => {
                let ty = self.ty(wanted);
                self.value_of(ty)
            }
            1 => only,
            _ => self.value_of(ty),
        };
        (0..rows).map(value).collect()
    }

    /// Some do not compile.
    pub fn condition(&mut self, dialect: Dialect) -> String {
        match dialect {
            Dialect::Dos9 => {
                format!("{} {}", self.pick(&["", "/i", "not"]), self.group(dialect, 0))
            }
            _ => self.chain(dialect, 0),
        }
    }

    fn chain(&mut self, dialect: Dialect, depth: usize) -> String {
        let connectives: &[&str] = match dialect {
            Dialect::Tcc => &[" .and. ", " .or. ", " .and. ", " .or. ", " .xor. "],
            Dialect::Datamine => &[", "],
            _ => &[" and ", " or "],
        };
        let (mut connective, least) = (self.pick(connectives), if depth > 0 { 2 } else { 1 });
        let mut terms = Vec::new();
        for _ in 0..self.rng.usize(least..=8 >> depth) {
            if dialect != Dialect::Golf && self.rng.u8(..4) == 0 {
                connective = self.pick(connectives);
            }
            let nests = matches!(dialect, Dialect::Tcc | Dialect::Dos9) && depth < 2;
            let term = if nests && self.rng.u8(..6) == 0 {
                self.group(dialect, depth + 1)
            } else {
                self.test(dialect)
            };
            terms.extend([connective.to_owned(), term]);
        }
        terms[1..].concat()
    }

    fn group(&mut self, dialect: Dialect, depth: usize) -> String {
        match dialect {
            Dialect::Tcc => format!("{}({})", self.pick(&["", "not "]), self.chain(dialect, depth)),
            _ => format!("[ {} ]", self.chain(dialect, depth)),
        }
    }

    /// Fills a template: `V` is a variable, `L` a literal, `N` an integer and `O` an operator.
    #[rustfmt::skip]
    pub fn test(&mut self, dialect: Dialect) -> String {
        let (templates, operators): (&[&str], &[&str]) = match dialect {
            Dialect::Tcc => (
                &["%V O L", "%V O L", "%V O L", "L O %V", "not %V O L", "\"%V\" O \"L\"", "\"%V\" O \"\"", "%V O %V", "\"%V\" O \"%V\"",
                  "x%V O xL", "%V%x O Lx", "[%V] O L", "L O L", "defined V", "%V =~ ^^L", "\"%V\" !~ \"L$\"", "\"%V\" =~ \"L\"",
                  "%@len[%V] O N", "%@eval[1/%V] O L", "%@if[%V O L,%V,L] O L", "\"%@upper[%V]\" O \"L\""],
                &["==", "==", "==", "!=", "!=", "lt", "le", "gt", "ge", "eqc"],
            ),
            Dialect::Stx => (
                &["$#V O L", "$#V O L", "'$#V' O 'L'", "L O $#V", "$#V O $#V", "'x$#V' O 'xL'", "$#V+1 O L", "1/$#V O $#V", "$#V O ''",
                  "'$#V' =SI 'L*'", "'$#V' !SI '*L'", "'$#V' =SR '*L*'", "'$#V' =SI '*L*'", "'$#V' =NI 'L'", "'$#V' =SI 'L'",
                  "'$#V' =SR '?*L'", "'$#V' =RSI '^L'", "'$#V' =SI '$#V'"],
                &["==", "==", "!=", "!=", "<", "<=", ">", ">="],
            ),
            Dialect::Datamine => (
                &["$V#OL", "$V#OL", "$V#OL", "$V#O'L'", "LO$V#", "$V#O$V#", "$V#O'$V#'", "$V#", "{$V#/2}OL", "$V#$V#OL", "$V#O''"],
                &["=", "<>", "<>", "<>", "<", "<=", ">", ">="],
            ),
            Dialect::Dos9 => (
                &["%V% O L", "!V! O L", "%V% O L", "not %V% O L", "L O %V%", "\"%V%\" O \"L\"", "%V% O %V%", "x%V% O xL", "defined V", "%V:~1% O L"],
                &["equ", "equ", "neq", "neq", "lss", "leq", "gtr", "geq", "==", "fequ"],
            ),
            _ => (
                &["iV O N", "iV O N", "iV O N", "N O iV", "iV O iV", "iV every N", "iV+N O iV", "iV+iV+N O N", "iV*iV-N O N", "N/iV O N", "-iV%N O N",
                  "sV O \"L\"", "sV O \"L\"", "sV O \"L\" case-insensitive", "sV O sV", "sV O \"L\" length N", "sV O \"a\\0\"", "sV contain \"L\"",
                  "sV not-contain \"L\" case-insensitive", "sV contain sV", "sV+\"x\" O \"Lx\"", "fV equal true", "fV not-equal false",
                  "fV && !fV equal false", "uV O uV"],
                &["equal", "equal", "not-equal", "not-equal", "lesser-than", "lesser-equal", "greater-than", "greater-equal"],
            ),
        };
        let template = if self.rng.bool() { templates[0] } else { self.pick(templates) };
        let mut previous = ' ';
        let mut expand = |letter: char| match (std::mem::replace(&mut previous, letter), letter) {
            // STx's operators hold capitals of their own.
            ('=', 'N') => "N".to_owned(),
            (_, 'V') => self.pick(&["a", "a", "a", "b", "c"]).to_owned(),
            (_, 'L') => self.literal().to_owned(),
            (_, 'N') => self.literal().parse().unwrap_or(self.pick(INTS)).to_string(),
            (_, 'O') => self.pick(operators).to_owned(),
            _ => letter.to_string(),
        };
        template.chars().map(&mut expand).collect()
    }
}
