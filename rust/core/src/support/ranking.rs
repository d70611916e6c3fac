//! Sorting by keys that need not be exact.

/// The bits of a float, in the same order as the floats.
#[inline(always)]
pub fn ordered_bits(value: f32) -> u32 {
    let bits = value.to_bits();
    bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)
}

/// Sorts by the upper 22 bits of the keys, keeping the order of ties.
pub fn sort_roughly<T: Copy>(items: &mut Vec<(u32, T)>) {
    const BITS: u32 = 11;
    if items.len() < 1 << 8 {
        return items.sort_by_key(|item| item.0 >> (32 - 2 * BITS));
    }
    let mut sorted = items.clone();
    for shift in [32 - 2 * BITS, 32 - BITS] {
        let digit = |key: u32| (key >> shift) as usize % (1 << BITS);
        let mut starts = [0u32; 1 << BITS];
        items.iter().for_each(|item| starts[digit(item.0)] += 1);
        starts
            .iter_mut()
            .fold(0, |start, count| start + std::mem::replace(count, start));
        for item in items.iter() {
            let place = &mut starts[digit(item.0)];
            sorted[*place as usize] = *item;
            *place += 1;
        }
        std::mem::swap(items, &mut sorted);
    }
}
