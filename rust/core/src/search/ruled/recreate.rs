//! Puts waiting choices on a route, each where it costs least.

use std::ops::Range;

use super::candidates::Candidates;
use super::penalties::Penalties;
use super::route::{Links, Route};
use crate::rules::Objective;
use crate::{NONE, Random};

/// An edge of the route, into which a city might go.
#[derive(Clone, Copy)]
struct Gap {
    tail: u32,
    head: u32,
    rank: u64,
    weight: i64,
}

impl Gap {
    #[inline(always)]
    fn after(links: &Links, tail: u32) -> Self {
        Self {
            tail,
            head: links.next(tail),
            rank: links.rank(tail),
            weight: links.weight(tail),
        }
    }

    #[inline(always)]
    fn detour(self, objective: &Objective, city: u32) -> i64 {
        objective.weights.get(self.tail, city) + objective.weights.get(city, self.head)
            - self.weight
    }
}

/// The best place so far for a choice.
struct Place {
    cost: f64,
    city: u32,
    tail: u32,
    /// Whether it adds no lateness and no breach.
    is_clean: bool,
}

/// What is asked of one insertion.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub choice: u32,
    /// The node that it came after, or [`NONE`].
    pub former: u32,
    /// An optional city is taken if it costs less than its prize times this.
    pub optimism: f64,
    /// If no candidate gives a clean place, so many more are tried on each side of the best.
    pub reach: usize,
}

/// Finds places. It holds only scratch space.
pub(super) struct Inserter<'a> {
    candidates: &'a Candidates,
    gaps: Vec<Gap>,
    /// The detours of the city that must come before or after this one, least first, by rank.
    partner_detours: Vec<(i64, u64)>,
    /// For each node, the last look that met it.
    seen: Vec<u32>,
    look: u32,
    stack: Vec<u32>,
    /// One in so many places is overlooked; none for zero.
    pub blink: usize,
}

impl<'a> Inserter<'a> {
    pub fn new(candidates: &'a Candidates) -> Self {
        let seen = vec![0; candidates.objective().len()];
        Self {
            candidates,
            gaps: Vec::new(),
            partner_detours: Vec::new(),
            seen,
            look: 0,
            stack: Vec::new(),
            blink: 0,
        }
    }

    /// The ranks of the nodes after which `city` keeps its precedences.
    #[inline(always)]
    pub fn allowed_ranks(&mut self, route: &Route, city: u32) -> Range<u64> {
        route.links.rank(self.bound(route, city, 0))
            ..route.links.head_rank(self.bound(route, city, 1))
    }

    /// The last node that `city` must follow (`side` 0), or the first that it must precede (1).
    ///
    /// It looks through cities that are certain to come back, so that they keep a place.
    #[inline(always)]
    fn bound(&mut self, route: &Route, city: u32, side: usize) -> u32 {
        let (links, precedence) = (&route.links, &route.objective.precedence);
        let (mut bound, pairs) = if side == 0 {
            (links.first, &precedence.earlier)
        } else {
            (links.last, &precedence.later)
        };
        if precedence.is_empty {
            return bound;
        }
        self.look += 1;
        self.stack.push(city);
        while let Some(node) = self.stack.pop() {
            for &other in pairs.of(node) {
                if route.has(other) {
                    let rank = links.rank(other);
                    if if side == 0 {
                        rank > links.rank(bound)
                    } else {
                        rank < links.head_rank(bound)
                    } {
                        bound = other;
                    }
                } else if route.objective.is_certain(other)
                    && std::mem::replace(&mut self.seen[other as usize], self.look) != self.look
                {
                    self.stack.push(other);
                }
            }
        }
        bound
    }

