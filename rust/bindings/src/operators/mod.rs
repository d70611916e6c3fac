//! Python's view of `tspmeta_core::operators`.

use pyo3::prelude::*;

/// Fills `tspmeta._native.operators`.
pub fn register(_module: &Bound<'_, PyModule>) -> PyResult<()> {
    Ok(())
}
