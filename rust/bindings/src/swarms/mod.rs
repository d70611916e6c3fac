//! Python's view of `tspmeta_core::swarms`.

use pyo3::prelude::*;

/// Fills `tspmeta._native.swarms`.
pub fn register(_module: &Bound<'_, PyModule>) -> PyResult<()> {
    Ok(())
}
