//! The steps that belong to one published method each.

mod agbso;
mod classics;
mod dbsa;
mod ggsc_ssa;
mod mpso;

use pyo3::prelude::*;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    dbsa::register(module)?;
    agbso::register(module)?;
    classics::register(module)?;
    mpso::register(module)?;
    ggsc_ssa::register(module)
}
