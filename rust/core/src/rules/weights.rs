//! The rules that are a matter of edges, added to the edges' lengths.
//!
//! A missing edge is one breach, a required edge takes one back, and crossing the border of a
//! `together` list is half of one. A breach weighs more than any route's length.

use super::SUM_LIMIT;
use crate::costs::{CostError, Legs, Source, Steps, unit_within};
use crate::support::lists::Lists;
use crate::{Control, NONE};

/// The weight of every edge.
pub(crate) struct Weights {
    pub lengths: Legs,
    /// The weight of one breach.
    pub breach: i64,
    /// The steps in one unit of the user's length.
    pub unit: f64,
    /// The most steps that rounding adds to a route.
    pub slack: i64,
    /// Lengths that no route is below, and above.
    pub length_range: (i64, i64),
    pub is_symmetric: bool,
    /// Whether any edge is missing, required or at a list's border.
    pub has_breaches: bool,
    /// The `together` lists of each node, in rising order.
    pub lists: Lists<u32>,
    pub list_count: usize,
    /// The nodes that each must be next to: the one before and the one after, if directed.
    pub partners: Vec<[u32; 2]>,
    pub required_count: i64,
    is_marked: bool,
}

impl Weights {
    pub(super) fn new(
        source: Source,
        len: usize,
        required: &[(u32, u32)],
        together: &[Vec<u32>],
        control: &Control,
    ) -> Result<Self, CostError> {
        let survey = source.survey(control).ok_or(CostError::Stopped)?;
        let spread = survey.cap - survey.low;
        if !spread.is_finite() {
            return Err(CostError::TooWide);
        }
        let memberships = together
            .iter()
            .zip(0..)
            .flat_map(|(list, number)| list.iter().map(move |&city| (city, number)));
        let lists = Lists::grouped(len, memberships);
        let is_marked = !(required.is_empty() && together.is_empty());
        let has_breaches = is_marked || survey.has_missing;
        let most_breaches = if has_breaches {
            2 * len + lists.total()
        } else {
            1
        };
        let routes_in_breach = 8 * len as i64;
        let room = SUM_LIMIT / routes_in_breach / most_breaches as i64;
        let unit = unit_within(room, spread, source.is_whole());
        let breach = routes_in_breach * ((spread * unit) as i64 + 2);
        let steps = Steps {
            unit,
            most: (survey.cap * unit).ceil() as i64,
            missing: breach,
        };
        let mut partners = vec![[NONE; 2]; len];
        for &(a, b) in required {
            for (city, partner, side) in [(a, b, 1), (b, a, 0)] {
                let slots = &mut partners[city as usize];
                slots[if slots[side] == NONE { side } else { 1 - side }] = partner;
            }
        }
        Ok(Self {
            lengths: Legs::new(source, len, steps, control)?,
            breach,
            unit,
            slack: if source.is_whole() && unit >= 1.0 {
                0
            } else {
                len as i64
            },
            length_range: (
                len as i64 * (survey.low * unit).floor() as i64,
                len as i64 * (steps.most + 1),
            ),
            is_symmetric: source.is_symmetric(),
            has_breaches,
            lists,
            list_count: together.len(),
            partners,
            required_count: required.len() as i64,
            is_marked,
        })
    }

    /// The weight of the edge from `a` to `b`.
    #[inline(always)]
    pub fn get(&self, a: u32, b: u32) -> i64 {
        let length = self.lengths.get(a, b);
        if self.is_marked {
            length + self.marks(a, b)
        } else {
            length
        }
    }

    #[inline(never)]
    fn marks(&self, a: u32, b: u32) -> i64 {
        let (ours, theirs) = (self.lists.of(a), self.lists.of(b));
        let shared = ours.iter().filter(|list| theirs.contains(list)).count();
        let crossings = (ours.len() + theirs.len() - 2 * shared) as i64;
        self.breach / 2 * (crossings - 2 * i64::from(self.is_required(a, b)))
    }

    /// Whether going from `a` to `b` uses a required edge.
    #[inline(always)]
    pub fn is_required(&self, a: u32, b: u32) -> bool {
        let [before, after] = self.partners[a as usize];
        after == b || (before == b && self.is_symmetric)
    }

    /// Whether there is no edge from `a` to `b`.
    #[inline(always)]
    pub fn is_missing(&self, a: u32, b: u32) -> bool {
        self.lengths.get(a, b) == self.breach
    }

    /// Takes a sum of weights apart into half breaches and a length.
    #[inline(always)]
    pub fn split(&self, weight: i64) -> (i64, i64) {
        let half = self.breach / 2;
        if weight.abs() < half / 2 {
            return (0, weight);
        }
        let halves = (weight + half / 2).div_euclid(half);
        (halves, weight - halves * half)
    }
}
