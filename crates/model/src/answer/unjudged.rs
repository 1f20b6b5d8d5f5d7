//! What was entered and is not judged, so that an answer does not seem to cover it.

use chrono::NaiveDate;

use crate::form::{Form, Measurement};
use crate::reports::{Question, Report, Sent};
use crate::words::{count, list};

impl Question {
    /// Those too old to be sent and those that the patient removed, oldest first.
    pub fn unjudged_days(&self, sent: &Sent) -> Vec<&Report> {
        let old = self.reports.reports.iter().filter(|it| it.date < sent.days[0].date);
        let mut days: Vec<_> = old.chain(&self.removed.reports).collect();
        days.retain(|report| !report.is_empty());
        days.sort_by_key(|report| report.date);
        days
    }

    /// It can be more than [`Self::unjudged_days`] has, since a stored query keeps only so many.
    pub fn unjudged_count(&self, sent: &Sent) -> usize {
        sent.not_sent.map_or(0, |old| old.count) + self.removed.reports.len()
    }

    /// Warnings, each a sentence. `date` and `unit` put a date and a unit's code into words.
    pub fn unjudged(
        &self,
        form: &Form,
        sent: &Sent,
        date: impl Fn(NaiveDate) -> String,
        unit: impl Fn(&str) -> &str,
    ) -> Vec<String> {
        let days = self.unjudged_days(sent);
        let mut warnings = Vec::new();
        for finding in form.daily_findings() {
            let noting = days.iter().filter(|it| it.findings.contains(&finding.id));
            if let Some(last) = noting.clone().next_back() {
                let others = match noting.count() - 1 {
                    0 => String::new(),
                    others => format!(" and on {}", count(others, "earlier day")),
                };
                let (label, last) = (&finding.label, date(last.date));
                warnings.push(format!("Not judged: {label} on {last}{others}."));
            }
        }
        // In format 2 the hospital chose how far back to look, so old days alone are no news.
        let is_news =
            !form.is_format_2() || !warnings.is_empty() || !self.removed.reports.is_empty();
        let ends = sent.not_sent.iter().flat_map(|old| [old.first, old.last]);
        let dates = ends.chain(self.removed.reports.iter().map(|report| report.date));
        if let Some((first, last)) = dates.clone().min().zip(dates.max()).filter(|_| is_news) {
            let mut ends = vec![date(first), date(last)];
            ends.dedup();
            let all = count(self.unjudged_count(sent), "day");
            warnings.insert(0, format!("Left out and not judged: {all} ({}).", ends.join(" to ")));
        }
        warnings.extend(hidden_readings(form, sent, unit));
        warnings
    }
}

/// Format 1 sees one value a day, however far apart the readings were.
fn hidden_readings(form: &Form, sent: &Sent, unit: impl Fn(&str) -> &str) -> Option<String> {
    let range = |measurement: &Measurement| {
        let days = sent.days.iter().filter_map(|day| day.values.get(&measurement.id));
        let spread = days.filter(|day| day.lowest != day.highest);
        let low = spread.clone().map(|day| day.lowest).min()?;
        let high = spread.map(|day| day.highest).max()?;
        let (label, decimals) = (&measurement.label, measurement.decimals as usize);
        let unit = unit(&measurement.unit);
        let text = format!("{label} from {low:.decimals$} to {high:.decimals$} {unit}");
        Some(text.trim_end().to_owned())
    };
    let ranges: Vec<String> = form.measurements.iter().filter_map(range).collect();
    (!form.is_format_2() && !ranges.is_empty()).then(|| {
        format!(
            "This pathway judges one value a day, not each reading. Yours ran: {}.",
            list(&ranges)
        )
    })
}
