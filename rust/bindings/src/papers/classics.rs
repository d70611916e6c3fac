//! The kernels of simulated annealing and the ant colony.

use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use tspmeta_core::papers::annealing::{self, Step};
use tspmeta_core::papers::ants;

use crate::arrays::{self, Measured};
use crate::batch::{change_tours, require};
use crate::costs::PyCosts;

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
        arrays::tours(&tours, costs.len(), costs)?,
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
    add_functions!(module: anneal, walk_ants)
}
