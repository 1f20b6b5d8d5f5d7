//! A clinician who signs in with two steps, and an open invitation for an author.

use chrono::Utc;
use pmed_client::api::two_step::{SecretText, SignInOptions};
use pmed_client::api::{Role, StaffRole};
use pmed_client::staff::{StaffLink, StaffStatus};
use pmed_client::{NewAccount, Session};
use serde::{Deserialize, Serialize};
use totp_rs::{Builder, Secret};

use crate::people::PASSWORD;

const CLINICIAN: &str = "clinician";

#[derive(Serialize, Deserialize)]
pub(super) struct Team {
    two_step_secret: SecretText,
    backup_code: SecretText,
    open_link: String,
}

impl Team {
    /// Also gives the clinician's session.
    pub(super) async fn make(owner: &Session) -> (Self, Session) {
        let clinician = join(owner, &invite(owner, StaffRole::Clinician).await, CLINICIAN).await;
        let two_step_secret = clinician.set_up_two_step(PASSWORD).await.unwrap().secret;
        let on = clinician.turn_two_step_on(PASSWORD, code(&two_step_secret)).await;
        let backup_code = on.unwrap().backup_codes.remove(0);
        let open_link = invite(owner, StaffRole::Author).await.to_string();
        (Self { two_step_secret, backup_code, open_link }, clinician)
    }

    /// Gives the sessions of the clinician, and of the author who joins now.
    pub(super) async fn open(&self, owner: &Session, password: &str) -> (Session, Session) {
        let sign_in = async |code| {
            owner.client().sign_in_with(CLINICIAN, password, &SignInOptions::with_code(code)).await
        };
        assert!(sign_in(None).await.is_err_and(|error| error.needs_code()));
        sign_in(Some(self.backup_code.clone())).await.unwrap();
        let clinician = sign_in(Some(code(&self.two_step_secret))).await.unwrap();

        let author = join(owner, &StaffLink::parse(&self.open_link).unwrap(), "author").await;
        let staff = owner.staff().await.unwrap();
        let listed: Vec<_> = staff.iter().map(|one| (one.role, one.status, one.two_step)).collect();
        let active = StaffStatus::Active;
        assert_eq!(
            listed,
            [(StaffRole::Author, active, false), (StaffRole::Clinician, active, true)]
        );
        (clinician, author)
    }
}

/// Cancels an author's invitation, so that all that was sealed so far is under earlier keys.
pub(super) async fn replace_keys(owner: &Session) {
    owner.remove_staff(invite(owner, StaffRole::Author).await.id()).await.unwrap();
}

async fn invite(owner: &Session, role: StaffRole) -> StaffLink {
    owner.invite_staff("https://pmed.invalid", "A colleague", role, 7).await.unwrap()
}

async fn join(owner: &Session, link: &StaffLink, username: &str) -> Session {
    let (name, password) = (format!("Test {username}"), PASSWORD.into());
    let new = NewAccount { username: username.into(), name, role: Role::Hospital, password };
    owner.client().join_staff(link, &new).await.unwrap().0
}

/// The next step's, which stays good while a slow machine stretches the password.
fn code(secret: &SecretText) -> SecretText {
    let app = Builder::new().with_secret(Secret::try_from_base32(secret.expose()).unwrap());
    app.build().unwrap().generate(Utc::now().timestamp() as u64 + 30).to_string().into()
}
