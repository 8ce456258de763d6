//! Short ways to compile and run, each with the optimizer on and off.

use std::io::{self, BufRead};

use condc::{Command, Compiler, Dialect, Error, Host, Program, Stream, Value, Vm};

pub type Variables<'a> = &'a [(&'a str, &'a str)];

/// Supplies variables and input, and keeps what is printed. It prints an other command in brackets.
#[derive(Default)]
pub struct Recorder {
    pub variables: Vec<(String, String)>,
    pub input: io::Cursor<Vec<u8>>,
    pub output: String,
    pub errors: String,
}

impl Recorder {
    pub fn new(variables: Variables) -> Self {
        let variables =
            variables.iter().map(|&(name, value)| (name.into(), value.into())).collect();
        Self { variables, ..Self::default() }
    }
}

impl Host for Recorder {
    fn variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        Ok(self.variables.iter().find(|it| it.0 == name).map(|it| it.1.clone().into_bytes()))
    }

    fn print(&mut self, stream: Stream, text: &[u8]) -> io::Result<()> {
        let kept = if stream == Stream::Output { &mut self.output } else { &mut self.errors };
        kept.push_str(&String::from_utf8_lossy(text));
        Ok(())
    }

    fn input(&mut self) -> io::Result<&mut dyn BufRead> {
        Ok(&mut self.input)
    }

    fn command(&mut self, command: &mut Command) -> io::Result<i32> {
        let words = [command.name()].into_iter().chain(command.arguments());
        let words: Vec<_> = words.map(String::from_utf8_lossy).collect();
        self.output += &format!("{words:?}\n");
        Ok(0)
    }
}

/// The values for a program's slots. Those not named are unset.
pub fn row<'a>(program: &Program, variables: Variables<'a>) -> Vec<Value<'a>> {
    let value = |name: &str| variables.iter().find(|it| it.0 == name).map(|it| it.1);
    program.variables().iter().map(|variable| value(variable.name()).into()).collect()
}

/// What `attempt` gives, which must be the same with the optimizer on and off.
#[track_caller]
pub fn both_ways<T: PartialEq + std::fmt::Debug>(
    dialect: Dialect,
    attempt: impl Fn(Compiler) -> Result<T, Error>,
) -> Result<T, String> {
    let [optimized, plain] = [true, false].map(|optimize| {
        attempt(Compiler::new(dialect).optimize(optimize)).map_err(|error| error.to_string())
    });
    assert_eq!(optimized, plain, "the optimizer changed the outcome");
    optimized
}

#[track_caller]
pub fn eval(dialect: Dialect, condition: &str, variables: Variables) -> Result<bool, String> {
    both_ways(dialect, |compiler| {
        let program = compiler.compile(condition)?;
        Vm::new(&program).eval_with(&row(&program, variables), &mut Recorder::new(variables))
    })
}

/// What a script prints.
#[track_caller]
pub fn run(dialect: Dialect, script: &str, variables: Variables) -> Result<String, String> {
    both_ways(dialect, |compiler| {
        let mut host = Recorder::new(variables);
        Vm::new(&compiler.compile_script(script)?).run(&[], &mut host)?;
        Ok(host.output)
    })
}

/// A script's errors and warnings, each as `line: message`.
pub fn check(dialect: Dialect, script: &str) -> (Vec<String>, Vec<String>) {
    let report = Compiler::new(dialect).check_script(script);
    let brief = |it: &Error| format!("{}: {}", it.line().unwrap_or(0), it.message());
    (report.errors().iter().map(brief).collect(), report.warnings().iter().map(brief).collect())
}

/// Runs a test on a stack of 2 MiB, whatever the test runner would give it.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
