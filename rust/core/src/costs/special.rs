//! The edges whose cost is not a distance or an entry of the user's matrix.
//!
//! A required edge earns a bonus, a missing one costs a penalty, and the free edges of a helper
//! city close an open route. Searches ask here about edges, and never about the route's shape.

use std::ops::Range;

use super::{CostError, Costs};
use crate::NONE;

/// What makes a route more than a plain closed tour.
#[derive(Clone, Default)]
pub struct Shape {
    /// Adds a helper city, numbered last and at no distance from any other, that joins the ends.
    pub open: bool,
    /// Edges that the tour must use. Fixed ends are required edges from and to the helper city.
    pub required: Vec<(u32, u32)>,
    /// Whether float costs take a coarser scale, on which a population's lengths can be summed.
    pub is_summed: bool,
}

/// Where a problem's special edges are.
#[derive(Clone)]
pub(super) struct SpecialEdges {
    /// The number of the user's cities, which is also the helper city's index.
    located: u32,
    /// Each city's partners in required edges, in either direction. Empty if there are none.
    partners: Vec<[u32; 2]>,
    /// The fixed start and end of an open route, or [`NONE`].
    ends: [u32; 2],
    /// The number of required edges.
    pub bonuses: i64,
    pub has_missing: bool,
}

impl SpecialEdges {
    /// The special edges of a route through `cities`, none of which is missing.
    pub fn new(shape: &Shape, cities: usize) -> Result<Self, CostError> {
        let (len, helper) = (cities + usize::from(shape.open), cities as u32);
        let mut partners = vec![[NONE; 2]; if shape.required.is_empty() { 0 } else { len }];
        let mut ends = [NONE; 2];
        for &(a, b) in &shape.required {
            if a == b || a.max(b) as usize >= len {
                return Err(CostError::Required(a, b));
            }
            for (end, (city, partner)) in ends.iter_mut().zip([(a, b), (b, a)]) {
                let mut slots = partners[city as usize].iter_mut();
                let slot = slots.find(|slot| **slot == NONE || **slot == partner);
                *slot.ok_or(CostError::Required(a, b))? = partner;
                if city == helper {
                    *end = partner;
                }
            }
        }
        let listed = partners.iter().flatten().filter(|&&city| city != NONE);
        Ok(Self {
            located: helper,
            bonuses: listed.count() as i64 / 2,
            partners,
            ends,
            has_missing: false,
        })
    }

    /// The same edges among the cities in `kept`, numbered in that order.
    pub fn subset(&self, kept: &[u32]) -> Self {
        let mut subset = Self {
            located: kept.len() as u32,
            partners: Vec::new(),
            ..*self
        };
        if !self.partners.is_empty() {
            let cities = (kept.iter().copied()).chain(self.located..self.partners.len() as u32);
            let mut number = vec![NONE; self.partners.len()];
            (cities.clone().zip(0..)).for_each(|(city, new)| number[city as usize] = new);
            let renumbered = |city: u32| number.get(city as usize).copied().unwrap_or(NONE);
            subset.partners = cities
                .map(|city| self.partners(city).map(renumbered))
                .collect();
            subset.ends = self.ends.map(renumbered);
        }
        subset
    }

    /// The cities that share a required edge with `city`, padded with [`NONE`].
    #[inline(always)]
    pub fn partners(&self, city: u32) -> [u32; 2] {
        (self.partners.get(city as usize).copied()).unwrap_or([NONE; 2])
    }
}

/// The cities that are cheaper to reach from one city than their distance says.
#[derive(Clone)]
pub struct Shortcuts {
    required: [u32; 2],
    free: Range<u32>,
}

impl Shortcuts {
    /// Whether `city` is one of them.
    #[inline(always)]
    pub fn contains(&self, city: u32) -> bool {
        self.required.contains(&city) || self.free.contains(&city)
    }

    /// Each of them once.
    #[inline(always)]
    pub fn cities(self) -> impl Iterator<Item = u32> {
        let free = self.free.clone();
        let is_new = move |city: &u32| *city != NONE && !free.contains(city);
        self.required.into_iter().filter(is_new).chain(self.free)
    }
}

/// A set of cities in one word: a Bloom filter, which lets a tight loop rule out a special edge.
#[derive(Clone, Copy)]
pub struct CityFilter(u64);

impl CityFilter {
    /// True for every member, and for one other city in 64 for each member.
    #[inline(always)]
    pub fn may_contain(self, city: u32) -> bool {
        self.0 >> (city % 64) & 1 == 1
    }
}

impl FromIterator<u32> for CityFilter {
    fn from_iter<I: IntoIterator<Item = u32>>(cities: I) -> Self {
        Self((cities.into_iter()).fold(0, |bits, city| bits | 1 << (city % 64)))
    }
}

impl Costs {
    /// So many cities, the first, have a point or a row of the user's. Any others have only
    /// special edges.
    #[inline(always)]
    pub fn located(&self) -> u32 {
        self.special.located
    }

    /// The city from which a tour is read: routes begin right after it, or at it if they are closed.
    pub fn origin(&self) -> u32 {
        self.located() % self.len as u32
    }

    /// Whether an edge costs nothing, apart from any bonus.
    #[inline(always)]
    pub fn is_free(&self, a: u32, b: u32) -> bool {
        a.max(b) >= self.located()
    }

    /// The edges at `city` that a search among near points must be told of.
    #[inline(always)]
    pub fn shortcuts(&self, city: u32) -> Shortcuts {
        let located = self.located();
        Shortcuts {
            required: self.special.partners(city),
            free: if city < located {
                located..self.len as u32
            } else {
                0..located
            },
        }
    }

    /// Whether a required edge meets `city`.
    pub fn has_required_edge(&self, city: u32) -> bool {
        self.special.partners(city) != [NONE; 2]
    }

    /// The required edges; from both ends, if the costs are symmetric.
    pub fn required(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        let pairs = (self.special.partners.iter().zip(0..))
            .flat_map(|(partners, city)| partners.map(|other| (city, other)));
        pairs.filter(|&(city, other)| {
            other != NONE && (self.symmetric || self.get(city, other) < self.scale.floor)
        })
    }

    /// Whether a route may go from `a` to `b`: the edge exists, and respects any fixed ends.
    pub fn allows(&self, a: u32, b: u32) -> bool {
        let ([start, end], helper) = (self.special.ends, self.located());
        match (a == helper, b == helper) {
            (true, _) => start == NONE || start == b,
            (_, true) => end == NONE || end == a,
            _ => !self.is_missing(self.get(a, b)),
        }
    }

    /// Whether any edge is missing.
    pub fn has_missing(&self) -> bool {
        self.special.has_missing
    }

    /// Whether a cost is that of a missing edge.
    #[inline(always)]
    pub fn is_missing(&self, cost: i64) -> bool {
        cost > self.scale.ceiling
    }

    /// Whether a cost is that of a required or a missing edge.
    pub fn is_penalised(&self, cost: i64) -> bool {
        !(self.scale.floor..=self.scale.ceiling).contains(&cost)
    }

    /// A value that no cost is below: zero unless there are negative costs or required edges.
    pub fn floor(&self) -> i64 {
        self.scale.floor - self.special.bonuses.min(1) * self.scale.penalty
    }

    /// A value that no cost is above.
    pub fn ceiling(&self) -> i64 {
        self.scale.ceiling + i64::from(self.has_missing()) * self.scale.penalty
    }
}