    /// Lists the edges next to the choice's candidates, and its former one.
    #[inline(always)]
    fn gather(&mut self, route: &Route, choice: u32, former: u32) {
        let links = &route.links;
        self.gaps.clear();
        self.look += 1;
        let mut add = |tail: u32| {
            if tail != NONE
                && links.next(tail) != NONE
                && std::mem::replace(&mut self.seen[tail as usize], self.look) != self.look
            {
                self.gaps.push(Gap::after(links, tail));
            }
        };
        add(former);
        for side in 0..2 {
            let mut wanted = self.candidates.style.breadth;
            for &other in self.candidates.sides[side].of(choice) {
                let city = route.chosen_in_focus(other);
                if city != NONE {
                    add(if side == 0 {
                        city
                    } else {
                        links.previous(city)
                    });
                    wanted -= 1;
                    if wanted == 0 {
                        break;
                    }
                }
            }
        }
        // A stop that is late anyway may do least harm at the very end.
        let is_late = route
            .schedule
            .as_ref()
            .is_some_and(|schedule| !schedule.is_warped());
        if !route.objective.closed || is_late {
            add(links.first);
            add(links.previous(links.last));
        }
    }

    /// Finds a waiting city that is tied to this choice alone, such as a pickup's delivery, and
    /// prices its places. Returns it, and whether it comes later.
    #[inline(always)]
    fn partner_of(&mut self, route: &Route, choice: u32) -> Option<(u32, bool)> {
        let (objective, precedence) = (route.objective, &route.objective.precedence);
        let (partner, is_later) = match objective.options.of(choice) {
            &[city] if !precedence.is_empty => {
                match (precedence.earlier.of(city), precedence.later.of(city)) {
                    (&[], &[later]) => (later, true),
                    (&[earlier], &[]) => (earlier, false),
                    _ => return None,
                }
            }
            _ => return None,
        };
        if route.has(partner) || !objective.is_certain(partner) {
            return None;
        }
        self.gather(route, objective.choice[partner as usize], NONE);
        self.partner_detours.clear();
        (self.partner_detours).extend(
            self.gaps
                .iter()
                .map(|gap| (gap.detour(objective, partner), gap.rank)),
        );
        self.partner_detours.sort_unstable();
        Some((partner, is_later))
    }

