//! Python's view of `tspmeta_core::swarms`.

mod birds;
mod classics;
mod particles;

use numpy::IntoPyArray;
use pyo3::prelude::*;
use tspmeta_core::{Control, Costs};

use crate::arrays::{self, Measured};
use crate::call::input_error;
use crate::costs::PyCosts;

fn require(holds: bool, message: &str) -> PyResult<()> {
    if holds {
        Ok(())
    } else {
        Err(input_error(message))
    }
}

fn require_four_cities(costs: &PyCosts) -> PyResult<()> {
    require(costs.len() >= 4, "this kernel needs at least four cities")
}

/// Lets `kernel` change `tours` without the GIL, and measures them afterwards.
fn change_tours<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    mut tours: Vec<u32>,
    kernel: impl FnOnce(&Costs, &mut [u32], &Control) + Send,
) -> PyResult<Measured<'py>> {
    require_four_cities(costs)?;
    let cities = costs.len();
    let mut lengths = vec![0; tours.len() / cities];
    costs.run(py, |costs, control| {
        kernel(costs, &mut tours, control);
        let rows = lengths.iter_mut().zip(tours.chunks(cities));
        control.for_each(
            rows,
            2 * cities,
            || (),
            |(), (length, tour)| {
                *length = costs.tour_length(tour);
            },
        );
    })?;
    Ok((
        arrays::tours_array(py, tours, cities)?,
        lengths.into_pyarray(py),
    ))
}

/// Fills `tspmeta._native.swarms`.
pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    birds::register(module)?;
    classics::register(module)?;
    particles::register(module)
}
