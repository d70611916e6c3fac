//! The loop of every descent: a queue of cities that are worth a look.

use std::collections::VecDeque;

use crate::Control;

const LOOKS_PER_POLL: usize = 16;

/// Cities in waiting, each at most once.
#[derive(Default)]
pub struct Queue {
    waiting: VecDeque<u32>,
    queued: Vec<bool>,
    looks: usize,
}

impl Queue {
    /// Empties the queue, and makes it ready for `len` cities.
    pub fn reset(&mut self, len: usize) {
        self.waiting.clear();
        self.queued.clear();
        self.queued.resize(len, false);
    }

    /// Lets a city wait behind the others.
    #[inline]
    pub fn push(&mut self, city: u32) {
        if !std::mem::replace(&mut self.queued[city as usize], true) {
            self.waiting.push_back(city);
        }
    }

    /// Lets a city go next.
    #[inline]
    pub fn push_front(&mut self, city: u32) {
        if !std::mem::replace(&mut self.queued[city as usize], true) {
            self.waiting.push_front(city);
        }
    }

    /// Notes that a look took long, so that the stop signal is read before the next.
    #[inline]
    pub fn poll_soon(&mut self) {
        self.looks = LOOKS_PER_POLL - 1;
    }

    /// The next city to look at; `None` if there is none, or if stopped.
    #[inline]
    pub fn next(&mut self, control: &Control) -> Option<u32> {
        let city = self.waiting.pop_front()?;
        self.queued[city as usize] = false;
        self.looks += 1;
        (!(self.looks.is_multiple_of(LOOKS_PER_POLL) && control.stopped())).then_some(city)
    }
}
