//! What the stored results say of a period. All of them are opened, whatever they say.

use chrono::NaiveDate;
use pmed_diary::{Mark, marks};
use uuid::Uuid;

use crate::patient::gist;
use crate::worker::{self, Failure};

#[derive(PartialEq)]
pub(super) struct Answers {
    /// The period's first day.
    pub first: NaiveDate,
    pub marks: Vec<Mark>,
    /// The newest day that each judged, oldest first.
    pub judged: Vec<NaiveDate>,
    pub unopened: usize,
}

pub(super) async fn load((model, first): (Uuid, NaiveDate)) -> Result<Answers, Failure> {
    let (mut answers, mut unopened) = (Vec::new(), 0);
    for id in worker::answered_since(model, first).await? {
        match gist::answer(id).await {
            Ok(answer) => answers.push(answer),
            Err(_) => unopened += 1,
        }
    }
    let mut judged: Vec<NaiveDate> = answers.iter().map(|answer| answer.as_of).collect();
    judged.sort();
    Ok(Answers { first, marks: marks(&answers), judged, unopened })
}
