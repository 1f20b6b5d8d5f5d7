//! The owner's roster, and the posts on it.

use std::collections::{BTreeMap, BTreeSet};

use chrono::TimeDelta;
use pmed_api::staff::{
    InboxKey, MAX_INVITATION_DAYS, MAX_POSTS, PostUpdate, SealedKeys, StaffUpdate, Staffing,
};
use pmed_api::{Account, Code, StaffRole};
use sqlx::types::Json;
use sqlx::{FromRow, PgConnection};
use uuid::Uuid;

use crate::error::{Error, Result};
use crate::store::base::{Store, lock_account};
use crate::store::sql::{documents, encode, found, word};

/// The roster of the hospital `$1`, with its bytes in base64url.
const ROSTER: &str = r"
    (select jsonb_build_object(
         'revision', revision, 'sealed', translate(encode(sealed, 'base64'), E'+/=\n', '-_'))
     from rosters where hospital = $1)";

const POSTS: &str = "
    (select coalesce(jsonb_agg(jsonb_build_object(
         'id', p.id, 'role', p.role,
         'invited_until', case when p.invitation is not null then p.expires end,
         'expired', p.invitation is not null and p.expires <= $2,
         'holder', (
             select jsonb_build_object(
                 'username', a.username, 'name', a.name, 'acceptance', m.acceptance,
                 'joined_at', m.joined_at,
                 'two_step', exists (
                     select from two_step t where t.account = a.id and t.last_step is not null))
             from members m join accounts a on a.id = m.account where m.post = p.id))), '[]')
     from posts p where p.hospital = $1)";

#[derive(FromRow)]
struct RosterRow {
    #[sqlx(try_from = "i32")]
    revision: u32,
    #[sqlx(json)]
    inbox_key: InboxKey,
}

#[derive(FromRow)]
struct PostRow {
    id: Uuid,
    role: String,
    member: Option<Uuid>,
    is_invitation: bool,
}

impl Store {
    pub(crate) async fn inbox_key(&self, hospital: Uuid) -> Result<InboxKey> {
        let key = documents(&["select inbox_key from rosters where hospital = $1"]).bind(hospital);
        found(key.fetch_optional(&self.pool).await?, "inbox key: the hospital has yet to make one")
    }

    pub(crate) async fn owners_keys(&self, hospital: &Account) -> Result<SealedKeys> {
        let keys = ["select jsonb_build_object('holder', 'owner', 'roster',", ROSTER, ")"];
        Ok(documents(&keys).bind(hospital.id).fetch_one(&self.pool).await?.0)
    }

    /// One statement, so that the roster and the posts are of the same moment.
    pub(crate) async fn staffing(&self, hospital: &Account) -> Result<Staffing> {
        let both = ["select jsonb_build_object('roster',", ROSTER, ", 'posts',", POSTS, ")"];
        Ok(documents(&both).bind(hospital.id).bind(self.now()).fetch_one(&self.pool).await?.0)
    }

    pub(crate) async fn update_staff(&self, hospital: &Account, new: &StaffUpdate) -> Result<()> {
        check(new)?;
        let mut tx = self.pool.begin().await?;
        lock_account(&mut tx, hospital).await?;
        let old: Option<RosterRow> =
            sqlx::query_as("select revision, inbox_key from rosters where hospital = $1")
                .bind(hospital.id)
                .fetch_optional(&mut *tx)
                .await?;
        if old.as_ref().map_or(0, |old| old.revision) != new.replaces {
            return Err(Error::new(Code::Stale, "the staff were changed elsewhere; try again"));
        }
        sqlx::query(
            "insert into rosters values ($1, 1, $2, $3) on conflict (hospital) do update
             set revision = rosters.revision + 1, sealed = $2, inbox_key = $3",
        )
        .bind(hospital.id)
        .bind(&*new.roster)
        .bind(Json(&new.inbox_key))
        .execute(&mut *tx)
        .await?;
        let someone_left = self.replace_posts(&mut tx, hospital, &new.posts).await?;
        let least =
            old.map_or(1, |old| u64::from(old.inbox_key.generation) + u64::from(someone_left));
        if u64::from(new.inbox_key.generation) < least {
            let detail = "the inbox key cannot go back, and must be new when someone loses a role";
            return Err(Error::new(Code::Invalid, detail));
        }
        Ok(tx.commit().await?)
    }

