//! Python's handle on the integer costs.

use std::sync::Arc;

use numpy::{
    Element, IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2,
    PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use tspmeta_core::costs::{CostError, Entry, Length, Points, Shape, Table};
use tspmeta_core::spatial::neighbours;
use tspmeta_core::{Control, Costs, Neighbours, proof};

use crate::arrays;
use crate::cache::Cache;
use crate::context::{Context, KernelStopped, Stoppable, input_error, lock};

/// The costs that kernels search.
#[pyclass(
    name = "IntegerCosts",
    module = "tspmeta._native.costs",
    frozen,
    subclass
)]
pub struct PyCosts {
    /// The core's costs.
    pub costs: Arc<Costs>,
    /// Where their kernels run. Operators take only costs, so the costs point to it.
    pub context: Py<Context>,
    /// What has been derived from them.
    pub cache: Cache,
}

/// Checked points from an `(n, dimension)` array.
pub fn points<'a>(array: &'a PyReadonlyArray2<'_, f64>, metric: &str) -> PyResult<Points<'a>> {
    Points::new(arrays::elements(array)?, array.shape()[1], metric).map_err(input_error)
}

impl Stoppable for PyCosts {
    fn check(&self) -> PyResult<()> {
        self.context.get().check()
    }
}

impl PyCosts {
    /// The number of cities.
    pub fn len(&self) -> usize {
        self.costs.len()
    }

    /// Runs `kernel` without the GIL; raises if Ctrl-C or the deadline cut it short.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        kernel: impl FnOnce(&Costs, &Control) -> T + Send,
    ) -> PyResult<T> {
        self.context
            .get()
            .run(py, |control| kernel(&self.costs, control))
    }

    /// Runs a kernel that returns `None` only when it is stopped.
    pub fn run_to_end<T: Send>(
        &self,
        py: Python<'_>,
        kernel: impl FnOnce(&Costs, &Control) -> Option<T> + Send,
    ) -> PyResult<T> {
        self.run(py, kernel)?
            .ok_or_else(|| KernelStopped::new_err(()))
    }

    /// Runs a kernel whose output is sound even if the deadline cuts it short.
    pub fn run_until_deadline<T: Send + Default>(
        &self,
        py: Python<'_>,
        kernel: impl FnOnce(&Costs, &Control) -> T + Send,
    ) -> PyResult<T> {
        let mut output = T::default();
        match self.run(py, |costs, control| output = kernel(costs, control)) {
            Err(error) if !error.is_instance_of::<KernelStopped>(py) => Err(error),
            _ => Ok(output),
        }
    }

    /// Keeps the shortest of a stopped kernel's tours, for the driver to record.
    pub fn rescue<'a>(&self, measured: impl Iterator<Item = (i64, &'a [u32])>) {
        let shortest = measured.min_by_key(|&(length, _)| length);
        *lock(&self.cache.rescued) = shortest.map(|(_, tour)| tour.to_vec());
    }

    /// The `count` nearest neighbours of each city, computed once.
    pub fn neighbours(&self, py: Python<'_>, count: usize) -> PyResult<Arc<Neighbours>> {
        let width = count.min(self.len() - 1);
        self.cache.neighbours(width, || {
            if Vec::<u32>::new()
                .try_reserve_exact(width * self.len())
                .is_err()
            {
                return Err(input_error(format!(
                    "{width} neighbours for each city do not fit in memory"
                )));
            }
            self.run(py, |costs, control| {
                neighbours::nearest(costs, width, control)
            })
        })
    }
}

/// A problem's points or matrix.
pub enum Data<'py> {
    /// A whole matrix with no missing edge.
    Integers(PyReadonlyArray2<'py, i64>),
    /// Points, or any other matrix.
    Floats(PyReadonlyArray2<'py, f64>),
}

// A derived conversion would format an error for each variant that it passes over, which takes
// longer than solving a tiny problem.
impl<'py> FromPyObject<'_, 'py> for Data<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match object.cast::<PyArray2<i64>>() {
            Ok(matrix) => Ok(Self::Integers(matrix.try_readonly()?)),
            Err(_) => Ok(Self::Floats(object.extract()?)),
        }
    }
}

/// The metric of a matrix.
pub const EXPLICIT: &str = "explicit";

