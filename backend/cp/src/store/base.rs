//! The store itself, and what all its parts use.

use chrono::{DateTime, Utc};
use pmed_api::{Account, Code, Role};
use sqlx::{PgConnection, PgPool};
use uuid::Uuid;

use crate::clock::Clock;
use crate::error::{Error, Result};
use crate::settings::{Limits, Settings};

pub(crate) struct Store {
    pub(super) pool: PgPool,
    clock: Clock,
    pub(super) limits: Limits,
}

/// Tells a repeat of a request from a different request under the same key.
#[derive(Clone, Copy)]
pub(crate) struct Idempotency {
    pub(crate) key: Uuid,
    pub(crate) digest: [u8; 32],
}

impl Store {
    pub(crate) fn new(pool: PgPool, settings: &Settings) -> Self {
        let (clock, limits) = (settings.clock.clone(), settings.limits.clone());
        Self { pool, clock, limits }
    }

    pub(super) fn now(&self) -> DateTime<Utc> {
        self.clock.now()
    }
}

/// Makes one account's changes take turns, so that counting and then inserting is safe.
pub(super) async fn lock_account(db: &mut PgConnection, account: &Account) -> Result<()> {
    let row = sqlx::query("select from accounts where id = $1 for no key update").bind(account.id);
    row.fetch_optional(db).await?.map(drop).ok_or_else(Error::signed_out)
}

/// Whose requests and certificates an account sees: its own, or for an admin, everyone's.
pub(super) fn scope(viewer: &Account) -> Option<Uuid> {
    (viewer.role != Role::Admin).then_some(viewer.id)
}

/// Repeats the [`scope`] of a list for one role, in a form that an index can serve.
pub(super) fn own_side(viewer: &Account) -> &'static str {
    match viewer.role {
        Role::Patient => "and r.patient = $1",
        Role::Hospital => "and m.hospital = $1",
        Role::Admin => "",
    }
}

impl Idempotency {
    pub(super) fn check_repeat(&self, stored_digest: &[u8]) -> Result<()> {
        if stored_digest == self.digest {
            return Ok(());
        }
        Err(Self::reused())
    }

    pub(super) fn reused() -> Error {
        Error::new(
            Code::KeyReused,
            "this idempotency key was used for a different request; make a new key",
        )
    }
}
