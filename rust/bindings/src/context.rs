//! Runs a kernel without the GIL, and turns an early stop into an exception.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;
use tspmeta_core::{Control, Workers};

pyo3::import_exception!(tspmeta._system.errors, InputError);
pyo3::create_exception!(
    tspmeta._native,
    KernelStopped,
    PyBaseException,
    "The deadline or a cancel cut a kernel short."
);

/// A kernel that reads so few numbers keeps the GIL: getting that back from another thread would
/// take longer than the kernel does.
const BRIEF: usize = 128;

/// An `InputError` with this message.
pub fn input_error(message: impl ToString) -> PyErr {
    InputError::new_err(message.to_string())
}

/// Locks a mutex whose value stays valid even if a holder unwound.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Something whose kernels may have to stop.
pub trait Stoppable {
    /// Raises if it is time to. Copying a large population takes long enough to ask.
    fn check(&self) -> PyResult<()>;
}

/// The threads on which one run's kernels work, and what stops them.
#[pyclass(module = "tspmeta._native", frozen)]
pub struct Context {
    workers: Workers,
    deadline: Mutex<Option<Instant>>,
    is_cancelled: Option<Py<PyAny>>,
}

#[pymethods]
impl Context {
    #[new]
    #[pyo3(signature = (threads, seconds=None, is_cancelled=None))]
    fn new(threads: usize, seconds: Option<f64>, is_cancelled: Option<Py<PyAny>>) -> Self {
        let wait = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
        Self {
            workers: Workers::new(threads),
            deadline: Mutex::new(wait.and_then(|wait| Instant::now().checked_add(wait))),
            is_cancelled,
        }
    }

    #[getter]
    fn threads(&self) -> usize {
        self.workers.threads()
    }

    /// Moves the deadline to now.
    fn expire(&self) {
        *lock(&self.deadline) = Some(Instant::now());
    }
}

impl Context {
    /// A context that only Ctrl-C stops.
    pub fn unlimited(threads: usize) -> Self {
        Self::new(threads, None, None)
    }

    /// Runs `kernel`. If it was told to stop, its output is dropped and the reason is raised.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        kernel: impl FnOnce(&Control) -> T + Send,
    ) -> PyResult<T> {
        self.run_sized(py, usize::MAX, kernel)
    }

    /// Like [`Self::run`], for a kernel that reads `size` numbers.
    pub fn run_sized<T: Send>(
        &self,
        py: Python<'_>,
        size: usize,
        kernel: impl FnOnce(&Control) -> T + Send,
    ) -> PyResult<T> {
        let raised = Mutex::new(None);
        let interrupted = || {
            let poll = |py: Python<'_>| py.check_signals().and_then(|()| self.check_cancel(py));
            let error = Python::attach(poll).err();
            error.map(|error| *lock(&raised) = Some(error)).is_some()
        };
        // A cancelled kernel still runs, as one past its deadline does, to hand over what it has.
        let deadline = match self.check_cancel(py) {
            Ok(()) => *lock(&self.deadline),
            Err(error) if error.is_instance_of::<KernelStopped>(py) => Some(Instant::now()),
            Err(error) => return Err(error),
        };
        let control = Control::new(&self.workers, deadline, &interrupted);
        let output = if size <= BRIEF {
            kernel(&control)
        } else {
            py.detach(|| kernel(&control))
        };
        let error = lock(&raised).take();
        match error {
            Some(error) => Err(error),
            None if control.gave_up() => Err(KernelStopped::new_err(())),
            None => Ok(output),
        }
    }

    fn check_cancel(&self, py: Python<'_>) -> PyResult<()> {
        match &self.is_cancelled {
            Some(ask) if ask.call0(py)?.is_truthy(py)? => Err(KernelStopped::new_err(())),
            _ => Ok(()),
        }
    }
}

impl Stoppable for Context {
    fn check(&self) -> PyResult<()> {
        if lock(&self.deadline).is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(KernelStopped::new_err(()));
        }
        match self.is_cancelled {
            Some(_) => Python::attach(|py| self.check_cancel(py)),
            None => Ok(()),
        }
    }
}
