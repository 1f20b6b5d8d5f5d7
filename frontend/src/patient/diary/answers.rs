//! What the stored results say of a period. All of them are opened, whatever they say.

use chrono::{Local, NaiveDate};
use pmed_client::api::{Query, QueryFilter, QueryStatus};
use pmed_diary::{Mark, marks};
use uuid::Uuid;

use crate::patient::gist;
use crate::worker::{self, Failure};

const PAGE: u32 = 200;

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
    let is_within = |query: &Query| query.submitted_at.with_timezone(&Local).date_naive() >= first;
    let mut queries = Vec::new();
    loop {
        let (limit, offset) = (Some(PAGE), Some(queries.len() as u32));
        let page = worker::queries(QueryFilter { model: Some(model), limit, offset }).await?;
        let has_more = page.len() == PAGE as usize && page.last().is_some_and(is_within);
        queries.extend(page);
        if !has_more {
            break;
        }
    }
    let (mut answers, mut unopened) = (Vec::new(), 0);
    for query in queries.iter().rev().filter(|it| it.status == QueryStatus::Done && is_within(it)) {
        match gist::answer(query.id).await {
            Ok(answer) => answers.push(answer),
            Err(_) => unopened += 1,
        }
    }
    let mut judged: Vec<NaiveDate> = answers.iter().map(|answer| answer.as_of).collect();
    judged.sort();
    Ok(Answers { first, marks: marks(&answers), judged, unopened })
}
