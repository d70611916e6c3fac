//! The steps that belong to one published method each.

mod birds;
mod brainstorm;
mod classics;
mod particles;
mod sparrows;

use pyo3::prelude::*;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    birds::register(module)?;
    brainstorm::register(module)?;
    classics::register(module)?;
    particles::register(module)?;
    sparrows::register(module)
}
