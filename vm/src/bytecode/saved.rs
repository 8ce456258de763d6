//! Saved bytecode. `docs/saved-format.md` describes the bytes.
//!
//! The format only grows: a new function has a new name, and a new variant goes at the end of its
//! enum. So one decoder reads every version.

use crate::bytecode::{Bytecode, Kind};
use crate::error::{ErrorKind, Fault, Limits, Source};
use crate::value::Type;

/// It rises with each release that adds to the format, so that older ones can say why they refuse.
pub const VERSION: u32 = 2;

/// The high bit and the line break show a transfer that took the file for text.
const MAGIC: &[u8; 8] = b"\x89CONDC\r\n";
pub(crate) const RULES_MAGIC: &[u8; 8] = b"\x89CONDR\r\n";

/// In the order of their numbers in the file.
const TYPES: [Option<Type>; 6] =
    [Some(Type::Int), Some(Type::Float), Some(Type::Bool), Some(Type::Text), Some(Type::Id), None];

/// How a source was compiled. The VM only keeps it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recipe {
    pub dialect: String,
    pub by_the_manual: bool,
    pub optimize: bool,
    pub explain: bool,
    pub allow_undeclared: bool,
    pub pasted: bool,
    pub missing_is_false: bool,
    pub declared: Vec<(String, Option<Type>)>,
    pub functions: Vec<String>,
    /// Each name with its definition.
    pub user_functions: Vec<(String, String)>,
}

/// A saved program, with its checksum verified and its bytecode still unread.
pub(crate) struct Envelope<'a> {
    kind: Kind,
    pub recipe: Recipe,
    pub source: Source,
    bytecode: &'a [u8],
}

pub(crate) fn write(code: &Bytecode, recipe: &Recipe, source: &Source) -> Vec<u8> {
    let flags = [
        code.kind == Kind::Script,
        recipe.by_the_manual,
        recipe.optimize,
        recipe.explain,
        recipe.allow_undeclared,
        recipe.pasted,
        source.name.is_some(),
        recipe.missing_is_false,
        !recipe.user_functions.is_empty(),
    ];
    let mut out = Writer(start(MAGIC));
    out.number(flags.iter().rev().fold(0, |bits, &flag| bits << 1 | usize::from(flag)));
    out.bytes(&recipe.dialect);
    out.number(recipe.declared.len());
    for (name, ty) in &recipe.declared {
        out.bytes(name);
        out.number(TYPES.iter().take_while(|known| *known != ty).count());
    }
    out.number(recipe.functions.len());
    recipe.functions.iter().for_each(|name| out.bytes(name));
    if !recipe.user_functions.is_empty() {
        out.number(recipe.user_functions.len());
        recipe.user_functions.iter().flat_map(|it| [&it.0, &it.1]).for_each(|text| out.bytes(text));
    }
    out.bytes(source.name.as_deref().unwrap_or_default());
    out.bytes(&source.text);
    // Only a full buffer or a sequence of unknown length can fail, and here is neither.
    out.bytes(postcard::to_allocvec(code).unwrap_or_default());
    seal(out.0)
}

pub(crate) fn start(magic: &[u8; 8]) -> Vec<u8> {
    [&magic[..], &VERSION.to_le_bytes()].concat()
}

pub(crate) fn seal(mut file: Vec<u8>) -> Vec<u8> {
    file.extend(crc32fast::hash(&file).to_le_bytes());
    file
}

/// What lies between a file's version and its checksum.
pub(crate) fn unseal(file: &[u8]) -> Result<&[u8], Fault> {
    let cut_short = || damaged("it is cut short");
    let version =
        file.get(MAGIC.len()..).and_then(|it| Reader(it).number()).ok_or_else(cut_short)?;
    if version > VERSION {
        let message =
            format!("the saved program is of version {version}, but the newest known is {VERSION}");
        return Err(refusal(message, "use a newer condc, or build it again with this one"));
    }
    let checked =
        file.split_last_chunk().filter(|(body, sum)| crc32fast::hash(body).to_le_bytes() == **sum);
    let (body, _) = checked.ok_or_else(|| damaged("its checksum is wrong"))?;
    body.get(MAGIC.len() + 4..).ok_or_else(cut_short)
}

fn refusal(message: impl Into<String>, help: &str) -> Fault {
    Fault::new(ErrorKind::Bytecode, message).with_help(help)
}

pub(crate) fn damaged(how: &str) -> Fault {
    refusal(format!("the saved program is damaged: {how}"), "build it again from its source")
}

impl<'a> Envelope<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Fault> {
        if bytes.starts_with(RULES_MAGIC) {
            let help = "use `condc match -p`, or `RuleSet::from_bytes` in a program";
            return Err(refusal("this is a saved set of rules, not one program", help));
        } else if !bytes.starts_with(MAGIC) {
            return Err(refusal("this is not a saved program", "make one with `condc build`"));
        }
        let fields = Self::read(Reader(unseal(bytes)?));
        fields.ok_or_else(|| damaged("its fields do not fit together"))
    }

    fn read(mut input: Reader<'a>) -> Option<Self> {
        let flags = input.number().filter(|flags| flags >> 9 == 0)?;
        let [
            is_script,
            by_the_manual,
            optimize,
            explain,
            allow_undeclared,
            pasted,
            is_named,
            missing_is_false,
            has_user_functions,
        ] = std::array::from_fn(|bit| flags >> bit & 1 == 1);
        let dialect = input.text()?;
        let declared = input.list(|it| Some((it.text()?, *TYPES.get(it.number()? as usize)?)))?;
        let functions = input.list(Reader::text)?;
        let user_functions = match has_user_functions {
            true => input.list(|it| Some((it.text()?, it.text()?)))?,
            false => Vec::new(),
        };
        let source = Source::new(Some(input.text()?).filter(|_| is_named), input.text()?);
        let bytecode = input.bytes().filter(|_| input.0.is_empty())?;
        let recipe = Recipe {
            dialect,
            by_the_manual,
            optimize,
            explain,
            allow_undeclared,
            pasted,
            missing_is_false,
            declared,
            functions,
            user_functions,
        };
        let kind = if is_script { Kind::Script } else { Kind::Condition };
        Some(Self { kind, recipe, source, bytecode })
    }

    pub fn decode(&self, limits: &Limits) -> Result<Bytecode, Fault> {
        if self.source.text.len() > limits.source_bytes {
            return Err(limits.source_too_long());
        }
        match postcard::take_from_bytes::<Bytecode>(self.bytecode) {
            Ok((code, [])) if code.kind == self.kind => Ok(code),
            _ => Err(damaged("its bytecode cannot be decoded")),
        }
    }
}

struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, number: usize) {
        self.0.extend((number as u32).to_le_bytes());
    }

    fn bytes(&mut self, bytes: impl AsRef<[u8]>) {
        self.number(bytes.as_ref().len());
        self.0.extend(bytes.as_ref());
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn number(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(*self.0.split_off(..4)?.first_chunk()?))
    }

    fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?;
        self.0.split_off(..length as usize)
    }

    fn text(&mut self) -> Option<String> {
        str::from_utf8(self.bytes()?).ok().map(str::to_owned)
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| item(self)).collect()
    }
}
