//! Rows that are not what they seem.

use super::grid::Line;
use super::layout::Layout;
use crate::amount::Amount;
use crate::vocabulary::lists::{DISQUALIFYING, TOTALS, YES};
use crate::words::{among, key, quote, words};

impl Layout {
    /// Why the row's numbers cannot be trusted. `comma_width` is the header's, if commas part the cells.
    pub(super) fn doubt(&self, line: &Line, comma_width: Option<usize>) -> Option<String> {
        if self.is_shifted(line, comma_width) {
            let fix = "put such numbers in quotes, or use a point";
            return Some(format!("a comma seems to have split a number in two; {fix}"));
        }
        let is_read = |at| self.findings.contains(&at) || self.value_positions().any(|it| it == at);
        let is_kind = |at| self.long.as_ref().is_some_and(|long| long.kinds == [at]);
        let mut others =
            line.cells.iter().enumerate().filter(|&(at, _)| !is_read(at) && !is_kind(at));
        let (at, cell) = others.find(|&(at, cell)| {
            matches!(cell, "<" | ">" | "<=" | ">=" | "≤" | "≥")
                || among(if self.flags.contains(&at) { YES } else { DISQUALIFYING }, &key(cell))
        })?;
        let (cell, column) = (quote(cell), quote(self.names.get(at).map_or("", String::as_str)));
        Some(format!("with {cell} under {column}, this may not be an ordinary reading"))
    }

    pub(super) fn reason_to_skip(&self, line: &Line, date: &str) -> Option<&'static str> {
        let first = line.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
        let leads_readings = self.value_positions().all(|at| first < at)
            && !self.notes.contains(&first)
            && self.long.as_ref().is_none_or(|long| !long.kinds.contains(&first));
        let labels = [date, if leads_readings { line.cell(first) } else { "" }];
        let mut labels = labels.into_iter().chain(self.timing.time.map(|at| line.cell(at)));
        let is_total = |label: &str| {
            label.starts_with(char::is_alphabetic)
                && words(label).first().is_some_and(|it| among(TOTALS, it))
        };
        if labels.any(is_total) {
            Some("Rows of totals or averages")
        } else if date.starts_with('#') && date.contains(|c: char| c.is_ascii_digit()) {
            Some("Rows that start with #")
        } else {
            let withdrawn = self.status.is_some_and(|at| crate::fhir::is_withdrawn(line.cell(at)));
            withdrawn.then_some("Rows marked cancelled or entered-in-error")
        }
    }

    /// Whether an unquoted decimal comma has pushed the row's cells to the right.
    fn is_shifted(&self, line: &Line, comma_width: Option<usize>) -> bool {
        let (Some(width), Some(last)) = (comma_width, self.value_positions().max()) else {
            return false;
        };
        let is_digits = |at: usize| Amount::fills(line.cell(at));
        let is_for_text = |at: usize| self.findings.contains(&at) || self.notes.contains(&at);
        let is_fraction = |at: usize| {
            is_digits(at) && line.cell(at).len() <= 2 && !line.cell(at - 1).contains('.')
        };
        let spills = (width..line.cells.len()).any(|at| !line.cell(at).is_empty());
        let only_text_spills = is_for_text(width.saturating_sub(1)) && !is_digits(last + 1);
        (spills && !only_text_spills && (is_digits(last + 1) || is_digits(width)))
            || (is_digits(last) && is_for_text(last + 1) && is_fraction(last + 1))
    }
}
