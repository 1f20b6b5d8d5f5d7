use pmed_api::two_step::SignInWithOptions;
use pmed_api::{Account, AccountStatus, Code, NewSecrets, Proof, Role, Search, SignUp, text};
use pmed_crypto::vault::{Lock, Vault};
use sqlx::PgConnection;
use uuid::Uuid;

use super::base::Store;
use super::devices::Device;
use super::sessions::{self, Proved, Session};
use super::sql::{ACCOUNT, Most, all, documents, encode, found, searching, word};
use super::two_step::CodeKey;
use crate::error::{Error, Result};

/// The digest of a lock's login key, and its vault.
fn columns(lock: &Lock) -> Result<([u8; 32], Vec<u8>)> {
    Ok((lock.login_key.digest(), encode(&lock.vault)?))
}

impl Store {
    pub(crate) async fn create_account(&self, new: &SignUp, device: Device) -> Result<Session> {
        let mut tx = self.pool.begin().await?;
        let account = self.insert_account(&mut tx, new).await?;
        let session = self.start_session(&mut tx, account, device, false).await?;
        tx.commit().await?;
        Ok(session)
    }

    pub(super) async fn insert_account(
        &self,
        db: &mut PgConnection,
        new: &SignUp,
    ) -> Result<Account> {
        let username = text::username(&new.username)?;
        let name = text::line("the name", &new.name)?;
        let status = match new.role {
            Role::Hospital => AccountStatus::Waiting,
            Role::Patient | Role::Admin => AccountStatus::Active,
        };
        let (password, recovery) = (columns(&new.password)?, columns(&new.recovery)?);
        let account = documents::<Account>(&[
            "insert into accounts as a (id, username, name, role, status, password_digest,
                 password_vault, recovery_digest, recovery_vault, created_at)
             values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
             on conflict (username) do nothing returning",
            ACCOUNT,
        ])
        .bind(Uuid::new_v4())
        .bind(&username)
        .bind(name)
        .bind(word(new.role))
        .bind(word(status))
        .bind(password.0)
        .bind(password.1)
        .bind(recovery.0)
        .bind(recovery.1)
        .bind(self.now())
        .fetch_optional(&mut *db)
        .await?
        .ok_or_else(|| {
            let detail = format!("the username {username} is taken; sign in, or choose another");
            Error::new(Code::UsernameTaken, detail)
        })?
        .0;
        self.record(db, Some(&account), "account.created", account.id).await?;
        Ok(account)
    }

    pub(crate) async fn sign_in(
        &self,
        key: &CodeKey,
        sign_in: &SignInWithOptions,
        device: Device,
    ) -> Result<(Session, Vault)> {
        let SignInWithOptions { username, proof, options, .. } = sign_in;
        let proved = self.prove(&text::username(username)?, proof, device).await?;
        let Proved { transaction: mut tx, account, vault, .. } =
            self.second_step(key, proved, options.code.as_ref()).await?;
        self.record(&mut tx, Some(&account), "account.signed_in", account.id).await?;
        let session = self.start_session(&mut tx, account, device, options.unattended).await?;
        tx.commit().await?;
        Ok((session, vault))
    }

    pub(crate) async fn replace_secrets(
        &self,
        account: &Account,
        session: Uuid,
        device: Device,
        new: &NewSecrets,
    ) -> Result<()> {
        let action = match (&new.password, &new.recovery) {
            (Some(_), Some(_)) => "account.recovered",
            (Some(_), None) => "account.password_changed",
            (None, Some(_)) => "account.recovery_code_changed",
            (None, None) => {
                return Err(Error::new(Code::Invalid, "give a new password or recovery lock"));
            }
        };
        let password = new.password.as_ref().map(columns).transpose()?.unzip();
        let recovery = new.recovery.as_ref().map(columns).transpose()?.unzip();
        let mut tx = self.prove(&account.username, &new.proof, device).await?.transaction;
        sqlx::query(
            "update accounts set
                 password_digest = coalesce($2, password_digest),
                 password_vault = coalesce($3, password_vault),
                 recovery_digest = coalesce($4, recovery_digest),
                 recovery_vault = coalesce($5, recovery_vault)
             where id = $1",
        )
        .bind(account.id)
        .bind(password.0)
        .bind(password.1)
        .bind(recovery.0)
        .bind(recovery.1)
        .execute(&mut *tx)
        .await?;
        sessions::end_others(&mut tx, account, session, device).await?;
        self.record(&mut tx, Some(account), action, account.id).await?;
        Ok(tx.commit().await?)
    }

    pub(crate) async fn delete_account(
        &self,
        account: &Account,
        device: Device,
        proof: &Proof,
    ) -> Result<()> {
        let mut tx = self.prove(&account.username, proof, device).await?.transaction;
        if account.role == Role::Admin {
            let others = "select from accounts where role = 'admin' and id <> $1 for share";
            if sqlx::query(others).bind(account.id).fetch_all(&mut *tx).await?.is_empty() {
                return Err(Error::new(
                    Code::Conflict,
                    "this is the only admin, and its vault may hold the only copy of the KGC's \
                     key; enrol another admin first",
                ));
            }
        }
        sqlx::query("delete from accounts where id = $1")
            .bind(account.id)
            .execute(&mut *tx)
            .await?;
        self.record(&mut tx, Some(account), "account.deleted", account.id).await?;
        Ok(tx.commit().await?)
    }

    pub(crate) async fn hospitals(&self, search: &Search) -> Result<Vec<Account>> {
        let hospitals = documents(&[
            "select",
            ACCOUNT,
            "from accounts a where role = 'hospital' and employer is null
             and ($1::text is null or strpos(lower(name || ' ' || username), lower($1)) > 0)
             order by status <> 'waiting', name, id limit $2 offset $3",
        ]);
        Ok(all(searching(hospitals, search, Most::All)?.fetch_all(&self.pool).await?))
    }

    pub(crate) async fn judge_hospital(
        &self,
        admin: &Account,
        hospital: Uuid,
        approve: bool,
    ) -> Result<Account> {
        let mut tx = self.pool.begin().await?;
        let from = "from accounts a where id = $1 and role = 'hospital' and employer is null";
        let locked = documents(&["select", ACCOUNT, from, "for no key update"]).bind(hospital);
        let mut account: Account = found(locked.fetch_optional(&mut *tx).await?, "hospital")?;
        let (status, action) = match (account.status, approve) {
            (AccountStatus::Active, true) | (AccountStatus::Declined, false) => return Ok(account),
            (_, true) => (AccountStatus::Active, "hospital.approved"),
            (AccountStatus::Waiting, false) => (AccountStatus::Declined, "hospital.declined"),
            (AccountStatus::Active, false) => (AccountStatus::Declined, "hospital.suspended"),
        };
        let update = sqlx::query("update accounts set status = $2 where id = $1");
        update.bind(hospital).bind(word(status)).execute(&mut *tx).await?;
        account.status = status;
        self.record(&mut tx, Some(admin), action, hospital).await?;
        tx.commit().await?;
        Ok(account)
    }
}

pub(super) fn require_approved(hospital: &Account) -> Result<()> {
    let detail = match hospital.status {
        AccountStatus::Active => return Ok(()),
        AccountStatus::Waiting => "an admin has yet to approve this hospital",
        AccountStatus::Declined => "an admin has declined or suspended this hospital",
    };
    Err(Error::new(Code::NotApproved, detail))
}
