//! Optima and bounds.

use std::sync::Arc;

use numpy::PyArray1;
use pyo3::prelude::*;
use tspmeta_core::proof::{self, Obstacle, subsets};
use tspmeta_core::search::Sketch;

use crate::arrays;
use crate::call::input_error;
use crate::costs::PyCosts;
use crate::search::check_size;

#[pyfunction]
fn shortest_tour<'py>(py: Python<'py>, costs: &PyCosts) -> PyResult<Bound<'py, PyArray1<i32>>> {
    if costs.len() > subsets::MOST_CITIES {
        return Err(input_error(format!(
            "exact takes at most {} cities",
            subsets::MOST_CITIES
        )));
    }
    Ok(arrays::tour_array(
        py,
        costs.run(py, subsets::shortest_tour)?.unwrap_or_default(),
    ))
}

#[pyfunction]
fn lower_bound(py: Python<'_>, costs: &PyCosts, rounds: usize) -> PyResult<i64> {
    check_size(costs)?;
    costs.run_to_end(py, |_, control| {
        proof::lower_bound(
            Sketch::of_every_city(Arc::clone(&costs.costs), control)?,
            rounds,
            control,
        )
    })
}

/// Why plainly no route exists, and the city concerned.
#[pyfunction]
fn obstacle(
    py: Python<'_>,
    costs: &PyCosts,
    start: Option<u32>,
    end: Option<u32>,
) -> PyResult<Option<(&'static str, u32)>> {
    let found = costs.run(py, |costs, control| {
        proof::obstacle(costs, start, end, control)
    })?;
    Ok(found.map(|obstacle| match obstacle {
        Obstacle::Isolated(city) => ("isolated", city),
        Obstacle::Unreached(city) => ("unreached", city),
        Obstacle::NoWayBack(city) => ("no way back", city),
    }))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("MOST_EXACT_CITIES", subsets::MOST_CITIES)?;
    add_functions!(module: shortest_tour, lower_bound, obstacle)
}
