//! New tours from old ones, or from random keys.

mod keys;
mod tours;

use pyo3::prelude::*;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    keys::register(module)?;
    tours::register(module)
}
