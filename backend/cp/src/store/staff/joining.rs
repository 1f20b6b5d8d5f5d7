//! Taking up a post.

use pmed_api::staff::{SealedKeys, SealedStaffInvitation, StaffAcceptance, StaffSignUp};
use pmed_api::{Account, Code, Role};
use pmed_crypto::Bytes;
use sqlx::types::Json;
use sqlx::{FromRow, PgConnection};
use uuid::Uuid;

use crate::error::{Error, Result};
use crate::store::base::Store;
use crate::store::devices::Device;
use crate::store::sessions::{self, Session};
use crate::store::sql::{decode, documents};

#[derive(FromRow)]
struct KeysRow {
    #[sqlx(json)]
    acceptance: StaffAcceptance,
    keys: Option<Vec<u8>>,
}

fn no_invitation() -> Error {
    let detail = "this invitation was used or cancelled, or has expired; ask for a new one";
    Error::new(Code::NotFound, detail)
}

impl Store {
    pub(crate) async fn staff_invitation(&self, post: Uuid) -> Result<SealedStaffInvitation> {
        let open = documents(&[r"select jsonb_build_object(
                  'sealed', translate(encode(invitation, 'base64'), E'+/=\n', '-_'))
              from posts where id = $1 and invitation is not null and expires > $2"]);
        let open = open.bind(post).bind(self.now()).fetch_optional(&self.pool).await?;
        open.map(|row| row.0).ok_or_else(no_invitation)
    }

    pub(crate) async fn members_keys(&self, member: &Account) -> Result<SealedKeys> {
        let KeysRow { acceptance, keys } = sqlx::query_as(
            "select m.acceptance, p.keys from members m join posts p on p.id = m.post
             where m.account = $1",
        )
        .bind(member.id)
        .fetch_optional(&self.pool)
        .await?
        .ok_or_else(Error::signed_out)?;
        Ok(SealedKeys::Member { acceptance, keys: keys.map(Bytes) })
    }

    pub(crate) async fn create_member(&self, new: &StaffSignUp, device: Device) -> Result<Session> {
        if new.account.role != Role::Hospital {
            return Err(Error::new(Code::Invalid, "a member of staff has the role `hospital`"));
        }
        let mut tx = self.pool.begin().await?;
        let account = self.insert_account(&mut tx, &new.account).await?;
        self.take_post(&mut tx, &account, &new.acceptance).await?;
        let account = sessions::person(&mut tx, account.id).await?;
        let session = self.start_session(&mut tx, account, device, false).await?;
        tx.commit().await?;
        Ok(session)
    }

    /// For someone who was removed, and is invited again.
    pub(crate) async fn rejoin(
        &self,
        account: &Account,
        acceptance: &StaffAcceptance,
    ) -> Result<()> {
        let mut tx = self.pool.begin().await?;
        self.take_post(&mut tx, account, acceptance).await?;
        Ok(tx.commit().await?)
    }

    async fn take_post(
        &self,
        db: &mut PgConnection,
        account: &Account,
        acceptance: &StaffAcceptance,
    ) -> Result<()> {
        // The owner's changes hold this lock too.
        let hospital: Uuid = sqlx::query_scalar(
            "select h.id from posts p join accounts h on h.id = p.hospital where p.id = $1
             for no key update of h",
        )
        .bind(acceptance.post)
        .fetch_optional(&mut *db)
        .await?
        .ok_or_else(no_invitation)?;
        let signer: Vec<u8> = sqlx::query_scalar(
            "update posts set invitation = null
             where id = $1 and invitation is not null and expires > $2 returning signer",
        )
        .bind(acceptance.post)
        .bind(self.now())
        .fetch_optional(&mut *db)
        .await?
        .ok_or_else(no_invitation)?;
        if !acceptance.is_from(&decode(&signer)?, &account.username) {
            return Err(Error::new(Code::Invalid, "the invitation's key did not sign this"));
        }
        sqlx::query(
            "with employed as (
                 update accounts set employer = $5, status = 'declined' where id = $1)
             insert into members values ($1, $2, $3, $4)",
        )
        .bind(account.id)
        .bind(acceptance.post)
        .bind(Json(acceptance))
        .bind(self.now())
        .bind(hospital)
        .execute(&mut *db)
        .await?;
        self.record(db, Some(account), "staff.joined", hospital).await
    }
}
