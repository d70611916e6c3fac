//! The cheapest entries in the rows and columns of a matrix, once tolls on the cities are added.
//!
//! A first pass without branches finds a bar that enough entries are under, and a second gathers
//! them. Keeping a running list instead would mispredict a branch at each change to it.

use super::neighbours::keep_cheapest;
use crate::support::{meter, vectors::widest};
use crate::{Control, Costs};

/// Entries are dealt into this many groups. The least of each is an entry, so they give the bar.
const GROUPS: usize = 32;
/// A row is dealt into this many first, so that the second pass can skip most of it.
const NARROW_GROUPS: usize = 256;

/// An entry's cost with its toll, a rank among ties, and the city at its other end.
pub type Offer = (i64, u32, u32);

/// Ties go by a hash: by index, every city would choose the same few.
#[inline(always)]
fn offer(cost: i64, city: usize, other: usize) -> Offer {
    let rank = ((city ^ other) as u32).wrapping_mul(0x9E37_79B9);
    (cost, rank, other as u32)
}

#[inline(always)]
fn lower(minima: &mut [i64], costs: impl Iterator<Item = i64>) {
    (minima.iter_mut().zip(costs)).for_each(|(least, cost)| *least = cost.min(*least));
}

fn bar(mut minima: [i64; GROUPS], count: usize) -> i64 {
    *minima.select_nth_unstable(count.min(GROUPS - 1)).1
}

/// Fills `found` with the `count` cheapest ways out of `from`, in order. Costs are taken at their
/// full precision, and `tolls` are paid on arrival.
pub fn cheapest_in_row(
    costs: &Costs,
    from: u32,
    tolls: &[i64],
    count: usize,
    found: &mut Vec<Offer>,
) {
    cheap_in_row(costs, from, tolls, count, found);
    keep_cheapest(found, count);
}

/// Like [`cheapest_in_row`], but in no order and with up to twice as many.
pub fn cheap_in_row(costs: &Costs, from: u32, tolls: &[i64], count: usize, found: &mut Vec<Offer>) {
    let (row, shift) = (costs.row(from), costs.precision().ilog2());
    meter::count(row.len());
    found.clear();
    let (mut narrow, mut minima) = ([i64::MAX; NARROW_GROUPS], [i64::MAX; GROUPS]);
    let narrow = &mut narrow[..NARROW_GROUPS.min(row.len())];
    widest(
        #[inline(always)]
        || {
            for (row, tolls) in row.chunks(NARROW_GROUPS).zip(tolls.chunks(NARROW_GROUPS)) {
                lower(
                    narrow,
                    row.iter()
                        .zip(tolls)
                        .map(|(cost, toll)| (cost << shift) + toll),
                );
            }
            for part in narrow.chunks(GROUPS) {
                lower(&mut minima, part.iter().copied());
            }
        },
    );
    let bar = bar(minima, count);
    let (mut under, mut kept) = ([0u8; NARROW_GROUPS], 0);
    for (group, &least) in narrow.iter().enumerate() {
        under[kept % NARROW_GROUPS] = group as u8;
        kept += usize::from(least <= bar);
    }
    found.resize(kept * row.len().div_ceil(NARROW_GROUPS), (0, 0, 0));
    let mut gathered = 0;
    for &group in &under[..kept] {
        for to in (group as usize..row.len()).step_by(NARROW_GROUPS) {
            let cost = (row[to] << shift) + tolls[to];
            found[gathered] = offer(cost, from as usize, to);
            gathered += usize::from((cost <= bar) & (to != from as usize));
        }
    }
    found.truncate(gathered);
    if gathered > 2 * count {
        found.select_nth_unstable(count);
        found.truncate(count);
    }
}

/// The `count` cheapest ways into each city, in order, where `tolls` are paid on leaving.
/// `None` if stopped.
pub fn cheapest_in_columns(
    costs: &Costs,
    tolls: &[i64],
    count: usize,
    control: &Control,
) -> Option<Vec<Vec<Offer>>> {
    let (len, shift) = (costs.len(), costs.precision().ilog2());
    let mut minima = vec![i64::MAX; GROUPS * len];
    for (from, &toll) in tolls.iter().enumerate() {
        control.go_on()?;
        meter::count(len);
        let row = costs
            .row(from as u32)
            .iter()
            .map(|cost| (cost << shift) + toll);
        let minima = &mut minima[from % GROUPS * len..][..len];
        widest(
            #[inline(always)]
            || lower(minima, row),
        );
    }
    let column = |to: usize| std::array::from_fn(|group| minima[group * len + to]);
    let mut bars: Vec<i64> = (0..len).map(|to| bar(column(to), count)).collect();
    let mut under = vec![0u8; len.next_multiple_of(8)];
    let mut columns: Vec<Vec<Offer>> = (0..len).map(|_| Vec::with_capacity(2 * count)).collect();
    for (from, &toll) in tolls.iter().enumerate() {
        control.go_on()?;
        meter::count(len);
        let row = costs.row(from as u32);
        widest(
            #[inline(always)]
            || {
                for ((under, cost), bar) in under.iter_mut().zip(row).zip(&bars) {
                    *under = u8::from((cost << shift) + toll <= *bar);
                }
            },
        );
        under[from] = 0;
        for (bytes, first) in under.as_chunks::<8>().0.iter().zip((0..).step_by(8)) {
            let mut word = u64::from_le_bytes(*bytes);
            while word != 0 {
                let to = first + word.trailing_zeros() as usize / 8;
                word &= word - 1;
                let column = &mut columns[to];
                column.push(offer((row[to] << shift) + toll, to, from));
                if column.len() > 4 * count {
                    keep_cheapest(column, count);
                    bars[to] = column[count - 1].0;
                }
            }
        }
    }
    for found in &mut columns {
        keep_cheapest(found, count);
    }
    Some(columns)
}
