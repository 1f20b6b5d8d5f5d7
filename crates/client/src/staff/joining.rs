//! Joining a hospital's staff. The owner need not be online.

use pmed_api::staff::{Membership, SealedStaffInvitation, StaffSignUp};
use pmed_api::{Code, Party, Role, StaffRole};
use reqwest::Method;

use super::link::{Invitation, StaffLink, StaffOffer};
use crate::client::hidden_binding;
use crate::error::Result;
use crate::{Client, NewAccount, Session};

impl Client {
    pub async fn staff_offer(&self, link: &StaffLink) -> Result<StaffOffer> {
        Ok(self.staff_invitation(link).await?.offer)
    }

    /// As [`Self::sign_up`], for a member of staff. The link decides the role.
    pub async fn join_staff(
        &self,
        link: &StaffLink,
        new: &NewAccount,
    ) -> Result<(Session, String)> {
        let appointment = self.staff_invitation(link).await?.appointment;
        let new = NewAccount { role: Role::Hospital, ..new.clone() };
        self.create_account(&new, None, |account, keys| {
            let acceptance = appointment.accept(link.id(), &account.username, &keys.user);
            self.call(Method::POST, "/staff/accounts").json(&StaffSignUp::new(account, acceptance))
        })
        .await
    }

    async fn staff_invitation(&self, link: &StaffLink) -> Result<Invitation> {
        link.check_pin(self.pin())?;
        let call = self.call(Method::GET, &format!("/staff/invitations/{}", link.id()));
        let invitation = link.open(&call.send::<SealedStaffInvitation>(None).await?.sealed)?;
        if invitation.binds && !self.binds() {
            return Err(hidden_binding());
        }
        Ok(invitation)
    }
}

impl Session {
    /// For someone who was removed from a hospital's staff, and is invited again.
    pub async fn rejoin_staff(&self, link: &StaffLink) -> Result<()> {
        let appointment = self.client().staff_invitation(link).await?.appointment;
        let acceptance = appointment.accept(link.id(), &self.account().username, &self.keys().user);
        self.send(self.call(Method::POST, "/staff/membership").json(&acceptance).retries(0)).await
    }

    /// Whom a hospital's account or a member of its staff acts for, and in which role.
    pub async fn membership(&self) -> Result<Membership> {
        match self.get("/staff/membership").await {
            // A CP of 0.1.0 knows of no staff.
            Err(error) if error.code() == Some(Code::NotFound) => {
                let account = self.account();
                let hospital = Party { id: account.id, name: account.name, username: None };
                Ok(Membership::new(hospital, Some(StaffRole::Owner)))
            }
            outcome => outcome,
        }
    }
}
