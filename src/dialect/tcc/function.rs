//! The functions, written `%@name[arguments]`.

use condc_vm::fold::Fold;
use condc_vm::functions::{Function, decimal, files, integer, paths, regexes, text, words};
use condc_vm::pattern::{Locator, Style, Syntax};
use condc_vm::{Status, Value};

use super::Reader;
use super::status::{ask_host, on_files};
use super::syntax::{Pair, Rule};
use super::word::{Word, without_quotes};
use crate::ir::{Condition, Fault, Operand, Span};
use crate::lower::syntax::next;

/// How a function's arguments become its value.
#[derive(Clone, Copy)]
enum Form {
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
}

/// The arguments as the manual spells them, how many are needed, and how many there can be. The
/// last one keeps any further commas.
struct Signature(&'static str, usize, usize, Form);

fn signature(name: &str) -> Option<Signature> {
    use Form::{Built, Direct, Formula, Separated};
    let of_text = |form| Signature("text", 1, 1, form);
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
        "inc" => of_text(Form::Step(1)),
        "dec" => of_text(Form::Step(-1)),
        "abs" => of_text(Direct(&decimal::ABS)),
        "max" => Signature("a,b…", 1, usize::MAX, Direct(&decimal::MAX)),
        "min" => Signature("a,b…", 1, usize::MAX, Direct(&decimal::MIN)),
        "convert" => Signature("from,to,value", 3, 3, Direct(&decimal::CONVERT)),
        "line" => Signature("file,n", 2, 2, Built(line)),
        "lines" => of_text(Built(last_line)),
        "filesize" => of_text(Built(|it| on_files(&files::TOTAL_SIZE, it))),
        "files" => of_text(Built(|it| on_files(&files::COUNT, it))),
        "full" => of_text(Built(|it| on_files(&files::FULL_PATH, it))),
        "ready" => of_text(Form::Ready),
        "path" => of_text(Built(|it| path_part(&paths::DIRECTORY, it))),
        "filename" => of_text(Built(|it| path_part(&paths::FILE_NAME, it))),
        "name" => of_text(Built(|it| path_part(&paths::STEM, it))),
        "ext" => of_text(Built(extension)),
        _ => return None,
    })
}

