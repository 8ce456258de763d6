//! Which rows of a table pass. It reads, binds and judges with the code of `condc filter`.

use std::io::Cursor;
use std::path::Path;

use condc::driver::failure::{Failure, Outcome, counted};
use condc::driver::sift::{Engine, Job, Remarks, SHOWN_ERRORS, Sieve, Verdict};
use condc::driver::table::{Blocks, Broken, Input, Layout};
use condc::{Error, Program, usage};
use serde::Serialize;

use crate::host::Sandbox;
use crate::message::{Message, Severity, shortened};
use crate::session::Session;

/// Of those that pass, and again of the others.
const MOST_ROWS: u64 = 100;
const MOST_COLUMNS: usize = 40;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Filtered {
    headings: Vec<String>,
    hidden_columns: usize,
    rows: Vec<Row>,
    passed: u64,
    failed: u64,
    warnings: Vec<Message>,
    /// What ended the reading early.
    error: Option<Message>,
}

#[derive(Serialize)]
struct Row {
    line: u64,
    cells: Vec<String>,
    passes: bool,
}

/// Gives nothing if the condition does not compile.
pub fn filter(session: Session, name: &str, bytes: Vec<u8>) -> Option<Filtered> {
    let compiled = session.compile_by_spelling(false).ok()?;
    let mut filtered = Filtered::default();
    let outcome = filtered.read(compiled, &session, Path::new(name), bytes);
    filtered.error = outcome.err().map(|it| Message::of_failure(Severity::Error, &it));
    Some(filtered)
}

impl Filtered {
    fn read(
        &mut self,
        (program, inputs): (Program, Vec<usage::Input>),
        session: &Session,
        path: &Path,
        bytes: Vec<u8>,
    ) -> Outcome<()> {
        let (options, text) = (&session.options, program.source().to_owned());
        let job = Job::new(
            (Engine::Condition(program), &inputs),
            &text,
            session.variables.clone(),
            (&options.binding, options.selection, options.limits()),
        )?;
        self.warn(job.idle_columns(&options.binding));

        let mut input = Input::new(path, Box::new(Cursor::new(bytes)), options.reading.decoding())?;
        let mut layout = Layout::read(&mut input, &job.request, &options.reading)?;
        self.warn_of_columns(&layout.names(), &job, session);
        let headings = layout.headings();
        self.headings = headings.iter().take(MOST_COLUMNS).map(|it| shortened(it)).collect();
        self.hidden_columns = headings.len() - self.headings.len();

        let blocks = Blocks::new(input, &mut layout, &options.reading);
        let host = Sandbox::for_condition(session.request, job.variables());
        let host = Box::new(host.leaving_to_rows(job.column_variables()));
        let mut remarks = Remarks::new(path.into(), &layout);
        self.sift(blocks, Sieve::new(&job, &layout, None, host), &layout, &mut remarks)?;
        self.warn(remarks.warnings(&job, true));
        Ok(())
    }

    fn sift(
        &mut self,
        mut blocks: Blocks,
        mut sieve: Sieve,
        layout: &Layout,
        remarks: &mut Remarks,
    ) -> Outcome<()> {
        let (mut buffer, mut skipped, path) = (Vec::new(), 0, remarks.path.clone());
        loop {
            let first_line = remarks.line;
            let placed = |broken: Broken| broken.failure.at(&path, first_line + broken.line);
            let Some(block) = blocks.next(&mut buffer).map_err(placed)? else { break };
            let (sifted, verdicts) = sieve.sift_row_by_row(block);
            remarks.add(sifted.summary, sifted.findings)?;
            verdicts.into_iter().for_each(|verdict| self.add_row(verdict, first_line, layout));
            let shown = (skipped..SHOWN_ERRORS as u64).zip(sifted.skipped);
            self.warn(shown.map(|(_, it)| Failure::new(format_args!("skipped {}", placed(it)))));
            skipped += sifted.skipped_count;
            if let Some(broken) = sifted.error {
                return Err(placed(broken));
            }
        }
        let rows = counted(skipped as usize, "row");
        self.warn((skipped > 0).then(|| Failure::new(format_args!("skipped {rows} with errors"))));
        Ok(())
    }

    fn add_row(&mut self, verdict: Verdict, first_line: u64, layout: &Layout) {
        let Verdict { line, text, is_selected } = verdict;
        let count = if is_selected { &mut self.passed } else { &mut self.failed };
        *count += 1;
        if *count <= MOST_ROWS {
            let cells =
                layout.cells(&text).iter().take(MOST_COLUMNS).map(|it| shortened(it)).collect();
            self.rows.push(Row { line: first_line + line, cells, passes: is_selected });
        }
    }

    /// Adds the warnings that the source earns only beside these columns.
    fn warn_of_columns(&mut self, names: &[&str], job: &Job, session: &Session) {
        let (alone, beside) = (session.check(&[]), session.check(names));
        let is_new = |it: &&Error| alone.warnings().iter().all(|old| old.message() != it.message());
        let new = beside.warnings().iter().filter(is_new);
        self.warnings.extend(new.map(|it| session.message(Severity::Warning, it)));
        if beside.warnings().is_empty() {
            self.warn(job.reads_no_column(names));
        }
    }

    fn warn(&mut self, warnings: impl IntoIterator<Item = Failure>) {
        let message = |warning| Message::of_failure(Severity::Warning, &warning);
        self.warnings.extend(warnings.into_iter().map(message));
    }
}
