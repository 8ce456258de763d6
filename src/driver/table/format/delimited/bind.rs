//! Finds each wanted column among a header's names.

use crate::slug;
use condc_vm::fault::{Escaped, Shown};

use super::Table;
use super::lookout::Lookout;
use super::trial::Trial;
use crate::driver::failure::{Failure, Outcome};
use crate::driver::table::format::lines::Lines;
use crate::driver::table::format::sample::{Sample, listed};
use crate::driver::table::options::ReadOptions;
use crate::driver::table::request::{Fit, Wanted, loose_name};

pub fn bind(trial: &Trial, sample: &Sample, options: &ReadOptions) -> Outcome<Table> {
    let (header, notation, wanted) = (trial.header(), trial.notation, &sample.request.wanted);
    let names = match options.no_header {
        true => (1..=header.width).map(|number| format!("c{number}")).collect(),
        false => trial.names(header, sample),
    };
    let mut candidates = vec![Vec::new(); wanted.len()];
    for (column, name) in names.iter().enumerate() {
        sample
            .request
            .fits(name)
            .into_iter()
            .for_each(|(it, fit)| candidates[it].push((fit, column)));
    }
    let column = |(wanted, mut candidates): (&Wanted, Vec<(Fit, usize)>)| {
        candidates.sort_unstable();
        // `3` is a position, whatever `Sample (3)` or `-3` may shrink to.
        candidates.retain(|(fit, _)| *fit != Fit::Slug || wanted.position.is_none());
        match candidates[..] {
            [(fit, one), (other_fit, other), ..] if fit == other_fit => {
                Err(ambiguous(wanted, [one, other]).at(sample.path, header.lines.start + 1))
            }
            [(_, column), ..] => Ok(Some(column)),
            [] => match wanted.position.filter(|&position| position < header.width) {
                None if wanted.is_required => Err(lacking(wanted, &names, trial, sample, options)),
                position => Ok(position),
            },
        }
    };
    let columns: Vec<_> = wanted.iter().zip(candidates).map(column).collect::<Outcome<_>>()?;
    let lookout = (!options.no_header).then(|| {
        let cells = trial.cells(header, sample);
        let first = cells.iter().position(|cell| !cell.is_empty());
        let anchors = first.into_iter().chain(columns.iter().flatten().next().copied());
        Lookout::new(
            &names,
            anchors.map(|it| cells[it].clone()).collect(),
            notation,
            sample.charset,
        )
    });
    Ok(Table {
        notation,
        names,
        header_width: header.width,
        row_width: header.width,
        columns,
        lookout,
        keeps_blanks: options.keep_blanks,
        is_ragged: options.ragged,
    })
}

fn ambiguous(wanted: &Wanted, columns: [usize; 2]) -> Failure {
    let ([one, other], variable) = (columns.map(|it| it + 1), Escaped(wanted.variable.as_bytes()));
    Failure::new(format_args!(
        "{} is ambiguous: it could be column {one} or {other}",
        Shown(&wanted.name)
    ))
    .help(format_args!(
        "spell it exactly as one of them, or pick one, as with `--column {variable}={one}`"
    ))
}

fn lacking(
    wanted: &Wanted,
    names: &[String],
    trial: &Trial,
    sample: &Sample,
    options: &ReadOptions,
) -> Failure {
    let (name, variable) = (loose_name(&wanted.name), Escaped(wanted.variable.as_bytes()));
    let header = &sample.text[trial.header().bytes.clone()];
    let is_garbled = !name.is_ascii() && sample.charset.must_guess(header);
    let doubt = if is_garbled { "unless `--encoding` reads them better, " } else { "" };
    let is_numbered = name.strip_prefix('c').is_some_and(|it| it.parse::<usize>().is_ok());
    let is_longer = |it: &&String| {
        loose_name(it)
            .strip_prefix(&name)
            .is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
    };
    let advice = match names.iter().find(is_longer) {
        _ if Lines::supplies(wanted) => "`--format lines` reads whole lines".into(),
        _ if is_numbered && !options.no_header => {
            "with `--no-header` the columns are `c1`, `c2` and so on".into()
        }
        _ if names.len() == 1
            && header.trim_ascii().contains(&b' ')
            && options.delimiter.is_none() =>
        {
            "`--delimiter ' '` reads a table that blanks line up".into()
        }
        Some(longer) => format!(
            "for {}, name the variable {} or add `--column {variable}=HEADER`",
            Shown(longer),
            Shown(slug(longer))
        ),
        None => format!(
            "`--column {variable}=HEADER` picks a column, and `--header-line` and `--delimiter` find the header"
        ),
    };
    sample.no_column(wanted, &format!("{doubt}its columns are {}", listed(names)), &advice)
}
