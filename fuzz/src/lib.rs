//! What the fuzz targets share. Programs run against a host that lives in memory.

use std::io::{self, BufRead};
use std::ops::RangeInclusive;
use std::time::SystemTime;

use condc::{
    Column, Command, Compiler, Dialect, Error, ErrorKind, FileInfo, FileKind, Host, Limits, Mask,
    Program, Redirection, Stage, Stamp, Status, Stream, Type, Value, Vm,
};

/// Small, so that the fuzzer reaches each limit and no input is slow.
pub fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.value_bytes, limits.regex_bytes) = (4096, 64 << 10);
    (limits.call_depth, limits.steps) = (6, Some(40));
    limits.regex_steps = 50_000;
    limits
}

/// The optimizer may spare a program the large value that would have passed a limit.
pub fn is_limit(error: &Error) -> bool {
    error.kind() == ErrorKind::Limit
}

/// For the dialect that has them.
const USER_FUNCTIONS: &str =
    "net=%@eval[%1-%2]\nhead=%@if[%1 == %2,%#,%2$%@net[%1,1]]\na=%@execstr[echo %~1%1]";

/// Reads the source as a condition and as a script. The optimizer must change nothing.
pub fn front_end(dialect: Dialect, source: &str) {
    let compiler = Compiler::new(dialect).limits(limits());
    let compiler = compiler.clone().user_functions(USER_FUNCTIONS).unwrap_or(compiler);
    let report = compiler.check_script(source);
    for finding in report.errors().iter().chain(report.warnings()).take(4) {
        assert!(!finding.to_string().is_empty());
    }
    for compile in [Compiler::compile, Compiler::compile_script, Compiler::compile_pasted] {
        let program = match compile(&compiler, source) {
            Ok(program) => program,
            Err(error) => {
                assert!(error.kind() != ErrorKind::Bytecode && error.line().is_some(), "{error}");
                assert!(!error.to_string().is_empty());
                continue;
            }
        };
        show(&program);
        let loaded = Program::from_bytes_with(&program.to_bytes(), limits()).unwrap();
        let plain = compile(&compiler.clone().optimize(false), source).unwrap();
        if let (Some(optimized), Some(plain)) = (exercise(&loaded), exercise(&plain)) {
            assert_eq!(optimized, plain);
        }
    }
}

pub fn show(program: &Program) {
    assert!(program.to_string().starts_with(';'));
    assert!(program.dot().to_string().ends_with('}'));
}

/// Runs a program, and gives all that can be seen of that, unless it passed a limit.
pub fn exercise(program: &Program) -> Option<String> {
    let (mut vm, mut host) = (Vm::new(program), Sandbox::default());
    let outcomes: Vec<Result<i32, Error>> = if program.is_script() {
        vec![vm.run(&["one".into(), "\"t o\"".into(), 3.into()], &mut host)]
    } else {
        [Value::from("5"), " a\"%$é ".into(), (-3).into(), 0.5.into(), Value::Unset]
            .map(|any| {
                let fitting = |ty| match ty {
                    Some(Type::Int) => 7.into(),
                    Some(Type::Bool) => true.into(),
                    Some(Type::Text) if any.ty() != ty => "abc".into(),
                    _ => any,
                };
                let row: Vec<Value> =
                    program.variables().iter().map(|it| fitting(it.ty())).collect();
                let columns: Vec<Column> = row.chunks(1).map(Column::from).collect();
                let _ = vm.eval_batch_with(&columns, &mut Mask::new(), &mut Sandbox::default());
                vm.eval_with(&row, &mut host).map(i32::from)
            })
            .into()
    };
    let is_cut_short = outcomes.iter().any(|outcome| outcome.as_ref().is_err_and(is_limit));
    (!is_cut_short).then(|| format!("{outcomes:?} {}", host.printed.escape_ascii()))
}

const LINES: &[u8] = b"first line\r\n2\n\nlast";

/// Every short path is a file, every command's exit code is its number of arguments, and pipes
/// carry nothing.
struct Sandbox {
    printed: Vec<u8>,
    input: &'static [u8],
}

impl Default for Sandbox {
    fn default() -> Self {
        Self { printed: Vec::new(), input: LINES }
    }
}

impl Host for Sandbox {
    fn variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        Ok(name.chars().last().filter(|last| "anx".contains(*last)).map(|_| b"2".to_vec()))
    }

    fn internal_variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        Ok(Some(name.into()))
    }

    fn status(&mut self, _: Status, subject: &[u8]) -> io::Result<bool> {
        Ok(subject.len() == 1)
    }

    fn file(&mut self, path: &[u8]) -> io::Result<Option<FileInfo>> {
        let kind =
            if path.contains(&b'.') && path != b"." { FileKind::File } else { FileKind::Directory };
        Ok((path.len() < 8).then(|| FileInfo::new(kind, 3)))
    }

    fn directory(&mut self, _: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        Ok(vec![b"a.txt".to_vec(), b"B".to_vec()])
    }

    fn open(&mut self, _: &[u8]) -> io::Result<Box<dyn BufRead>> {
        Ok(Box::new(LINES))
    }

    fn full_path(&mut self, path: &[u8]) -> io::Result<Vec<u8>> {
        Ok([b"/", path].concat())
    }

    fn file_time(&mut self, _: &[u8], _: Stamp) -> io::Result<SystemTime> {
        Ok(SystemTime::UNIX_EPOCH)
    }

    fn random(&mut self, range: RangeInclusive<i64>) -> io::Result<i64> {
        Ok(*range.end())
    }

    fn print(&mut self, _: Stream, text: &[u8]) -> io::Result<()> {
        self.printed.extend(text);
        Ok(())
    }

    fn input(&mut self) -> io::Result<&mut dyn BufRead> {
        Ok(&mut self.input)
    }

    fn command(&mut self, command: &mut Command<'_>) -> io::Result<i32> {
        self.printed.extend(command.text());
        command.set_variable("st", 1);
        Ok(command.arguments().count() as i32)
    }

    fn redirect(&mut self, _: &[Redirection<'_>]) -> io::Result<()> {
        Ok(())
    }

    fn restore(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn fork(&mut self, _: Stage) -> io::Result<Box<dyn Host + Send>> {
        Ok(Box::new(Sandbox::default()))
    }
}

/// Cuts an input into a byte that picks the dialect, a source and values, with NUL between those.
pub fn with_values(input: &[u8]) -> Option<(u8, Compiler, &str, Vec<&[u8]>)> {
    let (&choice, rest) = input.split_first()?;
    let mut parts = rest.split(|&byte| byte == 0);
    let source = str::from_utf8(parts.next()?).ok()?;
    let compiler = Compiler::new(Dialect::ALL[usize::from(choice) % 5]).limits(limits());
    Some((choice, compiler, source, parts.collect()))
}
