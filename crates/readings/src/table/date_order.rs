//! Whether the day or the month comes first.

use chrono::NaiveDate;

use crate::account::NoteKind;
use crate::choices::{Choice, DateOrder, Question};
use crate::dates::{ORDERS, Written};
use crate::ledger::Ledger;
use crate::words::{among, quote, words};

/// The order of a column's dates. If it cannot be told, the question comes with a guess.
pub(super) fn settle_order(
    dates: &[(&str, Written)],
    heading: &str,
    ledger: &mut Ledger,
) -> (DateOrder, Option<Question>) {
    let days = |order| dates.iter().filter_map(move |(_, it)| Some(it.stamp(order)?.date));
    let most = ORDERS.map(|order| days(order).count()).into_iter().max().unwrap_or(0);
    let mut orders: Vec<_> = ORDERS.into_iter().filter(|&it| days(it).count() == most).collect();
    // One slip, such as 03/13 after 11/03 and 12/03, must not scatter a run of days over the year.
    if let [only @ (DateOrder::DayFirst | DateOrder::MonthFirst)] = orders[..] {
        let both = dates.iter().filter_map(|(_, it)| it.stamp(ORDERS[0]).zip(it.stamp(ORDERS[1])));
        let both: Vec<[NaiveDate; 2]> = both.map(|(day, month)| [day.date, month.date]).collect();
        let span = |order: usize| {
            let days = both.iter().map(|pair| pair[order]);
            days.clone().max().zip(days.min()).map_or(0, |(last, first)| (last - first).num_days())
        };
        if 2 * both.len() > most && 10 * span(1 - only as usize) < span(only as usize) {
            orders = ORDERS[..2].to_vec();
        }
    }
    let is_split = |orders: &[DateOrder], written: &Written| {
        orders.iter().any(|&order| written.stamp(order) != written.stamp(orders[0]))
    };
    if let Some(chosen) = ledger.choices.date_order {
        if orders.contains(&chosen) {
            return (chosen, None);
        }
        let text = "The chosen date order does not fit this file, so its own was used";
        ledger.note(NoteKind::Warning, text.into());
    }
    if let Some(stated) = stated_order(heading).filter(|order| orders.contains(order)) {
        return (stated, None);
    }
    // Taking 13/03/26 and 14/03/26 year first, or 26/03/13 and 26/03/14 day first, puts each day
    // in a year of its own.
    let is_yearly = |order| most > 1 && one_a_year(days(order).collect());
    if !orders.iter().all(|&order| is_yearly(order)) {
        orders.retain(|&order| !is_yearly(order));
    }
    let Some((text, example)) = dates.iter().find(|(_, written)| is_split(&orders, written)) else {
        return (orders[0], None);
    };
    let undotted = dates.iter().any(|(_, it)| it.is_undotted());
    if !undotted && orders[0] == DateOrder::DayFirst {
        let note = format!("Dates with points, like {}, have the day first", quote(text));
        ledger.note(NoteKind::Assumed, note);
        return (DateOrder::DayFirst, None);
    }
    let option = |&order: &DateOrder| {
        let first = ["Day", "Month", "Year"][order as usize];
        let date = example.stamp(order).map(|stamp| stamp.date.format(": %-d %B %Y").to_string());
        (format!("{first} first{}", date.unwrap_or_default()), Choice::DateOrder(order))
    };
    let parts = if orders.contains(&DateOrder::YearFirst) {
        "the day, the month or the year"
    } else {
        "the day or the month"
    };
    let question = Question {
        text: format!("In the date {}, does {parts} come first?", quote(text)),
        options: orders.iter().map(option).collect(),
    };
    (orders[0], Some(question))
}

fn one_a_year(mut days: Vec<NaiveDate>) -> bool {
    days.sort_unstable();
    days.dedup();
    days.len() > 1 && days.windows(2).all(|pair| (pair[1] - pair[0]).num_days() >= 365)
}

/// The order that a heading such as "Date (DD/MM/YYYY)" or "Datum (TT.MM.JJJJ)" states.
fn stated_order(heading: &str) -> Option<DateOrder> {
    let words = words(heading);
    let month = words.iter().position(|word| word == "mm")?;
    let before = month.checked_sub(1).map_or("", |at| words[at].as_str());
    let after = words.get(month + 1).map_or("", String::as_str);
    match (before, after) {
        (_, "aa" | "aaaa") | ("dd" | "tt" | "gg", _) => Some(DateOrder::DayFirst),
        (year, _) if among("yy yyyy jjjj aa aaaa", year) => Some(DateOrder::YearFirst),
        (_, "dd") => Some(DateOrder::MonthFirst),
        _ => None,
    }
}
