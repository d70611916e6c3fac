//! Which edges each bird reinforces: Eq. 17 to 20 of Lin, Zhong, Lin and Lin (2018).

use crate::Random;

/// `(guide, bird, amount)`: add `amount` to each edge of the guide's tour that the bird's lacks,
/// or to all of its edges if there is no bird.
pub type Reinforcement = (usize, Option<usize>, f64);

/// The coefficients of foraging and vigilance.
#[derive(Clone, Copy)]
pub struct Habits {
    /// The lower end of the range from which each bird's chance of foraging is drawn.
    pub foraging: f64,
    /// S, the weight of the best tour.
    pub social: f64,
    /// a1, the weight of the swarm's middle.
    pub centre: f64,
    /// a2, the weight of a rival.
    pub rival: f64,
}

/// Each bird forages (Eq. 17) or keeps vigilance (Eq. 18). No fitness may be negative.
///
/// A bird only ever accepts a shorter tour, so it is its own best and Eq. 17's first term is zero.
pub fn forage_or_keep_vigilance(fitness: &[f64], habits: Habits, seed: u64) -> Vec<Reinforcement> {
    let birds = fitness.len();
    let mean = fitness.iter().sum::<f64>() / birds as f64 + f64::MIN_POSITIVE;
    let best = first_least(birds, |bird| fitness[bird]);
    let middle = first_least(birds, |bird| (fitness[bird] - mean).abs());
    let mut random = Random::stream(seed, 0);
    let mut reinforcements = Vec::new();
    for bird in 0..birds {
        let chance = habits.foraging + (1.0 - habits.foraging) * random.unit();
        if random.unit() < chance {
            reinforcements.push((best, Some(bird), habits.social * random.unit()));
        } else {
            let rival = (bird + 1 + random.below(birds - 1)) % birds;
            let sign = f64::from(fitness[bird].total_cmp(&fitness[rival]) as i8);
            let towards_middle = habits.centre * (-fitness[bird] / mean).exp();
            let towards_rival = habits.rival * (sign * fitness[rival] / mean).min(700.0).exp();
            reinforcements.push((middle, Some(bird), towards_middle * random.unit()));
            reinforcements.push((rival, Some(bird), towards_rival * random.unit()));
        }
    }
    reinforcements
}

/// Producers reinforce their own tour (Eq. 19); scroungers follow a producer (Eq. 20).
///
/// The best bird produces, the worst scrounges and the others toss a coin.
pub fn fly(fitness: &[f64], seed: u64) -> Vec<Reinforcement> {
    let birds = fitness.len();
    let best = first_least(birds, |bird| fitness[bird]);
    let worst = first_least(birds, |bird| -fitness[bird]);
    let mut random = Random::stream(seed, 0);
    let (producers, scroungers): (Vec<_>, Vec<_>) =
        (0..birds).partition(|&bird| bird == best || (bird != worst && random.unit() < 0.5));
    let mut reinforcements: Vec<Reinforcement> = producers
        .iter()
        .map(|&bird| (bird, None, random.unit()))
        .collect();
    for bird in scroungers {
        let producer = producers[random.below(producers.len())];
        let following = 2.0 * random.unit();
        reinforcements.push((producer, Some(bird), following * random.unit()));
    }
    reinforcements
}

fn first_least(count: usize, key: impl Fn(usize) -> f64) -> usize {
    (0..count)
        .min_by(|&a, &b| key(a).total_cmp(&key(b)))
        .unwrap_or(0)
}
