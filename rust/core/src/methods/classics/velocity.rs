//! The classic particle swarm's step, on real-valued positions.

use crate::{Control, Random};

/// The coefficients of the velocity update.
#[derive(Clone, Copy)]
pub struct Steering {
    /// The share of its velocity that a particle keeps.
    pub inertia: f64,
    /// c1, the weight of the particle's own best position.
    pub cognitive: f64,
    /// c2, the weight of the swarm's best position.
    pub social: f64,
    /// The largest step along any axis.
    pub max_speed: f64,
}

/// Updates every velocity and position in place, with fresh draws for each coordinate.
pub fn move_particles(
    positions: &mut [f64],
    velocities: &mut [f64],
    bests: &[f64],
    leader: &[f64],
    steering: Steering,
    seed: u64,
    control: &Control,
) {
    let axes = leader.len();
    let rows = positions
        .chunks_mut(axes)
        .zip(velocities.chunks_mut(axes))
        .zip(bests.chunks(axes));
    control.for_each(
        rows.enumerate(),
        4 * axes,
        || (),
        |(), (row, ((position, velocity), best))| {
            let mut random = Random::stream(seed, row);
            for axis in 0..axes {
                let own = steering.cognitive * random.unit() * (best[axis] - position[axis]);
                let swarm = steering.social * random.unit() * (leader[axis] - position[axis]);
                let speed = steering.inertia * velocity[axis] + own + swarm;
                velocity[axis] = speed.max(-steering.max_speed).min(steering.max_speed);
                position[axis] += velocity[axis];
            }
        },
    );
}
