//! The building blocks of population methods.
//!
//! Most functions here handle one tour and take their scratch space as an argument, so that a
//! caller can spread a population over threads. They expect tours to be permutations of `0..n`.

pub mod best_move;
pub mod brainstorm;
pub mod crossover;
pub mod descent;
pub mod distances;
pub mod draws;
pub mod k_means;
pub mod keys;
pub mod mutation;
mod or_opt;
pub mod sparrows;
mod two_opt;
mod vectors;
pub mod ward;
mod ward_distances;

/// Renames groups to 0, 1, ... in order of first appearance. Groups must be below `groups.len()`.
fn number_by_appearance(groups: &[usize]) -> Vec<u32> {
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
