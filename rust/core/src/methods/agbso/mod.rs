//! The steps of brain storm optimisation (Shi 2011; Wu and Fu 2020).

use crate::variation::crossover::Walker;
use crate::variation::draws::{normals, two_different};
use crate::variation::mutation::exchange;
use crate::{Costs, Random};

/// The chances that decide which individuals an idea comes from.
pub struct Chances {
    /// That it comes from one cluster rather than two.
    pub one_cluster: f64,
    /// That one cluster gives its centre rather than any member.
    pub one_centre: f64,
    /// That two clusters give their centres rather than any members.
    pub two_centres: f64,
}

/// A clustered population.
pub struct Clusters<'a> {
    labels: &'a [u32],
    members: Vec<Vec<usize>>,
    /// Each cluster's shortest member, the first on a tie.
    pub centres: Vec<usize>,
}

impl<'a> Clusters<'a> {
    /// Groups individuals by label, or gives `None` unless the labels are 0, 1, ... without gaps.
    pub fn new(labels: &'a [u32], lengths: &[i64]) -> Option<Self> {
        let count = *labels.iter().max()? as usize + 1;
        if count > labels.len() || labels.len() != lengths.len() {
            return None;
        }
        let mut members = vec![Vec::new(); count];
        for (individual, &label) in labels.iter().enumerate() {
            members[label as usize].push(individual);
        }
        let centre =
            |group: &Vec<usize>| group.iter().copied().min_by_key(|&member| lengths[member]);
        let centres = members.iter().map(centre).collect::<Option<_>>()?;
        Some(Self {
            labels,
            members,
            centres,
        })
    }

    /// The two individuals an idea comes from; the same one twice if it comes from one cluster.
    pub fn choose(&self, chances: &Chances, random: &mut Random) -> [usize; 2] {
        let pick = |cluster: usize, centre: bool, random: &mut Random| {
            let members = &self.members[cluster];
            if centre {
                self.centres[cluster]
            } else {
                members[random.below(members.len())]
            }
        };
        if random.unit() < chances.one_cluster || self.members.len() == 1 {
            // The cluster of a random individual: larger clusters are chosen more often (Eq. 3).
            let cluster = self.labels[random.below(self.labels.len())] as usize;
            return [pick(cluster, random.unit() < chances.one_centre, random); 2];
        }
        let (one, other) = two_different(random, self.members.len());
        let centres = random.unit() < chances.two_centres;
        [pick(one, centres, random), pick(other, centres, random)]
    }
}

/// Eq. 4 and 5: a random blend of two key vectors, plus Gaussian noise of up to `step`.
pub fn blend_keys(sources: [&[f64]; 2], step: f64, random: &mut Random, idea: &mut [f64]) {
    let (weight, spread) = (random.unit(), step * random.unit());
    let pairs = sources[0].iter().zip(sources[1]);
    for ((key, (a, b)), noise) in idea.iter_mut().zip(pairs).zip(normals(random)) {
        *key = b + weight * (a - b) + spread * noise;
    }
}

/// Scratch space for making ideas from tours.
pub struct Breeder {
    walker: Walker,
    sibling: Vec<u32>,
}

impl Breeder {
    /// Scratch space for tours of `cities` cities.
    pub fn new(cities: usize) -> Self {
        Self {
            walker: Walker::new(cities),
            sibling: vec![0; cities],
        }
    }

    /// From one tour, exchanges two cities. From two, makes both children of the heuristic
    /// crossover and keeps the shorter.
    pub fn breed(
        &mut self,
        costs: &Costs,
        first: &[u32],
        second: Option<&[u32]>,
        random: &mut Random,
        idea: &mut [u32],
    ) {
        let Some(second) = second else {
            idea.copy_from_slice(first);
            return exchange(idea, two_different(random, first.len()));
        };
        let start = random.below(first.len()) as u32;
        self.walker
            .cross(costs, [first, second], start, false, idea);
        self.walker
            .cross(costs, [first, second], start, true, &mut self.sibling);
        if costs.tour_length(&self.sibling) < costs.tour_length(idea) {
            idea.copy_from_slice(&self.sibling);
            if costs.is_symmetric() {
                // The paper writes this child in the order it was walked.
                idea.reverse();
            }
        }
    }
}
