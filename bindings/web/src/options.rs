//! The page's line of options. They are the command's own, so the help in any message holds here too.

use clap::Parser;
use clap::error::ErrorKind;
use condc::Limits;
use condc::driver::limits::{self, Setting};
use condc::driver::sift::{BindOptions, Selection};
use condc::driver::table::ReadOptions;
use condc::driver::variables::VariableOptions;

use crate::message::{Message, Severity};

/// Tighter than the library's, so that a mistake gets its message while one is still typing.
const LIMITS: [(&str, u64); 3] =
    [("source_bytes", 256 << 10), ("value_bytes", 16 << 20), ("steps", 1_000_000)];

#[derive(Parser)]
#[command(no_binary_name = true, args_override_self = true, about = None, help_template = "{all-args}")]
#[command(mut_arg("vars", |it| it.hide(true)), mut_arg("count", |it| it.hide(true)))]
pub struct Options {
    #[command(flatten)]
    pub variables: VariableOptions,

    /// Leave the optimizer out
    #[arg(long)]
    pub no_optimize: bool,

    /// Follow the dialect's manual where its real program differs (Golf's `contain`)
    #[arg(long)]
    pub by_the_manual: bool,

    #[arg(long, value_name = "NAME=VALUE", value_parser = limits::setting, help = limits::help())]
    limit: Vec<Setting>,

    #[command(flatten)]
    pub selection: Selection,

    #[command(flatten)]
    pub binding: BindOptions,

    #[command(flatten)]
    pub reading: ReadOptions,
}

impl Options {
    /// The line is cut into words as a Unix shell would.
    pub fn from_line(line: &str) -> Result<Self, Message> {
        let refusal = |cause: &str| Message {
            help: Some("`--help` lists the options".into()),
            ..Message::new(Severity::Error, format!("in the options: {cause}"))
        };
        let words = shell_words::split(line).map_err(|_| refusal("a quote is never closed"))?;
        Self::try_parse_from(words).map_err(|error| {
            let text = error.to_string();
            if error.kind() == ErrorKind::DisplayHelp {
                return Message::new(Severity::Note, text);
            }
            refusal(text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default())
        })
    }

    pub fn limits(&self) -> Limits {
        let own = LIMITS.map(|(name, value)| (name.to_owned(), value));
        limits::limits(&[&own[..], &self.limit].concat())
    }
}