impl<'s> Reader<'_, 's> {
    pub fn call(&mut self, call: Pair<'s>) -> Result<Operand, Fault> {
        self.expect_closer(&call, Rule::closer)?;
        let span = self.reference_span(&call);
        let mut pairs = call.into_inner();
        let name = next(&mut pairs).as_str().to_ascii_lowercase();
        let arguments: Vec<_> = pairs.filter(|it| it.as_rule() == Rule::argument).collect();
        self.nested(1, span, |this| match signature(&name) {
            Some(Signature(usage, least, ..)) if arguments.len() < least => {
                Ok(this.too_few_arguments(&name, usage, span))
            }
            // These two read the source again, so they have small stack frames of their own.
            Some(Signature(.., Form::Choice)) => this.choice(&arguments),
            Some(Signature(.., Form::Formula(adjust))) => {
                this.formula(this.all(&arguments), adjust)
            }
            Some(signature) => Ok(this.built_in(signature, &arguments, span)?.at(span)),
            None => {
                let arguments = this.operands(&arguments, usize::MAX, Word::joined)?;
                Ok(this.builder.host_function(&name, arguments, span))
            }
        })
    }

    fn too_few_arguments(&mut self, name: &str, usage: &str, span: Span) -> Operand {
        let name = name.to_ascii_uppercase();
        let fault = Fault::syntax(format!("@{name} lacks an argument"), span);
        self.builder.defer(fault.with_help(format!("write `%@{name}[{usage}]`")))
    }

    fn built_in(
        &mut self,
        Signature(_, least, most, form): Signature,
        arguments: &[Pair<'s>],
        span: Span,
    ) -> Result<Operand, Fault> {
        match form {
            Form::Direct(function) => {
                Ok(Operand::apply(function, self.operands(arguments, most, Word::typed)?))
            }
            Form::Built(build) => Ok(build(self.operands(arguments, most, Word::typed)?)),
            Form::WithRegex(function, index) => {
                let mut given = self.operands(&arguments[..index], most, Word::typed)?;
                given.push(self.regex(&arguments[index])?);
                // A written one is refused now, as in a test.
                if let Some(written) = given[index].as_text() {
                    Locator::new(written, &self.builder.options.limits)
                        .map_err(|it| it.at(span))?;
                }
                given.extend(self.operands(
                    &arguments[index + 1..],
                    most - index - 1,
                    Word::joined,
                )?);
                Ok(Operand::apply(function, given))
            }
            Form::Separated(function) => self.separated(function, arguments, least),
            Form::Step(step) => self.step(self.all(arguments), step),
            Form::Ready => {
                Ok(flag(Condition::holds(ask_host(Status::DriveReady, self.rest(arguments)?))))
            }
            _ => self.pattern_test(matches!(form, Form::Regex), arguments, span),
        }
    }

    /// The source of all the arguments, with their commas.
    fn all(&self, arguments: &[Pair<'s>]) -> &'s str {
        self.text(arguments.iter().map(|it| self.span(it)).reduce(Span::to).unwrap_or_default())
    }

    /// The arguments as one, with their commas.
    fn rest(&mut self, arguments: &[Pair<'s>]) -> Result<Word, Fault> {
        let mut word = Word::default();
        for (index, argument) in arguments.iter().enumerate() {
            word.write(if index > 0 { "," } else { "" });
            word.extend(self.word(argument.clone())?);
        }
        Ok(word)
    }

    fn operands(
        &mut self,
        mut arguments: &[Pair<'s>],
        most: usize,
        finish: fn(Word) -> Operand,
    ) -> Result<Vec<Operand>, Fault> {
        let mut operands = Vec::new();
        while !arguments.is_empty() {
            let taken = if operands.len() + 1 == most { arguments.len() } else { 1 };
            operands.push(finish(self.rest(&arguments[..taken])?));
            arguments = &arguments[taken..];
        }
        Ok(operands)
    }

    fn separated(
        &mut self,
        function: &'static Function,
        arguments: &[Pair<'s>],
        count: usize,
    ) -> Result<Operand, Fault> {
        let first = arguments[0].as_str().trim();
        let is_given = arguments.len() > count && first.starts_with('"') && first.ends_with('"');
        let (separators, others) = arguments.split_at(usize::from(is_given));
        let separators = match is_given {
            true => self.rest(separators)?.unquoted(),
            false => Operand::constant(Value::Unset),
        };
        let others = self.operands(others, count, Word::joined)?;
        Ok(Operand::apply(function, [separators].into_iter().chain(others)))
    }

    fn step(&mut self, formula: &'s str, step: i64) -> Result<Operand, Fault> {
        if formula.trim().is_empty() {
            return Ok(Operand::constant(step));
        }
        self.formula(formula, |it| Operand::apply(&decimal::ADD, [it, Operand::constant(step)]))
    }

    fn choice(&mut self, arguments: &[Pair<'s>]) -> Result<Operand, Fault> {
        let condition = self.lone_condition(arguments[0].as_str())?;
        let then = self.rest(&arguments[1..2])?.typed();
        Ok(Operand::choose(condition, then, self.rest(&arguments[2..])?.typed()))
    }

    fn pattern_test(
        &mut self,
        is_regex: bool,
        arguments: &[Pair<'s>],
        span: Span,
    ) -> Result<Operand, Fault> {
        let (subject, pattern, style) = if is_regex {
            let pattern = self.regex(&arguments[0])?;
            (self.rest(&arguments[1..])?.joined(), pattern, Locator::STYLE)
        } else {
            let (first, second) = (self.rest(&arguments[..1])?, self.rest(&arguments[1..])?);
            (first.joined(), second.joined(), Style::new(Syntax::FileWildcard, Fold::Upper))
        };
        self.builder.matches(subject, pattern, style, span).map(flag)
    }

    /// An argument that is a regex, without the quotes that it may have.
    fn regex(&mut self, argument: &Pair<'s>) -> Result<Operand, Fault> {
        let word = self.word(argument.clone())?;
        self.warn_of_caret(argument);
        let is_quoted = argument.as_str().starts_with('"') || !word.is_written();
        Ok(if is_quoted { word.unquoted() } else { word.joined() })
    }
}

fn flag(condition: Condition) -> Operand {
    Operand::choose(condition, Operand::constant(1), Operand::constant(0))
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
