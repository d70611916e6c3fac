//! A route that can be changed, priced and changed back in time that depends only on the change.

use std::iter;
use std::ops::RangeInclusive;

use super::schedule::Schedule;
use crate::NONE;
use crate::rules::{Objective, Score};

const LAST_RANK: u64 = u64::MAX;

#[derive(Clone, Copy)]
struct Link {
    next: u32,
    previous: u32,
    /// Rises along the route, with gaps for insertions.
    rank: u64,
    /// Of the edge to `next`.
    weight: i64,
}

/// A doubly linked list from `first` to `last`. If they are one node, it is a ring.
pub(super) struct Links {
    pub first: u32,
    pub last: u32,
    links: Vec<Link>,
}

impl Links {
    pub fn len(&self) -> usize {
        self.links.len()
    }

    /// [`NONE`] after the end of an open route.
    #[inline(always)]
    pub fn next(&self, node: u32) -> u32 {
        self.links[node as usize].next
    }

    #[inline(always)]
    pub fn previous(&self, node: u32) -> u32 {
        self.links[node as usize].previous
    }

    /// The weight of the edge that leaves `tail`.
    #[inline(always)]
    pub fn weight(&self, tail: u32) -> i64 {
        self.links[tail as usize].weight
    }

    #[inline(always)]
    pub fn rank(&self, node: u32) -> u64 {
        self.links[node as usize].rank
    }

    /// The rank of a node as an edge's head, so that a ring's first node comes last.
    #[inline(always)]
    pub fn head_rank(&self, node: u32) -> u64 {
        if node == self.last {
            LAST_RANK
        } else {
            self.rank(node)
        }
    }

    #[inline(always)]
    pub fn is_end(&self, node: u32) -> bool {
        node == self.first || node == self.last
    }

    /// The nodes from `from` to `to`, in either direction.
    #[inline(always)]
    pub fn stretch(&self, from: u32, to: u32) -> impl Iterator<Item = u32> + Clone {
        let is_forwards = self.rank(from) <= self.rank(to);
        iter::successors(Some(from), move |&node| {
            (node != to).then(|| {
                if is_forwards {
                    self.next(node)
                } else {
                    self.previous(node)
                }
            })
        })
    }

    /// The nodes after `tail` and before `head`.
    pub fn between(&self, tail: u32, head: u32) -> impl Iterator<Item = u32> {
        iter::successors(Some(self.next(tail)), |&node| Some(self.next(node)))
            .take_while(move |&node| node != head)
    }

    /// Ranks the nodes between two others evenly. False if there is no room.
    fn spread(&mut self, tail: u32, head: u32, count: usize) -> bool {
        let mut rank = self.rank(tail);
        let (step, mut node) = ((self.head_rank(head) - rank) / (count as u64 + 1), tail);
        for _ in 0..count {
            (node, rank) = (self.next(node), rank + step);
            self.links[node as usize].rank = rank;
        }
        step > 0
    }
}

/// What a route adds up to.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) struct Totals {
    pub breaches: i64,
    pub length: i64,
    pub lateness: i64,
    pub prize: i64,
}

enum Change {
    Inserted(u32),
    Removed {
        city: u32,
        after: u32,
    },
    /// The old nodes between the two are the last `count` of the displaced ones.
    Reordered {
        tail: u32,
        head: u32,
        count: usize,
    },
}

pub(super) struct Route<'a> {
    pub objective: &'a Objective,
    pub links: Links,
    pub schedule: Option<Schedule<'a>>,
    /// The city that is visited for each choice, or [`NONE`].
    chosen: Vec<u32>,
    /// The nodes between the ends.
    pub inner_count: usize,
    /// The compulsory choices that are not made.
    pub lacking: i64,
    weight: i64,
    prize: i64,
    /// The nodes of each `together` list that are on the route, and the lists that have any.
    list_sizes: Vec<u32>,
    lists_in_use: i64,
    changes: Vec<Change>,
    displaced: Vec<u32>,
    focus: Option<RangeInclusive<u64>>,
    /// The tails of the edges that have been made since the last commit. Some may have gone.
    pub touched: Vec<u32>,
}

