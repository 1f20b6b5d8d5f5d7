//! The owner's work: listing, inviting, changing and removing staff.

use chrono::{DateTime, Utc};
use pmed_api::staff::{NewStaffInvitation, Post, PostUpdate, Staffing};
use pmed_api::{Code, Problem, StaffRole, text};
use pmed_crypto::SecretKey;
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::keys::{Appointment, Entry, Roster};
use super::link::{Invitation, StaffLink, StaffOffer};
use crate::Session;
use crate::error::{ClientError, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StaffStatus {
    /// The server shows a key that no invitation vouches for. Nothing is wrapped to it.
    Unverified,
    /// They deleted their account. They keep the present keys until they are removed.
    Left,
    Expired,
    Invited,
    Active,
}

/// A member of staff, or an invitation to become one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StaffMember {
    pub id: Uuid,
    /// Their own, once they have joined.
    pub name: String,
    /// The name that the owner gave when inviting.
    pub invited_as: Option<String>,
    pub username: Option<String>,
    pub role: StaffRole,
    pub status: StaffStatus,
    pub invited_until: Option<DateTime<Utc>>,
    pub joined_at: Option<DateTime<Utc>>,
    pub two_step: bool,
}

impl StaffMember {
    /// Whether their names or their role hold these words.
    pub fn matches(&self, words: &str) -> bool {
        let (words, role) = (words.trim().to_lowercase(), format!("{:?}", self.role));
        let texts = [&self.name, &role].into_iter().chain(&self.invited_as).chain(&self.username);
        texts.into_iter().any(|text| text.to_lowercase().contains(&words))
    }
}

/// The owner's roster, beside what the server says of each post.
struct Staff {
    roster: Roster,
    posts: Vec<Post>,
}

impl Staff {
    fn entry(&self, post: Uuid) -> Option<&Entry> {
        self.roster.posts.iter().find(|entry| entry.id == post)
    }

    fn status(&self, post: &Post) -> StaffStatus {
        let Some(entry) = self.entry(post.id) else { return StaffStatus::Unverified };
        match (&post.holder, post.invited_until) {
            (Some(holder), _)
                if holder.acceptance.is_from(&entry.signer, &holder.username)
                    && entry.member.as_ref().is_none_or(|key| *key == holder.acceptance.key) =>
            {
                StaffStatus::Active
            }
            (Some(_), _) => StaffStatus::Unverified,
            (None, None) => StaffStatus::Left,
            (None, Some(_)) if post.expired => StaffStatus::Expired,
            (None, Some(_)) => StaffStatus::Invited,
        }
    }

    fn member(&self, post: &Post) -> StaffMember {
        let (entry, holder) = (self.entry(post.id), post.holder.as_ref());
        let invited_as = entry.map(|entry| entry.name.clone());
        let name = holder.map(|holder| holder.name.clone()).or(invited_as.clone());
        StaffMember {
            id: post.id,
            name: name.unwrap_or("Unknown".into()),
            invited_as,
            username: holder.map(|holder| holder.username.clone()),
            role: entry.map_or(post.role, |entry| entry.role),
            status: self.status(post),
            invited_until: post.invited_until,
            joined_at: holder.map(|holder| holder.joined_at),
            two_step: holder.is_some_and(|holder| holder.two_step),
        }
    }

    /// Wraps the keys for each open invitation, and for each member whose key verifies.
    fn wrap(&mut self, own: &SecretKey) -> Result<Vec<PostUpdate>> {
        let mut updates = Vec::new();
        for post in &self.posts {
            let status = self.status(post);
            let mut update = PostUpdate::new(post.id, post.role, None);
            if let Some(at) = self.roster.posts.iter().position(|entry| entry.id == post.id) {
                update.role = self.roster.posts[at].role;
                if let (StaffStatus::Active, Some(holder)) = (status, &post.holder) {
                    self.roster.posts[at].member = Some(holder.acceptance.key.clone());
                }
                if matches!(status, StaffStatus::Active | StaffStatus::Invited) {
                    update.keys = Some(self.roster.wrap(own, &self.roster.posts[at])?);
                }
            }
            updates.push(update);
        }
        Ok(updates)
    }
}

