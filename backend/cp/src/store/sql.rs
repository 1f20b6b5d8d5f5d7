//! Between Rust values and columns.

use anyhow::anyhow;
use pmed_api::{Search, text};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::postgres::PgArguments;
use sqlx::query::QueryScalar;
use sqlx::types::Json;
use sqlx::{AssertSqlSafe, Postgres};

use crate::error::{Error, Result};

const FORMAT: u8 = 1;

/// The account `a`.
pub(super) const ACCOUNT: &str = "
    jsonb_build_object('id', a.id, 'username', a.username, 'name', a.name, 'role', a.role,
                       'status', a.status, 'created_at', a.created_at)";

/// A query whose one column is a JSON document. Only literals can be joined into its text.
pub(super) fn documents<'q, T>(
    parts: &[&'static str],
) -> QueryScalar<'q, Postgres, Json<T>, PgArguments>
where
    T: DeserializeOwned + Send + Unpin + 'static,
{
    sqlx::query_scalar(joined(parts))
}

pub(super) fn joined(parts: &[&'static str]) -> AssertSqlSafe<String> {
    AssertSqlSafe(parts.join(" "))
}

pub(super) fn all<T>(rows: Vec<Json<T>>) -> Vec<T> {
    rows.into_iter().map(|row| row.0).collect()
}

pub(super) fn found<T>(row: Option<Json<T>>, what: &str) -> Result<T> {
    row.map(|row| row.0).ok_or_else(|| Error::not_found(what))
}

/// An enum's variant as the API spells it, which is also how it is stored.
pub(super) fn word(variant: impl Serialize) -> String {
    match serde_json::to_value(variant) {
        Ok(serde_json::Value::String(word)) => word,
        _ => unreachable!("only unit variants are stored as words"),
    }
}

pub(super) fn page(limit: Option<u32>) -> i64 {
    limit.unwrap_or(u32::MAX).min(Search::MAX_LIMIT).into()
}

/// A search's text. None matches everything.
pub(super) fn sought(typed: Option<&str>) -> Result<Option<String>> {
    let typed = typed.filter(|typed| !typed.trim().is_empty());
    Ok(typed.map(|typed| text::line("the search text", typed)).transpose()?)
}

/// Binds a search's text, limit and offset, in that order. `most` is the limit if it gives none.
pub(super) fn searching<'q, T>(
    query: QueryScalar<'q, Postgres, T, PgArguments>,
    search: &Search,
    most: Most,
) -> Result<QueryScalar<'q, Postgres, T, PgArguments>> {
    let limit = (search.limit.is_some() || most == Most::Page).then(|| page(search.limit));
    let offset = i64::from(search.offset.unwrap_or(0));
    Ok(query.bind(sought(search.text.as_deref())?).bind(limit).bind(offset))
}

#[derive(PartialEq)]
pub(super) enum Most {
    Page,
    /// For lists that release 0.1.0 gave whole.
    All,
}

pub(super) fn encode(value: &impl Serialize) -> Result<Vec<u8>> {
    postcard::to_extend(value, vec![FORMAT]).map_err(Error::internal)
}

pub(super) fn decode<T: DeserializeOwned>(stored: &[u8]) -> Result<T> {
    match stored {
        [FORMAT, rest @ ..] => postcard::from_bytes(rest).map_err(Error::internal),
        _ => Err(anyhow!("a record is stored in a format that this release cannot read").into()),
    }
}
