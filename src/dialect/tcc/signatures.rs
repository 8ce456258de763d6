//! The built-in functions: what each takes, and what the VM makes of that.

use condc_vm::functions::{
    Function, calendar, commands, decimal, files, inspect, integer, layout, paths, regexes,
    selection, text, whole, words,
};

use super::file_functions::{file_date, on_trimmed, search};
use super::terms::{on_files, without_quotes};
use crate::ir::Operand;

/// How a function's arguments become its value.
#[derive(Clone, Copy)]
pub enum Form {
    /// They are those of the VM's function.
    Direct(&'static Function),
    /// They are rearranged or combined first.
    Built(fn(Vec<Operand>) -> Operand),
    /// As `Direct`, after separators in quotes that may be left out.
    Separated(&'static Function),
    /// The argument is a formula, whose value is adjusted before it is rounded.
    Formula(fn(Operand) -> Operand),
    /// The formula may be empty, and this is added to it.
    Step(i64),
    Choice,
    Wildcard,
    Regex,
    /// As `Direct`, with a regex as the argument of this index.
    WithRegex(&'static Function, usize),
    Ready,
    /// As `Direct`, but the first may be in quotes.
    QuotedFirst(&'static Function),
    /// Switches may stand before a pattern of files.
    Selection(&'static Function),
    Checksum,
    Capture,
    Definition,
}

/// The arguments as the manual spells them, how many are needed, and how many there can be. The
/// last one keeps any further commas.
pub struct Signature(pub &'static str, pub usize, pub usize, pub Form);

pub fn signature(name: &str) -> Option<Signature> {
    use Form::{Built, Direct, Formula, QuotedFirst, Selection, Separated};
    let of_text = |form| Signature("text", 1, 1, form);
    let of_date = |function| Signature("date[,format]", 1, 2, Direct(function));
    Some(match name {
        "len" => of_text(Direct(&text::LENGTH)),
        "upper" => of_text(Direct(&text::UPPER)),
        "lower" => of_text(Direct(&text::LOWER)),
        "trim" => of_text(Direct(&text::TRIM)),
        "unquote" => of_text(Built(|it| without_quotes(only(it)))),
        "unquotes" => of_text(Direct(&text::UNWRAP)),
        "ascii" => of_text(Direct(&text::CODES)),
        "char" => of_text(Direct(&text::FROM_CODES)),
        "numeric" => of_text(Direct(&decimal::IS_NUMERIC)),
        "isdigit" => of_text(Direct(&text::IS_DIGITS)),
        "isalpha" => of_text(Direct(&text::IS_LETTERS)),
        "isalnum" => of_text(Direct(&text::IS_ALPHANUMERIC)),
        "isupper" => of_text(Direct(&text::IS_UPPER)),
        "islower" => of_text(Direct(&text::IS_LOWER)),
        "isxdigit" => of_text(Direct(&text::IS_HEX)),
        "quote" => of_text(Direct(&text::QUOTE)),
        "ltrim" => Signature("characters,text", 2, 2, QuotedFirst(&text::STRIP_START)),
        "rtrim" => Signature("characters,text", 2, 2, QuotedFirst(&text::STRIP_END)),
        "format" => Signature("format,text", 2, 2, Direct(&text::FIT)),
        "left" => Signature("n,text", 2, 2, Direct(&text::LEFT)),
        "right" => Signature("n,text", 2, 2, Direct(&text::RIGHT)),
        "instr" => Signature("start,[length],text", 2, 3, Built(instr)),
        "substr" => Signature("text,start[,length]", 2, 3, Built(substr)),
        "index" => Signature("text,wanted[,n]", 2, 3, Direct(&text::INDEX)),
        "word" => Signature("[\"separators\",]n,text", 2, 2, Separated(&words::WORD)),
        "words" => of_text(Separated(&words::WORD_COUNT)),
        "field" => Signature("[\"separators\",]n,text", 2, 2, Separated(&words::FIELD)),
        "fields" => of_text(Separated(&words::FIELD_COUNT)),
        "replace" => Signature("old,new,text", 3, 3, Built(|it| last_first(&text::REPLACE, it))),
        "strip" => Signature("characters,text", 2, 2, Built(|it| last_first(&text::STRIP, it))),
        "count" => Signature("character,text", 2, 2, Direct(&text::COUNT)),
        "repeat" => Signature("character,n", 2, 2, Direct(&text::REPEAT)),
        "wild" => Signature("text,pattern", 2, 2, Form::Wildcard),
        "regex" => Signature("expression,text", 2, 2, Form::Regex),
        "regexindex" => Signature("expression,text", 2, 2, Form::WithRegex(&regexes::INDEX, 0)),
        "regexsub" => Signature("n,expression,text", 3, 3, Form::WithRegex(&regexes::GROUP, 1)),
        "rereplace" => {
            Signature("expression,new,text", 3, 3, Form::WithRegex(&regexes::REPLACE, 0))
        }
        "if" => Signature("condition,then[,else]", 2, 3, Form::Choice),
        "eval" => of_text(Formula(|it| it)),
        "int" => of_text(Formula(|it| it.then(&decimal::ROUND).then(&decimal::TRUNCATE))),
        "floor" => of_text(Formula(|it| it.then(&decimal::ROUND).then(&whole::FLOOR))),
        "ceiling" => of_text(Formula(|it| it.then(&decimal::ROUND).then(&whole::CEILING))),
        "inc" => of_text(Form::Step(1)),
        "dec" => of_text(Form::Step(-1)),
        "abs" => of_text(Direct(&decimal::ABS)),
        "max" => Signature("a,b…", 1, usize::MAX, Direct(&decimal::MAX)),
        "min" => Signature("a,b…", 1, usize::MAX, Direct(&decimal::MIN)),
        "convert" => Signature("from,to,value", 3, 3, Direct(&decimal::CONVERT)),
        "random" => Signature("least,most", 2, 2, Direct(&commands::RANDOM)),
        "comma" => of_text(Direct(&layout::WITH_COMMAS)),
        "formatn" => Signature("format,number", 2, 2, Direct(&layout::NUMBER)),
        "date" => of_date(&calendar::DAYS),
        "year" => of_date(&calendar::YEAR),
        "month" => of_date(&calendar::MONTH),
        "day" => of_date(&calendar::DAY),
        "doy" => of_date(&calendar::DAY_OF_YEAR),
        "dow" => of_date(&calendar::WEEKDAY_NAME),
        "dowi" => of_date(&calendar::WEEKDAY),
        "makedate" => Signature("n[,format]", 1, 2, Direct(&calendar::FROM_DAYS)),
        "time" => of_text(Direct(&calendar::SECONDS)),
        "maketime" => of_text(Direct(&calendar::FROM_SECONDS)),
        "makeage" => Signature("date[,time[,format]]", 1, 3, Direct(&calendar::AGE)),
        "line" => Signature("file,n", 2, 2, Built(line)),
        "lines" => of_text(Built(last_line)),
        "filesize" => of_text(Selection(&selection::SIZE)),
        "files" => of_text(Selection(&selection::COUNT)),
        "expand" => of_text(Selection(&selection::NAMES)),
        "fileage" => Signature("file[,stamp]", 1, 2, Built(|it| on_trimmed(&inspect::AGE, it))),
        "filedate" => Signature("file[,stamp[,format]]", 1, 3, Built(file_date)),
        "crc32" => of_text(Form::Checksum),
        "compare" => Signature("file,file", 2, 2, Built(|it| on_trimmed(&inspect::ARE_SAME, it))),
        "truename" => of_text(Built(|it| on_trimmed(&inspect::TRUE_PATH, it))),
        "search" => Signature("program[,directories]", 1, 2, Built(search)),
        "full" => of_text(Built(|it| on_files(&files::FULL_PATH, it))),
        "ready" => of_text(Form::Ready),
        "path" => of_text(Built(|it| path_part(&paths::DIRECTORY, it))),
        "filename" => of_text(Built(|it| path_part(&paths::FILE_NAME, it))),
        "name" => of_text(Built(|it| path_part(&paths::STEM, it))),
        "ext" => of_text(Built(extension)),
        "execstr" => of_text(Form::Capture),
        "function" => of_text(Form::Definition),
        _ => return None,
    })
}

pub fn is_built_in(name: &str) -> bool {
    signature(name).is_some()
}

fn only(arguments: Vec<Operand>) -> Operand {
    Operand::concat(arguments)
}

fn last_first(function: &'static Function, mut arguments: Vec<Operand>) -> Operand {
    arguments.rotate_right(1);
    Operand::apply(function, arguments)
}

fn instr(mut arguments: Vec<Operand>) -> Operand {
    if arguments.len() == 2 {
        arguments.insert(1, Operand::constant(""));
    }
    Operand::apply(&text::MIDDLE, arguments)
}

fn substr(mut arguments: Vec<Operand>) -> Operand {
    arguments.rotate_left(1);
    instr(arguments)
}

fn line(arguments: Vec<Operand>) -> Operand {
    on_files(&files::LINE, arguments.into_iter().chain([Operand::constant("**EOF**")]))
}

fn last_line(file: Vec<Operand>) -> Operand {
    Operand::apply(&integer::SUBTRACT, [on_files(&files::LINE_COUNT, file), Operand::constant(1)])
}

fn path_part(part: &'static Function, path: Vec<Operand>) -> Operand {
    without_quotes(only(path)).then(part)
}

fn extension(path: Vec<Operand>) -> Operand {
    Operand::apply(&text::SUBSTRING, [path_part(&paths::EXTENSION, path), Operand::constant(1)])
}
