//! Tours that tell each node's position, and that can be cut up and joined anew.

mod array;
mod cuts;
#[cfg(test)]
mod tests;
mod two_level;

pub use array::{Tour, UndoLog};
pub use cuts::Cuts;
pub use two_level::TwoLevelTour;

/// A cyclic order of nodes.
pub trait Order: Default {
    fn new(nodes: Vec<u32>) -> Self;

    fn len(&self) -> usize;

    fn position(&self, node: u32) -> u32;

    fn at(&self, position: u32) -> u32;

    /// Rearranges the pieces as `cuts` joins them, which must give one tour.
    fn rearrange(&mut self, cuts: &Cuts, log: &mut UndoLog);

    /// The nodes in visiting order.
    fn to_vec(&self) -> Vec<u32>;

    #[inline(always)]
    fn after(&self, position: u32) -> u32 {
        if position as usize + 1 == self.len() {
            0
        } else {
            position + 1
        }
    }

    #[inline(always)]
    fn before(&self, position: u32) -> u32 {
        position.checked_sub(1).unwrap_or(self.len() as u32 - 1)
    }

    /// How many steps forward lead from one position to another.
    #[inline(always)]
    fn distance(&self, from: u32, to: u32) -> u32 {
        if to >= from {
            to - from
        } else {
            to + self.len() as u32 - from
        }
    }

    /// A node's predecessor and successor.
    #[inline(always)]
    fn neighbours(&self, node: u32) -> [u32; 2] {
        let position = self.position(node);
        [
            self.at(self.before(position)),
            self.at(self.after(position)),
        ]
    }
}
