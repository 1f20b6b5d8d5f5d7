//! Finding the header, below any titles. A sheet may hold several tables, one under the other.

use super::grid::Line;
use super::vendors::Vendor;
use crate::amount::Amount;
use crate::cell::split_pressure;
use crate::dates::Written;
use crate::vocabulary::Vocabulary;
use crate::vocabulary::lists::{DATE, KIND, VALUE};
use crate::words::{among, key, words};

/// After this many rows of text, only one that names a date can be a header.
const MOST_CANDIDATES: usize = 300;

pub(super) struct Section<'a> {
    /// All the lines before the header.
    pub(super) before: &'a [Line],
    /// A row of group names.
    pub(super) above: Option<&'a Line>,
    pub(super) header: Option<&'a Line>,
    /// A row of units, or of the names within groups.
    pub(super) below: Option<&'a Line>,
    pub(super) rows: &'a [Line],
    /// How much of the header is recognised.
    pub(super) score: usize,
}

impl Section<'_> {
    /// The first column of each of the tables that stand side by side, each with its own "Date".
    pub(super) fn table_starts(&self) -> Vec<usize> {
        let keys: Vec<String> = self.header.iter().flat_map(|line| &line.cells).map(key).collect();
        let first = keys.iter().find(|key| !key.is_empty()).filter(|key| among(DATE, key));
        (0..keys.len()).filter(|&at| Some(&keys[at]) == first).collect()
    }
}

fn is_number(cell: &str) -> bool {
    Amount::fills(cell) || (cell.contains('/') && split_pressure(cell).is_some())
}

fn is_text(line: &Line) -> bool {
    !line.filled().any(|cell| is_number(cell) || Written::parse(cell).is_some())
}

fn names_a_date(line: &Line) -> bool {
    line.filled().flat_map(words).any(|word| among(DATE, &word))
}

pub(super) fn is_data(line: &Line) -> bool {
    let date = line.filled().position(|cell| Written::parse_or_count(cell).is_some());
    date.is_some_and(|date| {
        line.filled().enumerate().any(|(at, cell)| at != date && is_number(cell))
    })
}

pub(super) fn sections<'a>(lines: &'a [Line], vocabulary: &Vocabulary) -> Vec<Section<'a>> {
    let mut headers: Vec<(usize, usize)> = Vec::new();
    let (mut has_data, mut candidates) = (false, 0);
    for (at, line) in lines.iter().enumerate() {
        if !is_text(line) {
            has_data = has_data || is_data(line);
        } else if line.filled().count() > 1 && (candidates < MOST_CANDIDATES || names_a_date(line))
        {
            candidates += 1;
            let (score, is_certain) = score(line, vocabulary);
            match headers.last_mut() {
                // Among the rows, a remark such as "fever, tired" must not pass for a header.
                _ if score == 0 || (has_data && !is_certain) => continue,
                Some(last) if !has_data && score >= last.1 => *last = (at, score),
                Some(_) if !has_data => {}
                _ => headers.push((at, score)),
            }
            has_data = false;
        }
    }
    if headers.is_empty() {
        // Nothing is recognised, but the user can still say what the columns are.
        let Some(first) = lines.iter().position(is_data) else { return Vec::new() };
        let header = first.checked_sub(1).map(|at| &lines[at]).filter(|it| it.filled().count() > 1);
        let before = &lines[..first - usize::from(header.is_some())];
        return vec![Section {
            before,
            above: None,
            header,
            below: None,
            rows: &lines[first..],
            score: 0,
        }];
    }
    let ends = headers.iter().skip(1).map(|&(at, _)| at).chain([lines.len()]);
    let sections = headers.iter().zip(ends).map(|(&(at, score), end)| {
        let is_groups =
            |line: &&Line| is_text(line) && line.cells.iter().skip(1).any(|it| !it.is_empty());
        let is_next_to = |line: &&Line| line.number.abs_diff(lines[at].number) <= 1;
        let above = at.checked_sub(1).map(|at| &lines[at]).filter(is_groups).filter(is_next_to);
        let below = lines[at + 1..end].first().filter(is_groups);
        let rows = &lines[at + 1 + usize::from(below.is_some())..end];
        Section { before: &lines[..at], above, header: Some(&lines[at]), below, rows, score }
    });
    sections.collect()
}

/// How much of a row is recognised, and whether that is more than a remark could be by chance.
fn score(line: &Line, vocabulary: &Vocabulary) -> (usize, bool) {
    let vitals = line.filled().filter(|cell| vocabulary.heading(cell).is_some()).count();
    let has = |list| line.filled().any(|cell| among(list, &key(&vocabulary.split_unit(cell).0)));
    let has_date = names_a_date(line);
    let is_long = has(KIND) && has(VALUE);
    let is_vendors = Vendor::of(&line.cells.iter().collect::<Vec<_>>(), vocabulary).is_some();
    let score = 2 * vitals + 3 * usize::from(has_date) + 4 * usize::from(is_long || is_vendors);
    let is_full = line.filled().count() == line.cells.len();
    (score, is_long || is_vendors || vitals > 2 || (has_date && (vitals > 0 || is_full)))
}
