//! Checked conversions between NumPy's arrays and the core's slices.

use numpy::ndarray::Dimension;
use numpy::{
    Element, IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray, PyReadonlyArray1,
    PyReadonlyArray2, PyUntypedArrayMethods,
};
use pyo3::prelude::*;

use crate::context::{Stoppable, input_error};

/// How much is copied between two looks at the deadline.
pub const CELLS_PER_POLL: usize = 1 << 18;

/// A population and its lengths.
pub type Measured<'py> = (Bound<'py, PyArray2<i32>>, Bound<'py, PyArray1<i64>>);

/// The elements of an array in row-major order.
pub fn elements<'a, T: Element, D: Dimension>(
    array: &'a PyReadonlyArray<'_, T, D>,
) -> PyResult<&'a [T]> {
    let elements = array.as_slice().ok().filter(|_| array.is_c_contiguous());
    elements.ok_or_else(|| input_error("the array must be aligned and C-contiguous"))
}

/// A copy of `indices`, each checked to be one of `len` cities.
///
/// Kernels get copies because another Python thread could change the array once the GIL is free.
pub fn cities<D: Dimension>(
    indices: &PyReadonlyArray<'_, i32, D>,
    len: usize,
) -> PyResult<Vec<u32>> {
    let given = elements(indices)?;
    match given.iter().position(|&city| city as u32 as usize >= len) {
        Some(place) => Err(out_of_range(indices, place, given[place], len)),
        None => Ok(given.iter().map(|&city| city as u32).collect()),
    }
}

fn out_of_range<D: Dimension>(
    array: &PyReadonlyArray<'_, i32, D>,
    place: usize,
    city: i32,
    len: usize,
) -> PyErr {
    let width = array.shape().last().copied().unwrap_or(1);
    let row = match array.ndim() {
        1 => String::new(),
        _ => format!(" of row {}", place / width),
    };
    let position = place % width;
    input_error(format!(
        "position {position}{row} holds {city}, but there are only {len} cities, numbered from 0"
    ))
}

fn permutations<D: Dimension>(
    array: &PyReadonlyArray<'_, i32, D>,
    len: usize,
    check_time: impl Fn() -> PyResult<()>,
) -> PyResult<Vec<u32>> {
    let width = array.shape().last().copied().unwrap_or(0);
    if len == 0 {
        return Err(input_error("a tour needs at least one city"));
    }
    if width != len {
        return Err(input_error(format!(
            "a tour must list {len} cities, not {width}"
        )));
    }
    let mut cities = Vec::with_capacity(array.len());
    let mut last_seen_in = vec![u32::MAX; len + 1];
    for (tour, row) in elements(array)?.chunks_exact(len).zip(0..) {
        let start = cities.len();
        if start % CELLS_PER_POLL + len > CELLS_PER_POLL {
            check_time()?;
        }
        cities.extend(tour.iter().map(|&city| city as u32));
        // A tour that names every city repeats none, and marking them takes no branch.
        for &city in &cities[start..] {
            last_seen_in[(city as usize).min(len)] = row;
        }
        if last_seen_in[..len]
            .iter()
            .fold(0, |all, last| all | (last ^ row))
            != 0
        {
            return Err(first_fault(array, &cities[start..], row as usize));
        }
    }
    Ok(cities)
}

/// Names the first city that keeps `tour` from being a permutation.
#[cold]
fn first_fault<D: Dimension>(
    array: &PyReadonlyArray<'_, i32, D>,
    tour: &[u32],
    row: usize,
) -> PyErr {
    let len = tour.len();
    let mut seen = vec![false; len];
    let mut is_new = |city: u32| {
        seen.get_mut(city as usize)
            .is_some_and(|seen| !std::mem::replace(seen, true))
    };
    let position = tour.iter().take_while(|&&city| is_new(city)).count();
    match tour[position] {
        city if city as usize >= len => out_of_range(array, row * len + position, city as i32, len),
        city => input_error(format!(
            "tour {row} repeats city {city} at position {position}"
        )),
    }
}

/// A checked copy of one tour of `len` cities.
pub fn tour(array: &PyReadonlyArray1<'_, i32>, len: usize) -> PyResult<Vec<u32>> {
    permutations(array, len, || Ok(()))
}

/// A checked, row-major copy of a population of tours of `len` cities.
pub fn tours(
    array: &PyReadonlyArray2<'_, i32>,
    len: usize,
    host: &impl Stoppable,
) -> PyResult<Vec<u32>> {
    permutations(array, len, || host.check())
}

/// Cities as an `int32` array.
pub fn tour_array(py: Python<'_>, cities: Vec<u32>) -> Bound<'_, PyArray1<i32>> {
    cities
        .into_iter()
        .map(|city| city as i32)
        .collect::<Vec<_>>()
        .into_pyarray(py)
}

/// Row-major tours of `len` cities as an `int32` array.
pub fn tours_array(
    py: Python<'_>,
    cities: Vec<u32>,
    len: usize,
) -> PyResult<Bound<'_, PyArray2<i32>>> {
    let rows = cities.len() / len.max(1);
    tour_array(py, cities).reshape([rows, len])
}
