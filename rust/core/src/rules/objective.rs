//! All the rules of one problem, and the score that they give a route.

use super::precedence::Precedence;
use super::timing::{TimeRules, Timing};
use super::weights::Weights;
use super::{MOST_PROVEN_CITIES, RESOLUTION, SUM_LIMIT, quantised};
use crate::costs::{CostError, Source, unit_within};
use crate::support::lists::Lists;
use crate::{Control, NONE};

/// A float length may pass the budget by this share of it.
const BUDGET_ROUNDING: f64 = 5e-13;

/// The user's rules, checked, with an entry for each city where they are slices.
pub struct Rules<'a> {
    /// Whether the route returns to its first city.
    pub closed: bool,
    /// The first city, if it is fixed. A round trip with precedences or windows needs one.
    pub start: Option<u32>,
    /// The last city of an open route, if it is fixed.
    pub end: Option<u32>,
    /// Edges that the route must use.
    pub required: Vec<(u32, u32)>,
    /// Pairs of which the first comes anywhere before the second.
    pub before: Vec<(u32, u32)>,
    /// Lists that are visited in one stretch.
    pub together: Vec<Vec<u32>>,
    /// Cities with the same value are a choice, of which at most one is visited. [`NONE`] bars one.
    pub choice: Vec<u32>,
    /// Whether a city's choice must be made. One that need not be has one city.
    pub is_compulsory: &'a [bool],
    /// What each city earns.
    pub prizes: &'a [f64],
    /// The greatest length, or infinity.
    pub budget: f64,
    /// The times, if a route can be late.
    pub times: Option<TimeRules<'a>>,
    /// Whether a late route is a route.
    pub allow_late: bool,
}

/// How good a route is: the less, the better, field by field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    /// Missing edges, lacking cities and required edges, split lists and broken precedences.
    pub breaches: i64,
    /// The length above the budget.
    pub excess: i64,
    /// The rank of the total lateness.
    pub lateness: i64,
    /// The rank of the prize, negated.
    pub loss: i64,
    /// The length in steps.
    pub length: i64,
}

/// Scores routes. Its nodes are the cities and, if an end is free, one more that stands for it.
pub struct Objective {
    pub(crate) cities: usize,
    pub(crate) closed: bool,
    /// The nodes at both ends, which may be one. [`NONE`] if a round trip may start anywhere.
    pub(crate) first: u32,
    pub(crate) last: u32,
    pub(crate) weights: Weights,
    pub(crate) precedence: Precedence,
    pub(crate) timing: Option<Timing>,
    /// Each node's choice, numbered from zero, or [`NONE`]; and each choice's nodes.
    pub(crate) choice: Vec<u32>,
    pub(crate) options: Lists<u32>,
    /// For each choice.
    pub(crate) is_compulsory: Vec<bool>,
    pub(crate) prizes: Vec<i64>,
    pub(crate) prize_quantum: i64,
    /// The rank of all prizes together.
    pub(crate) most_prize: i64,
    pub(crate) budget: i64,
    pub(crate) allow_late: bool,
}

