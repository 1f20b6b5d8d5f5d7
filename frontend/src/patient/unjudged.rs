//! The warning about what was entered and is not judged. It stands on the form and on the answer.

use pmed_model::v2::words::list;
use pmed_model::v2::{Form, Measurement, Question, Report, Sent};
use yew::prelude::*;

use super::summary::{shown, with_unit};
use crate::ui::{Notice, Tone, lines};
use crate::words::{count, day};

/// Those too old to be sent and those that the patient removed, oldest first.
pub(super) fn unjudged_days<'a>(question: &'a Question, sent: &Sent) -> Vec<&'a Report> {
    let old = question.reports.reports.iter().filter(|it| it.date < sent.days[0].date);
    let mut days: Vec<_> = old.chain(&question.removed.reports).collect();
    days.retain(|report| !report.is_empty());
    days.sort_by_key(|report| report.date);
    days
}

/// It can be more than [`unjudged_days`] has, since a stored query keeps only so many.
pub(super) fn unjudged_count(question: &Question, sent: &Sent) -> usize {
    sent.not_sent.map_or(0, |old| old.count) + question.removed.reports.len()
}

pub(super) fn unjudged(form: &Form, question: &Question, sent: &Sent) -> Html {
    let warnings = warnings(form, question, sent);
    html! {
        if !warnings.is_empty() {
            <Notice tone={Tone::Warning} title="Not everything is judged">
                { lines(&warnings) }
                <p>{ "If any of this worries you, or you were unwell then, tell your care team." }</p>
            </Notice>
        }
    }
}

pub(super) fn warnings(form: &Form, question: &Question, sent: &Sent) -> Vec<String> {
    let days = unjudged_days(question, sent);
    let mut warnings = Vec::new();
    for finding in form.daily_findings() {
        let noting = days.iter().filter(|it| it.findings.contains(&finding.id));
        if let Some(last) = noting.clone().next_back() {
            let others = match noting.count() - 1 {
                0 => String::new(),
                others => format!(" and on {}", count(others, "earlier day")),
            };
            warnings.push(format!("Not judged: {} on {}{others}.", finding.label, day(last.date)));
        }
    }
    // In format 2 the hospital chose how far back to look, so old days alone are no news.
    let is_news =
        !form.is_format_2() || !warnings.is_empty() || !question.removed.reports.is_empty();
    let ends = sent.not_sent.iter().flat_map(|old| [old.first, old.last]);
    let dates = ends.chain(question.removed.reports.iter().map(|report| report.date));
    if let Some((first, last)) = dates.clone().min().zip(dates.max()).filter(|_| is_news) {
        let mut ends = vec![day(first), day(last)];
        ends.dedup();
        let all = count(unjudged_count(question, sent), "day");
        warnings.insert(0, format!("Left out and not judged: {all} ({}).", ends.join(" to ")));
    }
    warnings.extend(hidden_readings(form, sent));
    warnings
}

/// Format 1 sees one value a day, however far apart the readings were.
fn hidden_readings(form: &Form, sent: &Sent) -> Option<String> {
    let range = |measurement: &Measurement| {
        let days = sent.days.iter().filter_map(|day| day.values.get(&measurement.id));
        let spread = days.filter(|day| day.lowest != day.highest);
        let low = spread.clone().map(|day| day.lowest).min()?;
        let high = spread.map(|day| day.highest).max()?;
        let (low, high) = (shown(low, measurement), with_unit(high, measurement));
        Some(format!("{} from {low} to {high}", measurement.label))
    };
    let ranges: Vec<String> = form.measurements.iter().filter_map(range).collect();
    (!form.is_format_2() && !ranges.is_empty()).then(|| {
        format!(
            "This pathway judges one value a day, not each reading. Yours ran: {}.",
            list(&ranges)
        )
    })
}
