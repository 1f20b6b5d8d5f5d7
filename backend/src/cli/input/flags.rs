//! The flags that settle what a file leaves open.

use anyhow::Result;
use chrono::FixedOffset;
use clap::ValueEnum;
use clap::builder::RangedU64ValueParser;
use pmed_model::v2::{Form, limits};
use pmed_readings::v2::{Choice, DateOrder, DecimalMark, Meaning, Scale};

use super::besides::Besides;
use crate::cli::bad_input;

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading the files")]
pub(crate) struct ReadingFlags {
    /// Take the last N days with data [default: the pathway's days; in format 1, 3 or all of a
    /// reports file; when recording, all]
    #[arg(long, value_name = "N", value_parser = up_to(limits::REPORTS))]
    pub(super) days: Option<usize>,
    /// The order of dates such as 03/04/2026, where a file does not show it
    #[arg(long, value_name = "ORDER", ignore_case = true)]
    date_order: Option<Order>,
    /// The unit of a measurement's values that have none, as in glucose=mg/dL. Repeatable
    #[arg(long = "unit", value_name = "ID=UNIT", value_parser = pair)]
    units: Vec<(String, String)>,
    /// What a column or a LOINC code holds: the id of a measurement or finding, or date, time,
    /// utc-offset, blood-pressure, findings or ignore. Repeatable
    #[arg(long = "column", value_name = "NAME=MEANING", value_parser = pair)]
    pub(super) columns: Vec<(String, String)>,
    /// Read only the rows with this value in a column, as in User=Anna. Repeatable
    #[arg(long, value_name = "NAME=VALUE", value_parser = first_pair)]
    pub(super) only: Vec<(String, String)>,
    /// The decimal mark of numbers such as 1,234, where a file does not show it
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<Mark>,
    /// The patient's offset from UTC, as in -05:00, for files whose times are in UTC
    #[arg(long, value_name = "OFFSET", allow_hyphen_values = true, value_parser = offset)]
    utc_offset: Option<i32>,
    /// Leave out unreadable values and doubtful rows, with a warning, instead of stopping. In
    /// format 1, implausible values too
    #[arg(long)]
    pub(super) skip_unusable: bool,
    /// In format 2, confirm that readings outside the plausible range are real. Each is held at
    /// the limit
    #[arg(long)]
    pub(super) accept_extreme: bool,
    /// Keep these flags' answers to the files' questions, for later files of the same layout
    #[arg(long)]
    pub(super) remember: bool,
    /// Drop the answers that were kept for these files' layouts
    #[arg(long, conflicts_with = "remember")]
    pub(super) forget: bool,
    #[command(flatten)]
    pub(super) besides: Besides,
    /// Whose answers are kept.
    #[arg(skip)]
    pub(super) account: String,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Order {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Mark {
    Point,
    Comma,
}

pub(super) fn up_to(limit: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=limit as u64)
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.rsplit_once('=').ok_or("write two parts with = between them")?;
    Ok((name.trim().into(), value.trim().into()))
}

/// Where the second part is somebody's text, which may hold a = itself.
fn first_pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write two parts with = between them")?;
    Ok((name.trim().into(), value.trim().into()))
}

fn offset(text: &str) -> Result<i32, &'static str> {
    let offset: FixedOffset = text.parse().map_err(|_| "write it like +01:00 or -05:00")?;
    Ok(offset.local_minus_utc() / 60)
}

impl ReadingFlags {
    /// Keeps this account's remembered answers apart from those of others on the device.
    pub(crate) fn for_account(self, username: &str) -> Self {
        Self { account: username.into(), ..self }
    }

