//! Lengths of edges and tours.

use numpy::{IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use tspmeta_core::costs;

use crate::arrays;
use crate::batch::{Host, Output, RealRows, Rows, improve_each};
use crate::context::{Context, input_error};
use crate::costs::PyCosts;

/// The distances from `tails` to `heads` in the user's units.
#[pyfunction]
fn edge_costs<'py>(
    py: Python<'py>,
    points: PyReadonlyArray2<'py, f64>,
    metric: &str,
    tails: PyReadonlyArray1<'py, i32>,
    heads: PyReadonlyArray1<'py, i32>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let points = crate::costs::points(&points, metric)?;
    let (tails, heads) = (
        arrays::cities(&tails, points.len())?,
        arrays::cities(&heads, points.len())?,
    );
    if tails.len() != heads.len() {
        return Err(input_error("every edge needs a tail and a head"));
    }
    let size = tails.len() * points.dimension() / 8;
    let distances =
        Context::unlimited(1).run_sized(py, size, |_| points.distances(&tails, &heads))?;
    Ok(distances.into_pyarray(py))
}

/// The length of one tour, whatever the deadline.
#[pyfunction]
fn tour_length(costs: &PyCosts, tour: PyReadonlyArray1<'_, i32>) -> PyResult<i64> {
    Ok(costs.costs.tour_length(&arrays::tour(&tour, costs.len())?))
}

#[pyfunction]
fn tour_lengths<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    tours: PyReadonlyArray2<'py, i32>,
) -> PyResult<Bound<'py, PyArray1<i64>>> {
    let tours = Rows::tours(&tours, costs.len(), costs)?;
    Ok(improve_each(py, costs, tours, 2 * costs.len(), |(), _, _, _, _| ())?.1)
}

#[pyfunction]
fn distance_matrix<'py>(
    py: Python<'py>,
    host: Host<'py>,
    points: RealRows<'py>,
    metric: &str,
) -> Output<'py, f64> {
    let points = crate::costs::points(&points, metric)?;
    // NumPy asks for huge pages, which saves most of the time that first touching memory takes.
    let matrix = py
        .import("numpy")?
        .call_method1("empty", ((points.len(), points.len()),))?;
    let matrix: Bound<'py, PyArray2<f64>> = matrix.extract()?;
    let mut view = matrix.readwrite();
    let cells = view.as_slice_mut()?;
    host.run(py, |control| {
        costs::distance_matrix(&points, cells, control)
    })?;
    Ok(matrix)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: edge_costs, tour_length, tour_lengths, distance_matrix)
}
