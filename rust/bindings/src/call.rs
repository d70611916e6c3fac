//! Runs a kernel without the GIL, and turns an early stop into an exception.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use pyo3::exceptions::{PyBaseException, PyKeyboardInterrupt};
use pyo3::prelude::*;
use tspmeta_core::{Control, Workers};

pyo3::import_exception!(tspmeta._system.errors, InputError);
pyo3::create_exception!(
    tspmeta._native,
    TimeUp,
    PyBaseException,
    "The deadline cut a kernel short."
);

const BRIEF: usize = 128;

thread_local! {
    /// What a signal handler raised during the current call.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
    /// The flag of the `Cancel` that this thread obeys.
    static CANCELLED: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// An `InputError` with this message.
pub fn input_error(message: impl ToString) -> PyErr {
    InputError::new_err(message.to_string())
}

/// Something whose kernels may have a deadline.
pub trait Timed {
    /// When its kernels must stop.
    fn deadline(&self) -> Option<Instant>;

    /// Raises if the deadline has passed. Copying a large population takes long enough to ask.
    fn check(&self) -> PyResult<()> {
        match self.deadline() {
            Some(deadline) if Instant::now() >= deadline => Err(TimeUp::new_err(())),
            _ => Ok(()),
        }
    }
}

/// Passes Ctrl-C on to other threads, which get no signals.
#[pyclass(module = "tspmeta._native", frozen)]
pub struct Cancel(Arc<AtomicBool>);

#[pymethods]
impl Cancel {
    #[new]
    fn new() -> Self {
        Self(Arc::default())
    }

    /// Makes this thread's kernels raise `KeyboardInterrupt` once `set` is called.
    fn obey(&self) {
        CANCELLED.set(Some(Arc::clone(&self.0)));
    }

    fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

fn check_cancelled() -> PyResult<()> {
    match CANCELLED.with_borrow(|flag| flag.as_ref().map(|flag| flag.load(Ordering::Relaxed))) {
        Some(true) => Err(PyKeyboardInterrupt::new_err(())),
        _ => Ok(()),
    }
}

fn signalled() -> bool {
    check_cancelled()
        .and_then(|()| Python::attach(|py| py.check_signals()))
        .map_err(|error| RAISED.set(Some(error)))
        .is_err()
}

/// Runs `kernel`. If it was told to stop, its output is dropped and the reason is raised.
pub fn run<T: Send>(
    py: Python<'_>,
    workers: &Workers,
    deadline: Option<Instant>,
    kernel: impl FnOnce(&Control) -> T + Send,
) -> PyResult<T> {
    run_sized(py, workers, deadline, usize::MAX, kernel)
}

/// Like [`run`] for a kernel that reads `size` numbers. For a few, it keeps the GIL: getting that
/// back from another thread would take longer than the kernel does.
pub fn run_sized<T: Send>(
    py: Python<'_>,
    workers: &Workers,
    deadline: Option<Instant>,
    size: usize,
    kernel: impl FnOnce(&Control) -> T + Send,
) -> PyResult<T> {
    check_cancelled()?;
    let control = Control::new(workers, deadline, signalled);
    let output = if size <= BRIEF {
        kernel(&control)
    } else {
        py.detach(|| kernel(&control))
    };
    match RAISED.take() {
        Some(error) => Err(error),
        None if control.gave_up() => Err(TimeUp::new_err(())),
        None => Ok(output),
    }
}

/// Runs a kernel that has no costs, and so no deadline.
pub fn run_alone<T: Send>(
    py: Python<'_>,
    threads: usize,
    kernel: impl FnOnce(&Control) -> T + Send,
) -> PyResult<T> {
    run(py, &Workers::new(threads), None, kernel)
}