impl Objective {
    /// Converts the rules of a route over `source`.
    pub fn new(source: Source, rules: Rules, control: &Control) -> Result<Self, CostError> {
        let cities = source.cities();
        let free_end = if rules.closed { NONE } else { cities as u32 };
        let first = rules.start.unwrap_or(free_end);
        let last = if rules.closed {
            first
        } else {
            rules.end.unwrap_or(free_end)
        };
        let len = cities + usize::from(first == cities as u32 || last == cities as u32);

        let (mut numbers, mut is_compulsory) = (vec![NONE; cities], Vec::new());
        let mut choice = vec![NONE; len];
        for city in (0..cities).filter(|&city| rules.choice[city] != NONE) {
            let number = &mut numbers[rules.choice[city] as usize];
            if *number == NONE {
                *number = is_compulsory.len() as u32;
                is_compulsory.push(rules.is_compulsory[city]);
            }
            choice[city] = *number;
        }
        let chosen = choice
            .iter()
            .copied()
            .zip(0..)
            .filter(|&(choice, _)| choice != NONE);
        let options = Lists::grouped(is_compulsory.len(), chosen);
        let is_certain = |city: u32| {
            let choice = choice[city as usize];
            is_compulsory[choice as usize] && options.of(choice).len() == 1
        };
        let is_free = |city: u32| choice[city as usize] != NONE && city != first && city != last;
        let mut before = rules.before;
        before.retain(|&(a, b)| is_free(a) && is_free(b));

        let total: f64 = rules.prizes.iter().sum();
        let are_whole = rules.prizes.iter().all(|prize| prize.fract() == 0.0);
        let prize_unit = unit_within(SUM_LIMIT >> 8, total, are_whole);
        let mut prizes: Vec<i64> = (rules.prizes.iter())
            .map(|prize| (prize * prize_unit).round() as i64)
            .collect();
        prizes.resize(len, 0);
        let is_exact = are_whole && prize_unit >= 1.0;
        let prize_quantum = if is_exact {
            1
        } else {
            ((RESOLUTION * total * prize_unit) as i64).max(1)
        };
        let weights = Weights::new(source, len, &rules.required, &rules.together, control)?;
        let rounding = if source.is_whole() {
            0.0
        } else {
            BUDGET_ROUNDING * rules.budget.abs()
        };
        let budget = (((rules.budget + rounding) * weights.unit).floor() as i64)
            .clamp(-SUM_LIMIT, SUM_LIMIT);
        Ok(Self {
            cities,
            closed: rules.closed,
            first,
            last,
            precedence: Precedence::new(len, before, is_certain),
            timing: (rules.times.map(|times| Timing::new(&times, len, control))).transpose()?,
            budget: budget + weights.slack * if cities <= MOST_PROVEN_CITIES { 1 } else { -1 },
            weights,
            choice,
            options,
            is_compulsory,
            most_prize: quantised(prizes.iter().sum(), prize_quantum),
            prizes,
            prize_quantum,
            allow_late: rules.allow_late,
        })
    }

    /// The number of cities.
    pub fn cities(&self) -> usize {
        self.cities
    }

    /// The number of nodes.
    pub(crate) fn len(&self) -> usize {
        self.choice.len()
    }

    /// One city of a choice, to stand for all.
    #[inline(always)]
    pub(crate) fn some_city(&self, choice: u32) -> u32 {
        self.options.of(choice)[0]
    }

    /// Whether a city is on every route.
    pub(crate) fn is_certain(&self, city: u32) -> bool {
        let choice = self.choice[city as usize];
        choice != NONE && self.is_compulsory[choice as usize] && self.options.of(choice).len() == 1
    }

    /// Whether a route with this score keeps the rules.
    pub fn is_feasible(&self, score: Score) -> bool {
        score.breaches == 0 && score.excess == 0 && (self.allow_late || score.lateness == 0)
    }

    /// Whether any route is over the budget.
    pub(crate) fn has_budget(&self) -> bool {
        self.budget < SUM_LIMIT
    }

    /// A route's nodes from the first to the last, which on a round trip is the first again.
    pub(crate) fn nodes(&self, route: &[u32]) -> Vec<u32> {
        let first = if self.first == NONE {
            route[0]
        } else {
            self.first
        };
        let last = if self.closed { first } else { self.last };
        let inner = route
            .iter()
            .copied()
            .filter(|&city| city != first && city != last);
        [first].into_iter().chain(inner).chain([last]).collect()
    }

    /// The inverse of [`Self::nodes`].
    pub(crate) fn route(&self, nodes: &[u32]) -> Vec<u32> {
        let once = &nodes[..nodes.len() - usize::from(self.closed)];
        once.iter()
            .copied()
            .filter(|&node| (node as usize) < self.cities)
            .collect()
    }

    /// The score of a route's totals.
    #[inline(always)]
    pub(crate) fn ranked(&self, breaches: i64, length: i64, lateness: i64, prize: i64) -> Score {
        Score {
            breaches,
            excess: (length - self.budget).max(0),
            lateness: self
                .timing
                .as_ref()
                .map_or(0, |timing| timing.rank(lateness)),
            loss: -quantised(prize, self.prize_quantum),
            length,
        }
    }

