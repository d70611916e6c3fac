//! Descents, which return the improved tours and their lengths, and the gains of single moves.

use numpy::PyUntypedArrayMethods;
use pyo3::prelude::*;
use tspmeta_core::moves::local_search::{LocalSearch, Moves};
use tspmeta_core::moves::or_opt::OrOpt;
use tspmeta_core::moves::priced_tour::PricedTour;
use tspmeta_core::moves::two_opt::{AllReversals, TwoOpt};
use tspmeta_core::moves::{best_move, gains};

use crate::arrays::Measured;
use crate::batch::{IndexRows, Output, Rows, improve_each, pairs, require};
use crate::costs::PyCosts;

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
    match parents {
        None => descend::<AllReversals>(py, costs, tours, None, neighbours),
        Some(_) => descend::<TwoOpt>(py, costs, tours, parents, neighbours),
    }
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

/// The gains of the moves at `positions`, which lists equally many for each tour in turn.
fn gains_of<'py>(
    costs: &PyCosts,
    tours: IndexRows<'py>,
    positions: IndexRows<'py>,
    gain: impl Fn(&mut PricedTour, (usize, usize)) -> i64 + Sync,
) -> Output<'py, i64> {
    let (py, count) = (tours.py(), positions.shape()[0]);
    let mut tours = Rows::tours(&tours, costs.len(), costs)?;
    let positions = pairs(&positions, count, costs.len())?;
    let each = count / tours.count.max(1);
    require(
        each * tours.count == count,
        "every tour needs equally many moves",
    )?;
    let mut gains = Rows {
        cells: vec![0; count],
        count: tours.count,
        width: each,
    };
    costs.run(py, |costs, control| {
        let rows = (gains.cells.chunks_mut(each.max(1))).zip(positions.chunks(each.max(1)));
        let rows = rows.zip(tours.cells.chunks_exact_mut(costs.len()));
        control.for_each(
            rows,
            costs.len() + 10 * each,
            || (),
            |(), ((gains, moves), tour)| {
                let mut tour = PricedTour::new(costs, tour);
                (gains.iter_mut().zip(moves)).for_each(|(slot, &at)| *slot = gain(&mut tour, at));
            },
        );
    })?;
    gains.into_array(py)
}

macro_rules! gains {
    ($($name:ident = $gain:path;)*) => {$(
        #[pyfunction]
        fn $name<'py>(
            costs: &PyCosts,
            tours: IndexRows<'py>,
            positions: IndexRows<'py>,
        ) -> Output<'py, i64> {
            gains_of(costs, tours, positions, $gain)
        }
    )*};
}

gains! {
    two_opt_gains = gains::of_reversal;
    insert_gains = gains::of_insertion;
    swap_gains = gains::of_exchange;
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: best_two_opt_move, two_opt, or_opt, two_opt_gains, insert_gains, swap_gains)
}
