//! Every record, the rules for changing it, and all SQL.
//!
//! A change and its audit entry share a transaction. Locks are taken in one order: account, model,
//! request, certificate, query.

mod accounts;
mod audit;
mod certificates;
mod drafts;
mod issuing;
mod jobs;
mod models;
mod queries;
mod requests;
mod retention;
mod sessions;
mod sql;
mod submission;

use chrono::{DateTime, Utc};
use graphile_worker::WorkerUtils;
use pmed_client::api::{Account, Role};
use sqlx::{PgConnection, PgPool};
use uuid::Uuid;

pub(super) use self::jobs::Ending;
pub(super) use self::models::NewVersion;
pub(super) use self::sessions::Session;
use super::error::{Error, Result};
use super::{Clock, Limits, Settings, database};

pub(super) struct Store {
    pool: PgPool,
    queue: WorkerUtils,
    clock: Clock,
    limits: Limits,
}

/// Tells a repeat of a request from a different request under the same key.
#[derive(Clone, Copy)]
pub(super) struct Idempotency {
    pub(super) key: Uuid,
    pub(super) digest: [u8; 32],
}

impl Store {
    pub(super) fn new(pool: PgPool, settings: &Settings) -> Self {
        let (clock, limits) = (settings.clock.clone(), settings.limits.clone());
        Self { queue: database::job_queue(&pool), pool, clock, limits }
    }

    fn now(&self) -> DateTime<Utc> {
        self.clock.now()
    }
}

/// Makes one account's changes take turns, so that counting and then inserting is safe.
async fn lock_account(db: &mut PgConnection, account: &Account) -> Result<()> {
    let row = sqlx::query("select from accounts where id = $1 for no key update").bind(account.id);
    row.fetch_optional(db).await?.map(drop).ok_or_else(Error::signed_out)
}

/// Whose requests and certificates an account sees: its own, or for an admin, everyone's.
fn scope(viewer: &Account) -> Option<Uuid> {
    (viewer.role != Role::Admin).then_some(viewer.id)
}

impl Idempotency {
    fn check_repeat(&self, stored_digest: &[u8]) -> Result<()> {
        if stored_digest == self.digest {
            return Ok(());
        }
        Err(Self::reused())
    }

    fn reused() -> Error {
        Error::new(
            pmed_client::api::Code::KeyReused,
            "this idempotency key was used for a different request; make a new key",
        )
    }
}
