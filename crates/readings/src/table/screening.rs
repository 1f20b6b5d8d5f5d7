//! Rows that are not what they seem.

use super::grid::Line;
use super::layout::Layout;
use crate::amount::Amount;
use crate::vocabulary::lists::TOTALS;
use crate::words::{among, words};

impl Layout {
    pub(super) fn reason_to_skip(&self, line: &Line, date: &str) -> Option<&'static str> {
        let first = line.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
        let leads_readings = self.value_positions().all(|at| first < at)
            && !self.notes.contains(&first)
            && self.long.as_ref().is_none_or(|long| !long.kinds.contains(&first));
        let labels = [date, if leads_readings { line.cell(first) } else { "" }];
        let mut labels =
            labels.into_iter().chain(self.timing.times.as_ref().map(|it| it.text(line)));
        let is_total = |label: &str| {
            label.starts_with(char::is_alphabetic)
                && words(label).first().is_some_and(|it| among(TOTALS, it))
        };
        if labels.any(is_total) {
            Some("Rows of totals or averages")
        } else if date.starts_with('#') && date.contains(|c: char| c.is_ascii_digit()) {
            Some("Rows that start with #")
        } else {
            None
        }
    }

    /// Whether an unquoted decimal comma has pushed the row's cells to the right.
    ///
    /// `comma_width` is the header's, if commas part the cells.
    pub(super) fn is_shifted(&self, line: &Line, comma_width: Option<usize>) -> bool {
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
