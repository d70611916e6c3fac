//! Python's handle on the integer costs, with the threads and deadline of one search.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use numpy::{
    IntoPyArray, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2,
    PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use tspmeta_core::costs::{CostError, Points, Shape};
use tspmeta_core::search::Graph;
use tspmeta_core::spatial::neighbours;
use tspmeta_core::{Control, Costs, Neighbours, Workers};

use crate::arrays;
use crate::call::{self, input_error};

/// The costs that kernels search.
#[pyclass(name = "Costs", module = "tspmeta._native.costs", frozen)]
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
pub fn points(array: &PyReadonlyArray2<'_, f64>, metric: &str) -> PyResult<Points> {
    Points::new(arrays::elements(array)?, array.shape()[1], metric).map_err(input_error)
}

impl PyCosts {
    fn build(
        py: Python<'_>,
        threads: usize,
        make: impl FnOnce(&Control) -> Result<Costs, CostError> + Send,
    ) -> PyResult<Self> {
        let workers = Workers::new(threads);
        let costs = Arc::new(call::run(py, &workers, None, make)?.map_err(input_error)?);
        Ok(Self {
            costs,
            graph: Mutex::default(),
            workers,
            deadline: Mutex::default(),
            neighbour_lists: Mutex::default(),
        })
    }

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

#[derive(FromPyObject)]
enum Matrix<'py> {
    Integers(PyReadonlyArray2<'py, i64>),
    Floats(PyReadonlyArray2<'py, f64>),
}

#[pymethods]
impl PyCosts {
    #[staticmethod]
    fn from_points(
        py: Python<'_>,
        points: PyReadonlyArray2<'_, f64>,
        metric: &str,
        open: bool,
        required: Vec<(u32, u32)>,
        threads: usize,
    ) -> PyResult<Self> {
        let (points, shape) = (self::points(&points, metric)?, Shape { open, required });
        Self::build(py, threads, |control| {
            Costs::from_points(points, &shape, control)
        })
    }

    #[staticmethod]
    fn from_matrix(
        py: Python<'_>,
        matrix: Matrix<'_>,
        symmetric: bool,
        cap: Option<f64>,
        open: bool,
        required: Vec<(u32, u32)>,
        threads: usize,
    ) -> PyResult<Self> {
        let shape = Shape { open, required };
        match &matrix {
            Matrix::Integers(matrix) => {
                let (entries, cap) = (arrays::elements(matrix)?, cap.map(|cap| cap.ceil() as i64));
                Self::build(py, threads, |control| {
                    Costs::from_matrix(entries, symmetric, cap, &shape, control)
                })
            }
            Matrix::Floats(matrix) => {
                let entries = arrays::elements(matrix)?;
                Self::build(py, threads, |control| {
                    Costs::from_matrix(entries, symmetric, cap, &shape, control)
                })
            }
        }
    }

    fn __len__(&self) -> usize {
        self.len()
    }

    #[getter]
    fn floor(&self) -> i64 {
        self.costs.floor()
    }

    #[getter]
    fn penalty(&self) -> i64 {
        self.costs.penalty()
    }

    #[getter]
    fn unit(&self) -> f64 {
        self.costs.scale().unit
    }

    #[getter]
    fn origin(&self) -> f64 {
        self.costs.scale().origin
    }

    #[getter]
    fn exact(&self) -> bool {
        self.costs.scale().exact
    }

    /// Makes kernels raise `TimeUp` after `seconds`, or never.
    fn set_deadline(&self, seconds: Option<f64>) {
        let wait = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
        *lock(&self.deadline) = wait.and_then(|wait| Instant::now().checked_add(wait));
    }

    fn matrix<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<i64>>> {
        let matrix = self.run(py, Costs::to_matrix)?.map_err(input_error)?;
        matrix.into_pyarray(py).reshape([self.len(), self.len()])
    }

    /// The length of one tour, whatever the deadline.
    fn length(&self, tour: PyReadonlyArray1<'_, i32>) -> PyResult<i64> {
        Ok(self.costs.tour_length(&arrays::tour(&tour, self.len())?))
    }
}

/// Adds this file's names to the module.
pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<PyCosts>()
}
