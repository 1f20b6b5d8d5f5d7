//! Asking for the second step, and turning it on and off.

use chrono::TimeDelta;
use pmed_api::two_step::{BackupCodes, BothSteps, SecretText, TwoStepSetup};
use pmed_api::{Account, Code, Problem, Proof, text};
use sha2::{Digest, Sha256};
use sqlx::{FromRow, PgConnection, PgTransaction};
use uuid::Uuid;

use super::codes::{CodeKey, new_backup_codes};
use crate::error::{Error, Result};
use crate::store::base::Store;
use crate::store::devices::Device;
use crate::store::sessions::{self, Proved};

/// Longer than a password's, because a code has only six digits.
const ATTEMPT_WINDOW: TimeDelta = TimeDelta::hours(1);
const WRONG_CODE: &str =
    "the code is wrong, or was used already; wait for the app's next, and check its clock";

#[derive(FromRow)]
struct TwoStepRow {
    secret: Vec<u8>,
    last_step: Option<i64>,
}

async fn stored(db: &mut PgConnection, account: &Account) -> Result<Option<TwoStepRow>> {
    let row = sqlx::query_as("select secret, last_step from two_step where account = $1");
    Ok(row.bind(account.id).fetch_optional(db).await?)
}

impl Store {
    /// Takes the second step of an account that has one. Its first is proved, and it is locked, so
    /// codes are tried one at a time.
    pub(in crate::store) async fn second_step(
        &self,
        key: &CodeKey,
        proved: Proved,
        code: Option<&SecretText>,
    ) -> Result<Proved> {
        let Proved { transaction: mut tx, account, vault, known_device } = proved;
        let row = stored(&mut tx, &account).await?;
        if let Some(TwoStepRow { secret, last_step: Some(last) }) = row {
            let code = code.ok_or_else(Problem::code_needed)?;
            let tried = Sha256::new_with_prefix(format!("code {}", account.id));
            let tried = tried.chain_update(known_device.as_deref().unwrap_or_default()).finalize();
            self.count_attempt(&mut *tx, &tried, ATTEMPT_WINDOW, "codes").await?;
            let step = key.step_of(account.id, &secret, code, self.now())?;
            if let Some(step) = step.filter(|step| *step > last) {
                let take = sqlx::query("update two_step set last_step = $2 where account = $1");
                take.bind(account.id).bind(step).execute(&mut *tx).await?;
            } else if !self.spend_backup_code(&mut tx, key, &account, code).await? {
                self.record(&mut tx, Some(&account), "account.wrong_code", account.id).await?;
                // The attempt must count.
                tx.commit().await?;
                return Err(Error::new(Code::WrongCredentials, WRONG_CODE));
            }
            sessions::forget_attempts(&mut *tx, &tried).await?;
        }
        Ok(Proved { transaction: tx, account, vault, known_device })
    }

    async fn spend_backup_code(
        &self,
        tx: &mut PgTransaction<'_>,
        key: &CodeKey,
        account: &Account,
        code: &SecretText,
    ) -> Result<bool> {
        let spend = sqlx::query(
            "update two_step set backup_codes = array_remove(backup_codes, $2)
             where account = $1 and $2 = any(backup_codes)",
        );
        let spend = spend.bind(account.id).bind(key.backup_digest(account.id, code));
        let spent = spend.execute(&mut **tx).await?.rows_affected() == 1;
        if spent {
            self.record(tx, Some(account), "account.backup_code_used", account.id).await?;
        }
        Ok(spent)
    }

    /// Nothing changes for the account until a code shows that its app has the secret.
    pub(crate) async fn set_up_two_step(
        &self,
        key: &CodeKey,
        account: &Account,
        device: Device,
        proof: &Proof,
    ) -> Result<TwoStepSetup> {
        let mut tx = self.prove(&account.username, proof, device).await?.transaction;
        let (secret, sealed) = key.new_secret(account.id);
        let save = sqlx::query(
            "insert into two_step (account, secret) values ($1, $2)
             on conflict (account) do update set secret = $2 where two_step.last_step is null",
        );
        if save.bind(account.id).bind(&*sealed).execute(&mut *tx).await?.rows_affected() == 0 {
            let detail = "two-step sign-in is on already; to change the app, turn it off first";
            return Err(Error::new(Code::Conflict, detail));
        }
        tx.commit().await?;
        Ok(TwoStepSetup::new(secret, &account.username))
    }

    pub(crate) async fn turn_two_step_on(
        &self,
        key: &CodeKey,
        account: &Account,
        session: Uuid,
        device: Device,
        steps: &BothSteps,
    ) -> Result<BackupCodes> {
        let mut tx = self.prove(&account.username, &steps.proof, device).await?.transaction;
        let Some(TwoStepRow { secret, last_step: None }) = stored(&mut tx, account).await? else {
            let detail = "two-step sign-in is on already, or has yet to be set up";
            return Err(Error::new(Code::Conflict, detail));
        };
        let step = key.step_of(account.id, &secret, &steps.code, self.now())?;
        let step = step.ok_or_else(|| Error::new(Code::WrongCredentials, WRONG_CODE))?;
        let codes = new_backup_codes();
        let digests: Vec<_> =
            codes.iter().map(|code| key.backup_digest(account.id, code)).collect();
        sqlx::query("update two_step set last_step = $2, backup_codes = $3 where account = $1")
            .bind(account.id)
            .bind(step)
            .bind(digests)
            .execute(&mut *tx)
            .await?;
        sessions::end_others(&mut tx, account, session, device).await?;
        self.record(&mut tx, Some(account), "account.two_step_on", account.id).await?;
        tx.commit().await?;
        Ok(BackupCodes::new(codes))
    }

    pub(crate) async fn turn_two_step_off(
        &self,
        key: &CodeKey,
        account: &Account,
        device: Device,
        steps: &BothSteps,
    ) -> Result<()> {
        let proved = self.prove(&account.username, &steps.proof, device).await?;
        let mut tx = self.second_step(key, proved, Some(&steps.code)).await?.transaction;
        if !forget_secret(&mut tx, account.id).await? {
            return Err(Error::new(Code::Conflict, "two-step sign-in is off already"));
        }
        self.record(&mut tx, Some(account), "account.two_step_off", account.id).await?;
        Ok(tx.commit().await?)
    }

    /// For someone who has lost both the app and the backup codes.
    pub(crate) async fn reset_two_step(&self, admin: &Account, username: &str) -> Result<()> {
        let username = text::username(username)?;
        if username == admin.username {
            let detail = "turn your own off with a code, or ask another admin";
            return Err(Error::new(Code::Conflict, detail));
        }
        let mut tx = self.pool.begin().await?;
        let account = "select id from accounts where username = $1 for no key update";
        let account = sqlx::query_scalar(account).bind(&username).fetch_optional(&mut *tx).await?;
        let account: Uuid = match account {
            Some(account) if forget_secret(&mut tx, account).await? => account,
            _ => {
                let detail = format!("no account named {username} has two-step sign-in");
                return Err(Error::new(Code::Conflict, detail));
            }
        };
        // The lost device may still be signed in.
        let end = sqlx::query("delete from sessions where account = $1");
        end.bind(account).execute(&mut *tx).await?;
        self.record(&mut tx, Some(admin), "account.two_step_reset", account).await?;
        Ok(tx.commit().await?)
    }
}

/// Returns whether it was on.
async fn forget_secret(db: &mut PgConnection, account: Uuid) -> Result<bool> {
    let forget = sqlx::query("delete from two_step where account = $1 and last_step is not null");
    Ok(forget.bind(account).execute(db).await?.rows_affected() == 1)
}