fn no_such_member() -> ClientError {
    ClientError::Refused(Problem::new(Code::NotFound, "there is no such member of staff"))
}

impl Session {
    /// Those that need the owner's attention come first. The owner is not listed.
    pub async fn staff(&self) -> Result<Vec<StaffMember>> {
        let staff = self.open_staff().await?;
        let mut members: Vec<_> = staff.posts.iter().map(|post| staff.member(post)).collect();
        members.sort_by_cached_key(|one| (one.status, one.name.to_lowercase(), one.id));
        Ok(members)
    }

    /// `server` is the address that the link is to have. The link cannot be shown again.
    pub async fn invite_staff(
        &self,
        server: &str,
        name: &str,
        role: StaffRole,
        days: u32,
    ) -> Result<StaffLink> {
        let (name, account, own) =
            (text::line("the name", name)?, self.account(), &self.keys().user);
        let mut staff = self.open_staff().await?;
        let mut posts = staff.wrap(own)?;
        let (link, signer) =
            (StaffLink::generate(server, self.client().pin()), SecretKey::generate());
        let entry = Entry {
            id: link.id(),
            name: name.clone(),
            role,
            signer: signer.verifying_key(),
            invited: signer.sealing_key(),
            member: None,
        };
        let sealed = link.seal(&Invitation {
            binds: self.client().binds(),
            offer: StaffOffer { hospital: account.name, name, role },
            appointment: Appointment { hospital: account.id, key: own.verifying_key(), signer },
        });
        let mut post = PostUpdate::new(entry.id, role, Some(staff.roster.wrap(own, &entry)?));
        post.invitation = Some(NewStaffInvitation::new(entry.signer.clone(), sealed, days));
        posts.push(post);
        staff.roster.posts.push(entry);
        self.save_staff(&staff.roster, posts).await.map(|()| link)
    }

    /// As after a removal, what is sealed from now on is closed to their former role.
    pub async fn change_staff_role(&self, id: Uuid, role: StaffRole) -> Result<()> {
        let mut staff = self.open_staff().await?;
        let entry = staff.roster.posts.iter_mut().find(|entry| entry.id == id);
        let lost = std::mem::replace(&mut entry.ok_or_else(no_such_member)?.role, role);
        if lost == role {
            return Ok(());
        }
        staff.roster.keys.renew(lost);
        let posts = staff.wrap(&self.keys().user)?;
        self.save_staff(&staff.roster, posts).await
    }

    /// Removes a member or cancels an invitation, and gives the others new keys.
    pub async fn remove_staff(&self, id: Uuid) -> Result<()> {
        let mut staff = self.open_staff().await?;
        let post = staff.posts.iter().find(|post| post.id == id).ok_or_else(no_such_member)?;
        let lost = staff.member(post).role;
        staff.roster.keys.renew(lost);
        staff.roster.posts.retain(|entry| entry.id != id);
        staff.posts.retain(|post| post.id != id);
        let posts = staff.wrap(&self.keys().user)?;
        self.save_staff(&staff.roster, posts).await
    }

    async fn open_staff(&self) -> Result<Staff> {
        let Staffing { roster, posts, .. } = self.get("/staff").await?;
        let roster = Roster::open(self.account().id, &self.keys().user, roster.as_ref())?;
        Ok(Staff { roster, posts })
    }

    async fn save_staff(&self, roster: &Roster, posts: Vec<PostUpdate>) -> Result<()> {
        let update = roster.seal(self.account().id, &self.keys().user, posts);
        self.send(self.call(Method::PUT, "/staff").json(&update).retries(0)).await
    }
}
