//! A diary's days as a table, with what the stored results said of them.

use std::collections::BTreeSet;

use anyhow::Result;
use chrono::{Days, Local, NaiveDate};
use futures_util::{StreamExt, stream};
use pmed_client::Session;
use pmed_client::diary::{Mark, marks};
use pmed_model::v2::{Assessment, Form, Measurement, Report};
use pmed_model::words::count;
use pmed_readings::v2::unit_label;
use serde::Serialize;

use super::book::Book;
use crate::cli::portal::output::{Output, Row};
use crate::cli::terminal;

const AT_ONCE: usize = 4;
/// More readings than this are given as a range.
const LISTED: usize = 4;

#[derive(Serialize)]
struct Day {
    date: NaiveDate,
    readings: String,
    findings: Vec<String>,
    marks: Vec<Mark>,
}

impl Row for Day {
    const HEADINGS: &[&str] = &["DATE", "READINGS", "FINDINGS", "ALERTS AND NEW STATES"];

    fn cells(&self) -> Vec<String> {
        let words = |mark: &Mark| match mark.level {
            Some(level) => format!("{}: {}", level.words().to_uppercase(), mark.label),
            None => mark.label.clone(),
        };
        let marks: Vec<String> = self.marks.iter().map(words).collect();
        vec![
            self.date.to_string(),
            self.readings.clone(),
            self.findings.join(", "),
            marks.join("; "),
        ]
    }
}

pub(super) async fn print(
    book: &Book<'_>,
    session: &Session,
    output: Output,
    days: u16,
) -> Result<()> {
    let (diary, first) =
        (book.read().await?, Local::now().date_naive() - Days::new((days - 1).into()));
    let form = diary.whole_form(&book.form);
    let (view, answers) = (diary.view(&form), stored_answers(book, session, first).await?);
    let marks = marks(&answers);
    let dates = view.reports.reports.iter().map(|day| day.date);
    let dates: BTreeSet<_> = dates.chain(marks.iter().map(|mark| mark.date)).collect();
    let day = |&date: &NaiveDate| Day {
        date,
        readings: view.day(date).map(|day| readings(&form, day)).unwrap_or_default(),
        findings: view.day(date).map(|day| day.findings.clone()).unwrap_or_default(),
        marks: marks.iter().filter(|mark| mark.date == date).cloned().collect(),
    };
    let rows: Vec<Day> = dates.range(first..).map(day).collect();
    output.list(&rows, "Your diary has nothing in those days.")?;
    let judged = answers.iter().map(|answer| answer.as_of).max();
    if let Some(last) = judged.filter(|&last| Some(last) < view.newest()) {
        terminal::warn(format_args!("The readings after {last} have not been judged."));
    }
    output.hint("Only days that a stored result judged can show an alert.");
    Ok(())
}

async fn stored_answers(
    book: &Book<'_>,
    session: &Session,
    first: NaiveDate,
) -> Result<Vec<Assessment>> {
    let open = async |id| session.v2().open_query(id).await.ok()?.assessment();
    let opened = stream::iter(session.answered_since(book.model, first).await?).map(open);
    let answers: Vec<_> = opened.buffered(AT_ONCE).collect().await;
    if let unopened @ 1.. = answers.iter().filter(|answer| answer.is_none()).count() {
        let results = count(unopened, "result");
        terminal::warn(format_args!("{results} could not be opened, and may hold an alert"));
    }
    Ok(answers.into_iter().flatten().collect())
}

fn readings(form: &Form, day: &Report) -> String {
    let words = |measurement: &Measurement| {
        let readings = day.readings(&measurement.id).iter();
        let values: Vec<_> = readings.map(|it| it.value.rounded(measurement.decimals)).collect();
        let (low, high) = values.iter().min().zip(values.iter().max())?;
        let values = match values.len() {
            ..=LISTED => values.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "),
            _ => format!("{low} to {high}"),
        };
        let text = format!("{} {values} {}", measurement.id, unit_label(&measurement.unit));
        Some(text.trim_end().to_owned())
    };
    form.daily_measurements().filter_map(words).collect::<Vec<_>>().join("; ")
}
