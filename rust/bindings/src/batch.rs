//! What the bindings share: checked batches of rows, and the threads to run them on.

use std::ops::Index;

use numpy::{
    Element, IntoPyArray, PyArray2, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use tspmeta_core::{Control, Costs};

use crate::arrays::{self, Measured};
use crate::context::{Context, Stoppable, input_error};
use crate::costs::PyCosts;

/// An `int32` array of rows, coming in.
pub type IndexRows<'py> = PyReadonlyArray2<'py, i32>;
/// A `float64` array of rows, coming in.
pub type RealRows<'py> = PyReadonlyArray2<'py, f64>;
/// An array of rows, going out.
pub type Output<'py, T> = PyResult<Bound<'py, PyArray2<T>>>;

/// Where a kernel that needs no costs runs: under a search's threads and deadline, or alone.
#[derive(FromPyObject)]
pub enum Host<'py> {
    Search(Bound<'py, PyCosts>),
    Threads(usize),
}

impl Stoppable for Host<'_> {
    fn check(&self) -> PyResult<()> {
        match self {
            Self::Search(costs) => costs.get().check(),
            Self::Threads(_) => Ok(()),
        }
    }
}

impl Host<'_> {
    /// Runs `kernel` without the GIL.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        kernel: impl FnOnce(&Control) -> T + Send,
    ) -> PyResult<T> {
        match self {
            Self::Search(costs) => costs.get().run(py, |_, control| kernel(control)),
            Self::Threads(threads) => Context::unlimited(*threads).run(py, kernel),
        }
    }
}

/// Equally long rows in one buffer; indexing gives a row.
pub struct Rows<B> {
    pub cells: B,
    pub count: usize,
    pub width: usize,
}

impl<T, B: std::ops::Deref<Target = [T]>> Index<usize> for Rows<B> {
    type Output = [T];

    fn index(&self, row: usize) -> &[T] {
        &self.cells[row * self.width..][..self.width]
    }
}

impl<T: Clone + Default + Send> Rows<Vec<T>> {
    /// Rows of zeros, if they fit in memory.
    pub fn zeros(count: usize, width: usize) -> PyResult<Self> {
        let fits = |size: &usize| width > 0 && Vec::<T>::new().try_reserve_exact(*size).is_ok();
        let size = count.checked_mul(width).filter(fits);
        let size =
            size.ok_or_else(|| input_error(format!("cannot make {count} rows of {width} values")))?;
        Ok(Self {
            cells: vec![T::default(); size],
            count,
            width,
        })
    }

    /// Calls `work(scratch, index, row)` on every row. A cell takes about `nanoseconds`.
    pub fn update<S>(
        &mut self,
        control: &Control,
        nanoseconds: usize,
        make_scratch: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, usize, &mut [T]) + Sync,
    ) {
        let rows = self.cells.chunks_exact_mut(self.width).enumerate();
        control.for_each(
            rows,
            nanoseconds * self.width,
            make_scratch,
            |scratch, (index, row)| work(scratch, index, row),
        );
    }
}

impl Rows<Vec<u32>> {
    /// A checked copy of tours of `cities` cities.
    pub fn tours(array: &IndexRows<'_>, cities: usize, host: &impl Stoppable) -> PyResult<Self> {
        Ok(Self {
            cells: arrays::tours(array, cities, host)?,
            count: array.shape()[0],
            width: cities,
        })
    }

    /// A checked copy of `count` tours of `cities` cities.
    pub fn matching_tours(
        array: &IndexRows<'_>,
        count: usize,
        cities: usize,
        host: &impl Stoppable,
    ) -> PyResult<Self> {
        same_count(array.shape()[0], count, "tours")?;
        Self::tours(array, cities, host)
    }

    /// The rows as an `int32` array.
    pub fn into_indices(self, py: Python<'_>) -> Output<'_, i32> {
        arrays::tours_array(py, self.cells, self.width)
    }
}

impl<'a> Rows<&'a [f64]> {
    /// A view of rows that are not empty.
    pub fn reals(array: &'a RealRows<'_>) -> PyResult<Self> {
        let (count, width) = (array.shape()[0], array.shape()[1]);
        if width == 0 {
            return Err(input_error("each row needs at least one value"));
        }
        Ok(Self {
            cells: arrays::elements(array)?,
            count,
            width,
        })
    }

