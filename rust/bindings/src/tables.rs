//! A table's text in bulk. A row is known by the byte at which it starts.

use std::borrow::Cow;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadwriteArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyList, PyTuple};
use tspmeta_core::tables::{BadQuote, Block, Distinct, Numbers, Rows, plain_number};

use crate::arrays::elements;
use crate::context::{Context, input_error};

const BYTES_PER_POLL: usize = 1 << 20;
/// So that a poll is not missed in the part of a row that was not read.
const ROW_BYTES: usize = 256;

type Array<'py> = Bound<'py, PyArray1<u32>>;
type Row<'py> = (usize, Bound<'py, PyTuple>);
type Starts<'py> = PyReadonlyArray1<'py, u32>;
type Texts<'a> = Vec<Cow<'a, str>>;

fn rows_from(text: &str, delimiter: char, offset: usize, line: usize) -> PyResult<Rows<'_>> {
    let rows =
        Rows::new(text, delimiter, offset, line).filter(|_| u32::try_from(text.len()).is_ok());
    rows.ok_or_else(|| input_error("the table is too large, or no row starts there."))
}

fn bad_quote(BadQuote(line): BadQuote) -> PyErr {
    input_error(format!(
        "line {line}: a quotation mark is unclosed or misplaced."
    ))
}

/// Looks for Ctrl-C if a row has reached into another megabyte.
fn poll(py: Python<'_>, start: usize, end: usize) -> PyResult<()> {
    if end / BYTES_PER_POLL > start / BYTES_PER_POLL {
        py.check_signals()?;
    }
    Ok(())
}

/// Reads up to `most` cells of a row.
fn read<'a>(
    py: Python<'_>,
    rows: &mut Rows<'a>,
    most: usize,
    visit: impl FnMut(usize, Cow<'a, str>),
) -> PyResult<usize> {
    let start = rows.offset;
    let width = rows.read(most, visit).map_err(bad_quote)?;
    poll(py, start.saturating_sub(ROW_BYTES), rows.offset).map(|()| width)
}

/// The next row with any content from a byte and its line, and the byte and line after it.
#[pyfunction]
fn next_row<'py>(
    py: Python<'py>,
    text: &str,
    delimiter: char,
    offset: usize,
    line: usize,
) -> PyResult<Option<(Row<'py>, usize, usize)>> {
    let mut rows = rows_from(text, delimiter, offset, line)?;
    while !rows.is_done() {
        let (line, mut cells) = (rows.line, Vec::new());
        let width = read(py, &mut rows, usize::MAX, |column, cell| {
            cells.extend((!cell.is_empty()).then_some((column, cell)));
        })?;
        if width > 0 {
            let mut filled = cells.iter().peekable();
            let cells = (0..width).map(|column| {
                filled
                    .next_if(|cell| cell.0 == column)
                    .map_or("", |cell| &cell.1)
            });
            return Ok(Some((
                (line, PyTuple::new(py, cells)?),
                rows.offset,
                rows.line,
            )));
        }
    }
    Ok(None)
}

/// The start, line and width of each row, and the rows that begin with one of `marks`.
#[pyfunction]
fn index_rows<'py>(
    py: Python<'py>,
    text: &str,
    delimiter: char,
    marks: &str,
) -> PyResult<[Array<'py>; 4]> {
    let mut rows = rows_from(text, delimiter, 0, 1)?;
    let [mut starts, mut lines, mut widths, mut marked] = [const { Vec::new() }; 4];
    while !rows.is_done() {
        let (start, line) = (rows.offset, rows.line);
        let width = rows.skip().map_err(bad_quote)?;
        poll(py, start, rows.offset)?;
        if width > 0 {
            let first = cell_at(py, text, delimiter, start as u32, 0)?;
            let is_marked = first.starts_with(|sign| marks.contains(sign));
            marked.extend(is_marked.then_some(starts.len() as u32));
            starts.push(start as u32);
            lines.push(line as u32);
            widths.push(width as u32);
        }
    }
    Ok([starts, lines, widths, marked].map(|values| values.into_pyarray(py)))
}

fn cell_at<'a>(
    py: Python<'_>,
    text: &'a str,
    delimiter: char,
    start: u32,
    column: usize,
) -> PyResult<Cow<'a, str>> {
    let mut found = Cow::Borrowed("");
    read(
        py,
        &mut rows_from(text, delimiter, start as usize, 0)?,
        column + 1,
        |at, cell| {
            if at == column {
                found = cell;
            }
        },
    )?;
    Ok(found)
}

