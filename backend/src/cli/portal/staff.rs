//! `pmed hospital staff`: who works for the hospital.

mod audit;

use anyhow::Result;
use pmed_client::api::staff::{MAX_INVITATION_DAYS, USUAL_INVITATION_DAYS};
use pmed_client::api::{Role, StaffRole, text};
use pmed_client::staff::{StaffLink, StaffMember, StaffStatus};
use pmed_client::{NewAccount, Session};
use pmed_server::flags::one_of;
use serde_json::json;

pub(super) use self::audit::Audit;
use super::account::{hand_over, welcome};
use super::connection::Connection;
use super::output::{Page, Row, local_time, short, word};
use super::secret::Password;
use crate::cli::{bad_input, terminal};

const ROLES: &[&str] = &["author", "clinician"];

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Give authors and clinicians sign-ins of their own
    #[command(subcommand)]
    Staff(Action),
}

#[derive(clap::Subcommand)]
pub(super) enum Action {
    /// Print a link with which one person joins the staff
    Invite {
        /// Whom it is for
        name: String,
        /// An author writes and publishes pathways. A clinician looks after patients
        #[arg(long, value_parser = one_of::<StaffRole>(ROLES))]
        role: StaffRole,
        /// How long the link is good for
        #[arg(long, value_name = "N", default_value_t = USUAL_INVITATION_DAYS)]
        #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_INVITATION_DAYS)))]
        days: u32,
    },
    /// Accept an invitation with a new account, or as someone who was removed
    Join {
        /// As the owner sent it, in quotes
        link: String,
        /// What you will sign in with [default: go on with the account that is signed in]
        #[arg(long)]
        username: Option<String>,
        /// The name that others see [default: the one in the invitation]
        #[arg(long, requires = "username")]
        name: Option<String>,
        #[command(flatten)]
        password: Password,
    },
    /// List or search members and invitations, those that need attention first
    List {
        /// Part of a name, a username or a role
        text: Option<String>,
        #[command(flatten)]
        page: Page,
    },
    /// Give a member another role
    Change {
        /// Their username, name or id
        member: String,
        /// Their role from now on
        #[arg(long, value_parser = one_of::<StaffRole>(ROLES))]
        role: StaffRole,
    },
    /// Remove a member or cancel an invitation, and give the others new keys
    Remove {
        /// Their username, name or id
        member: String,
    },
    /// Show your own hospital and role
    Role,
}

pub(super) async fn run(Command::Staff(action): Command, connection: &Connection) -> Result<()> {
    let (output, session) = (connection.output, connection.session(Some(Role::Hospital)));
    match action {
        Action::Invite { name, role, days } => {
            let link = session.await?.invite_staff(&connection.server, &name, role, days).await?;
            output.done(&json!({ "id": link.id(), "link": link.to_string() }), &link)?;
            output.hint(
                "Whoever opens this link first joins, so send it privately. It is shown only now.",
            );
            Ok(())
        }
        Action::Join { link, username, name, password } => {
            let link = StaffLink::parse(&link)?;
            if link.server() != connection.server {
                let server = terminal::one_line(link.server());
                return Err(bad_input(format!(
                    "this invitation is for {server}; pass --server {server}"
                )));
            }
            match username {
                Some(username) => join(connection, &link, &username, name, &password).await,
                None if connection.sign_in(Some(Role::Hospital)).is_err() => Err(bad_input(
                    "pass --username to make an account, or --as to name the one that was removed",
                )),
                None => {
                    let session = session.await?;
                    session.rejoin_staff(&link).await?;
                    show_role(connection, &session).await
                }
            }
        }
        Action::List { text, page } => {
            let found = session.await?.staff().await?.into_iter();
            let found =
                found.filter(|member| text.as_ref().is_none_or(|text| member.matches(text)));
            let found: Vec<_> = found.skip(page.skip as usize).take(page.limit as usize).collect();
            page.list(
                output,
                &found,
                "There are no such staff. See `pmed hospital staff invite`.",
            )?;
            if found.iter().any(|member| member.status <= StaffStatus::Left) {
                terminal::warn(
                    "remove those who have left or are unverified, so that the keys change",
                );
            }
            Ok(())
        }
        Action::Change { member, role } => {
            let session = session.await?;
            let mut member = find(&session, &member).await?;
            session.change_staff_role(member.id, role).await?;
            member.role = role;
            output.done(&member, format_args!("{} now has the role {}.", member.name, word(&role)))
        }
        Action::Remove { member } => {
            let session = session.await?;
            let member = find(&session, &member).await?;
            session.remove_staff(member.id).await?;
            output.done(&member, format_args!("Removed {}. The others have new keys.", member.name))
        }
        Action::Role => show_role(connection, &session.await?).await,
    }
}

async fn join(
    connection: &Connection,
    link: &StaffLink,
    username: &str,
    name: Option<String>,
    password: &Password,
) -> Result<()> {
    let (username, client) = (text::username(username)?, connection.client().await?);
    let offer = client.staff_offer(link).await?;
    let (name, password) = (name.unwrap_or(offer.name), password.choose()?.to_string());
    let new = NewAccount { username, name, role: Role::Hospital, password };
    let (session, code) = client.join_staff(link, &new).await?;
    let did = format!("Joined {} as {}:", offer.hospital, word(&offer.role));
    hand_over(connection.output, &session, &did, None, Some(&code))?;
    welcome(connection, &session)
}

async fn show_role(connection: &Connection, session: &Session) -> Result<()> {
    let membership = session.membership().await?;
    let hospital = &membership.hospital.name;
    let sentence = match membership.role {
        Some(role) => format!("Your role at {hospital} is {}.", word(&role)),
        None => format!("You are no longer on the staff of {hospital}."),
    };
    connection.output.done(&membership, sentence)
}

/// A member chooses their own names, so one that fits two people picks neither.
async fn find(session: &Session, typed: &str) -> Result<StaffMember> {
    let (mut found, wanted) = (session.staff().await?, typed.trim().to_lowercase());
    found.retain(|one| {
        let names = [one.name.clone(), one.id.to_string(), short(one.id)].into_iter();
        names.chain(one.username.clone()).any(|name| name.to_lowercase() == wanted)
    });
    let fault = match found.len() {
        1 => return Ok(found.remove(0)),
        0 => format!("there is no member of staff {typed:?}"),
        _ => format!("{typed:?} fits more than one member of staff, so give an id"),
    };
    Err(bad_input(format!("{fault}; see `pmed hospital staff list`")))
}

impl Row for StaffMember {
    const HEADINGS: &[&str] = &["ID", "NAME", "USERNAME", "ROLE", "STATUS", "TWO-STEP"];

    fn cells(&self) -> Vec<String> {
        let name = match self.invited_as.as_ref().filter(|invited| **invited != self.name) {
            Some(invited) => format!("{} (invited as {invited})", self.name),
            None => self.name.clone(),
        };
        let status = match self.invited_until.filter(|_| self.status == StaffStatus::Invited) {
            Some(until) => format!("invited until {}", local_time(until)),
            None => word(&self.status),
        };
        let two_step = self.username.as_ref().map(|_| if self.two_step { "on" } else { "off" });
        let username = self.username.clone().unwrap_or_default();
        let two_step = two_step.unwrap_or_default().into();
        vec![short(self.id), name, username, word(&self.role), status, two_step]
    }
}