    /// Inserts a choice at its cheapest place, if it has one that pays. Returns the city, and one
    /// that should be inserted next; either may be [`NONE`].
    pub fn insert(
        &mut self,
        route: &mut Route,
        penalties: &Penalties,
        request: Request,
        random: &mut Random,
    ) -> [u32; 2] {
        let (
            objective,
            Request {
                choice,
                former,
                optimism,
                reach,
            },
        ) = (route.objective, request);
        let is_compulsory = objective.is_compulsory[choice as usize];
        let partner = if is_compulsory {
            self.partner_of(route, choice)
        } else {
            None
        };
        self.gather(route, choice, former);
        let cost = if is_compulsory { f64::INFINITY } else { 0.0 };

        let room = if penalties.is_strict && !is_compulsory {
            (objective.budget - route.length()).max(0)
        } else {
            i64::MAX
        };
        let mut best = Place {
            cost,
            city: NONE,
            tail: NONE,
            is_clean: false,
        };
        for &city in objective.options.of(choice) {
            let [low, high] = [0, 1].map(|side| self.bound(route, city, side));
            let ranks = route.links.rank(low)..route.links.head_rank(high);
            if ranks.is_empty() {
                continue;
            }
            let reward = optimism * penalties.prize * objective.prizes[city as usize] as f64;
            let allowance = route.allowance(city);
            let cost_of = |gap: Gap| {
                let detour = gap.detour(objective, city) - allowance;
                let cost = penalties.of_weight(objective, detour) - reward;
                if detour > room {
                    cost + penalties.excess * (detour - room) as f64
                } else {
                    cost
                }
            };
            let mut consider = |route: &mut Route, best: &mut Place, gap: Gap, mut cost: f64| {
                if let Some((partner, is_later)) = partner {
                    let beside = if is_later {
                        Gap {
                            tail: city,
                            weight: objective.weights.get(city, gap.head),
                            ..gap
                        }
                    } else {
                        Gap {
                            head: city,
                            weight: objective.weights.get(gap.tail, city),
                            ..gap
                        }
                    };
                    let apart = self
                        .partner_detours
                        .iter()
                        .find(|other| other.1 != gap.rank && (other.1 > gap.rank) == is_later);
                    let detour = beside
                        .detour(objective, partner)
                        .min(apart.map_or(i64::MAX, |other| other.0));
                    cost += penalties
                        .of_weight(objective, detour - route.allowance(partner))
                        .max(0.0);
                }
                if cost < best.cost && (self.blink == 0 || random.below(self.blink) > 0) {
                    take_if_in_time(
                        route,
                        penalties,
                        best,
                        Place {
                            cost,
                            city,
                            tail: gap.tail,
                            is_clean: true,
                        },
                    );
                }
            };
            let at_bounds =
                [low, route.links.previous(high)].map(|tail| Gap::after(&route.links, tail));
            let at_bounds = if objective.precedence.is_empty {
                &[][..]
            } else {
                &at_bounds
            };
            for gaps in [&self.gaps[..], at_bounds] {
                for &gap in gaps.iter().filter(|gap| ranks.contains(&gap.rank)) {
                    let cost = cost_of(gap);
                    if cost < best.cost {
                        consider(route, &mut best, gap, cost);
                    }
                }
            }
            if !best.is_clean
                && (is_compulsory
                    || (reach == usize::MAX && (self.gaps.is_empty() || penalties.is_strict)))
            {
                let is_allowed = |&tail: &u32| {
                    tail != NONE && route.has(tail) && ranks.contains(&route.links.rank(tail))
                };
                let (mut tail, reach) = [best.tail, former]
                    .into_iter()
                    .find(is_allowed)
                    .map_or((low, usize::MAX), |tail| (tail, reach));
                let mut back = 0;
                while back < reach && tail != low {
                    (tail, back) = (route.links.previous(tail), back + 1);
                }
                for _ in 0..reach.saturating_add(back) {
                    let gap = Gap::after(&route.links, tail);
                    consider(route, &mut best, gap, cost_of(gap));
                    tail = gap.head;
                    if tail == high {
                        break;
                    }
                }
            }
        }
        if best.city != NONE {
            route.insert(best.city, best.tail);
        }
        [
            best.city,
            partner
                .filter(|_| best.city != NONE)
                .map_or(NONE, |partner| partner.0),
        ]
    }
}

/// Makes a place the best if it still is so with its lateness.
#[inline(always)]
fn take_if_in_time(route: &mut Route, penalties: &Penalties, best: &mut Place, mut place: Place) {
    place.is_clean = place.cost < penalties.breach / 4.0;
    if route.schedule.is_some() {
        let now = route.lateness();
        let limit =
            now.saturating_add(((best.cost - place.cost) / penalties.lateness + 1.0) as i64);
        let added =
            route.lateness_with(place.tail, place.city, route.links.next(place.tail), limit) - now;
        place.cost += penalties.lateness * added as f64;
        place.is_clean &= added <= 0;
    }
    if place.cost < best.cost {
        *best = place;
    }
}

/// Takes an optional city off the route if it costs more than it earns, and says whether it did.
pub(super) fn drop_if_unprofitable(route: &mut Route, penalties: &Penalties, city: u32) -> bool {
    let (objective, links) = (route.objective, &route.links);
    if !route.has(city)
        || links.is_end(city)
        || objective.is_compulsory[objective.choice[city as usize] as usize]
    {
        return false;
    }
    let (tail, head) = (links.previous(city), links.next(city));
    let change = objective.weights.get(tail, head) - links.weight(tail) - links.weight(city);
    let mut cost = penalties.of_weight(objective, change + route.allowance(city))
        + penalties.prize * objective.prizes[city as usize] as f64
        - penalties.excess * (route.length() - objective.budget).clamp(0, (-change).max(0)) as f64;
    let now = route.lateness();
    if cost < penalties.lateness * now as f64 {
        cost += penalties.lateness * (route.lateness_with(tail, NONE, head, i64::MAX) - now) as f64;
    }
    if cost < 0.0 {
        route.remove(city);
    }
    cost < 0.0
}