    pub(super) fn choices(&self, form: &Form) -> Result<Vec<Choice>> {
        let order = self.date_order.map(|order| match order {
            Order::Dmy => DateOrder::DayFirst,
            Order::Mdy => DateOrder::MonthFirst,
            Order::Ymd => DateOrder::YearFirst,
        });
        let mark = self.decimal_mark.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        let simple = (order.map(Choice::DateOrder).into_iter())
            .chain(mark.map(Choice::DecimalMark))
            .chain(self.utc_offset.map(Choice::UtcOffset));
        let units = self.units.iter().map(|(id, unit)| unit_choice(form, id, unit));
        let columns = self.columns.iter().map(|(name, meaning)| column_choice(form, name, meaning));
        let only = self.only.iter().cloned().map(|(name, value)| Choice::Only { name, value });
        simple.chain(only).map(Ok).chain(units).chain(columns).collect()
    }
}

fn unit_choice(form: &Form, id: &str, unit: &str) -> Result<Choice> {
    let Some(measurement) = form.measurements.iter().find(|measurement| measurement.id == id)
    else {
        let ids: Vec<&str> = form.measurements.iter().map(|it| it.id.as_str()).collect();
        let ids = ids.join(", ");
        return Err(bad_input(format!(
            "--unit: the pathway has no measurement {id:?}; it has: {ids}"
        )));
    };
    let scale = Scale::of(measurement);
    if scale.convert(1.into(), unit).is_none() {
        let units = scale.units().join(", ");
        return Err(bad_input(format!(
            "--unit: {unit:?} is not a unit of {id}; use one of: {units}"
        )));
    }
    Ok(Choice::Unit { measurement: id.into(), unit: unit.into() })
}

fn column_choice(form: &Form, name: &str, wanted: &str) -> Result<Choice> {
    let all = Meaning::all(form);
    // From the end, so that the pathway's own ids come before our words.
    match all.iter().rev().find(|(meaning, _)| word(meaning) == wanted) {
        Some((meaning, _)) => Ok(Choice::Column { name: name.into(), meaning: meaning.clone() }),
        None => {
            let words: Vec<&str> = all.iter().map(|(meaning, _)| word(meaning)).collect();
            let words = words.join(", ");
            Err(bad_input(format!("--column: {wanted:?} is not a meaning; use one of: {words}")))
        }
    }
}

fn word(meaning: &Meaning) -> &str {
    match meaning {
        Meaning::Date => "date",
        Meaning::Time => "time",
        Meaning::UtcOffset => "utc-offset",
        Meaning::BloodPressure => "blood-pressure",
        Meaning::Findings => "findings",
        Meaning::Measurement(id) | Meaning::Finding(id) => id,
        _ => "ignore",
    }
}

/// The flag that makes `choice`, ready to be pasted into a shell.
pub(super) fn flag(choice: &Choice) -> String {
    let (name, value) = match choice {
        Choice::DateOrder(DateOrder::DayFirst) => ("date-order", "dmy".into()),
        Choice::DateOrder(DateOrder::MonthFirst) => ("date-order", "mdy".into()),
        Choice::DateOrder(DateOrder::YearFirst) => ("date-order", "ymd".into()),
        Choice::DecimalMark(DecimalMark::Point) => ("decimal-mark", "point".into()),
        Choice::DecimalMark(DecimalMark::Comma) => ("decimal-mark", "comma".into()),
        Choice::UtcOffset(minutes) => {
            let offset = FixedOffset::east_opt(minutes * 60);
            ("utc-offset", offset.map(|offset| offset.to_string()).unwrap_or_default())
        }
        Choice::Unit { measurement, unit } => ("unit", format!("{measurement}={unit}")),
        Choice::Column { name, meaning } => ("column", format!("{name}={}", word(meaning))),
        Choice::Only { name, value } => ("only", format!("{name}={value}")),
        other => unreachable!("{other:?} has no flag"),
    };
    if value.chars().all(|c| c.is_ascii_alphanumeric() || "=/_+-:.%".contains(c)) {
        format!("--{name} {value}")
    } else {
        format!("--{name} '{}'", value.replace('\'', r"'\''"))
    }
}
