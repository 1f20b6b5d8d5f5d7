//! Which columns say when a row's readings were taken.

use std::borrow::Cow;

use chrono::NaiveTime;

use super::grid::Line;
use super::sections::Section;
use crate::dates::{Written, parse_time};
use crate::ledger::Ledger;
use crate::vocabulary::lists::{BIRTH, DATE, DAY, MONTH, OTHER_DATES, TIME, YEAR};
use crate::words::{among, key, quote, words};
use crate::{Choice, Choices, DateOrder, Meaning, Question};

const SAMPLED_ROWS: usize = 200;

pub(super) struct Timing {
    /// One column, or those of the year, the month and the day. Empty if there is none.
    pub(super) date: Vec<usize>,
    pub(super) time: Option<usize>,
    /// Whether the heading says that the times are in UTC.
    pub(super) in_utc: bool,
    /// The columns with as good a claim to be the date, that one among them.
    rivals: Vec<usize>,
}

impl Timing {
    pub(super) fn of(
        section: &Section,
        names: &[String],
        holds_readings: impl Fn(usize) -> bool,
        choices: &Choices,
    ) -> Self {
        let chosen =
            |meaning| (0..names.len()).find(|&at| choices.meaning_of(&names[at]) == Some(&meaning));
        let free = || (0..names.len()).filter(|&at| choices.meaning_of(&names[at]).is_none());
        let says = |at: usize, list| words(&names[at]).iter().any(|word| among(list, word));
        let cells = |at: usize| {
            let cells = section.rows.iter().map(move |line| line.cell(at));
            cells.filter(|cell| !cell.is_empty()).take(SAMPLED_ROWS)
        };
        let mostly = |at, test: &dyn Fn(&str) -> bool| {
            2 * cells(at).filter(|cell| test(cell)).count() > cells(at).count()
        };
        let rank = |at: usize| {
            let is_named = says(at, DATE) || says(at, TIME);
            // "Dia" is diastolic in English and the day in Portuguese: only its cells can tell.
            let has_dates = match is_named && !holds_readings(at) {
                true => cells(at).any(|cell| Written::parse_or_count(cell).is_some()),
                false => mostly(at, &|cell| Written::parse(cell).is_some()),
            };
            let is_counted = || cells(at).all(|cell| Written::parse(cell).is_none());
            let is_other = says(at, OTHER_DATES);
            (has_dates && !says(at, BIRTH))
                .then(|| (is_other, is_counted(), !is_named, !among(DATE, &key(&names[at]))))
        };
        let ranked: Vec<_> = free().filter_map(|at| Some((rank(at)?, at))).collect();
        let best = ranked.iter().map(|(rank, _)| rank).min();
        let best: Vec<usize> =
            ranked.iter().filter(|it| Some(&it.0) == best).map(|it| it.1).collect();
        let parts = [YEAR, MONTH, DAY].map(|list| free().find(|&at| among(list, &key(&names[at]))));
        let date = match (chosen(Meaning::Date), best.as_slice()) {
            (Some(at), _) => vec![at],
            (None, []) => parts.into_iter().collect::<Option<_>>().unwrap_or_default(),
            (None, [first, ..]) => vec![*first],
        };
        let is_time = |&at: &usize| {
            !date.contains(&at)
                && !holds_readings(at)
                && (says(at, TIME) || key(&names[at]).starts_with("column"))
                && !says(at, "duration transmitter sleep zone")
                && mostly(at, &|cell| {
                    parse_time(cell).is_some() && (says(at, TIME) || cell.contains(':'))
                })
        };
        let time = chosen(Meaning::Time).or_else(|| free().find(is_time));
        let in_utc = date.iter().chain(&time).any(|&at| says(at, "utc gmt"));
        let rivals = if chosen(Meaning::Date).is_some() { Vec::new() } else { best };
        Self { date, time, in_utc, rivals }
    }

    pub(super) fn uses(&self, at: usize) -> bool {
        self.meaning(at).is_some()
    }

    pub(super) fn meaning(&self, at: usize) -> Option<Meaning> {
        let time = (self.time == Some(at)).then_some(Meaning::Time);
        self.date.contains(&at).then_some(Meaning::Date).or(time)
    }

    pub(super) fn time_of(&self, line: &Line) -> Option<NaiveTime> {
        let at = self.time?;
        let half = Some(line.cell(at + 1)).filter(|next| among("am pm", &key(next)));
        parse_time(&format!("{} {}", line.cell(at), half.unwrap_or_default()))
    }

    pub(super) fn date_text<'a>(&self, line: &'a Line) -> Cow<'a, str> {
        match self.date.as_slice() {
            [only] => line.cell(*only).into(),
            parts => parts
                .iter()
                .map(|&at| line.cell(at))
                .collect::<Vec<_>>()
                .join(" ")
                .trim()
                .to_owned()
                .into(),
        }
    }
    /// Asks which column is the date, if its rivals disagree with it.
    pub(super) fn ask_if_in_doubt(&self, section: &Section, names: &[String], ledger: &mut Ledger) {
        let columns = &self.rivals;
        let day = |line: &Line, at: usize| {
            let written = Written::parse_or_count(line.cell(at))?;
            Some(written.stamp(DateOrder::DayFirst).or(written.stamp(DateOrder::MonthFirst))?.date)
        };
        let differs = |line: &Line| {
            let days: Vec<_> = columns.iter().filter_map(|&at| day(line, at)).collect();
            days.windows(2).any(|pair| pair[0] != pair[1])
        };
        if columns.len() > 1 && section.rows.iter().any(differs) {
            let option = |&at: &usize| {
                (
                    quote(&names[at]),
                    Choice::Column { name: names[at].clone(), meaning: Meaning::Date },
                )
            };
            ledger.ask(Question {
            text: "Several columns hold dates. Which has the day on which the readings were taken?"
                .into(),
            options: columns.iter().map(option).collect(),
        });
        }
    }
}
