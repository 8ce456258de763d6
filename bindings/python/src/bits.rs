//! The result for a frame or a list.

use std::sync::Arc;

use arrow_array::BooleanArray;
use arrow_buffer::BooleanBuffer;
use arrow_schema::{DataType, Field};
use pyo3::prelude::*;

use crate::foreign::Array;

/// One bit for each row.
#[pyclass(frozen, module = "condc._native")]
pub struct Bits(pub BooleanBuffer);

#[pymethods]
impl Bits {
    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn count(&self) -> usize {
        self.0.count_set_bits()
    }

    /// The first row is the lowest bit.
    fn packed(&self) -> &[u8] {
        self.0.values()
    }

    fn to_list(&self) -> Vec<bool> {
        self.0.iter().collect()
    }

    fn to_arrow(&self) -> Array {
        let field = Arc::new(Field::new("", DataType::Boolean, false));
        Array { field, array: Arc::new(BooleanArray::new(self.0.clone(), None)) }
    }
}
