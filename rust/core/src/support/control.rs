//! Threads, the deadline and interruption: what every long kernel needs from its caller.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// Nanoseconds of work below which waking a thread costs more than it saves.
const PARALLEL_WORK: usize = 60_000;
/// Nanoseconds of work that a thread takes from the shared iterator at once.
const CHUNK_WORK: usize = 10_000;

/// A pool of threads that starts on first use.
///
/// There is no global pool, because its threads would be gone in a forked child.
pub struct Workers {
    threads: usize,
    pool: Mutex<Option<(u32, Arc<ThreadPool>)>>,
}

impl Workers {
    /// Workers that use `threads` threads, the caller's included.
    pub fn new(threads: usize) -> Self {
        Self {
            threads: threads.max(1),
            pool: Mutex::new(None),
        }
    }

    /// How many threads there are.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// `None` when the system refuses more threads; the caller then does all the work.
    fn pool(&self) -> Option<Arc<ThreadPool>> {
        let mut slot = self.pool.lock().unwrap_or_else(PoisonError::into_inner);
        let process = std::process::id();
        if slot.as_ref().is_none_or(|(owner, _)| *owner != process) {
            // Dropping a pool inherited through fork would signal threads that do not exist.
            std::mem::forget(slot.take());
            let pool = ThreadPoolBuilder::new()
                .num_threads(self.threads - 1)
                .build()
                .ok()?;
            *slot = Some((process, Arc::new(pool)));
        }
        slot.as_ref().map(|(_, pool)| Arc::clone(pool))
    }
}

/// The threads and the stop signal of one native call.
pub struct Control<'a> {
    workers: &'a Workers,
    deadline: Option<Instant>,
    interrupted: &'a (dyn Fn() -> bool + Sync),
    caller: ThreadId,
    next_poll: Mutex<Instant>,
    stopped: AtomicBool,
    /// Set while the pool is at work. A nested loop would wait for threads that wait for it.
    spreading: AtomicBool,
}

impl<'a> Control<'a> {
    /// `interrupted` is asked now and then, on the calling thread only.
    pub fn new(
        workers: &'a Workers,
        deadline: Option<Instant>,
        interrupted: &'a (dyn Fn() -> bool + Sync),
    ) -> Self {
        Self {
            workers,
            deadline,
            interrupted,
            caller: thread::current().id(),
            next_poll: Mutex::new(Instant::now() + POLL_INTERVAL),
            stopped: AtomicBool::new(false),
            spreading: AtomicBool::new(false),
        }
    }

    /// A control that never stops.
    pub fn unlimited(workers: &'a Workers) -> Self {
        Self::new(workers, None, &|| false)
    }

    /// How many threads [`Self::for_each`] may use.
    pub fn threads(&self) -> usize {
        self.workers.threads
    }

    /// Whether to give up now. Costs a reading of the clock.
    pub fn stopped(&self) -> bool {
        if self.gave_up() {
            return true;
        }
        let now = Instant::now();
        let stop = super::meter::poll()
            || self.deadline.is_some_and(|deadline| now >= deadline)
            || self.poll(now);
        if stop {
            self.stopped.store(true, Ordering::Relaxed);
        }
        stop
    }

    /// `None` if stopped, for use with `?`.
    pub fn go_on(&self) -> Option<()> {
        (!self.stopped()).then_some(())
    }

    /// Whether a kernel was told to stop, which makes its output incomplete.
    pub fn gave_up(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }

    fn poll(&self, now: Instant) -> bool {
        if thread::current().id() != self.caller {
            return false;
        }
        let mut next_poll = self
            .next_poll
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if now < *next_poll {
            return false;
        }
        *next_poll = now + POLL_INTERVAL;
        (self.interrupted)()
    }

    /// Calls `work` on every item, on all threads when that pays, until stopped.
    ///
    /// `work_per_item` is a rough time in nanoseconds. Each thread makes one scratch value.
    pub fn for_each<I, S>(
        &self,
        items: I,
        work_per_item: usize,
        make_scratch: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, I::Item) + Sync,
    ) where
        I: Iterator + Send,
    {
        let count = items.size_hint().0;
        let chunk_len = (CHUNK_WORK / work_per_item.max(1)).max(1);
        let items = Mutex::new(items);
        let drain = || {
            let mut scratch = None;
            let mut chunk = Vec::new();
            loop {
                let mut source = items.lock().unwrap_or_else(PoisonError::into_inner);
                chunk.extend(source.by_ref().take(chunk_len));
                drop(source);
                if chunk.is_empty() || self.stopped() {
                    return;
                }
                let scratch = scratch.get_or_insert_with(&make_scratch);
                chunk.drain(..).for_each(|item| work(scratch, item));
            }
        };
        let worthwhile = count.saturating_mul(work_per_item) >= PARALLEL_WORK;
        self.spread(
            if worthwhile {
                count.min(self.threads())
            } else {
                1
            },
            &drain,
        );
    }

    /// Runs `job` on `threads` threads at once. The caller is one of them, so it can poll.
    fn spread(&self, threads: usize, job: &(dyn Fn() + Sync)) {
        let claimed = threads > 1 && !self.spreading.swap(true, Ordering::Relaxed);
        let Some(pool) = claimed.then(|| self.workers.pool()).flatten() else {
            return job();
        };
        let running = AtomicUsize::new(threads - 1);
        let caller = thread::current();
        pool.in_place_scope(|scope| {
            for _ in 1..threads {
                scope.spawn(|_| {
                    let _leaving = Leaving {
                        running: &running,
                        caller: &caller,
                    };
                    job();
                });
            }
            job();
            let finished = Instant::now();
            while running.load(Ordering::Acquire) > 0 {
                // The others are usually a few microseconds behind: too short for a sleep.
                if finished.elapsed() < Duration::from_micros(30) {
                    std::hint::spin_loop();
                } else {
                    thread::park_timeout(POLL_INTERVAL);
                    self.stopped();
                }
            }
        });
        self.spreading.store(false, Ordering::Relaxed);
    }
}

/// Reports a worker's end to the caller, even when the worker unwinds.
struct Leaving<'a> {
    running: &'a AtomicUsize,
    caller: &'a thread::Thread,
}

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        self.running.fetch_sub(1, Ordering::Release);
        self.caller.unpark();
    }
}
