//! Finds the header and the rows of states among the cells, and reads the marks on a row.

use fa_model::engine::fault::{Note, Parsed, Place, refuse};
use hashbrown::HashSet;

use super::cells::{Cell, Row, Separator};
use super::marks::{
    ACCEPT_WORDS, CORNER, Roles, START_WORDS, is_among, is_only_marks, is_role_word, without_marks,
};
use crate::parsing::context::Warnings;
use crate::syntax::scan;

/// The name in a row's first cell, and the roles that marks before it or words after it give.
pub(super) fn row_name(cell: &str) -> (&str, Roles) {
    let (mut name, mut roles) = without_marks(cell);
    let is_gap = |&(at, c): &(usize, char)| {
        c.is_whitespace() && name.len() - at < 64 && is_role_word(&name[at..])
    };
    if let Some((at, _)) = scan::top_level(name).find(is_gap) {
        let has =
            |known: &[&str]| name[at..].split([' ', ',', '/']).any(|word| is_among(word, known));
        let (is_start, is_accepting) = (has(&START_WORDS), has(&ACCEPT_WORDS));
        if is_start || is_accepting {
            roles = Roles {
                is_start: roles.is_start || is_start,
                is_accepting: roles.is_accepting || is_accepting,
            };
            name = name[..at].trim_end();
        }
    }
    match name.strip_suffix('*').filter(|rest| !rest.is_empty()) {
        Some(rest) => (rest.trim_end(), Roles { is_accepting: true, ..roles }),
        None => (name, roles),
    }
}

fn is_caption(text: &str) -> bool {
    let mut words =
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).peekable();
    words.peek().is_some()
        && words.all(|word| {
            is_among(
                word,
                &[
                    "state", "states", "δ", "Δ", "delta", "q", "Σ", "present", "current", "input",
                    "output",
                ],
            )
        })
}

/// A table whose rows each have a name and one cell for each column.
pub(super) struct Table {
    pub corner: String,
    pub columns: Vec<Cell>,
    pub rows: Vec<Vec<Cell>>,
}

