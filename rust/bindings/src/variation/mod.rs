//! New tours from old ones, or from random keys.

mod keys;
mod selection;
mod tours;

use pyo3::prelude::*;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    keys::register(module)?;
    selection::register(module)?;
    tours::register(module)
}
