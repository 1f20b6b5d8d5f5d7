use chrono::{DateTime, TimeDelta, Utc};
use pmed_api::{Account, Code, Proof, Secret, SignIn, text};
use pmed_crypto::vault::{Token, Vault};
use sha2::{Digest, Sha256};
use sqlx::{FromRow, PgConnection, PgTransaction};
use subtle::ConstantTimeEq;
use uuid::Uuid;

use super::base::Store;
use super::devices::Device;
use super::sql::{ACCOUNT, decode, documents, encode, joined, word};
use crate::error::{Error, Result};

const LIFETIME: TimeDelta = TimeDelta::days(7);
const SESSIONS_PER_ACCOUNT: i64 = 100;
const ATTEMPT_WINDOW: TimeDelta = TimeDelta::minutes(15);

pub(crate) struct Session {
    pub(crate) id: Uuid,
    pub(crate) account: Account,
    pub(crate) refresh_token: Token,
    pub(crate) storage_key: Token,
}

/// An account whose secret was proved, locked so that the secret cannot change meanwhile.
pub(super) struct Proved {
    pub(super) transaction: PgTransaction<'static>,
    account: Account,
    vault: Vault,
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
    #[sqlx(json)]
    account: Account,
}

impl Store {
    pub(crate) async fn sign_in(
        &self,
        sign_in: &SignIn,
        device: Device,
    ) -> Result<(Session, Vault)> {
        let username = text::username(&sign_in.username)?;
        let Proved { mut transaction, account, vault } =
            self.prove(&username, &sign_in.proof, device).await?;
        self.record(&mut transaction, Some(&account), "account.signed_in", account.id).await?;
        let session = self.start_session(&mut transaction, account, device).await?;
        transaction.commit().await?;
        Ok((session, vault))
    }

    /// A wrong secret and an unknown username get the same answer from the same statements.
    pub(super) async fn prove(
        &self,
        username: &str,
        proof: &Proof,
        device: Device,
    ) -> Result<Proved> {
        let tried = Sha256::new_with_prefix(format!("{} {username}", word(proof.secret)));
        let known = self.known_device(username, device).await?;
        let tried = tried.chain_update(known.unwrap_or_default()).finalize().to_vec();
        self.count_attempt(&tried).await?;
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
        sqlx::query("delete from sign_in_attempts where digest = $1")
            .bind(&tried)
            .execute(&self.pool)
            .await?;

        let mut transaction = self.pool.begin().await?;
        let from = "as vault from accounts a where username = $1 and";
        let VaultRow { account, vault } = sqlx::query_as(joined(&[
            "select",
            ACCOUNT,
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
        Ok(Proved { transaction, account, vault: decode(&vault)? })
    }

    /// Counts before checking, so that guesses sent at the same time cannot pass the limit.
    async fn count_attempt(&self, tried: &[u8]) -> Result<()> {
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
        .bind(now + ATTEMPT_WINDOW)
        .fetch_one(&self.pool)
        .await?;
        let limit = self.limits.sign_in_attempts;
        if attempts <= limit {
            return Ok(());
        }
        let seconds = (resets_at - now).num_seconds().unsigned_abs() + 1;
        let detail = format!(
            "the limit of {limit} wrong attempts for this username is reached; try again in {} min, \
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
    ) -> Result<Session> {
        self.remember_device(db, &account, device).await?;
        let (refresh_token, storage_key) = (Token::generate(), Token::generate());
        let session = Session { id: Uuid::new_v4(), account, refresh_token, storage_key };
        sqlx::query(
            "with oldest as (
                 delete from sessions where id in (
                     select id from sessions where account = $2 order by expires_at desc offset $6))
             insert into sessions (id, account, refresh_digest, storage_key, expires_at)
             values ($1, $2, $3, $4, $5)",
        )
        .bind(session.id)
        .bind(session.account.id)
        .bind(session.refresh_token.digest())
        .bind(encode(&session.storage_key)?)
        .bind(self.now() + LIFETIME)
        .bind(SESSIONS_PER_ACCOUNT - 1)
        .execute(db)
        .await?;
        Ok(session)
    }

    pub(crate) async fn resume_session(&self, refresh_token: Token) -> Result<Session> {
        let SessionRow { id, storage_key, account } = sqlx::query_as(joined(&[
            "select s.id, s.storage_key,",
            ACCOUNT,
            "as account from sessions s join accounts a on a.id = s.account
             where s.refresh_digest = $1 and s.expires_at > $2",
        ]))
        .bind(refresh_token.digest())
        .bind(self.now())
        .fetch_optional(&self.pool)
        .await?
        .ok_or_else(Error::signed_out)?;
        Ok(Session { id, account, refresh_token, storage_key: decode(&storage_key)? })
    }

    /// Read on every request, so that an ended session's JWT stops working at once.
    pub(crate) async fn session_account(&self, session: Uuid) -> Result<Account> {
        let from = "from sessions s join accounts a on a.id = s.account
                    where s.id = $1 and s.expires_at > $2";
        let account = documents(&["select", ACCOUNT, from]).bind(session).bind(self.now());
        account.fetch_optional(&self.pool).await?.map(|row| row.0).ok_or_else(Error::signed_out)
    }

    pub(crate) async fn end_session(&self, session: Uuid) -> Result<()> {
        sqlx::query("delete from sessions where id = $1").bind(session).execute(&self.pool).await?;
        Ok(())
    }
}
