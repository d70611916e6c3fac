//! Cells as numbers, or as codes that stand for their text.

use std::borrow::Cow;
use std::collections::HashMap;

/// A float holds every whole number of so many digits.
const EXACT_DIGITS: usize = 15;
const LONGEST_NUMBER: usize = 64;

/// A cell's value and whether it is written as a whole number, if it has only a sign, digits, the
/// `decimal` mark and an exponent. Whole numbers that a float might round do not count.
#[inline]
pub fn plain_number(cell: &str, decimal: u8) -> Option<(f64, bool)> {
    let bytes = cell.as_bytes();
    let digits = bytes
        .strip_prefix(b"-")
        .or(bytes.strip_prefix(b"+"))
        .unwrap_or(bytes);
    if digits.iter().all(u8::is_ascii_digit) {
        let digits = Some(digits).filter(|digits| (1..=EXACT_DIGITS).contains(&digits.len()))?;
        let size = digits
            .iter()
            .fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0'));
        return Some((if bytes[0] == b'-' { -size } else { size } as f64, true));
    }
    // Rust would also take "nan" and "inf".
    if !(digits[0].is_ascii_digit() || digits[0] == decimal) || bytes.len() > LONGEST_NUMBER {
        return None;
    }
    let value = if decimal == b'.' {
        cell.parse().ok()?
    } else {
        let mut swapped = [0; LONGEST_NUMBER];
        for (slot, &byte) in swapped.iter_mut().zip(bytes) {
            *slot = if byte == decimal {
                b'.'
            } else if byte == b'.' {
                b'?'
            } else {
                byte
            };
        }
        std::str::from_utf8(&swapped[..bytes.len()])
            .ok()?
            .parse()
            .ok()?
    };
    Some((value, false))
}

/// Different texts, numbered in the order in which they are first met.
#[derive(Default)]
pub struct Distinct<'a> {
    codes: HashMap<Cow<'a, str>, u32>,
    /// The text of each number.
    pub texts: Vec<Cow<'a, str>>,
}

impl<'a> Distinct<'a> {
    /// The number of a text.
    pub fn code(&mut self, text: Cow<'a, str>) -> u32 {
        if let Some(&code) = self.codes.get(&*text) {
            return code;
        }
        let code = self.texts.len() as u32;
        self.codes.insert(text.clone(), code);
        self.texts.push(text);
        code
    }
}

/// Turns cells into floats. One that is not plain becomes a NaN whose low 32 bits are its code in
/// `odd`, so that a matrix needs no second array. The empty cell has the code 0.
pub struct Numbers<'a> {
    decimal: u8,
    /// The cells that are not plain numbers.
    pub odd: Distinct<'a>,
    /// Whether all the others were written as whole numbers.
    pub is_whole: bool,
}

impl<'a> Numbers<'a> {
    /// What an empty cell becomes.
    pub const EMPTY: f64 = f64::from_bits(0x7ff8 << 48);

    /// For numbers with this decimal mark.
    pub fn new(decimal: u8) -> Self {
        let mut odd = Distinct::default();
        odd.code(Cow::Borrowed(""));
        Self {
            decimal,
            odd,
            is_whole: true,
        }
    }

    /// The float for a cell. On a diagonal, 0.0 is as whole as 0.
    #[inline]
    pub fn value(&mut self, cell: Cow<'a, str>, is_diagonal: bool) -> f64 {
        match plain_number(&cell, self.decimal) {
            Some((value, is_whole)) => {
                self.is_whole &= is_whole || (is_diagonal && value.fract() == 0.0);
                value
            }
            None if cell.is_empty() => Self::EMPTY,
            None => f64::from_bits(Self::EMPTY.to_bits() | u64::from(self.odd.code(cell))),
        }
    }
}
