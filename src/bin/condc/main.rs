//! The `condc` command: one module for each subcommand, beside what they share.

mod build;
mod check;
mod completions;
mod dump;
mod eval;
mod filter;
mod matching;
mod run;

mod arguments;
mod host;
mod options;
mod output;
mod sift;
mod threads;
mod warnings;

use clap::{Parser, Subcommand};
use condc::driver::failure::{Failure, Outcome};
use condc::driver::limits::{self, Setting};

/// The exit status of any failure of `condc` itself. It is also clap's, for a wrong command line.
const FAILED: i32 = 2;

const EXAMPLES: &str = "\
Examples:
  condc filter -d datamine '$au#>=2.5, $rock#<>waste' assays.csv
  condc match -d tcc alerts.rules requests.csv
  condc eval -d tcc -v n=7 '%n gt 5 .and. %n lt 10'
  condc dump -d datamine '$au# >= 2.5, $rock# <> waste'
  condc build -d tcc '%size gt 1000' -o large.cbc
  condc run backup.btm monday
  condc check scripts/*.bat
  condc completions bash";

/// Compiles and runs the conditions and scripts of TCC, STx, Datamine, Dos9 and Golf
#[derive(Parser)]
#[command(name = "condc", version, after_help = EXAMPLES, arg_required_else_help = false)]
struct Cli {
    #[command(subcommand)]
    action: Action,

    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = limits::setting)]
    #[arg(help = limits::help(), display_order = 100)]
    limit: Vec<Setting>,
}

impl Cli {
    fn execute(self) -> Outcome {
        let thread = threads::thread(limits::limits(&self.limit)).spawn(|| self.action.execute());
        thread
            .map_err(Failure::starting_thread)?
            .join()
            .unwrap_or_else(|it| std::panic::resume_unwind(it))
    }
}

#[derive(Subcommand)]
enum Action {
    Filter(filter::Filter),
    Match(matching::Match),
    Eval(eval::Eval),
    Dump(dump::Dump),
    Build(build::Build),
    Run(run::Run),
    Check(check::Check),
    Completions(completions::Completions),
}

impl Action {
    fn execute(self) -> Outcome {
        match self {
            Action::Filter(filter) => filter.execute(),
            Action::Match(matching) => matching.execute(),
            Action::Eval(eval) => eval.execute(),
            Action::Dump(dump) => dump.execute(),
            Action::Build(build) => build.execute(),
            Action::Run(run) => run.execute(),
            Action::Check(check) => check.execute(),
            Action::Completions(completions) => completions.execute(),
        }
    }
}

fn main() {
    let outcome = match arguments::parse(&Vec::from_iter(std::env::args_os())) {
        Ok(cli) => cli.execute(),
        Err(misuse) if misuse.use_stderr() => misuse.exit(),
        Err(help) => help.print().map(|()| 0).map_err(Failure::writing_output),
    };
    std::process::exit(match outcome {
        Ok(status) => status,
        Err(Failure::ClosedOutput) => 0,
        Err(failure) => {
            output::error(failure);
            FAILED
        }
    });
}
