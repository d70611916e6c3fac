//! For each choice, the others that are likely to come right before it and right after it.

use std::sync::Arc;

use super::style::Style;
use crate::costs::Points;
use crate::rules::{NEVER, Objective};
use crate::spatial::kd_tree::KdTree;
use crate::spatial::neighbours::keep_cheapest;
use crate::support::lists::Lists;
use crate::{Control, NONE};

/// Up to here, every pair of points is looked at.
const MOST_SCANNED_POINTS: usize = 1_500;
/// How much a wait that cannot be avoided counts against an edge, beside lateness that cannot
/// (Vidal, Crainic, Gendreau and Prins 2013).
const WAITING: f64 = 0.2;

/// An objective, with what every search of it shares.
pub struct Candidates {
    pub(super) objective: Arc<Objective>,
    /// The likely choices before each one, and after it; the likeliest first.
    pub(super) sides: [Lists<u32>; 2],
    pub(super) style: Style,
    /// The usual steps and ticks between near cities.
    pub(super) leg: f64,
    pub(super) ticks_per_leg: f64,
}

impl Candidates {
    /// `None` if stopped.
    pub fn new(objective: Arc<Objective>, control: &Control) -> Option<Self> {
        let (leg, ticks_per_leg) = usual_leg(&objective);
        let nearness = Nearness {
            objective: &objective,
            steps_per_tick: leg / ticks_per_leg,
        };
        let pool = match objective.weights.lengths.points() {
            Some(points) if points.len() > MOST_SCANNED_POINTS => {
                Some(near_points(&objective, points, control)?)
            }
            _ => None,
        };
        let after = nearness.lists(pool.as_ref(), 1, control)?;
        let style = Style::of(&objective);
        let before = if style.has_direction {
            nearness.lists(pool.as_ref(), 0, control)?
        } else {
            after.clone()
        };
        Some(Self {
            sides: [before, after],
            objective,
            style,
            leg,
            ticks_per_leg,
        })
    }

    /// The rules that the lists are for.
    pub fn objective(&self) -> &Objective {
        &self.objective
    }
}

/// How much further a sample of cities have to their few nearest choices than to the nearest,
/// and how long they take to those. Differences leave out what every edge pays.
fn usual_leg(objective: &Objective) -> (f64, f64) {
    const SAMPLE: usize = 24;
    const NEAR: usize = 8;
    let (choices, weights) = (objective.options.len(), &objective.weights);
    let some_city = |choice: usize| objective.some_city(choice as u32);
    let (mut steps, mut ticks, mut count, mut near) = (0.0, 0.0, 0.0, Vec::new());
    for from in (0..choices)
        .step_by(choices.div_ceil(SAMPLE))
        .map(some_city)
    {
        near.clear();
        let others = (0..choices)
            .map(some_city)
            .filter(|&to| to != from && !weights.is_missing(from, to));
        near.extend(others.map(|to| (weights.lengths.get(from, to), to)));
        let Some(least) = near.iter().map(|edge| edge.0).min() else {
            continue;
        };
        near.retain(|edge| edge.0 > least);
        keep_cheapest(&mut near, NEAR);
        for &(length, to) in &near {
            steps += (length - least) as f64;
            ticks += objective
                .timing
                .as_ref()
                .map_or(0, |timing| timing.leg(from, to)) as f64;
            count += 1.0;
        }
    }
    ((steps / count).max(1.0), (ticks / count).max(1.0))
}

struct Nearness<'a> {
    objective: &'a Objective,
    steps_per_tick: f64,
}

