//! A patient's past queries, each with the gravest alert in its answer.

use anyhow::Result;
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
    match session.v2().open_query(query.id).await.ok().and_then(|opened| opened.assessment()) {
        Some(answer) => Past { query, alert: answer.level(), outcome: outcome(&answer) },
        None => Past { query, alert: None, outcome: "not known: it could not be opened".into() },
    }
}

fn outcome(answer: &Assessment) -> String {
    let alert = answer.alerts.first().map(|alert| {
        format!("{} ({}): {}", alert.level.words().to_uppercase(), alert.date, alert.label)
    });
    let plan = match answer.plans.first() {
        _ if answer.level().is_some_and(Level::is_pressing) => None,
        Some(best) if !answer.withheld => Some(best.state.clone()),
        _ => Some("Contact your care team".into()),
    };
    alert.into_iter().chain(plan).collect::<Vec<_>>().join("; ")
}
