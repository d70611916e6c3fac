//! Python's view of `tspmeta_core::operators`.

/// Adds the listed functions to a module.
macro_rules! add_functions {
    ($module:ident: $($function:ident),*) => {{
        $($module.add_function(wrap_pyfunction!($function, $module)?)?;)*
        Ok(())
    }};
}

mod batch;
mod brainstorm;
mod clustering;
mod keys;
mod local_search;
mod sparrows;
mod variation;

use pyo3::prelude::*;

/// Fills `tspmeta._native.operators`.
pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    brainstorm::register(module)?;
    clustering::register(module)?;
    keys::register(module)?;
    local_search::register(module)?;
    sparrows::register(module)?;
    variation::register(module)
}