pub(super) fn find(
    mut rows: Vec<Row>,
    separator: Separator,
    given_start: Option<&str>,
    warnings: &mut Warnings,
) -> Parsed<Table> {
    let has_empty_cells = matches!(separator, Separator::Bar | Separator::Byte(_));
    // An empty first column, or one for the marks, belongs to the next.
    let is_margin = |rows: &[Row]| {
        let mut body = rows.iter().filter(|row| row.cells.len() > 1).peekable();
        body.peek().is_some() && body.all(|row| is_only_marks(&row.cells[0].text))
    };
    for _ in 0..8 {
        if !has_empty_cells || !is_margin(&rows) {
            break;
        }
        for row in rows.iter_mut().filter(|row| row.cells.len() > 1) {
            let margin = row.cells.remove(0);
            row.cells[0].text.insert_str(0, &margin.text);
            row.written -= 1;
        }
    }
    let roles = |row: &Row| row_name(&row.cells[0].text).1;
    if has_empty_cells && !rows.iter().any(|row| roles(row).is_start) {
        move_states_first(&mut rows);
    }
    if !rows.iter().any(|row| roles(row).is_start)
        && let Some(row) =
            rows.iter_mut().rfind(|row| Some(row_name(&row.cells[0].text).0) == given_start)
    {
        row.cells[0].text.insert(0, '→');
    }
    let Some(start) = rows.iter().position(|row| roles(row).is_start) else {
        refuse!(Place::FILE, "this is not a transition table with a start state"; "mark the start with `->` or `→`; if it is another format, name it with `--from`");
    };
    let marked = rows[..start]
        .iter()
        .position(|row| roles(row).is_accepting && row.written == rows[start].written)
        .unwrap_or(start);
    let width = rows[marked..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let header = header_row(&rows, marked, has_empty_cells)?;

    let body: Vec<_> = rows
        .split_off(header + 1)
        .into_iter()
        .filter(|row| row.cells.len() > 1 || !row.cells[0].text.starts_with('#'))
        .collect();
    let mut columns = rows.pop().map(|row| row.cells).unwrap_or_default();
    // Under a header of two rows, "Output" may stand only in the upper one.
    let above = rows.last().map_or(&[][..], |row| &row.cells);
    columns.extend(
        above
            .get(columns.len())
            .filter(|cell| has_empty_cells && cell.text.eq_ignore_ascii_case("output"))
            .cloned(),
    );
    if !has_empty_cells
        && columns.len() > width
        && columns[..=columns.len() - width].iter().all(|cell| is_caption(&cell.text))
    {
        columns.drain(..columns.len() - width);
    }
    let first = &columns[0].text;
    let lacks_corner = columns.len() + 1 == width
        && !first.is_empty()
        && !(is_caption(first) && (first.len() > 1 || first == "Q") && first != "output");
    let corner = if lacks_corner { String::new() } else { columns.remove(0).text };

    let mut table = Table { corner, columns, rows: Vec::new() };
    let expected = table.columns.len() + 1;
    for Row { mut cells, written } in body {
        let (name, place) = (&cells[0].text, cells[0].place);
        if cells.len() > expected || cells.len() < expected && !has_empty_cells {
            refuse!(place, "the row `{name}` has {} cells after its name, but the header has {} columns", cells.len() - 1, expected - 1; "write `-` where there is no move, and braces around a set");
        }
        if written < expected {
            warnings.add(Note::new(
                place,
                format!("the row `{name}` is short, and has no moves in its last columns"),
            ));
        }
        cells.resize(expected, Cell { place, ..Cell::default() });
        table.rows.push(cells);
    }
    Ok(table)
}

/// Moves a column that is headed `State` and has a start mark to the front.
fn move_states_first(rows: &mut [Row]) {
    let heads = |cell: &Cell| is_among(&cell.text, &["state", "states"]);
    let Some((header, column)) =
        rows.iter().enumerate().find_map(|(at, row)| Some((at, row.cells.iter().position(heads)?)))
    else {
        return;
    };
    for row in rows[header..].iter_mut().filter(|row| row.cells.len() > column) {
        row.cells[..=column].rotate_right(1);
    }
}

/// The header among the rows above the first marked one: the last with nothing in its corner, else
/// the first with a caption there, else the first that is as wide as a header.
fn header_row(rows: &[Row], marked: usize, has_empty_cells: bool) -> Parsed<usize> {
    let is_word_break = |c: char| c.is_whitespace() || "{},/".contains(c);
    let targets: HashSet<&str> = rows[marked..]
        .iter()
        .flat_map(|row| &row.cells[1..])
        .flat_map(|cell| cell.text.split(is_word_break))
        .collect();
    let width = rows[marked].cells.len();
    let is_wide_enough = |row: &Row| match has_empty_cells {
        true => {
            row.cells.len() > 1
                || rows[marked..].iter().all(|row| row.cells.len() <= 2)
                    && rows.iter().take(marked).all(|row| row.cells.len() == 1)
        }
        false => (width - 1..=width).contains(&row.cells.len()),
    };
    let has_caption = |row: &Row| {
        let corner = row.cells[0].text.as_str();
        let is_letter = corner.len() == 1;
        is_caption(corner)
            && !is_letter
            && (corner == CORNER || !targets.contains(corner))
            && (row.cells.len() > 1 || width == 1)
    };
    let above = || rows[..marked].iter();
    let header = above()
        .rposition(|row| row.cells[0].text.is_empty())
        .or_else(|| above().position(has_caption));
    match header.or_else(|| above().position(is_wide_enough)).or(marked.checked_sub(1)) {
        Some(header) => Ok(header),
        None => {
            refuse!(rows[0].cells[0].place, "the table has no header"; "put a row of the symbols above the states")
        }
    }
}
