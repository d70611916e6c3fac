//! The bulk of reading a table: rows into cells, and cells into numbers. Python decides what the
//! cells mean, and reads the few that are not plain.

mod blocks;
mod cells;
mod rows;

pub use blocks::Block;
pub use cells::{Distinct, Numbers, plain_number};
pub use rows::{BadQuote, Rows};
