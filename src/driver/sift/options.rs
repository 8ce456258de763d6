//! The options that only `filter` and `match` take.

use clap::{Args, ValueEnum};

/// Which rows are wanted, and in what form.
#[derive(Args, Clone, Copy)]
pub struct Selection {
    /// Print only the number of matching rows, in all files together
    #[arg(short, long)]
    pub count: bool,

    /// Select the rows for which the condition is false
    #[arg(long)]
    pub invert: bool,

    /// Go on after a broken row or a failed evaluation, and report how many there were
    #[arg(long)]
    pub skip_errors: bool,
}

/// How the condition's variables get their cells.
#[derive(Args)]
pub struct BindOptions {
    /// Read a variable from this header, position (from 1) or nested key
    #[arg(long = "column", value_name = "NAME=HEADER", value_parser = column)]
    pub columns: Vec<(String, String)>,

    /// What becomes of a row that has no number where the condition orders or computes [default: keep,
    /// and warn]
    #[arg(long, value_name = "WHAT", ignore_case = true)]
    pub missing: Option<Missing>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Missing {
    /// Leave it out, with --invert too
    Skip,
    /// Let the dialect decide
    Keep,
}

fn column(argument: &str) -> Result<(String, String), &'static str> {
    let pair =
        argument.split_once('=').filter(|(name, header)| !name.is_empty() && !header.is_empty());
    let pair = pair.ok_or("write a variable's name, `=` and a header, as in `au=Au (g/t)`")?;
    Ok((pair.0.to_owned(), pair.1.to_owned()))
}
