//! The lines that name a table, or a run of rows within one.

use super::grid::Line;
use super::sections::is_data;
use crate::dates::{Stamp, Written};
use crate::fields::Span;
use crate::vocabulary::lists::TOTALS;
use crate::words::{among, words};

/// The text of the short lines at the end of `above`.
pub(super) fn title(above: &[Line]) -> String {
    const MOST_LINES: usize = 3;
    let is_title = |line: &&Line| {
        let sums_up = |cell: &str| words(cell).first().is_some_and(|word| among(TOTALS, word));
        line.filled().count() <= 2 && !is_data(line) && !line.filled().any(sums_up)
    };
    let mut lines: Vec<&Line> = above.iter().rev().take(MOST_LINES).take_while(is_title).collect();
    lines.reverse();
    lines.into_iter().flat_map(Line::filled).collect::<Vec<_>>().join(" ")
}

/// A sheet's or a file's name with a title in it.
pub(super) fn within(place: &str, title: &str) -> String {
    match (place, title) {
        ("", only) | (only, "") => only.into(),
        _ => format!("{place}: {title}"),
    }
}

/// A few words on a line of their own among the rows.
pub(super) fn subheading(line: &Line) -> Option<&str> {
    const MOST_WORDS: usize = 4;
    let mut cells = line.filled();
    cells.next().filter(|text| {
        cells.next().is_none()
            && text.starts_with(char::is_alphabetic)
            && text.split_whitespace().count() <= MOST_WORDS
            && Written::parse(text).is_none()
    })
}

/// Whether such lines head runs of rows, and are no mere remarks: one comes first, or time starts
/// again after one.
pub(super) fn has_subheadings(rows: &[Line], stamp: impl Fn(usize) -> Option<Stamp>) -> bool {
    let mut runs: Vec<Option<Span>> = vec![None];
    for (at, line) in rows.iter().enumerate() {
        match (stamp(at).map(Span::at), runs.last_mut()) {
            (Some(span), Some(run)) => *run = Some(run.map_or(span, |so_far| so_far.with(span))),
            _ if subheading(line).is_some() => runs.push(None),
            _ => {}
        }
    }
    let spans: Vec<Span> = runs.iter().flatten().copied().collect();
    (runs.len() > 1 && runs[0].is_none())
        || spans.windows(2).any(|pair| pair[0].interleaves(pair[1]))
}
