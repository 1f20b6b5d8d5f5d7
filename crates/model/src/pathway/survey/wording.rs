//! Days and regions in an author's words.

use super::axis::{Axis, MISSING, PRESENT, Source};
use super::logic::Interval;
use super::search::Search;
use crate::words::list;

impl Search<'_> {
    /// "systolic 137, diastolic 80 and no finding".
    pub(super) fn day_in_words(&self, day: &[Interval]) -> String {
        let (mut values, mut findings) = (Vec::new(), Vec::new());
        for (axis, &at) in self.space.axes.iter().zip(day) {
            match axis.source {
                Source::Reading(_) => values.push(format!("{} {}", axis.id, axis.value(at.0))),
                Source::Finding(_) if at == PRESENT => findings.push(axis.id.to_owned()),
                _ => {}
            }
        }
        if findings.is_empty() && (values.is_empty() || !self.space.pathway.findings.is_empty()) {
            findings.push("no finding".into());
        }
        list(&[values, findings].concat())
    }

    /// "systolic 135 to 139 and no chest_pain".
    pub(super) fn region_in_words(&self, region: &[Interval]) -> String {
        let axes = self.space.axes.iter().zip(region).zip(self.everything());
        let bounded = axes.filter(|((_, part), whole)| part != whole);
        let bounds: Vec<_> =
            bounded.map(|((axis, &part), &whole)| bound(axis, part, whole)).collect();
        if bounds.is_empty() { "any values".into() } else { list(&bounds) }
    }
}

fn bound(axis: &Axis<'_>, part @ (first, last): Interval, (least, most): Interval) -> String {
    let (id, value) = (axis.id, |at| axis.value(at));
    match axis.source {
        Source::Finding(_) if part == PRESENT => id.into(),
        Source::Finding(_) => format!("no {id}"),
        _ if last == MISSING => format!("{id} missing"),
        _ if first == MISSING => format!("{id} missing or up to {}", value(last)),
        _ if first == last => format!("{id} {}", value(first)),
        _ if first == least => format!("{id} up to {}", value(last)),
        _ if last == most => format!("{id} from {}", value(first)),
        _ => format!("{id} {} to {}", value(first), value(last)),
    }
}
