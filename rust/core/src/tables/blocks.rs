//! Some columns of many rows, as floats.

use super::cells::Numbers;
use super::rows::Rows;
use crate::Control;

const NANOSECONDS_PER_CELL: usize = 50;

/// Some columns of the rows that begin at `starts`.
pub struct Block<'a, 'b> {
    /// The table's text.
    pub text: &'a str,
    /// What parts its cells.
    pub delimiter: char,
    /// The byte at which each row begins.
    pub starts: &'b [u32],
    /// Where in a row of values each of the table's columns goes, up to the last that is wanted.
    pub slots: &'b [Option<usize>],
    /// The number of columns that are wanted.
    pub width: usize,
}

impl<'a> Block<'a, '_> {
    /// Fills the row-major `values`. `None` if stopped, or beyond `most_odd` different odd cells.
    pub fn read(
        &self,
        decimal: u8,
        most_odd: usize,
        values: &mut [f64],
        control: &Control,
    ) -> Option<Numbers<'a>> {
        // The threads leave rows with odd cells to this one, which numbers those in order.
        let mut outcomes = vec![(false, true); self.starts.len()];
        control.for_each(
            values
                .chunks_exact_mut(self.width)
                .zip(&mut outcomes)
                .enumerate(),
            NANOSECONDS_PER_CELL * self.slots.len(),
            || Numbers::new(decimal),
            |own, (number, (row, outcome))| {
                self.read_row(number, row, own);
                *outcome = (
                    own.odd.texts.len() > 1,
                    std::mem::replace(&mut own.is_whole, true),
                );
                if outcome.0 {
                    *own = Numbers::new(decimal);
                }
            },
        );
        let mut numbers = Numbers::new(decimal);
        for (number, (row, (is_odd, is_whole))) in values
            .chunks_exact_mut(self.width)
            .zip(outcomes)
            .enumerate()
        {
            numbers.is_whole &= is_whole;
            if is_odd {
                control
                    .go_on()
                    .filter(|()| numbers.odd.texts.len() <= most_odd)?;
                self.read_row(number, row, &mut numbers);
            }
        }
        Some(numbers)
    }

    fn read_row(&self, number: usize, row: &mut [f64], numbers: &mut Numbers<'a>) {
        row.fill(Numbers::EMPTY);
        if let Some(mut rows) =
            Rows::new(self.text, self.delimiter, self.starts[number] as usize, 0)
        {
            // Indexing has refused any row with a bad quote.
            let _ = rows.read(self.slots.len(), |column, cell| {
                if let Some(at) = self.slots[column] {
                    row[at] = numbers.value(cell, at == number && self.width > 1);
                }
            });
        }
    }
}
