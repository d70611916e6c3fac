//! Counts the work between two polls of a `Control`, in tests only.
//!
//! A unit is about one cost read. A test can also make a chosen poll say "stop", which puts a
//! deadline at any moment without a clock.

#[cfg(not(test))]
#[inline(always)]
pub fn count(_units: usize) {}

#[cfg(not(test))]
#[inline(always)]
pub fn poll() -> bool {
    false
}

#[cfg(test)]
pub use counting::{count, measure, poll};

#[cfg(test)]
mod counting {
    use std::cell::Cell;

    /// What happened on this thread during [`measure`].
    #[derive(Clone, Copy, Default, Debug)]
    pub struct Reading {
        pub polls: usize,
        /// The most work between two polls, or from the poll that said "stop" to the end.
        pub longest: usize,
    }

    thread_local! {
        static WORK: Cell<usize> = const { Cell::new(0) };
        static STOP_AT: Cell<usize> = const { Cell::new(usize::MAX) };
        static READING: Cell<Reading> = Cell::default();
    }

    pub fn count(units: usize) {
        WORK.set(WORK.get() + units);
    }

    pub fn poll() -> bool {
        let Reading { polls, longest } = READING.get();
        READING.set(Reading {
            polls: polls + 1,
            longest: longest.max(WORK.take()),
        });
        polls >= STOP_AT.get()
    }

    /// Runs `work`, and stops it at the poll numbered `stop_at`.
    pub fn measure(stop_at: usize, work: impl FnOnce()) -> Reading {
        WORK.take();
        READING.take();
        STOP_AT.set(stop_at);
        work();
        STOP_AT.set(usize::MAX);
        poll();
        READING.take()
    }
}
