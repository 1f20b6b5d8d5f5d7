use chrono::{DateTime, TimeDelta, Utc};
use pmed_api::{Account, Code, Proof, Secret, StaffRole};
use pmed_crypto::vault::{Token, Vault};
use serde::Deserialize;
use sha2::{Digest, Sha256};
use sqlx::{FromRow, PgConnection, PgExecutor, PgTransaction};
use subtle::ConstantTimeEq;
use uuid::Uuid;

use super::base::Store;
use super::devices::{self, Device};
use super::sql::{ACCOUNT, decode, documents, encode, joined, word};
use crate::error::{Error, Result};

const LIFETIME: TimeDelta = TimeDelta::days(7);
const SESSIONS_PER_ACCOUNT: i64 = 100;
const ATTEMPT_WINDOW: TimeDelta = TimeDelta::minutes(15);

/// After [`ACCOUNT`]: a member of staff has their hospital's status.
const EMPLOYERS_STATUS: &str = "|| jsonb_build_object(
    'status', coalesce((select h.status from accounts h where h.id = a.employer), a.status))";

/// Who is behind a request.
#[derive(Deserialize)]
pub(crate) struct Caller {
    pub(crate) account: Account,
    /// None for a patient or an admin.
    pub(crate) employment: Option<Employment>,
    /// None if two-step sign-in is off.
    pub(crate) backup_codes: Option<u32>,
}

#[derive(Deserialize)]
pub(crate) struct Employment {
    pub(crate) hospital: Account,
    /// None for someone who was removed.
    pub(crate) role: Option<StaffRole>,
}

pub(crate) struct Session {
    pub(crate) id: Uuid,
    pub(crate) account: Account,
    pub(crate) refresh_token: Token,
    pub(crate) storage_key: Token,
}

/// An account whose secret was proved, locked so that the secret cannot change meanwhile.
pub(super) struct Proved {
    pub(super) transaction: PgTransaction<'static>,
    pub(super) account: Account,
    pub(super) vault: Vault,
    pub(super) known_device: Option<Vec<u8>>,
}

#[derive(FromRow)]
struct VaultRow {
    #[sqlx(json)]
    account: Account,
    vault: Vec<u8>,
}

#[derive(FromRow)]
struct AttemptsRow {
    #[sqlx(try_from = "i32")]
    attempts: u32,
    resets_at: DateTime<Utc>,
}

#[derive(FromRow)]
struct SessionRow {
    id: Uuid,
    storage_key: Vec<u8>,
    unattended: bool,
    #[sqlx(json)]
    account: Account,
}

impl Store {
    /// A wrong secret and an unknown username get the same answer from the same statements.
    pub(super) async fn prove(
        &self,
        username: &str,
        proof: &Proof,
        device: Device,
    ) -> Result<Proved> {
        let tried = Sha256::new_with_prefix(format!("{} {username}", word(proof.secret)));
        let known_device = self.known_device(username, device).await?;
        let tried = tried.chain_update(known_device.as_deref().unwrap_or_default()).finalize();
        self.count_attempt(&self.pool, &tried, ATTEMPT_WINDOW, "attempts").await?;
        let (digest, vault, secret) = match proof.secret {
            Secret::Password => ("password_digest", "password_vault", "password"),
            Secret::RecoveryCode => ("recovery_digest", "recovery_vault", "recovery code"),
        };
        let wrong =
            || Error::new(Code::WrongCredentials, format!("the username or the {secret} is wrong"));
        let offered = proof.login_key.digest();
        let stored: Option<Vec<u8>> =
            sqlx::query_scalar(joined(&["select", digest, "from accounts where username = $1"]))
                .bind(username)
                .fetch_optional(&self.pool)
                .await?;
        if !bool::from(stored.unwrap_or(vec![0; 32]).ct_eq(&offered)) {
            return Err(wrong());
        }
        forget_attempts(&self.pool, &tried).await?;

        let mut transaction = self.pool.begin().await?;
        let from = "as vault from accounts a where username = $1 and";
        let VaultRow { account, vault } = sqlx::query_as(joined(&[
            "select",
            ACCOUNT,
            EMPLOYERS_STATUS,
            "as account,",
            vault,
            from,
            digest,
            "= $2 for no key update",
        ]))
        .bind(username)
        .bind(offered)
        .fetch_optional(&mut *transaction)
        .await?
        .ok_or_else(wrong)?;
        Ok(Proved { transaction, account, vault: decode(&vault)?, known_device })
    }

