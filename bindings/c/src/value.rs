//! A value as C holds it.

use std::ffi::c_char;

use condc::Value;

use crate::boundary::{no_array, try_items};
use crate::failure::Failure;

/// What a value holds: one of `CONDC_VALUE_*`.
pub type condc_tag = u32;
/// No value. Each dialect has its own rule for reading such a variable.
pub const CONDC_VALUE_UNSET: condc_tag = 0;
/// `data.integer`.
pub const CONDC_VALUE_INT: condc_tag = 1;
/// `data.real`. NaN is a value like any other, and is not unset.
pub const CONDC_VALUE_FLOAT: condc_tag = 2;
/// True unless `data.integer` is 0.
pub const CONDC_VALUE_BOOL: condc_tag = 3;
/// `data.text`.
pub const CONDC_VALUE_TEXT: condc_tag = 4;

/// Borrowed bytes, which need not be UTF-8 nor end in a NUL.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct condc_text {
    pub bytes: *const c_char,
    pub length: usize,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub union condc_data {
    pub integer: i64,
    pub real: f64,
    pub text: condc_text,
}

/// The value of a variable. It owns nothing, and all zeros is unset. The `condc_value_*` functions
/// at the end of this header make one.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct condc_value {
    pub tag: condc_tag,
    pub data: condc_data,
}

impl condc_value {
    /// Gives nothing if it is malformed.
    ///
    /// # Safety
    /// The member that the tag names is set, and a text's bytes stay as they are for `'a`.
    #[inline(always)]
    pub(crate) unsafe fn read<'a>(&self) -> Option<Value<'a>> {
        // SAFETY: each arm reads only what the caller vouches for.
        Some(unsafe {
            match self.tag {
                CONDC_VALUE_UNSET => Value::Unset,
                CONDC_VALUE_INT => Value::Int(self.data.integer),
                CONDC_VALUE_FLOAT => Value::Float(self.data.real),
                CONDC_VALUE_BOOL => Value::Bool(self.data.integer != 0),
                CONDC_VALUE_TEXT => {
                    Value::Text(try_items(self.data.text.bytes.cast(), self.data.text.length)?)
                }
                _ => return None,
            }
        })
    }

    /// Why [`read`](Self::read) gave nothing.
    ///
    /// # Safety
    /// As for `read`.
    #[cold]
    pub(crate) unsafe fn refusal(&self, name: &str) -> Failure {
        if self.tag != CONDC_VALUE_TEXT {
            return Failure::argument(format!("`{name}` has the unknown tag {}", self.tag));
        }
        // SAFETY: the tag names this member.
        let condc_text { bytes, length } = unsafe { self.data.text };
        no_array(bytes.is_null(), length, &format!("{name}.data.text"))
    }
}

impl From<Value<'_>> for condc_value {
    fn from(value: Value<'_>) -> Self {
        let (tag, data) = match value {
            Value::Int(integer) => (CONDC_VALUE_INT, condc_data { integer }),
            Value::Float(real) => (CONDC_VALUE_FLOAT, condc_data { real }),
            Value::Bool(truth) => (CONDC_VALUE_BOOL, condc_data { integer: truth.into() }),
            Value::Text(text) => {
                let text = condc_text { bytes: text.as_ptr().cast(), length: text.len() };
                (CONDC_VALUE_TEXT, condc_data { text })
            }
            _ => (CONDC_VALUE_UNSET, condc_data { integer: 0 }),
        };
        Self { tag, data }
    }
}
