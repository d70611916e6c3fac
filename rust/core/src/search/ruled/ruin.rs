//! Takes strings of neighbouring cities out of a route (Christiaens and Vanden Berghe 2020).

use super::candidates::Candidates;
use super::route::Route;
use crate::{NONE, Random};

/// So many candidates of each removed city are offered its place.
const INVITED: usize = 5;

/// The choices that are waiting to be put on the route.
#[derive(Default)]
pub(super) struct Waiting {
    pub choices: Vec<u32>,
    /// For each choice: whether it is among them, and the node that it came after, if any.
    is_listed: Vec<bool>,
    pub former: Vec<u32>,
}

impl Waiting {
    pub fn new(choices: usize) -> Self {
        Self {
            choices: Vec::new(),
            is_listed: vec![false; choices],
            former: vec![NONE; choices],
        }
    }

    pub fn clear(&mut self) {
        self.choices
            .drain(..)
            .for_each(|choice| self.is_listed[choice as usize] = false);
    }

    pub fn add(&mut self, choice: u32, former: u32) {
        if !std::mem::replace(&mut self.is_listed[choice as usize], true) {
            self.choices.push(choice);
            self.former[choice as usize] = former;
        }
    }

    /// Takes a city off the route, unless it is an end or not on it.
    pub fn take(&mut self, route: &mut Route, city: u32) {
        if city != NONE && route.has(city) && !route.links.is_end(city) {
            self.add(
                route.objective.choice[city as usize],
                route.links.previous(city),
            );
            route.remove(city);
        }
    }

    /// Takes about `count` cities in a row, at a random offset round `city`.
    pub fn take_string(
        &mut self,
        route: &mut Route,
        mut city: u32,
        count: usize,
        random: &mut Random,
    ) {
        let links = &route.links;
        if links.is_end(city) {
            city = if city == links.first {
                links.next(city)
            } else {
                links.previous(city)
            };
        }
        for _ in 0..random.below(count) {
            if !links.is_end(city) && links.previous(city) != links.first {
                city = links.previous(city);
            }
        }
        for _ in 0..count {
            if route.links.is_end(city) {
                break;
            }
            let next = route.links.next(city);
            self.take(route, city);
            city = next;
        }
    }

    /// Removes strings near `seed`, and lists the skipped choices near what has gone.
    pub fn ruin(
        &mut self,
        route: &mut Route,
        candidates: &Candidates,
        seed: u32,
        random: &mut Random,
    ) {
        let size = (2.0 * (candidates.style.largest_ruin / 2.0).powf(random.unit())) as usize;
        let longest = 1 + random.below(size);
        let [before, after] = [0, 1].map(|side| candidates.sides[side].of(seed));
        let near =
            (0..before.len().max(after.len())).flat_map(|at| [before.get(at), after.get(at)]);
        for &choice in [&seed].into_iter().chain(near.flatten()) {
            if self.choices.len() >= size {
                break;
            }
            if route.chosen_in_focus(choice) != NONE {
                self.take_string(
                    route,
                    route.chosen(choice),
                    1 + random.below(longest),
                    random,
                );
            }
        }
        if !route.objective.precedence.is_empty && random.below(2) == 0 {
            self.take_partners(route, random);
        }
    }

    /// Takes one city that each waiting one must precede or follow, so that both can move far.
    pub fn take_partners(&mut self, route: &mut Route, random: &mut Random) {
        let objective = route.objective;
        for at in 0..self.choices.len() {
            let city = objective.some_city(self.choices[at]);
            let (earlier, later) = (
                objective.precedence.earlier.of(city),
                objective.precedence.later.of(city),
            );
            if let Some(&partner) = earlier
                .iter()
                .chain(later)
                .nth(random.below(earlier.len() + later.len()))
            {
                self.take(route, partner);
            }
        }
    }

    /// Lists skipped choices near `seed` and near those that are waiting.
    pub fn invite(
        &mut self,
        route: &Route,
        candidates: &Candidates,
        seed: u32,
        random: &mut Random,
    ) {
        let is_skipped = |&&choice: &&u32| route.chosen(choice) == NONE;
        for at in 0..self.choices.len() {
            let near = candidates.sides[random.below(2)].of(self.choices[at]);
            near.iter()
                .take(INVITED)
                .filter(is_skipped)
                .for_each(|&choice| self.add(choice, NONE));
        }
        let near = candidates.sides[random.below(2)].of(seed);
        let near = [&seed]
            .into_iter()
            .chain(&near[..random.below(near.len() + 1)]);
        near.filter(is_skipped)
            .for_each(|&choice| self.add(choice, NONE));
    }
}