impl Nearness<'_> {
    /// How unlikely the edge from `a` to `b` is; `None` if no good route has it.
    #[inline(always)]
    fn of(&self, a: u32, b: u32) -> Option<i64> {
        let objective = self.objective;
        if !objective.precedence.allows(a, b) {
            return None;
        }
        let weight = objective.weights.get(a, b);
        let Some(timing) = &objective.timing else {
            return Some(weight);
        };
        let (from, to, leg) = (timing.window(a), timing.window(b), timing.leg(a, b));
        let (wait, late) = (
            (to.opens - from.due - leg).max(0),
            (from.opens + leg - to.due).max(0),
        );
        let unlikely = self.steps_per_tick * (WAITING * wait as f64 + late as f64);
        (late == 0 || objective.allow_late).then(|| weight.saturating_add(unlikely as i64))
    }

    /// The lists of one side, from the pairs in `pool` or else from all.
    fn lists(
        &self,
        pool: Option<&Lists<u32>>,
        side: usize,
        control: &Control,
    ) -> Option<Lists<u32>> {
        let (objective, width) = (self.objective, Style::of(self.objective).width);
        let everyone: Vec<u32> = (0..objective.cities as u32).collect();
        let choices = objective.options.len();
        let per_city = pool.map_or(everyone.len(), |pool| pool.total() / pool.len());
        let mut lists = vec![Vec::new(); choices];
        let scratch = || (vec![i64::MAX; choices], Vec::new());
        control.for_each(
            lists.iter_mut().zip(0..),
            8 * per_city * everyone.len() / choices,
            scratch,
            |(least, priced), (list, choice)| {
                for &city in objective
                    .options
                    .of(choice)
                    .iter()
                    .take_while(|_| per_city < 1_000 || !control.stopped())
                {
                    for &other in pool.map_or(&everyone[..], |pool| pool.of(city)) {
                        let theirs = objective.choice[other as usize];
                        if theirs != NONE
                            && theirs != choice
                            && let Some(nearness) = if side == 1 {
                                self.of(city, other)
                            } else {
                                self.of(other, city)
                            }
                        {
                            if least[theirs as usize] == i64::MAX {
                                priced.push((0, 0, theirs));
                            }
                            least[theirs as usize] =
                                least[theirs as usize].min(nearness.min(i64::MAX - 1));
                        }
                    }
                }
                for (nearness, tie, theirs) in priced.iter_mut() {
                    *nearness = std::mem::replace(&mut least[*theirs as usize], i64::MAX);
                    // Equal edges must not lead everyone to the same few cities.
                    *tie = (*theirs ^ choice.wrapping_mul(0x85EB_CA6B)).wrapping_mul(0x9E37_79B1);
                }
                keep_cheapest(priced, width);
                list.extend(priced.drain(..).map(|(_, _, theirs)| theirs));
            },
        );
        control.go_on()?;
        let mut joined = Lists::default();
        lists.into_iter().for_each(|list| joined.push(list));
        Some(joined)
    }
}

/// For each of many points, some others: near in space, near in its lists, and near in time.
fn near_points(objective: &Objective, points: &Points, control: &Control) -> Option<Lists<u32>> {
    let (weights, width) = (&objective.weights, Style::of(objective).width);
    let mut cities: Vec<u32> = (0..objective.cities as u32)
        .filter(|&city| objective.choice[city as usize] != NONE)
        .collect();
    let mut pools = vec![Vec::new(); objective.cities];
    let mut add_nearest = |members: &[u32], count: usize| {
        let tree = KdTree::new(points, members.to_vec(), control);
        let mut found = Vec::new();
        for (slot, &city) in tree.order().iter().enumerate() {
            if slot % 64 == 0 {
                control.go_on()?;
            }
            let own = objective.choice[city as usize];
            let count = count
                .div_ceil(objective.options.of(own).len().isqrt())
                .max(count / 4);
            tree.nearest(
                slot,
                count,
                |other| objective.choice[other as usize] != own,
                &mut found,
            );
            pools[city as usize].extend(found.iter().map(|&(_, other)| other));
        }
        Some(())
    };
    let has_choices = objective.options.len() < cities.len();
    add_nearest(&cities, if has_choices { 3 * width } else { width })?;
    if weights.list_count > 0 {
        cities.sort_by_key(|&city| weights.lists.of(city));
        for class in cities.chunk_by(|&a, &b| weights.lists.of(a) == weights.lists.of(b)) {
            add_nearest(class, width * 3 / 4)?;
        }
    }
    if let Some(timing) = &objective.timing {
        cities.retain(|&city| timing.window(city).due < NEVER);
        cities.sort_by_key(|&city| timing.window(city).opens / 2 + timing.window(city).due / 2);
        for (at, &city) in cities.iter().enumerate() {
            pools[city as usize]
                .extend(&cities[at.saturating_sub(2 * width)..cities.len().min(at + 2 * width)]);
        }
    }
    let mut joined = Lists::default();
    for (pool, partners) in pools.into_iter().zip(&weights.partners) {
        joined.push(
            pool.into_iter()
                .chain(partners.iter().copied().filter(|&other| other != NONE)),
        );
    }
    Some(joined)
}
