//! Random positions and normal variates.

use crate::Random;

/// Two different numbers below `count`, in either order; `(0, 0)` if there is only one.
pub fn two_different(random: &mut Random, count: usize) -> (usize, usize) {
    if count < 2 {
        return (0, 0);
    }
    let first = random.below(count);
    (first, (first + 1 + random.below(count - 1)) % count)
}

/// An endless run of standard normal variates, by Marsaglia's polar method.
pub(crate) fn normals(random: &mut Random) -> impl Iterator<Item = f64> {
    let pair = || loop {
        let (x, y) = (2.0 * random.unit() - 1.0, 2.0 * random.unit() - 1.0);
        let square = x * x + y * y;
        if square > 0.0 && square < 1.0 {
            let scale = (-2.0 * square.ln() / square).sqrt();
            break [x * scale, y * scale];
        }
    };
    std::iter::repeat_with(pair).flatten()
}
