//! Splits text into rows of cells, as RFC 4180 does, but with padding allowed around any cell.

use std::borrow::Cow;

/// A quotation mark is unclosed or misplaced in the row that begins on this line.
#[derive(Debug, PartialEq, Eq)]
pub struct BadQuote(pub usize);

/// A place in a table's text. A space as the delimiter stands for any run of blanks.
pub struct Rows<'a> {
    text: &'a str,
    delimiter: u8,
    /// The byte at which the next row begins.
    pub offset: usize,
    /// The number of its line.
    pub line: usize,
}

impl<'a> Rows<'a> {
    /// `None` unless the delimiter is ASCII and a character begins at `offset`.
    pub fn new(text: &'a str, delimiter: char, offset: usize, line: usize) -> Option<Self> {
        let is_valid = delimiter.is_ascii() && text.is_char_boundary(offset);
        is_valid.then_some(Self {
            text,
            delimiter: delimiter as u8,
            offset,
            line,
        })
    }

    /// Whether every row has been read.
    pub fn is_done(&self) -> bool {
        self.offset >= self.text.len()
    }

    /// Moves past the next row, and returns its width as [`Self::read`] does.
    pub fn skip(&mut self) -> Result<usize, BadQuote> {
        let rest = &self.text[self.offset..];
        let line = &rest[..rest.find('\n').unwrap_or(rest.len())];
        let ends_in_cell = line
            .bytes()
            .last()
            .is_some_and(|last| last.is_ascii_graphic() && last != self.delimiter);
        if self.delimiter == b' ' || !ends_in_cell || line.as_bytes().contains(&b'"') {
            return self.read(usize::MAX, |_, _| ());
        }
        self.offset = self.text.len().min(self.offset + line.len() + 1);
        self.line += 1;
        // Sums of bytes vectorise.
        let count = |part: &[u8]| {
            usize::from(
                part.iter()
                    .map(|&byte| u8::from(byte == self.delimiter))
                    .sum::<u8>(),
            )
        };
        Ok(1 + line.as_bytes().chunks(128).map(count).sum::<usize>())
    }

    /// Passes the next row's trimmed cells to `visit`, each with its column. Returns the number of
    /// cells up to the last that is not empty. After `most` cells it stops, inside the row.
    pub fn read(
        &mut self,
        most: usize,
        mut visit: impl FnMut(usize, Cow<'a, str>),
    ) -> Result<usize, BadQuote> {
        let (bytes, first_line) = (self.text.as_bytes(), self.line);
        let (mut column, mut width) = (0, 0);
        loop {
            self.skip_padding();
            let cell = match bytes.get(self.offset) {
                Some(b'"') => self.quoted().ok_or(BadQuote(first_line))?,
                _ => Cow::Borrowed(self.bare()),
            };
            width = if cell.is_empty() { width } else { column + 1 };
            visit(column, cell);
            column += 1;
            if bytes.get(self.offset).is_none_or(|&byte| byte == b'\n') {
                (self.offset, self.line) = (bytes.len().min(self.offset + 1), self.line + 1);
                return Ok(width);
            }
            if column == most {
                return Ok(width);
            }
            self.offset += usize::from(self.delimiter != b' ');
        }
    }

    /// The length of the blank at `offset`, or 0.
    #[inline]
    fn blank(&self, offset: usize) -> usize {
        match self.text.as_bytes()[offset..] {
            [b' ', ..] => 1,
            [b'\t', ..] if self.delimiter == b' ' => 1,
            [0xc2, 0xa0, ..] if self.delimiter == b' ' => 2,
            _ => 0,
        }
    }

    #[inline]
    fn skip_padding(&mut self) {
        while let length @ 1.. = self.blank(self.offset) {
            self.offset += length;
        }
    }

    #[inline]
    fn bare(&mut self) -> &'a str {
        let (start, rest) = (self.offset, &self.text.as_bytes()[self.offset..]);
        let length = if self.delimiter == b' ' {
            (0..rest.len()).find(|&at| {
                !rest[at].is_ascii_graphic() && (rest[at] == b'\n' || self.blank(start + at) > 0)
            })
        } else {
            find_either(rest, self.delimiter, b'\n')
        };
        self.offset += length.unwrap_or(rest.len());
        let cell = &self.text[start..self.offset];
        match cell.as_bytes() {
            [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
            _ => cell.trim(),
        }
    }

    fn quoted(&mut self) -> Option<Cow<'a, str>> {
        let start = self.offset + 1;
        let mut end = start + self.text[start..].find('"')?;
        while self.text[end..].starts_with("\"\"") {
            end += 2 + self.text[end + 2..].find('"')?;
        }
        let inner = &self.text[start..end];
        self.line += inner.bytes().filter(|&byte| byte == b'\n').count();
        self.offset = end + 1;
        self.skip_padding();
        let is_parted = self.delimiter == b' ' && self.offset > end + 1;
        let next = self.text.as_bytes().get(self.offset);
        (is_parted || next.is_none_or(|&byte| byte == self.delimiter || byte == b'\n')).then(|| {
            match inner.trim() {
                cell if cell.contains('"') => Cow::Owned(cell.replace("\"\"", "\"")),
                cell => Cow::Borrowed(cell),
            }
        })
    }
}

/// The first place of one of two bytes, eight at a time.
#[inline]
fn find_either(bytes: &[u8], a: u8, b: u8) -> Option<usize> {
    const ONES: u64 = u64::MAX / 255;
    // The lowest high bit that is set marks the first byte that is zero.
    let zeros = |word: u64| word.wrapping_sub(ONES) & !word & (ONES << 7);
    let (words, rest) = bytes.as_chunks::<8>();
    for (number, &word) in words.iter().enumerate() {
        let [is_a, is_b] =
            [a, b].map(|byte| zeros(u64::from_le_bytes(word) ^ (ONES * u64::from(byte))));
        if is_a | is_b != 0 {
            return Some(8 * number + (is_a | is_b).trailing_zeros() as usize / 8);
        }
    }
    let found = rest.iter().position(|&byte| byte == a || byte == b);
    found.map(|place| 8 * words.len() + place)
}
