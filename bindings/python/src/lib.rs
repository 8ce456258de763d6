//! `condc._native`: rows, columns and errors on their way between Python and the library.
//!
//! `python/condc/_native.pyi` gives the interface. What a frame is made of is the Python half's to know.

// Each module uses only those above it.
mod errors;

mod foreign;
mod spelling;

mod value;

mod bits;
mod options;

mod inputs;

mod row;
mod source;

mod host;
mod pool;

mod sweep;

mod condition;
mod rules;

mod bare_method;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        bare_method::add_quick_test,
        bits::Bits,
        condition::Condition,
        foreign::{Array, Stream},
        inputs::Inputs,
        options::Options,
        rules::{Rules, is_saved_set},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
