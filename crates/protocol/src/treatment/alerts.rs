//! Alerts, whose cases lean towards being raised.

use pmed_model::v2::{AlertSlots, DaySlots};

use super::calendar::Calendar;
use super::cases::{Cases, Facts};
use super::scores::Score;
use crate::{Ops, Source};

/// For each alert, whether it is raised, and its part of the result.
pub(super) fn raise<O: Ops>(
    ops: &mut O,
    alerts: &[AlertSlots],
    slots: &[DaySlots],
    days: &[Facts<O>],
    scores: &[Score<O>],
    calendar: &Calendar<O>,
) -> Vec<(O::Bit, O::Word)> {
    if alerts.is_empty() {
        return Vec::new();
    }
    let mut extremes = |(day, facts): (usize, &Facts<O>)| {
        let pair =
            |&(high, low)| (ops.input(Source::Query, high), Some(ops.input(Source::Query, low)));
        let mut sides: Vec<_> = slots[day].extremes.iter().map(pair).collect();
        sides.extend(scores.iter().map(|score| score.alert_sides(ops, day)));
        facts.with_sides(sides)
    };
    let days: Vec<_> = days.iter().enumerate().map(&mut extremes).collect();
    let one = ops.word(1);
    let numbers: Vec<_> = calendar.ages.iter().map(|age| ops.add(age, &one)).collect();

    let raise = |alert: &AlertSlots| {
        let span = ops.input(Source::Model, alert.days);
        let cases = Cases::read(ops, &alert.cases, days[0].findings.len());
        let (mut raising, mut newest) = (Vec::new(), ops.word(0));
        for (day, facts) in days.iter().enumerate() {
            let (fits, is_recent) = (cases.hold(ops, facts), ops.less(&calendar.ages[day], &span));
            raising.push(ops.and(fits, is_recent));
            newest = ops.select(raising[day], &numbers[day], &newest);
        }
        (ops.any(&raising), newest)
    };
    alerts.iter().map(raise).collect()
}
