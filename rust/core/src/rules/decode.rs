//! Turns any order of all the cities into a route, for methods that search among orders.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::objective::{Objective, Score};
use super::timing::NEVER;
use crate::NONE;

/// The bits of a fitness. The rest of a word is left for sums of them.
const FITNESS_BITS: u32 = 48;
const MOST_PRIZE_BITS: u32 = 20;
const LENGTH_BITS_IF_LATE: u32 = 17;

impl Objective {
    /// The route that a closed tour stands for. The tour may hold a city that opens it.
    ///
    /// Where costs are symmetric a tour has no direction, so the better one counts.
    pub fn decode(&self, tour: &[u32]) -> (Vec<u32>, Score) {
        let origin = if !self.closed {
            self.cities as u32
        } else if self.first == NONE {
            0
        } else {
            self.first
        };
        let mut order = tour.to_vec();
        order.rotate_left(tour.iter().position(|&city| city == origin).unwrap_or(0));
        let forwards = self.decode_in_order(&order);
        if !self.weights.is_symmetric {
            return forwards;
        }
        order[1..].reverse();
        let backwards = self.decode_in_order(&order);
        if backwards.1 < forwards.1 {
            backwards
        } else {
            forwards
        }
    }

    fn decode_in_order(&self, order: &[u32]) -> (Vec<u32>, Score) {
        let mut is_made = vec![false; self.is_compulsory.len()];
        let mut is_first_of_choice = |city: u32| {
            let choice = self.choice.get(city as usize).copied().unwrap_or(NONE);
            choice != NONE && !std::mem::replace(&mut is_made[choice as usize], true)
        };
        let mut cities: Vec<u32> = order
            .iter()
            .copied()
            .filter(|&city| is_first_of_choice(city))
            .collect();
        self.gather_lists(&mut cities);
        let route = self.take_what_fits(self.respect_precedence(cities));
        let score = self.score(&route);
        (route, score)
    }

    /// Pulls each list to its first member, the larger of nested lists first.
    fn gather_lists(&self, cities: &mut Vec<u32>) {
        let lists = &self.weights.lists;
        if self.weights.list_count == 0 {
            return;
        }
        let mut extents = vec![(Reverse(0), NONE); self.weights.list_count];
        for (&city, place) in cities.iter().zip(0..) {
            for &list in lists.of(city) {
                let (Reverse(size), begins) = extents[list as usize];
                extents[list as usize] = (Reverse(size + 1), begins.min(place));
            }
        }
        let mut keyed: Vec<(Vec<u32>, u32)> = (cities.iter().zip(0..))
            .map(|(&city, place)| {
                let mut own: Vec<_> = lists
                    .of(city)
                    .iter()
                    .map(|&list| extents[list as usize])
                    .collect();
                own.sort_unstable();
                (
                    own.iter().map(|extent| extent.1).chain([place]).collect(),
                    city,
                )
            })
            .collect();
        keyed.sort_unstable();
        *cities = keyed.into_iter().map(|(_, city)| city).collect();
    }

    /// Holds each city back until all that precede it have come. A circle loses its first
    /// optional city, or else lets its first city go.
    fn respect_precedence(&self, cities: Vec<u32>) -> Vec<u32> {
        if self.precedence.is_empty {
            return cities;
        }
        let (mut place, mut waiting) = (vec![NONE; self.len()], vec![0; self.len()]);
        for (&city, at) in cities.iter().zip(0..) {
            place[city as usize] = at;
            (self.precedence.later.of(city).iter()).for_each(|&later| waiting[later as usize] += 1);
        }
        let is_ready = |&&city: &&u32| waiting[city as usize] == 0;
        let mut ready: BinaryHeap<_> = (cities.iter().filter(is_ready))
            .map(|&city| Reverse(place[city as usize]))
            .collect();
        let optional = cities.iter().filter(|&&city| self.is_optional(city));
        let mut stuck = optional.chain(&cities).copied();
        let mut ordered = Vec::with_capacity(cities.len());
        loop {
            let next = ready.pop().map(|Reverse(at)| cities[at as usize]);
            let Some(city) = next.or_else(|| stuck.find(|&city| place[city as usize] != NONE))
            else {
                return ordered;
            };
            place[city as usize] = NONE;
            if next.is_some() || !self.is_optional(city) {
                ordered.push(city);
            }
            for &later in self.precedence.later.of(city) {
                waiting[later as usize] -= 1;
                if waiting[later as usize] == 0 && place[later as usize] != NONE {
                    ready.push(Reverse(place[later as usize]));
                }
            }
        }
    }

