//! Python's handle on the integer costs, with the threads and deadline of one search.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use numpy::{
    Element, IntoPyArray, PyArray2, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use tspmeta_core::costs::{CostError, Entry, Length, Points, Shape, Table};
use tspmeta_core::search::Graph;
use tspmeta_core::spatial::neighbours;
use tspmeta_core::{Control, Costs, Neighbours, Workers, proof};

use crate::arrays;
use crate::call::{self, input_error};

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
    /// The graph that batched Lin-Kernighan descents share, once one has run.
    pub graph: Mutex<Option<Arc<Graph>>>,
    workers: Workers,
    deadline: Mutex<Option<Instant>>,
    neighbour_lists: Mutex<Vec<Arc<Neighbours>>>,
}

/// Locks a mutex whose value stays valid even if a holder unwound.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Checked points from an `(n, dimension)` array.
pub fn points<'a>(array: &'a PyReadonlyArray2<'_, f64>, metric: &str) -> PyResult<Points<'a>> {
    Points::new(arrays::elements(array)?, array.shape()[1], metric).map_err(input_error)
}

impl call::Timed for PyCosts {
    fn deadline(&self) -> Option<Instant> {
        *lock(&self.deadline)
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
        let deadline = *lock(&self.deadline);
        call::run(py, &self.workers, deadline, |control| {
            kernel(&self.costs, control)
        })
    }

    /// Runs a kernel that returns `None` only when it is stopped.
    pub fn run_to_end<T: Send>(
        &self,
        py: Python<'_>,
        kernel: impl FnOnce(&Costs, &Control) -> Option<T> + Send,
    ) -> PyResult<T> {
        self.run(py, kernel)?
            .ok_or_else(|| call::TimeUp::new_err(()))
    }

    /// Runs a kernel whose output is sound even if the deadline cuts it short.
    pub fn run_until_deadline<T: Send + Default>(
        &self,
        py: Python<'_>,
        kernel: impl FnOnce(&Costs, &Control) -> T + Send,
    ) -> PyResult<T> {
        let mut output = T::default();
        match self.run(py, |costs, control| output = kernel(costs, control)) {
            Err(error) if !error.is_instance_of::<call::TimeUp>(py) => Err(error),
            _ => Ok(output),
        }
    }

    /// The `count` nearest neighbours of each city, computed once.
    pub fn neighbours(&self, py: Python<'_>, count: usize) -> PyResult<Arc<Neighbours>> {
        let width = count.min(self.len() - 1);
        if let Some(known) = lock(&self.neighbour_lists)
            .iter()
            .find(|lists| lists.width() == width)
        {
            return Ok(Arc::clone(known));
        }
        if Vec::<u32>::new()
            .try_reserve_exact(width * self.len())
            .is_err()
        {
            return Err(input_error(format!(
                "{width} neighbours for each city do not fit in memory"
            )));
        }
        let lists = Arc::new(self.run(py, |costs, control| {
            neighbours::nearest(costs, width, control)
        })?);
        lock(&self.neighbour_lists).push(Arc::clone(&lists));
        Ok(lists)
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

fn deadline_in(seconds: Option<f64>) -> Option<Instant> {
    Instant::now().checked_add(Duration::try_from_secs_f64(seconds?.max(0.0)).ok()?)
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
        threads: usize,
        seconds: Option<f64>,
    ) -> PyResult<Self> {
        fn convert<T: Entry>(
            table: &Table<T>,
            shape: &Shape,
            control: &Control,
        ) -> Result<Costs, CostError> {
            Costs::from_matrix(table, shape, |costs| proof::probe(costs, control), control)
        }
        let (workers, deadline) = (Workers::new(threads), deadline_in(seconds));
        let shape = Shape { open, required };
        let costs = match &data {
            Data::Integers(matrix) => {
                let table = table(matrix, symmetric, integral)?;
                call::run(py, &workers, deadline, |control| {
                    convert(&table, &shape, control)
                })
            }
            Data::Floats(matrix) if metric == EXPLICIT => {
                let table = table(matrix, symmetric, integral)?;
                call::run(py, &workers, deadline, |control| {
                    convert(&table, &shape, control)
                })
            }
            Data::Floats(array) => {
                let points = points(array, metric)?;
                call::run_sized(py, &workers, deadline, array.len(), |control| {
                    Costs::from_points(points, &shape, control)
                })
            }
        };
        Ok(Self {
            costs: Arc::new(costs?.map_err(input_error)?),
            graph: Mutex::default(),
            workers,
            deadline: Mutex::new(deadline),
            neighbour_lists: Mutex::default(),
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
    threads: usize,
}

#[pyfunction]
fn facts(costs: &PyCosts) -> Facts {
    let (threads, costs) = (costs.workers.threads(), &costs.costs);
    Facts {
        symmetric: costs.is_symmetric(),
        floor: costs.floor(),
        unit: costs.scale().unit,
        is_identity: costs.scale().is_identity,
        dimension: costs.points().map_or(0, Points::dimension),
        has_missing: costs.has_missing(),
        threads,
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

/// Makes kernels raise `TimeUp` after `seconds`, or never.
#[pyfunction]
fn set_deadline(costs: &PyCosts, seconds: Option<f64>) {
    *lock(&costs.deadline) = deadline_in(seconds);
}

#[pyfunction]
fn matrix<'py>(py: Python<'py>, costs: &PyCosts) -> PyResult<Bound<'py, PyArray2<i64>>> {
    let matrix = costs.run(py, Costs::to_matrix)?.map_err(input_error)?;
    matrix.into_pyarray(py).reshape([costs.len(), costs.len()])
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<PyCosts>()?;
    module.add_class::<Facts>()?;
    add_functions!(module: facts, least_length, set_deadline, matrix)
}
