//! Moves the potentials of whole clusters together.
//!
//! Between clusters, the best potentials differ by about the gaps between them. Steps fine enough
//! for single nodes would take thousands of rounds to get that far.

use super::one_tree::OneTree;
use super::{Edge, Ports};
use crate::support::disjoint_sets::DisjointSets;
use crate::support::ranking::{ordered_bits, sort_roughly};
use crate::{Control, NONE};

/// A cluster moves as one if its gap is this many times its longest inner link.
const SEPARATION: f32 = 1.5;
const LONGEST_STEP: f32 = 0.2;

/// The single-linkage hierarchy: first the nodes, then each merge after its two parts.
pub struct Clusters {
    parent: Vec<u32>,
    /// The empty space around each cluster that is set apart; zero for the others.
    gap: Vec<f32>,
    scratch: Vec<f32>,
}

impl Clusters {
    /// `None` if stopped.
    pub fn new(
        ports: &Ports,
        edges: &[Edge],
        tree: &mut OneTree,
        control: &Control,
    ) -> Option<Self> {
        let (len, special) = (ports.len(), ports.special());
        // Directed costs say little of nearness until the assignment's potentials are added.
        let zeros = vec![0; len];
        let potentials = if ports.costs().is_symmetric() {
            &zeros
        } else {
            &ports.potentials
        };
        let cost =
            |link: &Edge| link.cost + potentials[link.a as usize] + potentials[link.b as usize];
        tree.find(potentials, control)?;
        let chosen = tree.chosen.iter().map(|&index| &edges[index as usize]);
        let inner = chosen.filter(|link| link.a != special && link.b != special);
        let mut links: Vec<_> = inner
            .map(|link| (ordered_bits(cost(link) as f32), link))
            .collect();
        sort_roughly(&mut links);
        let (mut parent, mut gap, mut heights) = (vec![NONE; len], vec![0.0; len], vec![0f32; len]);
        let mut sets = DisjointSets::new(len);
        let mut cluster_of: Vec<usize> = (0..len).collect();
        let mut height = 0f32;
        for (_, link) in links {
            if ports.is_ordinary(link) {
                height = height.max(cost(link) as f32);
            }
            for part in [link.a, link.b].map(|node| cluster_of[sets.find(node) as usize]) {
                parent[part] = parent.len() as u32;
                if part >= len && height > SEPARATION * heights[part] {
                    gap[part] = height - heights[part];
                }
            }
            sets.join(link.a, link.b);
            cluster_of[sets.find(link.a) as usize] = parent.len();
            parent.push(NONE);
            gap.push(0.0);
            heights.push(height);
        }
        Some(Self {
            parent,
            gap,
            scratch: Vec::new(),
        })
    }

    /// Shifts each separate cluster's potentials by its total excess degree, `step` of its gap.
    pub fn shift(&mut self, excess: &[i32], step: f32, potentials: &mut [i64]) {
        let values = &mut self.scratch;
        values.clear();
        values.extend(excess.iter().map(|&excess| excess as f32));
        values.resize(self.parent.len(), 0.0);
        for (cluster, &parent) in self
            .parent
            .iter()
            .enumerate()
            .filter(|&(_, &parent)| parent != NONE)
        {
            values[parent as usize] += values[cluster];
        }
        for (cluster, &parent) in self.parent.iter().enumerate().rev() {
            let own = step.min(LONGEST_STEP) * self.gap[cluster] * values[cluster].clamp(-1.0, 1.0);
            values[cluster] = own + values.get(parent as usize).unwrap_or(&0.0);
        }
        potentials
            .iter_mut()
            .zip(values)
            .for_each(|(potential, shift)| *potential += *shift as i64);
    }
}