    /// Counts before checking, so that guesses sent at the same time cannot pass the limit.
    pub(super) async fn count_attempt(
        &self,
        db: impl PgExecutor<'_>,
        tried: &[u8],
        window: TimeDelta,
        what: &str,
    ) -> Result<()> {
        let now = self.now();
        let AttemptsRow { attempts, resets_at } = sqlx::query_as(
            "insert into sign_in_attempts as s values ($1, 1, $3)
             on conflict (digest) do update set
                 attempts = case when s.resets_at <= $2 then 1 else s.attempts + 1 end,
                 resets_at = case when s.resets_at <= $2 then $3 else s.resets_at end
             returning attempts, resets_at",
        )
        .bind(tried)
        .bind(now)
        .bind(now + window)
        .fetch_one(db)
        .await?;
        let limit = self.limits.sign_in_attempts;
        if attempts <= limit {
            return Ok(());
        }
        let seconds = (resets_at - now).num_seconds().unsigned_abs() + 1;
        let detail = format!(
            "the limit of {limit} wrong {what} for this username is reached; try again in {} min, \
             or on a device that has signed in before",
            seconds.div_ceil(60)
        );
        Err(Error::too_many(detail, Some(seconds)))
    }

    pub(super) async fn start_session(
        &self,
        db: &mut PgConnection,
        account: Account,
        device: Device,
        unattended: bool,
    ) -> Result<Session> {
        self.remember_device(db, &account, device).await?;
        let (refresh_token, storage_key) = (Token::generate(), Token::generate());
        let session = Session { id: Uuid::new_v4(), account, refresh_token, storage_key };
        sqlx::query(
            "with oldest as (
                 delete from sessions where id in (
                     select id from sessions where account = $2 order by expires_at desc offset $6))
             insert into sessions (id, account, refresh_digest, storage_key, expires_at, unattended)
             values ($1, $2, $3, $4, $5, $7)",
        )
        .bind(session.id)
        .bind(session.account.id)
        .bind(session.refresh_token.digest())
        .bind(encode(&session.storage_key)?)
        .bind(self.now() + LIFETIME)
        .bind(SESSIONS_PER_ACCOUNT - 1)
        .bind(unattended)
        .execute(db)
        .await?;
        Ok(session)
    }

    pub(crate) async fn resume_session(&self, refresh_token: Token) -> Result<Session> {
        let SessionRow { id, storage_key, unattended, account } = sqlx::query_as(joined(&[
            "select s.id, s.storage_key, s.unattended,",
            ACCOUNT,
            EMPLOYERS_STATUS,
            "as account from sessions s join accounts a on a.id = s.account
             where s.refresh_digest = $1 and s.expires_at > $2",
        ]))
        .bind(refresh_token.digest())
        .bind(self.now())
        .fetch_optional(&self.pool)
        .await?
        .ok_or_else(Error::signed_out)?;
        if unattended {
            let prolong = sqlx::query("update sessions set expires_at = $2 where id = $1");
            prolong.bind(id).bind(self.now() + LIFETIME).execute(&self.pool).await?;
        }
        Ok(Session { id, account, refresh_token, storage_key: decode(&storage_key)? })
    }

    /// Read on every request, so that an ended session or a lost role takes effect at once.
    pub(crate) async fn caller(&self, session: Uuid) -> Result<Caller> {
        let caller = documents(&[
            "select jsonb_build_object('account',",
            ACCOUNT,
            EMPLOYERS_STATUS,
            ", 'employment', (select jsonb_build_object('hospital',",
            ACCOUNT,
            ", 'role', case when a.id = s.account then 'owner' else (
                   select p.role from members m join posts p on p.id = m.post
                   where m.account = s.account) end)
               from accounts a where a.id = acts_for and a.role = 'hospital'),
             'backup_codes', (select cardinality(backup_codes) from two_step
                              where account = a.id and last_step is not null))
             from sessions s join accounts a on a.id = s.account,
                  coalesce(a.employer, a.id) acts_for
             where s.id = $1 and s.expires_at > $2",
        ]);
        let caller = caller.bind(session).bind(self.now()).fetch_optional(&self.pool).await?;
        caller.map(|row| row.0).ok_or_else(Error::signed_out)
    }

    pub(crate) async fn end_session(&self, session: Uuid) -> Result<()> {
        sqlx::query("delete from sessions where id = $1").bind(session).execute(&self.pool).await?;
        Ok(())
    }
}

/// An account as its own user sees it.
pub(super) async fn person(db: &mut PgConnection, id: Uuid) -> Result<Account> {
    let person = documents(&["select", ACCOUNT, EMPLOYERS_STATUS, "from accounts a where id = $1"]);
    Ok(person.bind(id).fetch_one(db).await?.0)
}

pub(super) async fn forget_attempts(db: impl PgExecutor<'_>, tried: &[u8]) -> Result<()> {
    sqlx::query("delete from sign_in_attempts where digest = $1").bind(tried).execute(db).await?;
    Ok(())
}

/// Leaves only this session and this device.
pub(super) async fn end_others(
    db: &mut PgConnection,
    account: &Account,
    session: Uuid,
    device: Device,
) -> Result<()> {
    let others = sqlx::query("delete from sessions where account = $1 and id <> $2");
    others.bind(account.id).bind(session).execute(&mut *db).await?;
    devices::forget_others(db, account, device).await
}
