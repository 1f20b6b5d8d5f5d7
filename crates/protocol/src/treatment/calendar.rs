//! Which places of a format 2 query hold a report, and of which day. Both are secret.

use pmed_model::v2::{DaySlots, NO_REPORT};

use crate::{Ops, Source};

/// By place in the query. The newest report is the last.
pub(super) struct Calendar<O: Ops> {
    /// Days before the newest report.
    pub(super) ages: Vec<O::Word>,
    pub(super) is_reported: Vec<O::Bit>,
}

impl<O: Ops> Calendar<O> {
    pub(super) fn read(ops: &mut O, days: &[DaySlots]) -> Self {
        let slots = days.iter().filter_map(|day| day.age);
        let ages: Vec<_> = slots.map(|slot| ops.input(Source::Query, slot)).collect();
        let none = ops.word(NO_REPORT);
        Self { is_reported: ages.iter().map(|age| ops.less(age, &none)).collect(), ages }
    }
}