/// A checked view of a square matrix.
pub fn table<'a, T: Entry + Element>(
    array: &'a PyReadonlyArray2<'_, T>,
    symmetric: bool,
    whole: bool,
) -> PyResult<Table<'a, T>> {
    Table::new(arrays::elements(array)?, symmetric, whole).map_err(input_error)
}

#[pymethods]
impl PyCosts {
    #[new]
    #[expect(clippy::too_many_arguments, reason = "they are a problem's fields")]
    fn new(
        py: Python<'_>,
        data: Data<'_>,
        metric: &str,
        symmetric: bool,
        integral: bool,
        open: bool,
        required: Vec<(u32, u32)>,
        is_summed: bool,
        context: Py<Context>,
    ) -> PyResult<Self> {
        fn convert<T: Entry>(
            table: &Table<T>,
            shape: &Shape,
            control: &Control,
        ) -> Result<Costs, CostError> {
            Costs::from_matrix(table, shape, |costs| proof::probe(costs, control), control)
        }
        let shape = Shape {
            open,
            required,
            is_summed,
        };
        let costs = match &data {
            Data::Integers(matrix) => {
                let table = table(matrix, symmetric, integral)?;
                context
                    .get()
                    .run(py, |control| convert(&table, &shape, control))
            }
            Data::Floats(matrix) if metric == EXPLICIT => {
                let table = table(matrix, symmetric, integral)?;
                context
                    .get()
                    .run(py, |control| convert(&table, &shape, control))
            }
            Data::Floats(array) => {
                let points = points(array, metric)?;
                context.get().run_sized(py, array.len(), |control| {
                    Costs::from_points(points, &shape, control)
                })
            }
        };
        Ok(Self {
            costs: Arc::new(costs?.map_err(input_error)?),
            context,
            cache: Cache::default(),
        })
    }

    fn __len__(&self) -> usize {
        self.len()
    }
}

/// What is known of some costs. They are not members, because users see those.
#[pyclass(module = "tspmeta._native.costs", frozen, get_all)]
struct Facts {
    symmetric: bool,
    floor: i64,
    unit: f64,
    is_identity: bool,
    /// Of the points that are searched; 0 for a matrix.
    dimension: usize,
    has_missing: bool,
}

#[pyfunction]
fn facts(costs: &PyCosts) -> Facts {
    let costs = &costs.costs;
    Facts {
        symmetric: costs.is_symmetric(),
        floor: costs.floor(),
        unit: costs.scale().unit,
        is_identity: costs.scale().is_identity,
        dimension: costs.points().map_or(0, Points::dimension),
        has_missing: costs.has_missing(),
    }
}

#[derive(IntoPyObject)]
enum Number {
    Whole(i128),
    Real(f64),
}

/// A length in the user's units that no route is below, if no tour is below `steps`.
#[pyfunction]
fn least_length(costs: &PyCosts, steps: i64) -> Number {
    match costs.costs.least_length(steps) {
        Length::Whole(length) => Number::Whole(length),
        Length::Real(length) => Number::Real(length),
    }
}

#[pyfunction]
fn matrix<'py>(py: Python<'py>, costs: &PyCosts) -> PyResult<Bound<'py, PyArray2<i64>>> {
    let matrix = costs.run(py, Costs::to_matrix)?.map_err(input_error)?;
    matrix.into_pyarray(py).reshape([costs.len(), costs.len()])
}

/// The cost of each edge from `tails` to `heads`.
#[pyfunction]
fn between<'py>(
    costs: &PyCosts,
    tails: PyReadonlyArray1<'py, i32>,
    heads: PyReadonlyArray1<'py, i32>,
) -> PyResult<Bound<'py, PyArray1<i64>>> {
    let (py, costs) = (tails.py(), &costs.costs);
    let edges = (arrays::cities(&tails, costs.len())?.into_iter())
        .zip(arrays::cities(&heads, costs.len())?);
    let prices: Vec<_> = edges.map(|(tail, head)| costs.get(tail, head)).collect();
    Ok(prices.into_pyarray(py))
}

/// The shortest tour that a kernel had made when it was stopped, once.
#[pyfunction]
fn take_rescued<'py>(py: Python<'py>, costs: &PyCosts) -> Option<Bound<'py, PyArray1<i32>>> {
    let tour = lock(&costs.cache.rescued).take();
    tour.map(|tour| arrays::tour_array(py, tour))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<PyCosts>()?;
    module.add_class::<Facts>()?;
    add_functions!(module: facts, least_length, matrix, between, take_rescued)
}
