//! Each city's cheapest edges.

use super::cheapest::{self, NO_EDGE, PointIndex};
use crate::{Control, Costs};

/// Equally long lists of each city's neighbours.
pub struct Neighbours {
    width: usize,
    cities: Vec<u32>,
    index: Option<PointIndex>,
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

    /// The index that finds the cities beyond the lists, unless they are scanned.
    pub(crate) fn index(&self) -> Option<&PointIndex> {
        self.index.as_ref()
    }

    /// All lists, one after another.
    pub fn as_slice(&self) -> &[u32] {
        &self.cities
    }
}

/// The `count` cheapest edges out of each city, or all if there are fewer, by cost then index.
pub fn nearest(costs: &Costs, count: usize, control: &Control) -> Neighbours {
    let len = costs.len();
    let width = count.min(len - 1);
    let mut neighbours = Neighbours {
        width,
        cities: vec![0; len * width],
        index: PointIndex::new(costs, control),
    };
    if width == 0 {
        return neighbours;
    }
    let index = neighbours.index.as_ref();
    let mut rows: Vec<_> = (neighbours.cities.chunks_exact_mut(width))
        .map(Some)
        .collect();
    // Searching in the tree's order keeps the nodes near one city in cache for the next.
    let indexed = index.map_or(&[][..], PointIndex::order);
    let order = (indexed.iter().copied()).chain(indexed.len() as u32..len as u32);
    let jobs = order.map(|city| (city, rows[city as usize].take()));
    let work = index.map_or(4 * len, |_| 150 * width);
    control.for_each(jobs, work, Vec::new, |edges, (city, row)| {
        edges.clear();
        let mut bar = NO_EDGE;
        cheapest::search(costs, index, city, bar, |edge| {
            edges.push(edge);
            if edges.len() == 2 * width {
                bar = *edges.select_nth_unstable(width - 1).1;
                edges.truncate(width);
            }
            bar
        });
        keep_cheapest(edges, width);
        (row.into_iter().flatten().zip(edges)).for_each(|(slot, edge)| *slot = edge.1);
    });
    neighbours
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