/// The cells of one column.
#[pyfunction]
fn texts<'py>(
    py: Python<'py>,
    text: &str,
    delimiter: char,
    starts: Starts<'py>,
    column: usize,
) -> PyResult<Bound<'py, PyList>> {
    let cells = PyList::empty(py);
    for &start in elements(&starts)? {
        cells.append(cell_at(py, text, delimiter, start, column)?)?;
    }
    Ok(cells)
}

/// A code for each cell of two columns, row by row, and the text of each code.
#[pyfunction]
fn codes<'py, 'a>(
    py: Python<'py>,
    text: &'a str,
    delimiter: char,
    starts: Starts<'py>,
    columns: [usize; 2],
) -> PyResult<(Array<'py>, Texts<'a>)> {
    let (mut distinct, mut codes) = (Distinct::default(), Vec::with_capacity(2 * starts.len()));
    for &start in elements(&starts)? {
        for column in columns {
            codes.push(distinct.code(cell_at(py, text, delimiter, start, column)?));
        }
    }
    Ok((codes.into_pyarray(py), distinct.texts))
}

/// Fills `values` from some different `columns`. Returns the cells that are not plain
/// numbers, and whether the others are whole. Raises MemoryError beyond `most_odd` different ones.
#[pyfunction]
fn numbers<'py, 'a>(
    text: &'a str,
    marks: (char, char),
    starts: Starts<'py>,
    columns: Vec<usize>,
    most_odd: usize,
    threads: usize,
    mut values: PyReadwriteArray2<'py, f64>,
) -> PyResult<(Texts<'a>, bool)> {
    let (delimiter, decimal) = marks;
    let (py, width) = (starts.py(), values.shape()[1].max(1));
    let (starts, values) = (elements(&starts)?, values.as_slice_mut()?);
    let mut slots = vec![None; columns.iter().max().map_or(1, |last| last + 1)];
    for (slot, &column) in columns.iter().take(width).enumerate() {
        slots[column] = Some(slot);
    }
    let block = Block {
        text,
        delimiter,
        starts,
        slots: &slots,
        width,
    };
    let numbers = Context::unlimited(threads).run(py, |control| {
        block.read(decimal as u8, most_odd, values, control)
    })?;
    let numbers = numbers.ok_or_else(|| PyMemoryError::new_err(()))?;
    Ok((numbers.odd.texts, numbers.is_whole))
}

/// Like `numbers`, for cells that are apart already and come column by column.
#[pyfunction]
fn cell_numbers(
    cells: Vec<PyBackedStr>,
    decimal: char,
    mut values: PyReadwriteArray2<'_, f64>,
) -> PyResult<(Vec<String>, bool)> {
    let (height, width) = (values.shape()[0], values.shape()[1]);
    let mut numbers = Numbers::new(decimal as u8);
    for (at, value) in values.as_slice_mut()?.iter_mut().enumerate() {
        let (row, column) = (at / width, at % width);
        let cell = cells.get(column * height + row).map_or("", |cell| cell);
        *value = numbers.value(Cow::Borrowed(cell), row == column && width > 1);
    }
    let odd = numbers.odd.texts.into_iter().map(Cow::into_owned);
    Ok((odd.collect(), numbers.is_whole))
}

/// The numbers between blanks in `text`, and whether all are whole; None unless all are plain.
#[pyfunction]
fn words<'py>(py: Python<'py>, text: &str) -> PyResult<Option<(Bound<'py, PyArray1<f64>>, bool)>> {
    let (mut values, mut all_whole) = (Vec::new(), true);
    for word in text.split_ascii_whitespace() {
        let Some((value, is_whole)) = plain_number(word, b'.') else {
            return Ok(None);
        };
        if values.len().is_multiple_of(BYTES_PER_POLL) {
            py.check_signals()?;
        }
        values
            .try_reserve(1)
            .map_err(|_| PyMemoryError::new_err(()))?;
        values.push(value);
        all_whole &= is_whole;
    }
    Ok(Some((values.into_pyarray(py), all_whole)))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: next_row, index_rows, texts, codes, numbers, cell_numbers, words)
}