impl<'a> Route<'a> {
    /// The route through `nodes`, as [`Objective::nodes`] lists them, less any that break a
    /// precedence.
    pub fn new(objective: &'a Objective, nodes: &[u32], is_warped: bool) -> Self {
        let (first, last) = (nodes[0], nodes[nodes.len() - 1]);
        let unlinked = Link {
            next: NONE,
            previous: NONE,
            rank: 0,
            weight: 0,
        };
        let mut links = Links {
            first,
            last,
            links: vec![unlinked; objective.len()],
        };
        links.links[last as usize].rank = if first == last { 0 } else { LAST_RANK };
        let timing = objective.timing.as_ref();
        let mut route = Self {
            objective,
            schedule: timing.map(|timing| Schedule::new(timing, is_warped, &links)),
            links,
            chosen: vec![NONE; objective.is_compulsory.len()],
            inner_count: 0,
            lacking: objective
                .is_compulsory
                .iter()
                .filter(|&&is_due| is_due)
                .count() as i64,
            weight: 0,
            prize: 0,
            list_sizes: vec![0; objective.weights.list_count],
            lists_in_use: 0,
            changes: Vec::new(),
            displaced: Vec::new(),
            focus: None,
            touched: Vec::new(),
        };
        let mut tail = first;
        for &node in &nodes[1..nodes.len() - 1] {
            if !(objective.precedence.later.of(node).iter())
                .any(|&later| later == tail || route.has(later))
            {
                route.link(tail, node);
                route.count(node, 1);
                (tail, route.inner_count) = (node, route.inner_count + 1);
            }
        }
        route.link(tail, last);
        let ends = [first, last]
            .into_iter()
            .take(1 + usize::from(first != last));
        ends.filter(|&end| (end as usize) < objective.cities)
            .for_each(|end| route.count(end, 1));
        route.links.spread(first, last, route.inner_count);
        route.commit();
        route
    }

    /// The nodes from the first to the last.
    pub fn nodes(&self) -> Vec<u32> {
        let Links { first, last, .. } = self.links;
        iter::once(first)
            .chain(self.links.between(first, last))
            .chain([last])
            .collect()
    }

    /// The city that is visited for a choice, or [`NONE`].
    #[inline(always)]
    pub fn chosen(&self, choice: u32) -> u32 {
        self.chosen[choice as usize]
    }

    /// The same, if that city is in focus.
    #[inline(always)]
    pub fn chosen_in_focus(&self, choice: u32) -> u32 {
        let city = self.chosen(choice);
        match &self.focus {
            Some(ranks) if city != NONE && !ranks.contains(&self.links.rank(city)) => NONE,
            _ => city,
        }
    }

    /// Keeps candidates to about `reach` places from a city, or with `None` lets them be anywhere.
    ///
    /// Times are brought up to date between the places that are asked about, so far ones are slow.
    pub fn focus_on(&mut self, city: Option<u32>, reach: usize) {
        self.focus = city.filter(|_| self.inner_count > 4 * reach).map(|city| {
            let (rank, span) = (
                self.links.rank(city),
                LAST_RANK / self.inner_count as u64 * reach as u64,
            );
            rank.saturating_sub(span)..=rank.saturating_add(span)
        });
    }

    /// Whether a node lies between the ends, or is one.
    #[inline(always)]
    pub fn has(&self, node: u32) -> bool {
        self.links.next(node) != NONE || node == self.links.last
    }

    #[inline(always)]
    fn link(&mut self, tail: u32, head: u32) {
        let weight = self.objective.weights.get(tail, head);
        let link = &mut self.links.links[tail as usize];
        self.weight += weight - link.weight;
        (link.next, link.weight) = (head, weight);
        self.links.links[head as usize].previous = tail;
        self.touched.push(tail);
        if let Some(schedule) = &mut self.schedule {
            schedule.link(tail, head);
        }
    }

