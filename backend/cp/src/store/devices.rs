//! Devices that have signed in before. A stranger's guesses do not count against them.

use pmed_api::Account;
use sha2::{Digest, Sha256};
use sqlx::PgConnection;
use uuid::Uuid;

use super::base::Store;
use crate::error::Result;

const DEVICES_PER_ACCOUNT: i64 = 20;

/// A random name that a browser or a command line keeps. It opens nothing.
#[derive(Clone, Copy)]
pub(crate) struct Device(pub(crate) Option<Uuid>);

impl Device {
    /// Differs for each username, so that the records do not show who shares a device.
    fn digest(self, username: &str) -> Option<Vec<u8>> {
        self.0.map(|id| Sha256::digest(format!("{id} {username}")).to_vec())
    }
}

impl Store {
    /// The device's digest, if it has signed in under this username.
    pub(super) async fn known_device(
        &self,
        username: &str,
        device: Device,
    ) -> Result<Option<Vec<u8>>> {
        let known = sqlx::query_scalar(
            "select d.digest from devices d join accounts a on a.id = d.account
             where a.username = $1 and d.digest = $2",
        );
        Ok(known.bind(username).bind(device.digest(username)).fetch_optional(&self.pool).await?)
    }

    pub(super) async fn remember_device(
        &self,
        db: &mut PgConnection,
        account: &Account,
        device: Device,
    ) -> Result<()> {
        let Some(digest) = device.digest(&account.username) else { return Ok(()) };
        sqlx::query(
            "with oldest as (
                 delete from devices where account = $1 and digest in (
                     select digest from devices where account = $1 and digest <> $2
                     order by used_at desc offset $4))
             insert into devices values ($1, $2, $3)
             on conflict (account, digest) do update set used_at = $3",
        )
        .bind(account.id)
        .bind(digest)
        .bind(self.now())
        .bind(DEVICES_PER_ACCOUNT - 1)
        .execute(db)
        .await?;
        Ok(())
    }
}

pub(super) async fn forget_others(
    db: &mut PgConnection,
    account: &Account,
    device: Device,
) -> Result<()> {
    let others = "delete from devices where account = $1 and digest is distinct from $2";
    sqlx::query(others).bind(account.id).bind(device.digest(&account.username)).execute(db).await?;
    Ok(())
}
