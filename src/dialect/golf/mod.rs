//! The front end of golf.

use condc_vm::bytecode::LabelRules;
use condc_vm::fold::Fold;

use crate::ir::{Fault, Role};
use crate::lower::FrontEnd;

pub static FRONT_END: FrontEnd = FrontEnd {
    names: Fold::None,
    role: |_| Role::Global,
    labels: LabelRules { fold: Fold::None, search_onward: false },
    condition: |builder| Err(Fault::syntax("this dialect has no grammar", builder.span)),
    script: |builder| builder.error(Fault::syntax("this dialect has no grammar", builder.span)),
    is_statement: |_| false,
};
