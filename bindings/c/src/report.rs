//! Every error and warning of a source.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use condc::{Error, Report};

use crate::boundary::{output, required, utf8};
use crate::compiler::condc_compiler;
use crate::error::{condc_error, guard};
use crate::failure::{Failure, condc_status};
use crate::rules::{condc_rule, read_sources};

/// The errors and the warnings of a source, each in the order of their places. A warning is of
/// what compiles, but fails if it is reached or is probably not what was meant.
///
/// Threads: any number may read it.
pub struct condc_report {
    errors: Vec<condc_error>,
    warnings: Vec<condc_error>,
}

impl condc_report {
    fn new(report: &Report) -> Box<Self> {
        let list = |all: &[Error]| all.iter().map(|it| Failure::from(it.clone()).into()).collect();
        Box::new(Self { errors: list(report.errors()), warnings: list(report.warnings()) })
    }
}

/// Finds every error and warning in a condition. Finding some is no failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_check(
    compiler: Option<&condc_compiler>,
    source: *const c_char,
    source_length: usize,
    report: Option<&mut MaybeUninit<Option<Box<condc_report>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let report = output(report, "report")?;
        // SAFETY: the header asks for text of this length.
        let source = unsafe { utf8(source, source_length, "source") }?;
        *report = Some(condc_report::new(&required(compiler, "compiler")?.0.check(source)));
        Ok(())
    })
}

/// As `condc_check`, for a set. `condc_error_rule` names the rule of each finding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_check_rules(
    compiler: Option<&condc_compiler>,
    sources: *const condc_rule,
    count: usize,
    report: Option<&mut MaybeUninit<Option<Box<condc_report>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let report = output(report, "report")?;
        // SAFETY: the header asks for this many rules, with texts of their lengths.
        let sources = unsafe { read_sources(sources, count) }?;
        *report = Some(condc_report::new(&required(compiler, "compiler")?.0.check_rules(sources)));
        Ok(())
    })
}

/// Lends an error, from 0, for as long as the report lasts. Past the last it gives null.
#[unsafe(no_mangle)]
pub extern "C" fn condc_report_error(
    report: Option<&condc_report>,
    index: usize,
) -> Option<&condc_error> {
    report?.errors.get(index)
}

/// Lends a warning, from 0, for as long as the report lasts. Past the last it gives null.
#[unsafe(no_mangle)]
pub extern "C" fn condc_report_warning(
    report: Option<&condc_report>,
    index: usize,
) -> Option<&condc_error> {
    report?.warnings.get(index)
}

/// Frees the report, with all that it lent.
#[unsafe(no_mangle)]
pub extern "C" fn condc_report_free(report: Option<Box<condc_report>>) {
    drop(report);
}
