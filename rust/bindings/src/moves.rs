//! 2-opt and Or-opt. Each returns the improved tours and their lengths.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use tspmeta_core::moves::best_move;
use tspmeta_core::moves::local_search::{LocalSearch, Moves};
use tspmeta_core::moves::or_opt::OrOpt;
use tspmeta_core::moves::two_opt::TwoOpt;
use tspmeta_core::{Control, Costs};

use crate::arrays::Measured;
use crate::batch::{IndexRows, Rows};
use crate::costs::PyCosts;

fn improve_each<'py, S: Default>(
    py: Python<'py>,
    costs: &PyCosts,
    mut tours: Rows<Vec<u32>>,
    work_per_tour: usize,
    improve: impl Fn(&mut S, &Costs, usize, &mut [u32], &Control) + Sync,
) -> PyResult<Measured<'py>> {
    let mut lengths = vec![0; tours.count];
    costs.run(py, |costs, control| {
        let rows = tours
            .cells
            .chunks_exact_mut(costs.len())
            .zip(&mut lengths)
            .enumerate();
        control.for_each(
            rows,
            work_per_tour,
            S::default,
            |scratch, (row, (tour, length))| {
                improve(scratch, costs, row, tour, control);
                *length = costs.tour_length(tour);
            },
        );
    })?;
    Ok((tours.into_indices(py)?, lengths.into_pyarray(py)))
}

#[pyfunction]
fn best_two_opt_move<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    tours: IndexRows<'py>,
) -> PyResult<Measured<'py>> {
    let tours = Rows::tours(&tours, costs.len(), costs)?;
    improve_each(
        py,
        costs,
        tours,
        costs.len().pow(2),
        |edges, costs, _, tour, control| {
            best_move::best_two_opt_move(costs, tour, edges, control);
        },
    )
}

/// Descents of a population by one kind of move.
pub fn descend<'py, M: Moves>(
    py: Python<'py>,
    costs: &PyCosts,
    tours: IndexRows<'py>,
    parents: Option<IndexRows<'py>>,
    neighbours: usize,
) -> PyResult<Measured<'py>> {
    let tours = Rows::tours(&tours, costs.len(), costs)?;
    let parents = parents
        .map(|parents| Rows::matching_tours(&parents, tours.count, tours.width, costs))
        .transpose()?;
    let neighbours = costs.neighbours(py, neighbours)?;
    improve_each(
        py,
        costs,
        tours,
        30 * costs.len(),
        |descent: &mut LocalSearch, costs, row, tour, control| {
            let parent = parents.as_ref().map(|parents| &parents[row]);
            descent.run::<M>(costs, &neighbours, tour, parent, control);
        },
    )
}

#[pyfunction]
fn two_opt<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    tours: IndexRows<'py>,
    parents: Option<IndexRows<'py>>,
    neighbours: usize,
) -> PyResult<Measured<'py>> {
    descend::<TwoOpt>(py, costs, tours, parents, neighbours)
}

#[pyfunction]
fn or_opt<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    tours: IndexRows<'py>,
    parents: Option<IndexRows<'py>>,
    neighbours: usize,
) -> PyResult<Measured<'py>> {
    descend::<OrOpt>(py, costs, tours, parents, neighbours)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: best_two_opt_move, two_opt, or_opt)
}