    /// Counts a city in (`sign` 1) or out (-1).
    #[inline(always)]
    fn count(&mut self, city: u32, sign: i64) {
        let choice = self.objective.choice[city as usize] as usize;
        self.chosen[choice] = if sign > 0 { city } else { NONE };
        self.lacking -= sign * i64::from(self.objective.is_compulsory[choice]);
        self.prize += sign * self.objective.prizes[city as usize];
        if !self.list_sizes.is_empty() {
            for &list in self.objective.weights.lists.of(city) {
                let size = &mut self.list_sizes[list as usize];
                self.lists_in_use -= i64::from(*size > 0);
                *size = size.wrapping_add_signed(sign as i32);
                self.lists_in_use += i64::from(*size > 0);
            }
        }
    }

    /// The weight of those borders at a city that every route through it must have.
    #[inline(always)]
    pub fn allowance(&self, city: u32) -> i64 {
        if self.list_sizes.is_empty() {
            return 0;
        }
        let (weights, own) = (&self.objective.weights, u32::from(self.has(city)));
        let alone =
            (weights.lists.of(city).iter()).filter(|&&list| self.list_sizes[list as usize] == own);
        // A list that is all of a round trip has no borders yet.
        let is_everything = |&&list: &&u32| {
            self.list_sizes[list as usize] + own > self.inner_count as u32
                && !weights.lists.of(city).contains(&list)
        };
        let enclosing = weights
            .lists
            .of(self.links.first)
            .iter()
            .filter(is_everything);
        weights.breach
            * (alone.count()
                + if self.objective.closed {
                    enclosing.count()
                } else {
                    0
                }) as i64
    }

    #[inline(always)]
    fn forget_times(&mut self, tail: u32, head: u32) {
        if let Some(schedule) = &mut self.schedule {
            schedule.forget(&self.links, tail, head);
        }
    }

    #[inline(always)]
    fn rank_between(&mut self, tail: u32, head: u32, count: usize) {
        if !self.links.spread(tail, head, count) {
            self.links
                .spread(self.links.first, self.links.last, self.inner_count);
        }
    }

    /// Puts `city` after `tail`.
    pub fn insert(&mut self, city: u32, tail: u32) {
        let head = self.links.next(tail);
        self.forget_times(tail, head);
        self.link(tail, city);
        self.link(city, head);
        self.inner_count += 1;
        self.rank_between(tail, head, 1);
        self.count(city, 1);
        self.changes.push(Change::Inserted(city));
    }

    /// Takes out a city other than the ends.
    pub fn remove(&mut self, city: u32) {
        let (tail, head) = (self.links.previous(city), self.links.next(city));
        self.forget_times(tail, head);
        self.link(tail, head);
        let link = &mut self.links.links[city as usize];
        self.weight -= link.weight;
        (link.next, link.weight) = (NONE, 0);
        self.touched.push(city);
        self.inner_count -= 1;
        self.count(city, -1);
        self.changes.push(Change::Removed { city, after: tail });
    }

    /// Gives the nodes between `tail` and `head` a new order.
    pub fn reorder(&mut self, tail: u32, head: u32, order: &[u32]) {
        self.displaced.extend(self.links.between(tail, head));
        self.changes.push(Change::Reordered {
            tail,
            head,
            count: order.len(),
        });
        self.forget_times(tail, head);
        let mut from = tail;
        for &node in order.iter().chain([&head]) {
            self.link(from, node);
            from = node;
        }
        self.rank_between(tail, head, order.len());
    }

    /// Changes into the route through `nodes`, which has the same ends and keeps the precedences.
    pub fn change_into(&mut self, nodes: &[u32], is_listed: impl Fn(u32) -> bool) {
        let links = &self.links;
        let is_edge = |pair: &&[u32]| links.next(pair[0]) == pair[1];
        let from = nodes.windows(2).take_while(is_edge).count();
        if from == nodes.len() - 1 {
            return;
        }
        let to = nodes.len()
            - 1
            - nodes[from + 1..]
                .windows(2)
                .rev()
                .take_while(is_edge)
                .count();
        let (tail, head, inner) = (nodes[from], nodes[to], &nodes[from + 1..to]);
        let gone: Vec<u32> = links
            .between(tail, head)
            .filter(|&city| !is_listed(city))
            .collect();
        gone.into_iter().for_each(|city| self.remove(city));
        for &city in inner {
            if !self.has(city) {
                self.insert(city, tail);
            }
        }
        self.reorder(tail, head, inner);
    }

