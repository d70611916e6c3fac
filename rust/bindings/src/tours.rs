//! Measuring and constructing tours.

use numpy::{IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use tspmeta_core::{construct, exact};

use crate::arrays;
use crate::call::input_error;
use crate::costs::PyCosts;

/// Constructions fall back on a full search, so this only sets their speed.
const CONSTRUCTION_NEIGHBOURS: usize = 10;

#[pyfunction]
fn tour_lengths<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    tours: PyReadonlyArray2<'py, i32>,
) -> PyResult<Bound<'py, PyArray1<i64>>> {
    let len = costs.len();
    let tours = arrays::tours(&tours, len)?;
    let mut lengths = vec![0; tours.len() / len];
    costs.run(py, |costs, control| {
        let rows = lengths.iter_mut().zip(tours.chunks_exact(len));
        control.for_each(
            rows,
            2 * len,
            || (),
            |(), (length, tour)| *length = costs.tour_length(tour),
        );
    })?;
    Ok(lengths.into_pyarray(py))
}

#[pyfunction]
fn neighbour_lists<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    count: usize,
) -> PyResult<Bound<'py, PyArray2<i32>>> {
    let lists = costs.neighbours(py, count)?;
    arrays::tour_array(py, lists.as_slice().to_vec()).reshape([costs.len(), lists.width()])
}

#[pyfunction]
fn nearest_neighbour_tours<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    starts: PyReadonlyArray1<'py, i32>,
) -> PyResult<Bound<'py, PyArray2<i32>>> {
    let len = costs.len();
    let starts = arrays::cities(&starts, len)?;
    let neighbours = costs.neighbours(py, CONSTRUCTION_NEIGHBOURS)?;
    if Vec::<u32>::new()
        .try_reserve_exact(starts.len() * len)
        .is_err()
    {
        return Err(input_error(format!(
            "{} tours do not fit in memory",
            starts.len()
        )));
    }
    let mut tours = vec![0; starts.len() * len];
    costs.run(py, |costs, control| {
        control.for_each(
            tours.chunks_exact_mut(len).zip(starts),
            50 * len,
            || (),
            |(), (tour, start)| {
                tour.copy_from_slice(&construct::nearest_neighbour(
                    costs,
                    &neighbours,
                    start,
                    control,
                ));
            },
        );
    })?;
    arrays::tours_array(py, tours, len)
}

#[pyfunction]
fn greedy_edge_tour<'py>(py: Python<'py>, costs: &PyCosts) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let neighbours = costs.neighbours(py, CONSTRUCTION_NEIGHBOURS)?;
    let tour = costs.run(py, |costs, control| {
        construct::greedy_edge(costs, &neighbours, control)
    })?;
    Ok(arrays::tour_array(py, tour))
}

#[pyfunction]
fn shortest_tour<'py>(py: Python<'py>, costs: &PyCosts) -> PyResult<Bound<'py, PyArray1<i32>>> {
    if costs.len() > exact::MOST_CITIES {
        return Err(input_error(format!(
            "exact takes at most {} cities",
            exact::MOST_CITIES
        )));
    }
    Ok(arrays::tour_array(
        py,
        costs.run(py, exact::shortest_tour)?.unwrap_or_default(),
    ))
}

/// Adds this file's names to the module.
pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("MOST_EXACT_CITIES", exact::MOST_CITIES)?;
    module.add_function(wrap_pyfunction!(tour_lengths, module)?)?;
    module.add_function(wrap_pyfunction!(neighbour_lists, module)?)?;
    module.add_function(wrap_pyfunction!(nearest_neighbour_tours, module)?)?;
    module.add_function(wrap_pyfunction!(greedy_edge_tour, module)?)?;
    module.add_function(wrap_pyfunction!(shortest_tour, module)?)
}
