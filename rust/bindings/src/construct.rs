//! Start tours.

use numpy::{PyArray1, PyArray2, PyReadonlyArray1};
use pyo3::prelude::*;
use tspmeta_core::costs::{Entry, Table};
use tspmeta_core::spatial::neighbours;
use tspmeta_core::{Control, Costs, Random, Workers, construct};

use crate::arrays;
use crate::batch::{Host, Output, Rows, construct_each};
use crate::context::input_error;
use crate::costs::{Data, EXPLICIT, PyCosts, points, table};

/// Constructions fall back on a full search, so this only sets their speed.
const CONSTRUCTION_NEIGHBOURS: usize = 10;

#[pyfunction]
fn nearest_neighbour_tours<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    starts: PyReadonlyArray1<'py, i32>,
) -> PyResult<Bound<'py, PyArray2<i32>>> {
    let starts = arrays::cities(&starts, costs.len())?;
    let neighbours = costs.neighbours(py, CONSTRUCTION_NEIGHBOURS)?;
    let walk = |costs: &Costs, row: usize, tour: &mut [u32], control: &Control| {
        construct::nearest_neighbour(costs, &neighbours, starts[row], tour, control);
    };
    Ok(construct_each(py, costs, starts.len(), 50 * costs.len(), walk)?.0)
}

macro_rules! insertions {
    ($($name:ident = $grow:path;)*) => {$(
        #[pyfunction]
        fn $name<'py>(costs: &PyCosts, starts: PyReadonlyArray1<'py, i32>) -> Output<'py, i32> {
            let (py, starts) = (starts.py(), arrays::cities(&starts, costs.len())?);
            let grow = |costs: &Costs, row: usize, tour: &mut [u32], control: &Control| {
                $grow(costs, starts[row], tour, control);
            };
            Ok(construct_each(py, costs, starts.len(), 5 * costs.len().pow(2), grow)?.0)
        }
    )*};
}

insertions! {
    cheapest_insertion_tours = construct::cheapest_insertion;
    farthest_insertion_tours = construct::farthest_insertion;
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
fn random_tours<'py>(
    py: Python<'py>,
    host: Host<'py>,
    count: usize,
    cities: usize,
    seed: u64,
) -> Output<'py, i32> {
    let mut tours = Rows::zeros(count, cities)?;
    host.run(py, |control| {
        tours.update(
            control,
            3,
            || (),
            |(), row, tour| construct::random_tour(&mut Random::stream(seed, row), tour),
        );
    })?;
    tours.into_indices(py)
}

/// A tour of the user's own points or matrix. Nothing stops it, since it is the last resort.
#[pyfunction]
fn one_pass_tour<'py>(
    py: Python<'py>,
    data: Data<'py>,
    metric: &str,
    start: u32,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    fn scan<T: Entry>(table: Table<T>, start: u32) -> Vec<u32> {
        construct::scan_rows(&table, start.min(table.cities() as u32 - 1))
    }
    let tour = match &data {
        Data::Integers(matrix) => scan(table(matrix, false, false)?, start),
        Data::Floats(matrix) if metric == EXPLICIT => scan(table(matrix, false, false)?, start),
        Data::Floats(array) => construct::follow_curve(&points(array, metric)?),
    };
    Ok(arrays::tour_array(py, tour))
}

/// The nearest-neighbour tour, with no lists of neighbours. As a last resort it ignores the clock.
#[pyfunction]
fn nearest_tour<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    is_last_resort: bool,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let walk = |costs: &Costs, control: &Control| {
        let no_lists = neighbours::nearest(costs, 0, control);
        let mut tour = vec![0; costs.len()];
        construct::nearest_neighbour(costs, &no_lists, costs.origin(), &mut tour, control);
        tour
    };
    let tour = match is_last_resort {
        true => walk(&costs.costs, &Control::unlimited(&Workers::new(1))),
        false => costs.run(py, walk)?,
    };
    Ok(arrays::tour_array(py, tour))
}

/// A tour read from `anchor` on, or from the city after it.
#[pyfunction]
fn turned<'py>(
    tour: PyReadonlyArray1<'py, i32>,
    anchor: i32,
    keeps_anchor: bool,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let cities = arrays::elements(&tour)?;
    let at = cities.iter().position(|&city| city == anchor);
    let at = at.ok_or_else(|| input_error("the tour lacks its first city"))?;
    let turned = [&cities[at + usize::from(!keeps_anchor)..], &cities[..at]].concat();
    Ok(PyArray1::from_vec(tour.py(), turned))
}

/// Required edges, ready to be spliced into tours.
#[pyclass(module = "tspmeta._native.construct", frozen)]
struct Chains {
    cities: usize,
    chains: construct::Chains,
}

#[pymethods]
impl Chains {
    #[new]
    fn new(cities: usize, required: Vec<(u32, u32)>, symmetric: bool) -> PyResult<Self> {
        let chains = construct::Chains::new(cities, &required, symmetric);
        let chains = chains.ok_or_else(|| input_error("no route can hold the required edges"))?;
        Ok(Self { cities, chains })
    }

    fn splice<'py>(&self, tour: PyReadonlyArray1<'py, i32>) -> PyResult<Bound<'py, PyArray1<i32>>> {
        let spliced = self.chains.splice(&arrays::tour(&tour, self.cities)?);
        Ok(arrays::tour_array(tour.py(), spliced))
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Chains>()?;
    add_functions!(module: one_pass_tour, nearest_tour, turned, random_tours, nearest_neighbour_tours,
        greedy_edge_tour, cheapest_insertion_tours, farthest_insertion_tours)
}
