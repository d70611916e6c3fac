//! Runs a kernel without the GIL, and turns an early stop into an exception.

use std::cell::Cell;
use std::time::Instant;

use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;
use tspmeta_core::{Control, Workers};

pyo3::import_exception!(tspmeta._model.errors, InputError);
pyo3::create_exception!(
    tspmeta._native,
    TimeUp,
    PyBaseException,
    "The deadline cut a kernel short."
);

thread_local! {
    /// What a signal handler raised during the current call.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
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

fn signalled() -> bool {
    Python::attach(|py| py.check_signals())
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
    let control = Control::new(workers, deadline, signalled);
    let output = py.detach(|| kernel(&control));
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
