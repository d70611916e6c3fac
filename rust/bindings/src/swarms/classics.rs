//! The kernels of simulated annealing and the ant colony, and the scale of short edges.

use numpy::{IntoPyArray, PyArray2, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use tspmeta_core::swarms::annealing::{self, Step};
use tspmeta_core::swarms::{ants, nearby};

use super::{Measured, change_tours, require};
use crate::arrays;
use crate::costs::PyCosts;

/// Few, so that the missing edges of a sparse graph do not set the scale.
const DETOUR_NEIGHBOURS: usize = 4;

/// The median extra cost of going to another of a city's four neighbours than the nearest.
#[pyfunction]
fn typical_detour(py: Python<'_>, costs: &PyCosts) -> PyResult<i64> {
    let neighbours = costs.neighbours(py, DETOUR_NEIGHBOURS)?;
    costs.run(py, |costs, _| nearby::typical_detour(costs, &neighbours))
}

/// The positive distance from each city to each of its `count` nearest neighbours.
#[pyfunction]
fn neighbour_distances<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    count: usize,
) -> PyResult<Bound<'py, PyArray2<f64>>> {
    let neighbours = costs.neighbours(py, count)?;
    let distances = costs.run(py, |costs, _| {
        nearby::neighbour_distances(costs, &neighbours)
    })?;
    distances
        .into_pyarray(py)
        .reshape([costs.len(), neighbours.width()])
}

/// The tours after `moves` tries each under the Metropolis rule, and their lengths.
#[pyfunction]
fn anneal<'py>(
    costs: &PyCosts,
    tours: PyReadonlyArray2<'py, i32>,
    neighbours: usize,
    moves: usize,
    segment: usize,
    temperature: f64,
    seed: u64,
) -> PyResult<Measured<'py>> {
    let py = tours.py();
    require(neighbours > 0, "a move needs at least one neighbour")?;
    let neighbours = costs.neighbours(py, neighbours)?;
    let step = Step {
        moves,
        segment,
        temperature,
    };
    change_tours(
        py,
        costs,
        arrays::tours(&tours, costs.len())?,
        |costs, tours, control| {
            annealing::anneal(costs, &neighbours, tours, step, seed, control);
        },
    )
}

/// The walks of `count` ants, and their lengths. `appeal` has a column for each neighbour.
#[pyfunction]
fn walk_ants<'py>(
    costs: &PyCosts,
    appeal: PyReadonlyArray2<'py, f64>,
    count: u16,
    seed: u64,
) -> PyResult<Measured<'py>> {
    let py = appeal.py();
    let neighbours = costs.neighbours(py, appeal.shape()[1])?;
    let fits = appeal.shape() == [costs.len(), neighbours.width()];
    require(
        fits,
        "appeal needs a row for each city and a column for each neighbour",
    )?;
    let appeal = arrays::elements(&appeal)?;
    let tours = vec![0; usize::from(count) * costs.len()];
    change_tours(py, costs, tours, |costs, tours, control| {
        ants::walk_ants(costs, &neighbours, appeal, tours, seed, control);
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(typical_detour, module)?)?;
    module.add_function(wrap_pyfunction!(neighbour_distances, module)?)?;
    module.add_function(wrap_pyfunction!(anneal, module)?)?;
    module.add_function(wrap_pyfunction!(walk_ants, module)?)
}
