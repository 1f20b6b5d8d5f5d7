//! Fills a CP's database with patients, far faster than signing them up. It needs a superuser.

use std::ops::RangeInclusive;

use anyhow::Result;
use sqlx::{AssertSqlSafe, Connection, PgConnection};

/// A table, which of its rows to copy, and what is new in copy number `n`.
pub const COPIES: [(&str, &str, &str); 5] = [
    ("accounts", "role = 'patient'", "'id', md5('p' || n), 'username', 'copy' || n"),
    (
        "sessions",
        "true",
        "'id', md5('s' || n), 'account', md5('p' || n), 'refresh_digest', n::text",
    ),
    (
        "requests",
        "true",
        "'id', md5('r' || n), 'patient', md5('p' || n), 'certificate', md5('c' || n)",
    ),
    ("certificates", "true", "'number', md5('c' || n), 'request', md5('r' || n)"),
    (
        "queries",
        "true",
        "'id', md5('q' || n), 'patient', md5('p' || n), 'request', md5('r' || n),
         'certificate', md5('c' || n), 'input', '', 'result', '',
         'submitted_at', now() - interval '1 week', 'ended_at', now() - interval '1 week'",
    ),
];

/// Copies one patient, with a session, a certificate and an answered query, once for each number.
pub async fn multiply(database: &str, numbers: RangeInclusive<usize>) -> Result<()> {
    let (first, last) = numbers.into_inner();
    let mut db = PgConnection::connect(database).await?;
    // With triggers and foreign keys on, each row would be checked by a plan for an empty table.
    sqlx::query("set session_replication_role = replica").execute(&mut db).await?;
    for (table, which, changes) in COPIES {
        let copy = format!(
            "insert into {table}
             select copy.* from (select o from {table} o where {which} limit 1) original,
                 generate_series({first}, {last}) n,
                 jsonb_populate_record(o, jsonb_build_object({changes})) copy;
             analyze"
        );
        sqlx::raw_sql(AssertSqlSafe(copy)).execute(&mut db).await?;
    }
    Ok(())
}