    /// Returns whether anyone lost a role.
    async fn replace_posts(
        &self,
        db: &mut PgConnection,
        hospital: &Account,
        posts: &[PostUpdate],
    ) -> Result<bool> {
        let old: Vec<PostRow> = sqlx::query_as(
            "select p.id, p.role, m.account as member, p.invitation is not null as is_invitation
             from posts p left join members m on m.post = p.id where p.hospital = $1",
        )
        .bind(hospital.id)
        .fetch_all(&mut *db)
        .await?;
        let mut old: BTreeMap<_, _> = old.into_iter().map(|post| (post.id, post)).collect();
        let mut changed_role = false;
        for post in posts {
            let role = word(post.role);
            match old.remove(&post.id) {
                None => self.add_post(db, hospital, post).await?,
                Some(was) if was.role != role => {
                    let action = format!("staff.made_{role}");
                    self.record(db, Some(hospital), &action, was.member.unwrap_or(was.id)).await?;
                    changed_role = true;
                }
                Some(_) => {}
            }
            sqlx::query("update posts set role = $2, keys = $3 where id = $1")
                .bind(post.id)
                .bind(role)
                .bind(post.keys.as_deref())
                .execute(&mut *db)
                .await?;
        }
        for gone in old.values() {
            sqlx::query(
                "with ended as (delete from sessions where account = $2)
                 delete from posts where id = $1",
            )
            .bind(gone.id)
            .bind(gone.member)
            .execute(&mut *db)
            .await?;
            let action =
                if gone.is_invitation { "staff.invitation_cancelled" } else { "staff.removed" };
            self.record(db, Some(hospital), action, gone.member.unwrap_or(gone.id)).await?;
        }
        Ok(changed_role || !old.is_empty())
    }

    async fn add_post(
        &self,
        db: &mut PgConnection,
        hospital: &Account,
        post: &PostUpdate,
    ) -> Result<()> {
        let invitation = (post.invitation.as_ref())
            .ok_or_else(|| Error::new(Code::Invalid, "a new post needs an invitation"))?;
        sqlx::query("insert into posts values ($1, $2, $3, $4, $5, $6)")
            .bind(post.id)
            .bind(hospital.id)
            .bind(word(post.role))
            .bind(encode(&invitation.signer)?)
            .bind(&*invitation.sealed)
            .bind(self.now() + TimeDelta::days(invitation.days.into()))
            .execute(&mut *db)
            .await?;
        self.record(db, Some(hospital), &format!("staff.invited_{}", word(post.role)), post.id)
            .await
    }
}

fn check(new: &StaffUpdate) -> Result<()> {
    let ids: BTreeSet<Uuid> = new.posts.iter().map(|post| post.id).collect();
    let mut invitations = new.posts.iter().filter_map(|post| post.invitation.as_ref());
    let fault = if ids.len() > MAX_POSTS {
        format!("a hospital has at most {MAX_POSTS} members and invitations; remove some first")
    } else if ids.len() < new.posts.len() {
        "a post is listed twice".into()
    } else if new.posts.iter().any(|post| post.role == StaffRole::Owner) {
        "the hospital's own account is its only owner".into()
    } else if invitations.any(|new| !(1..=MAX_INVITATION_DAYS).contains(&new.days)) {
        format!("an invitation lasts from 1 to {MAX_INVITATION_DAYS} days")
    } else {
        return Ok(());
    };
    Err(Error::new(Code::Invalid, fault))
}
