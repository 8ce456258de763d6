//! A value as C holds it.

use std::ffi::c_char;
use std::mem::transmute;

use condc::Value;

use crate::boundary::{no_array, try_items};
use crate::failure::Failure;

/// What a value holds: one of `CONDC_VALUE_*`.
pub type condc_tag = u8;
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

// What `is_in_place` rests on. If the layout of `Value` changes, this fails to compile.
// SAFETY: it is evaluated by the compiler, which refuses an invalid value.
const _: () = unsafe {
    const unsafe fn view(tag: condc_tag, data: condc_data) -> Value<'static> {
        // SAFETY: as above.
        unsafe { transmute(condc_value { tag, data }) }
    }
    let text = condc_text { bytes: c"ab".as_ptr(), length: 2 };
    assert!(align_of::<condc_value>() == align_of::<Value>());
    assert!(matches!(view(CONDC_VALUE_UNSET, condc_data { integer: 0 }), Value::Unset));
    assert!(matches!(view(CONDC_VALUE_INT, condc_data { integer: -7 }), Value::Int(-7)));
    assert!(matches!(view(CONDC_VALUE_FLOAT, condc_data { real: 0.1 }), Value::Float(0.1)));
    assert!(matches!(view(CONDC_VALUE_TEXT, condc_data { text }), Value::Text(b"ab")));
};

impl condc_value {
    /// Whether its bytes are already those of the same [`Value`].
    ///
    /// # Safety
    /// As for [`read`](Self::read).
    #[inline(always)]
    pub(crate) unsafe fn is_in_place(&self) -> bool {
        if matches!(self.tag, CONDC_VALUE_UNSET | CONDC_VALUE_INT | CONDC_VALUE_FLOAT) {
            return true;
        }
        self.tag == CONDC_VALUE_TEXT && {
            // SAFETY: the tag names this member.
            let condc_text { bytes, length } = unsafe { self.data.text };
            !bytes.is_null() && isize::try_from(length).is_ok()
        }
    }

    /// Gives nothing if it is malformed.
    ///
    /// # Safety
    /// The member that the tag names is set, and a text's bytes stay as they are for `'a`.
    #[inline]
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
