//! Chooses the cities of a stretch of route again, by a shortest path through their choices.

use super::penalties::Penalties;
use super::recreate::Inserter;
use super::route::Route;
use crate::NONE;

/// Holds only scratch space.
#[derive(Default)]
pub(super) struct Chooser {
    stretch: Vec<u32>,
    /// For each city of each layer: the cost of the way to it, the city, and the entry before.
    entries: Vec<(f64, u32, u32)>,
}

impl Chooser {
    /// Chooses again for up to `reach` cities on each side of `city`. The path sees lengths and
    /// prizes alone, so it is kept only if it pays with the other rules too.
    pub fn choose_around(
        &mut self,
        route: &mut Route,
        inserter: &mut Inserter,
        penalties: &Penalties,
        city: u32,
        reach: usize,
    ) {
        let (objective, links) = (route.objective, &route.links);
        let (mut tail, mut count) = (
            if city == links.last {
                links.previous(city)
            } else {
                city
            },
            reach,
        );
        while count < 2 * reach + 1 && tail != links.first {
            (tail, count) = (links.previous(tail), count + 1);
        }
        self.stretch.clear();
        self.stretch
            .extend(links.between(tail, links.last).take(count));
        let Some(&end) = self.stretch.last() else {
            return;
        };
        self.entries.clear();
        self.entries.push((0.0, tail, NONE));
        let (mut layer, head) = (0..1, [links.next(end)]);
        let options = self
            .stretch
            .iter()
            .map(|&old| objective.options.of(objective.choice[old as usize]));
        for options in options.chain([&head[..]]) {
            for &option in options {
                let mut best = (f64::INFINITY, option, NONE);
                for at in layer.clone() {
                    let (cost, from, _) = self.entries[at];
                    let cost = cost + objective.weights.get(from, option) as f64;
                    if cost < best.0 {
                        best = (cost, option, at as u32);
                    }
                }
                best.0 -= penalties.prize * objective.prizes[option as usize] as f64;
                self.entries.push(best);
            }
            layer = layer.end..self.entries.len();
        }
        let (checkpoint, mut before) = (route.checkpoint(), None);
        let mut at = self.entries[layer.start].2;
        for &old in self.stretch.iter().rev() {
            let new;
            (_, new, at) = self.entries[at as usize];
            if new != old {
                before.get_or_insert_with(|| route.totals());
                let tail = route.links.previous(old);
                route.remove(old);
                let fits = inserter
                    .allowed_ranks(route, new)
                    .contains(&route.links.rank(tail));
                route.insert(if fits { new } else { old }, tail);
            }
        }
        if before.is_some_and(|before| penalties.of_change(objective, before, route.totals()) > 0.0)
        {
            route.undo(checkpoint);
        }
    }
}
