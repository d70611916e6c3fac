//! Tours that take one pass over the user's own data, for when the time is already up.

use crate::costs::{Entry, Points, Table};

/// The nearest-neighbour tour of a matrix from `start`.
pub fn scan_rows<T: Entry>(table: &Table<T>, start: u32) -> Vec<u32> {
    let mut unvisited: Vec<u32> = (0..table.cities() as u32)
        .filter(|&city| city != start)
        .collect();
    let mut tour = vec![start];
    while let Some(&first) = unvisited.first() {
        let row = table.row(tour[tour.len() - 1] as usize);
        let mut nearest = (row[first as usize], 0);
        for (place, &city) in unvisited.iter().enumerate() {
            if row[city as usize] < nearest.0 {
                nearest = (row[city as usize], place);
            }
        }
        // Keeping the order makes each row a forward scan.
        tour.push(unvisited.remove(nearest.1));
    }
    tour
}

/// The points in their order along a closed space-filling curve over their two widest axes.
pub fn follow_curve(points: &Points) -> Vec<u32> {
    let all = || 0..points.len() as u32;
    let mut axes: Vec<_> = (0..points.dimension())
        .map(|axis| {
            (
                axis,
                points.extent(all().step_by(points.dimension().div_ceil(4)), axis),
            )
        })
        .collect();
    axes.sort_by(|(_, a), (_, b)| (b.1 - b.0).total_cmp(&(a.1 - a.0)));
    let side = (axes[0].1.1 - axes[0].1.0).max(f64::MIN_POSITIVE);
    let index_bits = points.len().next_power_of_two().ilog2();
    let bits = ((64 - index_bits) / 2).min(index_bits / 2 + 8);
    let cell = |point: u32, rank: usize| {
        let along = |&(axis, (low, _)): &(usize, (f64, f64))| (points.at(point)[axis] - low) / side;
        ((axes.get(rank).map_or(0.0, along) * f64::from(1u32 << bits)) as u32).min((1 << bits) - 1)
    };
    let mut keys: Vec<u64> = all()
        .map(|point| {
            moore_index(cell(point, 0), cell(point, 1), bits) << index_bits | u64::from(point)
        })
        .collect();
    keys.sort_unstable();
    keys.into_iter()
        .map(|key| (key & ((1 << index_bits) - 1)) as u32)
        .collect()
}

/// A cell's place on Moore's curve, which is four of Hilbert's in a ring.
fn moore_index(x: u32, y: u32, bits: u32) -> u64 {
    let (right, top) = (x >> (bits - 1), y >> (bits - 1));
    let mut index = u64::from((3 * right) ^ top);
    // The left half climbs along the middle line, and the right half descends.
    let (mut x, mut y) = if right == 0 { (y, !x) } else { (!y, x) };
    for level in (0..bits - 1).rev() {
        let (right, top) = (x >> level & 1, y >> level & 1);
        index = index << 2 | u64::from((3 * right) ^ top);
        let lower = top.wrapping_sub(1);
        let turn = ((x ^ y) & lower) ^ (lower & right.wrapping_neg());
        (x, y) = (x ^ turn, y ^ turn);
    }
    index
}
