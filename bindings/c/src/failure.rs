//! Why a call failed.

use std::any::Any;

use condc::{Error, ErrorKind};
use condc_vm::fault::Fault;

/// What a call gives: `CONDC_OK`, or the broad cause of its failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub enum condc_status {
    CONDC_OK = 0,
    /// The source breaks its dialect's rules.
    CONDC_ERROR_SYNTAX = 1,
    /// A value or an operand has the wrong type.
    CONDC_ERROR_TYPE = 2,
    /// A pattern is malformed.
    CONDC_ERROR_PATTERN = 3,
    /// A test failed on the values that it met, as by dividing by zero.
    CONDC_ERROR_EVALUATION = 4,
    /// A limit was passed.
    CONDC_ERROR_LIMIT = 5,
    /// The `condc_host` failed, or does not offer what the condition needs.
    CONDC_ERROR_HOST = 6,
    /// The values, columns or names given do not fit.
    CONDC_ERROR_INPUT = 7,
    /// Saved bytes are damaged, or of a later version.
    CONDC_ERROR_BYTECODE = 8,
    /// The call breaks a rule of this header, as by a null pointer, an unknown constant or a
    /// malformed Arrow struct.
    CONDC_ERROR_ARGUMENT = 9,
    /// A bug in condc. Free the handles that the call could change.
    CONDC_ERROR_PANIC = 10,
}

use condc_status::*;

#[derive(Debug)]
pub(crate) struct Failure {
    pub status: condc_status,
    pub error: Error,
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    #[cold]
    pub fn argument(message: impl Into<String>) -> Self {
        Self { status: CONDC_ERROR_ARGUMENT, ..Fault::new(ErrorKind::Input, message).into() }
    }

    #[cold]
    pub fn panic(payload: &(dyn Any + Send)) -> Self {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let cause = owned.or(payload.downcast_ref().copied()).unwrap_or("no cause is known");
        Self { status: CONDC_ERROR_PANIC, ..Self::argument(format!("condc panicked: {cause}")) }
    }
}

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Syntax => CONDC_ERROR_SYNTAX,
            ErrorKind::Type => CONDC_ERROR_TYPE,
            ErrorKind::Pattern => CONDC_ERROR_PATTERN,
            ErrorKind::Limit => CONDC_ERROR_LIMIT,
            ErrorKind::Host | ErrorKind::ClosedOutput => CONDC_ERROR_HOST,
            ErrorKind::Input => CONDC_ERROR_INPUT,
            ErrorKind::Bytecode => CONDC_ERROR_BYTECODE,
            _ => CONDC_ERROR_EVALUATION,
        };
        Self { status, error }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Error::new(fault, None).into()
    }
}
