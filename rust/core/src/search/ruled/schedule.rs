//! The times along a route that is being changed, brought up to date only as far as is asked.
//!
//! A change is priced by time warp (Nagata, Bräysy and Dullaert 2010): a late traveller pays for
//! the delay and goes on as if on time. That is zero exactly when true lateness is, and takes
//! constant time. True lateness carries on down the route, and is followed until waiting ends it.

use super::route::Links;
use crate::rules::Timing;

#[derive(Clone, Copy, Default)]
struct Stop {
    /// The time to the next node.
    leg: i64,
    start: i64,
    /// The lateness up to and including this node.
    late_before: i64,
    /// The latest arrival that adds no time warp.
    latest: i64,
    /// The time warp that the rest of the route has anyway.
    late_after: i64,
}

pub(super) struct Schedule<'a> {
    timing: &'a Timing,
    is_warped: bool,
    stops: Vec<Stop>,
    /// `start` and `late_before` are right up to this node, and the other two from `back` on.
    front: u32,
    back: u32,
}

impl<'a> Schedule<'a> {
    pub fn new(timing: &'a Timing, is_warped: bool, links: &Links) -> Self {
        let mut stops = vec![Stop::default(); links.len()];
        stops[links.first as usize].start = timing.window(links.first).opens;
        stops[links.last as usize].latest = timing.window(links.last).due;
        Self {
            timing,
            is_warped,
            stops,
            front: links.first,
            back: links.last,
        }
    }

    pub fn is_warped(&self) -> bool {
        self.is_warped
    }

    /// Notes that the route is about to change between `tail` and `head`.
    #[inline(always)]
    pub fn forget(&mut self, links: &Links, tail: u32, head: u32) {
        if links.rank(self.front) > links.rank(tail) {
            self.front = tail;
        }
        if links.head_rank(self.back) < links.head_rank(head) {
            self.back = head;
        }
    }

    #[inline(always)]
    pub fn link(&mut self, tail: u32, head: u32) {
        self.stops[tail as usize].leg = self.timing.leg(tail, head);
    }

    /// The start at `node` and the lateness so far, after an arrival there.
    #[inline(always)]
    fn serve(&self, node: u32, arrival: i64, late: i64) -> (i64, i64) {
        if self.is_warped {
            let window = self.timing.window(node);
            let start = arrival.max(window.opens);
            (start.min(window.due), late + (start - window.due).max(0))
        } else {
            let (start, delay) = self.timing.serve(node, arrival);
            (start, late + delay)
        }
    }

    #[inline(always)]
    fn reach(&mut self, links: &Links, tail: u32) -> Stop {
        let rank = links.rank(tail);
        if links.rank(self.front) < rank {
            let Stop {
                mut start,
                mut late_before,
                mut leg,
                ..
            } = self.stops[self.front as usize];
            let mut node = self.front;
            while node != tail {
                node = links.next(node);
                (start, late_before) = self.serve(node, start + leg, late_before);
                let stop = &mut self.stops[node as usize];
                (stop.start, stop.late_before, leg) = (start, late_before, stop.leg);
            }
            self.front = tail;
        }
        self.stops[tail as usize]
    }

    #[inline(always)]
    fn reach_back(&mut self, links: &Links, head: u32) -> Stop {
        if links.head_rank(self.back) > links.head_rank(head) {
            let Stop {
                mut latest,
                mut late_after,
                ..
            } = self.stops[self.back as usize];
            let mut node = self.back;
            loop {
                node = links.previous(node);
                let (window, stop) = (self.timing.window(node), &mut self.stops[node as usize]);
                late_after += (window.opens + stop.leg - latest).max(0);
                latest = (latest - stop.leg).max(window.opens).min(window.due);
                (stop.latest, stop.late_after) = (latest, late_after);
                if node == head {
                    break;
                }
            }
            self.back = head;
        }
        self.stops[head as usize]
    }

    /// The whole route's lateness.
    pub fn lateness(&mut self, links: &Links) -> i64 {
        let end = links.previous(links.last);
        let tail = if self.is_warped { self.front } else { end };
        let stop = self.reach(links, tail);
        let (head, arrival) = (links.next(tail), stop.start + stop.leg);
        match self.is_warped {
            true => self.warp_from(links, head, arrival, stop.late_before),
            false => self.serve(head, arrival, stop.late_before).1,
        }
    }

    #[inline(always)]
    fn warp_from(&mut self, links: &Links, head: u32, arrival: i64, late: i64) -> i64 {
        let rest = self.reach_back(links, head);
        late + rest.late_after + (arrival - rest.latest).max(0)
    }

    /// The route's lateness with `between` in place of all from `tail` to `head`, or else some
    /// value above `limit`.
    #[inline(always)]
    pub fn lateness_with(
        &mut self,
        links: &Links,
        tail: u32,
        between: impl Iterator<Item = u32>,
        head: u32,
        limit: i64,
    ) -> i64 {
        let Stop {
            mut start,
            late_before: mut late,
            ..
        } = self.reach(links, tail);
        let mut from = tail;
        for node in between {
            (start, late) = self.serve(node, start + self.timing.leg(from, node), late);
            if late > limit {
                return late;
            }
            from = node;
        }
        let arrival = start + self.timing.leg(from, head);
        match self.is_warped {
            true => self.warp_from(links, head, arrival, late),
            false => self.delays_from(links, head, arrival, late, limit),
        }
    }

    fn delays_from(
        &mut self,
        links: &Links,
        mut node: u32,
        mut arrival: i64,
        mut late: i64,
        limit: i64,
    ) -> i64 {
        let total = self.lateness(links);
        loop {
            let start;
            (start, late) = self.serve(node, arrival, late);
            if node == links.last {
                return late;
            }
            let old = self.stops[node as usize];
            let at_least = late + total - old.late_before;
            if start == old.start || (start > old.start && at_least > limit) {
                return at_least;
            }
            (arrival, node) = (start + old.leg, links.next(node));
        }
    }
}
