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

/// The curve has this many bits along each axis, after the one that picks a quadrant.
const CURVE_BITS: u32 = 16;

/// The points in their order along a closed space-filling curve over their two widest axes.
pub fn follow_curve(points: &Points) -> Vec<u32> {
    let all = || 0..points.len() as u32;
    let mut extents = Vec::new();
    points.extents(all().step_by(points.dimension().div_ceil(4)), &mut extents);
    let mut axes: Vec<_> = extents.into_iter().enumerate().collect();
    axes.sort_by(|(_, a), (_, b)| (b.1 - b.0).total_cmp(&(a.1 - a.0)));
    let (x_axis, (left, right)) = axes[0];
    let (y_axis, (bottom, _)) = axes[1.min(axes.len() - 1)];
    let cells = 2 << CURVE_BITS;
    let per_unit = f64::from(cells) / (right - left);
    if per_unit.is_infinite()
        && let Some((rescaled, _)) = points.rescaled()
    {
        return follow_curve(&rescaled);
    }
    let cell = |offset: f64| ((offset * per_unit) as u32).min(cells - 1);
    let index_bits = 62 - 2 * CURVE_BITS;
    let key = |point: u32| {
        let at = points.at(point);
        let (x, y) = (cell(at[x_axis] - left), cell(at[y_axis] - bottom));
        let place = if x_axis == y_axis {
            x.into()
        } else {
            moore_place(x, y)
        };
        place << index_bits | u64::from(point)
    };
    let mut keys: Vec<u64> = all().map(key).collect();
    keys.sort_unstable();
    keys.into_iter()
        .map(|key| (key % (1 << index_bits)) as u32)
        .collect()
}

/// A cell's place on Moore's curve, which is four of Hilbert's in a ring.
fn moore_place(x: u32, y: u32) -> u64 {
    let (right, top) = (x >> CURVE_BITS, y >> CURVE_BITS);
    // The left half climbs along the middle line, and the right half descends.
    let (x, y) = if right == 0 { (y, !x) } else { (!y, x) };
    let (mut place, mut turn) = (u64::from((3 * right) ^ top), 0);
    for shift in (0..CURVE_BITS).step_by(4).rev() {
        let (within, next_turn) =
            HILBERT[(turn << 8 | (x >> shift & 15) << 4 | y >> shift & 15) as usize];
        (place, turn) = (place << 8 | u64::from(within), next_turn.into());
    }
    place
}

/// For each turn of Hilbert's curve and cell of a 16 by 16 grid: the cell's place, and its own
/// turn. A turn's bits say whether the axes are exchanged, and whether they are mirrored.
static HILBERT: [(u8, u8); 1024] = {
    let mut table = [(0, 0); 1024];
    let mut entry = 0;
    while entry < 1024 {
        let (mut place, mut turn, mut level) = (0, entry >> 8, 4);
        while level > 0 {
            level -= 1;
            let (x, y) = (
                (entry >> (4 + level) ^ turn >> 1) & 1,
                (entry >> level ^ turn >> 1) & 1,
            );
            let (right, top) = if turn & 1 == 1 { (y, x) } else { (x, y) };
            place = place << 2 | ((3 * right) ^ top);
            turn ^= if top == 0 { 1 | right << 1 } else { 0 };
        }
        table[entry] = (place as u8, turn as u8);
        entry += 1;
    }
    table
};
