//! The numbering of clusters.

/// Renames groups to 0, 1, ... in order of first appearance. Groups must be below `groups.len()`.
pub fn number_by_appearance(groups: &[usize]) -> Vec<u32> {
    let mut names = vec![None; groups.len()];
    let mut count = 0;
    let mut name = |group: usize| {
        *names[group].get_or_insert_with(|| {
            count += 1;
            count - 1
        })
    };
    groups.iter().map(|&group| name(group)).collect()
}
