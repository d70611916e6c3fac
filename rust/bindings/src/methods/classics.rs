//! The kernels of simulated annealing, the ant colony and the particle swarm.

use numpy::{PyArray2, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use tspmeta_core::Random;
use tspmeta_core::methods::classics::annealing::{self, Step};
use tspmeta_core::methods::classics::ants;
use tspmeta_core::methods::classics::velocity::{self, Steering};

use crate::arrays::{self, Measured};
use crate::batch::{
    Host, RealRows, Rows, construct_each, improve_each, require, require_four_cities,
};
use crate::costs::PyCosts;

type Reals<'py> = Bound<'py, PyArray2<f64>>;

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
    require_four_cities(costs)?;
    require(neighbours > 0, "a move needs at least one neighbour")?;
    let neighbours = costs.neighbours(py, neighbours)?;
    let step = Step {
        moves,
        segment,
        temperature,
    };
    let (tours, work) = (
        Rows::tours(&tours, costs.len(), costs)?,
        moves.saturating_mul(20),
    );
    improve_each(py, costs, tours, work, |(), costs, chain, tour, control| {
        annealing::anneal(
            costs,
            &neighbours,
            tour,
            step,
            Random::stream(seed, chain),
            control,
        );
    })
}

/// The walks of `count` ants, and their lengths. `appeal` has a column for each neighbour.
#[pyfunction]
fn walk_ants<'py>(
    costs: &PyCosts,
    appeal: PyReadonlyArray2<'py, f64>,
    count: usize,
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
    construct_each(
        py,
        costs,
        count,
        2 * appeal.len(),
        |costs, ant, tour, control| {
            ants::walk_ant(
                costs,
                &neighbours,
                appeal,
                tour,
                Random::stream(seed, ant),
                control,
            );
        },
    )
}

/// The new positions and velocities; `bests[leader]` is the swarm's best.
#[pyfunction]
fn move_particles<'py>(
    host: Host<'py>,
    positions: RealRows<'py>,
    velocities: RealRows<'py>,
    bests: RealRows<'py>,
    leader: usize,
    steering: (f64, f64, f64, f64),
    seed: u64,
) -> PyResult<(Reals<'py>, Reals<'py>)> {
    let py = bests.py();
    let alike = positions.shape() == bests.shape() && velocities.shape() == bests.shape();
    require(alike, "positions, velocities and bests must have one shape")?;
    let mut positions = Rows::reals(&positions)?.copied(&host)?;
    let mut velocities = Rows::reals(&velocities)?.copied(&host)?;
    let bests = Rows::reals(&bests)?;
    require(
        leader < bests.count,
        "the leader is not one of the particles",
    )?;
    let (inertia, cognitive, social, max_speed) = steering;
    let steering = Steering {
        inertia,
        cognitive,
        social,
        max_speed,
    };
    host.run(py, |control| {
        let (places, speeds) = (&mut positions.cells, &mut velocities.cells);
        velocity::move_particles(
            places,
            speeds,
            bests.cells,
            &bests[leader],
            steering,
            seed,
            control,
        );
    })?;
    Ok((positions.into_array(py)?, velocities.into_array(py)?))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: anneal, walk_ants, move_particles)
}
