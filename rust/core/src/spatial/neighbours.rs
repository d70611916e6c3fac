//! Each city's cheapest edges.

use super::kd_tree::KdTree;
use crate::{Control, Costs};

/// The most cities that a scan searches sooner than a spatial index is built.
const SCANNED_CITIES: usize = 64;

/// Equally long lists of each city's neighbours.
pub struct Neighbours {
    width: usize,
    cities: Vec<u32>,
}

impl Neighbours {
    /// The neighbours of `city`, cheapest first.
    #[inline(always)]
    pub fn of(&self, city: u32) -> &[u32] {
        &self.cities[city as usize * self.width..][..self.width]
    }

    /// The length of each list.
    pub fn width(&self) -> usize {
        self.width
    }

    /// All lists, one after another.
    pub fn as_slice(&self) -> &[u32] {
        &self.cities
    }
}

/// The `count` cheapest edges out of each city, or all if there are fewer, by cost then index.
///
/// Which of several equally cheap cities takes the last place is left to the spatial index.
pub fn nearest(costs: &Costs, count: usize, control: &Control) -> Neighbours {
    let len = costs.len();
    let width = count.min(len - 1);
    let mut cities = vec![0; len * width];
    if width == 0 {
        return Neighbours { width, cities };
    }
    let tree = costs
        .points()
        .filter(|_| len > SCANNED_CITIES)
        .map(|points| KdTree::new(points, (0..points.len() as u32).collect(), control));
    let mut rows: Vec<_> = cities.chunks_exact_mut(width).map(Some).collect();
    // Searching in the tree's order keeps the nodes near one city in cache for the next.
    let indexed = tree.as_ref().map_or(&[][..], KdTree::order);
    let order = indexed
        .iter()
        .copied()
        .chain(indexed.len() as u32..len as u32);
    let jobs = order
        .enumerate()
        .map(|(slot, city)| (slot, city, rows[city as usize].take()));
    let work = if tree.is_some() { 150 * width } else { 4 * len };
    control.for_each(
        jobs,
        work,
        <(Vec<_>, Vec<_>)>::default,
        |(found, priced), (slot, city, row)| {
            priced.clear();
            let price = |other: u32| (costs.get(city, other), other);
            match &tree {
                Some(tree) if slot < indexed.len() => {
                    let shortcuts = costs.shortcuts(city);
                    let is_plain = |other| other != city && !shortcuts.contains(other);
                    tree.nearest(slot, width, is_plain, found);
                    priced.extend(found.iter().map(|&(_, other)| price(other)));
                    priced.extend(shortcuts.cities().map(price));
                }
                _ => priced.extend((0..len as u32).filter(|&other| other != city).map(price)),
            }
            keep_cheapest(priced, width);
            row.into_iter()
                .flatten()
                .zip(priced)
                .for_each(|(slot, (_, other))| *slot = *other);
        },
    );
    Neighbours { width, cities }
}

/// Leaves the `count` smallest items, in order.
pub fn keep_cheapest<T: Ord>(items: &mut Vec<T>, count: usize) {
    if items.len() > 2 * count {
        items.select_nth_unstable(count);
        items.truncate(count);
    }
    items.sort_unstable();
    items.truncate(count);
}