    fn is_optional(&self, node: u32) -> bool {
        let choice = self.choice[node as usize];
        choice != NONE && !self.is_compulsory[choice as usize]
    }

    /// Keeps each optional city in turn if it gains, and leaves the rest of the route possible.
    fn take_what_fits(&self, mut cities: Vec<u32>) -> Vec<u32> {
        if self.first == NONE {
            let anchor = cities.iter().position(|&city| !self.is_optional(city));
            cities.rotate_left(anchor.unwrap_or(0));
        }
        let nodes = self.nodes(&cities);
        let is_kept = |&(at, &node): &(usize, &u32)| {
            at == 0 || at == nodes.len() - 1 || !self.is_optional(node)
        };
        let kept: Vec<u32> = nodes
            .iter()
            .enumerate()
            .filter(is_kept)
            .map(|(_, &node)| node)
            .collect();
        let (weights, timing) = (&self.weights, self.timing.as_ref());
        let leg = |a: u32, b: u32| timing.map_or(0, |timing| timing.leg(a, b));
        let serve =
            |node: u32, arrival: i64| timing.map_or((0, 0), |timing| timing.serve(node, arrival));
        let steps = |a: u32, b: u32| {
            if weights.is_missing(a, b) {
                0
            } else {
                weights.lengths.get(a, b)
            }
        };
        let mut latest = vec![NEVER; kept.len()];
        for at in (0..kept.len()).rev().filter(|_| timing.is_some()) {
            let onward = kept
                .get(at + 1)
                .map_or(NEVER, |&next| latest[at + 1] - leg(kept[at], next));
            latest[at] = onward.min(timing.map_or(NEVER, |timing| timing.window(kept[at]).due));
        }
        let mut length: i64 = kept.windows(2).map(|pair| steps(pair[0], pair[1])).sum();
        let (mut taken, mut time, mut ahead) = (vec![nodes[0]], serve(nodes[0], 0).0, 1);
        for &node in &nodes[1..] {
            let (from, to) = (taken[taken.len() - 1], kept[ahead]);
            let (start, late) = serve(node, time + leg(from, node));
            if node == to {
                ahead += 1;
            } else {
                let detour = steps(from, node) + steps(node, to) - steps(from, to);
                let is_needed =
                    weights.is_missing(from, to) || from.min(to) as usize == self.cities;
                let gains = self.prizes[node as usize] > 0 || detour < 0;
                let fits = !weights.is_missing(node, to)
                    && !weights.is_required(from, to)
                    && length + detour <= self.budget
                    && late == 0
                    && start + leg(node, to) <= latest[ahead];
                if weights.is_missing(from, node) || !(is_needed || (gains && fits)) {
                    continue;
                }
                length += detour;
            }
            taken.push(node);
            time = start;
        }
        self.route(&taken)
    }

    /// One integer that falls as a score does. It may tie where scores differ only slightly.
    pub fn fitness(&self, score: Score) -> i64 {
        let bits = |value: i64| i64::BITS - value.leading_zeros();
        let top = |value: i64, most: i64, kept: u32| value >> bits(most).saturating_sub(kept);
        let (lowest, longest) = self.weights.length_range;
        let (length, range) = (score.length - lowest, longest - lowest);
        if score.breaches > 0 || score.excess > 0 || score.lateness > 0 {
            // The bits of a positive float rise as its value does.
            let fault = match (score.breaches, score.excess) {
                (0, 0) => score.lateness as f32,
                (0, excess) => excess as f32 * 2f32.powi(62),
                (breaches, _) => 2f32.powi(126) * (1.0 + breaches as f32 / (1 << 20) as f32),
            };
            let length = top(length, range, LENGTH_BITS_IF_LATE);
            return (1 << FITNESS_BITS)
                + (i64::from(fault.to_bits()) << LENGTH_BITS_IF_LATE)
                + length;
        }
        let length_bits =
            (FITNESS_BITS - bits(self.most_prize).min(MOST_PRIZE_BITS)).min(bits(range));
        let loss = top(
            self.most_prize + score.loss,
            self.most_prize,
            MOST_PRIZE_BITS,
        );
        (loss << length_bits) + top(length, range, length_bits)
    }
}