    /// Scores a route with the right ends, and at most one city of each choice.
    pub fn score(&self, route: &[u32]) -> Score {
        if route.is_empty() {
            return Score {
                breaches: self.len() as i64,
                ..Score::default()
            };
        }
        let nodes = self.nodes(route);
        let (mut length, mut breaches) = (0, self.breaches_of_order(&nodes));
        let departure = self
            .timing
            .as_ref()
            .map_or(0, |timing| timing.window(nodes[0]).opens);
        let (mut time, mut lateness) = (departure, 0);
        for leg in nodes.windows(2) {
            match self.weights.is_missing(leg[0], leg[1]) {
                true => breaches += 1,
                false => length += self.weights.lengths.get(leg[0], leg[1]),
            }
            if let Some(timing) = &self.timing {
                let (start, late) = timing.serve(leg[1], time + timing.leg(leg[0], leg[1]));
                (time, lateness) = (start, lateness + late);
            }
        }
        let is_due = |&&city: &&u32| self.is_compulsory[self.choice[city as usize] as usize];
        let lacking = self.is_compulsory.iter().filter(|&&due| due).count()
            - route.iter().filter(is_due).count();
        let prize = route.iter().map(|&city| self.prizes[city as usize]).sum();
        self.ranked(breaches + lacking as i64, length, lateness, prize)
    }

    /// The required edges that are lacking, the extra stretches and the broken precedences.
    fn breaches_of_order(&self, nodes: &[u32]) -> i64 {
        let weights = &self.weights;
        let legs = || nodes.iter().copied().zip(nodes[1..].iter().copied());
        // A round trip of two cities takes its one edge twice.
        let once = if self.closed && weights.is_symmetric && nodes.len() == 3 {
            1
        } else {
            nodes.len()
        };
        let used = legs()
            .take(once)
            .filter(|&(a, b)| weights.is_required(a, b))
            .count();
        let mut stretches = vec![0i64; weights.list_count];
        let entry = (!self.closed).then_some((NONE, nodes[0]));
        for (a, b) in entry
            .into_iter()
            .chain(legs())
            .filter(|_| weights.list_count > 0)
        {
            let is_new = |list: &&u32| a == NONE || !weights.lists.of(a).contains(list);
            (weights.lists.of(b).iter().filter(is_new))
                .for_each(|&list| stretches[list as usize] += 1);
        }
        let mut broken = 0;
        if !self.precedence.is_empty {
            let mut is_past = vec![false; self.len()];
            for &node in nodes {
                broken += (self.precedence.later.of(node).iter())
                    .filter(|&&later| is_past[later as usize])
                    .count();
                is_past[node as usize] = true;
            }
        }
        let extra: i64 = stretches.iter().map(|count| (count - 1).max(0)).sum();
        weights.required_count - used as i64 + extra + broken as i64
    }

    /// The steps in a unit of length, and the most that rounding adds to a route.
    pub fn scale(&self) -> (f64, i64) {
        (self.weights.unit, self.weights.slack)
    }

    /// The greatest lateness that is resolved well enough to prove anything by it.
    pub fn most_trusted_lateness(&self) -> i64 {
        self.timing.as_ref().map_or(0, |timing| timing.most_trusted)
    }

    /// The length of the closed tours that [`Self::decode`] takes.
    pub fn tour_len(&self) -> usize {
        self.cities + usize::from(!self.closed)
    }

    /// Whether a list of cities is empty, or fit for [`Self::score`].
    pub fn is_route(&self, cities: &[u32]) -> bool {
        let mut is_made = vec![false; self.options.len()];
        let is_new = |&city: &u32| {
            let made = is_made.get_mut(self.choice[city as usize] as usize);
            made.is_some_and(|made| !std::mem::replace(made, true))
        };
        cities.is_empty()
            || (cities.iter().all(is_new) && self.route(&self.nodes(cities)) == cities)
    }

    /// A plain problem on a route's nodes whose shortest tour is their best order, as far as the
    /// rules are a matter of edges: the nodes in the route's order, and their costs row by row.
    ///
    /// A breach costs just more than the route could gain, which keeps the numbers small.
    pub fn edge_problem(&self, route: &[u32], control: &Control) -> (Vec<u32>, Vec<i64>) {
        let mut nodes = self.nodes(route);
        nodes.truncate(nodes.len() - usize::from(self.first == self.last));
        let half_breach = self.score(route).length - self.weights.length_range.0 + 1;
        let mut matrix = vec![0; nodes.len() * nodes.len()];
        let rows = matrix.chunks_exact_mut(nodes.len()).zip(&nodes);
        control.for_each(
            rows,
            8 * nodes.len(),
            || (),
            |(), (row, &a)| {
                for (cost, &b) in row.iter_mut().zip(&nodes) {
                    let (halves, length) = self.weights.split(self.weights.get(a, b));
                    *cost = length + halves * half_breach;
                }
            },
        );
        (nodes, matrix)
    }
}
