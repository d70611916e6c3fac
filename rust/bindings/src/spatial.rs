//! Neighbour lists, and the scale of short edges.

use numpy::{IntoPyArray, PyArray2, PyArrayMethods};
use pyo3::prelude::*;
use tspmeta_core::spatial::nearby;

use crate::arrays;
use crate::costs::PyCosts;

/// Few, so that the missing edges of a sparse graph do not set the scale.
const DETOUR_NEIGHBOURS: usize = 4;

#[pyfunction]
fn neighbour_lists<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    count: usize,
) -> PyResult<Bound<'py, PyArray2<i32>>> {
    let lists = costs.neighbours(py, count)?;
    arrays::tour_array(py, lists.as_slice().to_vec()).reshape([costs.len(), lists.width()])
}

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

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: neighbour_lists, typical_detour, neighbour_distances)
}