    /// Makes the changes final.
    pub fn commit(&mut self) {
        self.changes.clear();
        self.displaced.clear();
        self.touched.clear();
    }

    /// A point to which [`Self::undo`] can return.
    pub fn checkpoint(&self) -> usize {
        self.changes.len()
    }

    /// Takes back the changes since a checkpoint; all since the last commit, for zero.
    pub fn undo(&mut self, checkpoint: usize) {
        while self.changes.len() > checkpoint {
            match self.changes.pop() {
                Some(Change::Inserted(city)) => self.remove(city),
                Some(Change::Removed { city, after }) => self.insert(city, after),
                Some(Change::Reordered { tail, head, count }) => {
                    let kept = self.displaced.len() - count;
                    let order = self.displaced.split_off(kept);
                    self.reorder(tail, head, &order);
                    self.displaced.truncate(kept);
                }
                None => return,
            }
            self.changes.pop();
        }
    }

    /// The route's lateness, or its time warp.
    #[inline(always)]
    pub fn lateness(&mut self) -> i64 {
        self.schedule
            .as_mut()
            .map_or(0, |schedule| schedule.lateness(&self.links))
    }

    /// See [`Schedule::lateness_with`].
    #[inline(always)]
    pub fn lateness_with(&mut self, tail: u32, city: u32, head: u32, limit: i64) -> i64 {
        let between = iter::once(city).filter(|&city| city != NONE);
        (self.schedule.as_mut()).map_or(0, |schedule| {
            schedule.lateness_with(&self.links, tail, between, head, limit)
        })
    }

    /// The length, without any breach.
    #[inline(always)]
    pub fn length(&self) -> i64 {
        self.objective.weights.split(self.weight).1
    }

    pub fn totals(&mut self) -> Totals {
        let (halves, length) = self.objective.weights.split(self.weight);
        let is_empty = self.inner_count == 0
            && self.links.first.min(self.links.last) as usize >= self.objective.cities;
        let edges = if self.objective.weights.has_breaches {
            self.breaches_of_edges(halves)
        } else {
            0
        };
        Totals {
            breaches: self.lacking + edges + i64::from(is_empty),
            length,
            lateness: self.lateness(),
            prize: self.prize,
        }
    }

    fn breaches_of_edges(&self, halves: i64) -> i64 {
        let (weights, Links { first, last, .. }) = (&self.objective.weights, &self.links);
        // A stretch has no border at an open route's end, nor if it is all of a round trip.
        let (ours, theirs) = (weights.lists.of(*first), weights.lists.of(*last));
        let is_everything =
            |&&list: &&u32| self.list_sizes[list as usize] as usize > self.inner_count;
        let borders = match self.objective.closed {
            true => 2 * ours.iter().filter(is_everything).count(),
            false => ours.len() + theirs.len(),
        };
        let is_there_and_back =
            self.objective.closed && self.inner_count == 1 && weights.is_symmetric;
        let counted_twice =
            is_there_and_back && weights.is_required(*first, self.links.next(*first));
        (halves + borders as i64) / 2 - self.lists_in_use
            + weights.required_count
            + i64::from(counted_twice)
    }

    /// The score of the totals, in which time warp may stand for lateness.
    pub fn score(&self, totals: Totals) -> Score {
        let score = (self.objective).ranked(
            totals.breaches,
            totals.length,
            totals.lateness,
            totals.prize,
        );
        if cfg!(debug_assertions) && self.inner_count > 0 {
            let mut real = self.objective.score(&self.objective.route(&self.nodes()));
            if self.schedule.as_ref().is_some_and(Schedule::is_warped)
                && real.lateness.min(score.lateness) > 0
            {
                real.lateness = score.lateness;
            }
            assert_eq!(score, real);
        }
        score
    }
}
