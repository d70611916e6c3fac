//! The kernels of simulated annealing, the ant colony and the particle swarm.

use numpy::{PyReadonlyArray2, PyReadwriteArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use tspmeta_core::methods::classics::annealing::{self, Step};
use tspmeta_core::methods::classics::ants;
use tspmeta_core::methods::classics::velocity::{self, Steering};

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

/// Updates `positions` and `velocities` in place; `bests[leader]` is the swarm's best.
#[pyfunction]
fn move_particles(
    costs: &PyCosts,
    mut positions: PyReadwriteArray2<'_, f64>,
    mut velocities: PyReadwriteArray2<'_, f64>,
    bests: PyReadonlyArray2<'_, f64>,
    leader: usize,
    steering: (f64, f64, f64, f64),
    seed: u64,
) -> PyResult<()> {
    let (py, cities) = (bests.py(), costs.len());
    let shape = [bests.shape()[0], cities];
    let alike = [&*positions, &*velocities, &bests]
        .map(|array| array.is_c_contiguous() && array.shape() == shape);
    require(
        alike == [true; 3],
        "the arrays must be C-contiguous, with a key for each city",
    )?;
    require(leader < shape[0], "the leader is not one of the particles")?;
    let (positions, velocities) = (positions.as_slice_mut()?, velocities.as_slice_mut()?);
    let bests = arrays::elements(&bests)?;
    let leader = &bests[leader * cities..][..cities];
    let (inertia, cognitive, social, max_speed) = steering;
    let steering = Steering {
        inertia,
        cognitive,
        social,
        max_speed,
    };
    costs.run(py, |_, control| {
        velocity::move_particles(
            positions, velocities, bests, leader, steering, seed, control,
        );
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: anneal, walk_ants, move_particles)
}
