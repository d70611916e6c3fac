//! Subtour and domino-parity inequalities (Letchford 2000). Blossoms and combs are of the latter.
//!
//! A domino is two disjoint sets of ports, its halves, that leave some port out. A tour's edges out
//! of the domino and between its halves number three or more. Add that up over an odd number of
//! dominoes, and add each edge that crosses a set called the handle or joins an odd number of
//! halves, but not both. The sum is even for every tour, so it is one more than three for each
//! domino. Without dominoes, what is left says that two edges cross the handle.

use super::Solution;
use crate::Random;

/// The most dominoes of one inequality.
pub const MOST_DOMINOES: usize = 31;

/// The sets of an inequality that hold a port.
#[derive(Clone, Copy, Default, Debug, PartialEq, Eq)]
pub struct Mark {
    /// For each half, a bit for each domino.
    pub halves: [u32; 2],
    /// Whether it is in the handle.
    pub handle: bool,
}

impl Mark {
    /// The mark of a port that is in the handle alone.
    pub const HANDLE: Self = Self {
        halves: [0; 2],
        handle: true,
    };

    /// A bit for each domino that holds the port.
    #[inline]
    pub fn dominoes(self) -> u32 {
        self.halves[0] | self.halves[1]
    }

    /// The number of dominoes whose halves an edge to `other` joins.
    #[inline]
    pub fn joins(self, other: Self) -> u32 {
        (self.halves[0] & other.halves[1] | self.halves[1] & other.halves[0]).count_ones()
    }

    /// How often the inequality counts an edge to `other`. It is never more than the sum of the
    /// counts for edges from the two ports to an unmarked one.
    #[inline]
    pub fn coefficient(self, other: Self) -> u32 {
        if self == other {
            return 0;
        }
        let joins = self.joins(other);
        let is_odd = (joins ^ u32::from(self.handle != other.handle)) & 1;
        (self.dominoes() ^ other.dominoes()).count_ones() + joins + is_odd
    }
}

/// An inequality that holds for every tour. It cannot be made otherwise.
#[derive(Debug)]
pub struct Cut {
    members: Vec<(u32, Mark)>,
    least: u32,
    key: u64,
}

impl Cut {
    /// The inequality with these marks on the ports, if they make a valid one.
    pub fn new(marks: impl ExactSizeIterator<Item = Mark> + Clone) -> Option<Self> {
        let len = marks.len();
        let (mut halves, mut everywhere, mut overlap, mut handled) = ([0; 2], u32::MAX, 0, 0);
        for mark in marks.clone() {
            halves = [halves[0] | mark.halves[0], halves[1] | mark.halves[1]];
            everywhere &= mark.dominoes();
            overlap |= mark.halves[0] & mark.halves[1];
            handled += usize::from(mark.handle);
        }
        let dominoes = halves[0].count_ones();
        let is_valid = match halves {
            [0, 0] => 0 < handled && handled < len,
            _ => halves[0] == halves[1] && dominoes % 2 == 1 && everywhere | overlap == 0,
        };
        // A handle and the rest of the ports are the same to an edge.
        let turns = 2 * handled > len;
        let turned = marks.map(|mark| Mark {
            handle: mark.handle != turns,
            ..mark
        });
        let members = (0..)
            .zip(turned)
            .filter(|(_, mark)| *mark != Mark::default());
        is_valid.then(|| Self::of(members.collect(), dominoes))
    }

    /// The inequality that two edges leave `ports`, unless they are none or all of `len`.
    pub fn around(mut ports: Vec<u32>, len: usize) -> Option<Self> {
        ports.sort_unstable();
        ports.dedup();
        if 2 * ports.len() > len {
            let mut inside = ports.into_iter().peekable();
            let outside = (0..len as u32).filter(|port| inside.next_if_eq(port).is_none());
            ports = outside.collect();
        }
        let members = ports.iter().map(|&port| (port, Mark::HANDLE));
        (!ports.is_empty()).then(|| Self::of(members.collect(), 0))
    }

    fn of(members: Vec<(u32, Mark)>, dominoes: u32) -> Self {
        // Sums over each set, so that the order of dominoes and of halves makes no difference.
        let (mut handle, mut halves) = (0u64, [[0u64; 32]; 2]);
        for &(port, mark) in &members {
            let label = Random::stream(0, port as usize).next_u64();
            handle ^= if mark.handle { label } else { 0 };
            for (sums, half) in halves.iter_mut().zip(mark.halves) {
                bits(half.into()).for_each(|domino| sums[domino] ^= label);
            }
        }
        let mixed = |sum: &u64| sum.wrapping_mul(*sum | 1).rotate_left(29);
        Self {
            key: (halves.as_flattened().iter().map(mixed)).fold(handle, u64::wrapping_add),
            least: (3 * dominoes + 1).max(2),
            members,
        }
    }

    /// The marked ports, in order.
    pub fn members(&self) -> &[(u32, Mark)] {
        &self.members
    }

    /// What every tour's edges add up to, at least.
    pub fn least(&self) -> u32 {
        self.least
    }

    /// Whether it only forbids a subtour.
    pub fn is_subtour(&self) -> bool {
        self.least == 2
    }

    /// A number by which to tell inequalities apart.
    pub fn key(&self) -> u64 {
        self.key
    }

    /// Lends `read` every port's mark. `marks` is blank before and after.
    pub fn with_marks<T>(&self, marks: &mut [Mark], read: impl FnOnce(&[Mark]) -> T) -> T {
        crate::support::meter::count(self.members.len());
        for &(port, mark) in &self.members {
            marks[port as usize] = mark;
        }
        let output = read(marks);
        for &(port, _) in &self.members {
            marks[port as usize] = Mark::default();
        }
        output
    }

    /// How far a solution's sum lies above [`Self::least`].
    pub fn slack(&self, solution: &Solution, marks: &mut [Mark]) -> f64 {
        self.with_marks(marks, |marks| {
            let mut sum = 0.0;
            for &(port, mark) in &self.members {
                for step in solution.steps(port) {
                    let other = marks[step.to as usize];
                    if other != mark && (port < step.to || other == Mark::default()) {
                        sum += step.value * f64::from(mark.coefficient(other));
                    }
                }
            }
            sum - f64::from(self.least)
        })
    }
}

/// The places of the set bits.
#[inline]
pub fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        place
    })
}
