//! A patient's past queries, each with the gravest alert in its answer.

use anyhow::Result;
use chrono::{Local, NaiveDate};
use futures_util::{StreamExt, stream};
use pmed_client::Session;
use pmed_client::api::{ModelKind, Query, QueryStatus};
use pmed_model::v2::{Assessment, Level};
use serde::Serialize;

use super::output::{Output, Row, Searched};

const AT_ONCE: usize = 4;

#[derive(Serialize)]
struct Past {
    #[serde(flatten)]
    query: Query,
    alert: Option<Level>,
    /// In words. It is empty only where there is no answer of a pathway.
    outcome: String,
}

impl Row for Past {
    const HEADINGS: &[&str] = &["ID", "SUBMITTED", "SERVICE", "HOSPITAL", "STATUS", "OUTCOME"];

    fn cells(&self) -> Vec<String> {
        [self.query.cells(), vec![self.outcome.clone()]].concat()
    }
}

pub(super) async fn list(session: &Session, output: Output, list: Searched) -> Result<()> {
    let queries = stream::iter(session.search_queries(&list.search()).await?);
    let past: Vec<Past> =
        queries.map(|query| open(session, query)).buffered(AT_ONCE).collect().await;
    list.page.list(output, &past, "There are no such queries.")
}

async fn open(session: &Session, query: Query) -> Past {
    if query.status != QueryStatus::Done || query.kind != ModelKind::Pathway {
        return Past { query, alert: None, outcome: String::new() };
    }
    let asked_on = query.submitted_at.with_timezone(&Local).date_naive();
    match session.v2().open_query(query.id).await.ok().and_then(|opened| opened.assessment()) {
        Some(answer) => Past { query, alert: answer.level(), outcome: outcome(&answer, asked_on) },
        None => Past { query, alert: None, outcome: "not known: it could not be opened".into() },
    }
}

fn outcome(answer: &Assessment, asked_on: NaiveDate) -> String {
    let alert = answer.alerts.first().map(|alert| {
        format!("{} ({}): {}", alert.level.words().to_uppercase(), alert.date, alert.label)
    });
    let standing = answer.standing().unwrap_or("Contact your care team");
    let standing = (!answer.is_pressing()).then(|| standing.into());
    let stale = answer.is_stale(asked_on).then(|| format!("readings of {}", answer.as_of));
    alert.into_iter().chain(standing).chain(stale).collect::<Vec<_>>().join("; ")
}
