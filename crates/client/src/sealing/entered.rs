//! What a patient keeps of a query, sealed to themselves at a size that tells nothing of it.

use chrono::NaiveDate;
use pmed_api::sealed::SealingError;
use pmed_crypto::{Bytes, Context, CryptoError, SecretKey, SymmetricKey, VerifyingKey};
use pmed_model::v2::{Form, Input, InputError, Intake, Question, Report, Reports, Sent};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::cards::Pledge;
use super::padding::{self, Text};

/// More than a date or a number takes, with its name and punctuation.
const FIELD_BYTES: usize = 64;
/// The least room for single readings: some weeks of them, typed by hand.
const READINGS_BYTES: usize = 16 * 1024;
/// More than a [`Team`] takes.
const TEAM_BYTES: usize = 256;

/// The care team that a result is meant for.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Team {
    pub(crate) request: Uuid,
    pub(crate) hospital: Uuid,
    /// The hospital's signing key, which the KGC vouched for when the patient chose to share.
    pub(crate) key: VerifyingKey,
}

pub(crate) struct Entered {
    pub(crate) intake: Intake,
    pub(crate) input: Input,
    pub(crate) sent: Option<Sent>,
    pub(crate) pledge: Pledge,
    /// Present if the patient was sharing when they asked.
    pub(crate) team: Option<Team>,
    pub(crate) sealed_bytes: usize,
}

/// Release 0.1.0 wrote the first two fields, and reads only them.
#[derive(Serialize, Deserialize)]
struct Stored {
    intake: Intake,
    /// None in format 2.
    input: Option<pmed_model::Input>,
    question: Option<Question>,
    sent: Option<Sent>,
    #[serde(default)]
    pledge: Pledge,
    team: Option<Team>,
}

pub(crate) fn seal(
    patient: &SecretKey,
    query: Uuid,
    intake: &Intake,
    input: &Input,
    sent: Option<&Sent>,
    pledge: &Pledge,
) -> Bytes {
    let is_format_2 = intake.form().is_some_and(Form::is_format_2);
    let mut stored = Stored {
        intake: intake.clone(),
        input: format_1_input(input, sent).ok().filter(|_| !is_format_2),
        question: None,
        sent: sent.cloned(),
        pledge: pledge.clone(),
        team: None,
    };
    let mut room = Text::of(intake).padded_length(2_048) + 3 * FIELD_BYTES;
    if let (Some(form), Some(sent), Input::Reports(question)) = (intake.form(), sent, input) {
        let days = form.days.unwrap_or(sent.days.len());
        room = (room + (days + 1) * most_of_a_day(form) + READINGS_BYTES).next_power_of_two();
        let left = room.saturating_sub(Text::of(&stored).length() + TEAM_BYTES);
        stored.question = Some(newest_within(question, left));
    }
    let text = Text::of(&stored);
    text.seal(&key(patient), &context(query), text.padded_length(room))
}

/// What [`seal`] has just made, now meant for a care team too.
pub(crate) fn with_team(patient: &SecretKey, query: Uuid, sealed: &[u8], team: Team) -> Bytes {
    let (key, context) = (key(patient), context(query));
    let padded = key.open(&context, sealed).expect("this device sealed it");
    let stored = serde_json::from_slice(&padded).expect("this device wrote it");
    let text = Text::of(&Stored { team: Some(team), ..stored });
    text.seal(&key, &context, text.padded_length(padded.len()))
}

/// `asked_on` stands in for the device's date, which release 0.1.0 did not keep.
pub(crate) fn open(
    patient: &SecretKey,
    query: Uuid,
    sealed: &[u8],
    asked_on: NaiveDate,
) -> Result<Entered, SealingError> {
    let Stored { intake, input, question, sent, pledge, team } =
        padding::open(&key(patient), &context(query), sealed)?;
    let input = match (question, input) {
        (Some(question), _) => Input::Reports(question),
        (None, Some(pmed_model::Input::Reports { reports, top })) => {
            Input::Reports(Question::on(asked_on, reports.into(), top))
        }
        (None, Some(sample)) => sample.into(),
        (None, None) => return Err(CryptoError::Malformed("the stored input").into()),
    };
    let sent = match (sent, intake.form(), &input) {
        (None, Some(form), Input::Reports(question)) => Some(form.prepare(question)?),
        (sent, ..) => sent,
    };
    Ok(Entered { intake, input, sent, pledge, team, sealed_bytes: sealed.len() })
}

/// The days that were sent: as they were entered where format 1's types can hold that, or else with
/// one rounded value a day.
pub(crate) fn format_1_input(
    input: &Input,
    sent: Option<&Sent>,
) -> Result<pmed_model::Input, InputError> {
    match (input, sent) {
        (Input::Sample(sample), _) => Ok(pmed_model::Input::Sample(sample.clone())),
        (Input::Reports(question), Some(sent)) => {
            let is_whole = question.reports.reports.len() == sent.days.len();
            let entered = is_whole.then(|| question.reports.clone().try_into().ok()).flatten();
            let reports = entered.unwrap_or_else(|| sent.into());
            Ok(pmed_model::Input::Reports { reports, top: question.top })
        }
        _ => Err(InputError::Upgrade),
    }
}

/// Its values with their extremes, and once more as format 1 has them.
fn most_of_a_day(form: &Form) -> usize {
    let values = form.measurements.iter().map(|one| Text::of(&one.id).length() + 2 * FIELD_BYTES);
    let findings = form.findings.iter().map(|one| Text::of(&one.id).length() + 8);
    2 * (FIELD_BYTES + values.chain(findings).sum::<usize>())
}

/// Drops the oldest days whole: a day with some of its readings gone could look better than it was.
fn newest_within(question: &Question, bytes: usize) -> Question {
    let mut kept = question.clone();
    let reports = std::mem::take(&mut kept.reports.reports);
    let removed = std::mem::take(&mut kept.removed.reports);
    let room = |kept: &Question| bytes.saturating_sub(Text::of(kept).length());
    kept.removed.reports = newest_reports(&removed, room(&kept) / 2);
    kept.reports.reports = newest_reports(&reports, room(&kept));
    kept
}

fn newest_reports(reports: &[Report], bytes: usize) -> Vec<Report> {
    let mut length = 0;
    let fits = |report: &&Report| {
        let alone = Reports::new(Default::default(), vec![(*report).clone()]);
        length += Text::of(&alone).length();
        length <= bytes
    };
    let count = reports.iter().rev().take_while(fits).count();
    reports[reports.len() - count..].to_vec()
}

fn key(patient: &SecretKey) -> SymmetricKey {
    patient.derive("inputs")
}

fn context(query: Uuid) -> Context {
    Context::new("input 1").with(query)
}
