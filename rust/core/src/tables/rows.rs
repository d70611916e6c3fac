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

    /// Passes the next row's trimmed cells to `visit`, each with its column. Returns the number of
    /// cells up to the last that is not empty.
    pub fn read(&mut self, mut visit: impl FnMut(usize, Cow<'a, str>)) -> Result<usize, BadQuote> {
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
            rest.iter()
                .position(|&byte| byte == self.delimiter || byte == b'\n')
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