    /// A copy to change.
    pub fn copied(&self, host: &impl Stoppable) -> PyResult<Rows<Vec<f64>>> {
        let mut cells = Vec::with_capacity(self.cells.len());
        for part in self.cells.chunks(arrays::CELLS_PER_POLL) {
            host.check()?;
            cells.extend_from_slice(part);
        }
        Ok(Rows {
            cells,
            count: self.count,
            width: self.width,
        })
    }
}

impl<T: Element> Rows<Vec<T>> {
    /// The rows as an array of their own type.
    pub fn into_array(self, py: Python<'_>) -> Output<'_, T> {
        self.cells
            .into_pyarray(py)
            .reshape([self.count, self.width])
    }
}

/// Refuses a batch whose parts differ in size.
pub fn same_count(found: usize, expected: usize, what: &str) -> PyResult<()> {
    if found == expected {
        return Ok(());
    }
    Err(input_error(format!(
        "expected {expected} {what}, not {found}"
    )))
}

/// `count` checked pairs of numbers below `bound`.
pub fn pairs(array: &IndexRows<'_>, count: usize, bound: usize) -> PyResult<Vec<(usize, usize)>> {
    same_count(array.shape()[0], count, "pairs of positions")?;
    same_count(array.shape()[1], 2, "positions in each row")?;
    let numbers = arrays::cities(array, bound)?;
    Ok(numbers
        .chunks_exact(2)
        .map(|pair| (pair[0] as usize, pair[1] as usize))
        .collect())
}

/// Raises `message` unless a condition holds.
pub fn require(holds: bool, message: &str) -> PyResult<()> {
    if holds {
        Ok(())
    } else {
        Err(input_error(message))
    }
}

/// Refuses costs that are too small for a move.
pub fn require_four_cities(costs: &PyCosts) -> PyResult<()> {
    require(costs.len() >= 4, "this kernel needs at least four cities")
}

/// Calls `work(scratch, costs, row, tour, control)` on every tour without the GIL, and measures it.
///
/// `work` says whether it has left a tour. If it is stopped, the shortest so far is rescued.
fn make_each<'py, S: Default>(
    py: Python<'py>,
    costs: &PyCosts,
    mut tours: Rows<Vec<u32>>,
    work_per_tour: usize,
    work: impl Fn(&mut S, &Costs, usize, &mut [u32], &Control) -> bool + Sync,
) -> PyResult<Measured<'py>> {
    const UNMEASURED: i64 = i64::MAX;
    let mut lengths = vec![UNMEASURED; tours.count];
    let outcome = costs.run(py, |costs, control| {
        let rows = tours.cells.chunks_exact_mut(costs.len()).zip(&mut lengths);
        control.for_each(
            rows.enumerate(),
            work_per_tour,
            S::default,
            |scratch, (row, (tour, length))| {
                if work(scratch, costs, row, tour, control) {
                    *length = costs.tour_length(tour);
                }
            },
        );
    });
    outcome.inspect_err(|_| {
        let rows = (lengths.iter().copied()).zip(tours.cells.chunks_exact(tours.width));
        costs.rescue(rows.filter(|&(length, _)| length != UNMEASURED));
    })?;
    Ok((tours.into_indices(py)?, lengths.into_pyarray(py)))
}

/// [`make_each`] for work that leaves a tour wherever it is stopped.
pub fn improve_each<'py, S: Default>(
    py: Python<'py>,
    costs: &PyCosts,
    tours: Rows<Vec<u32>>,
    work_per_tour: usize,
    improve: impl Fn(&mut S, &Costs, usize, &mut [u32], &Control) + Sync,
) -> PyResult<Measured<'py>> {
    make_each(
        py,
        costs,
        tours,
        work_per_tour,
        |scratch, costs, row, tour, control| {
            improve(scratch, costs, row, tour, control);
            true
        },
    )
}

/// [`make_each`] for `count` new tours, which are no tours until they are finished.
pub fn construct_each<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    count: usize,
    work_per_tour: usize,
    construct: impl Fn(&Costs, usize, &mut [u32], &Control) + Sync,
) -> PyResult<Measured<'py>> {
    let tours = Rows::zeros(count, costs.len())?;
    make_each(
        py,
        costs,
        tours,
        work_per_tour,
        |(), costs, row, tour, control| {
            construct(costs, row, tour, control);
            !control.gave_up()
        },
    )
}

/// Lets `kernel` change `tours` without the GIL, and measures them afterwards.
pub fn change_tours<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    mut tours: Vec<u32>,
    kernel: impl FnOnce(&Costs, &mut [u32], &Control) + Send,
) -> PyResult<Measured<'py>> {
    require_four_cities(costs)?;
    let cities = costs.len();
    let mut lengths = vec![0; tours.len() / cities];
    costs.run(py, |costs, control| {
        kernel(costs, &mut tours, control);
        let rows = lengths.iter_mut().zip(tours.chunks(cities));
        control.for_each(
            rows,
            2 * cities,
            || (),
            |(), (length, tour)| {
                *length = costs.tour_length(tour);
            },
        );
    })?;
    Ok((
        arrays::tours_array(py, tours, cities)?,
        lengths.into_pyarray(py),
    ))
}
