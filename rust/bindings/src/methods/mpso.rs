//! The modified particle swarm's kernels.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use tspmeta_core::methods::mpso::common_runs::{self, Turbulence};
use tspmeta_core::methods::mpso::local_searches::FourSearches;

use crate::arrays::{self, Measured};
use crate::batch::{change_tours, require, require_four_cities};
use crate::costs::PyCosts;
use crate::moves;

/// The particles after taking in the runs common to their best and `guides[choices[row]]`.
#[pyfunction]
#[expect(
    clippy::too_many_arguments,
    reason = "they are the method's parameters"
)]
fn insert_common_runs<'py>(
    costs: &PyCosts,
    particles: PyReadonlyArray2<'py, i32>,
    bests: PyReadonlyArray2<'py, i32>,
    guides: PyReadonlyArray2<'py, i32>,
    choices: PyReadonlyArray1<'py, i32>,
    forgetting: f64,
    shuffle: bool,
    seed: u64,
) -> PyResult<Measured<'py>> {
    let (py, cities) = (particles.py(), costs.len());
    let (particles, bests) = (
        arrays::tours(&particles, cities, costs)?,
        arrays::tours(&bests, cities, costs)?,
    );
    let guides = arrays::tours(&guides, cities, costs)?;
    let choices = arrays::cities(&choices, guides.len() / cities)?;
    let matched = particles.len() == bests.len() && particles.len() == choices.len() * cities;
    require(
        matched,
        "every particle needs one best and one choice of guide",
    )?;
    let turbulence = Turbulence {
        forgetting,
        shuffle,
    };
    change_tours(py, costs, particles, |costs, particles, control| {
        let guides: Vec<_> = guides.chunks(cities).map(common_runs::Guide::new).collect();
        let chosen: Vec<_> = choices
            .iter()
            .map(|&choice| &guides[choice as usize])
            .collect();
        common_runs::insert_common_runs(
            costs, particles, &bests, &chosen, turbulence, seed, control,
        );
    })
}

/// The tours after insert, exchange, 2-opt and 3-inverse moves, and their lengths.
#[pyfunction]
fn descend<'py>(
    costs: &PyCosts,
    tours: PyReadonlyArray2<'py, i32>,
    neighbours: usize,
) -> PyResult<Measured<'py>> {
    require_four_cities(costs)?;
    moves::descend::<FourSearches>(tours.py(), costs, tours, None, neighbours)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: insert_common_runs, descend)
}
