use std::time::Duration;

use chrono::{TimeDelta, Utc};
use pmed_api::joining::{
    Acceptance, Admission, Invitation, NewInvitation, Offer, Renewal, SealedInvitation,
};
use pmed_api::{Code, Search, Service, ServiceRequest, StaffRole, Terms, text};
use pmed_crypto::{Context, VerifyingKey};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::link::InvitationLink;
use super::request_id;
use crate::client::{Client, hidden_binding};
use crate::error::{ClientError, Result};
use crate::http::sleep;
use crate::sealing::form::ServiceKeys;
use crate::sealing::padding::{self, Text};
use crate::session::Session;

/// An issuer that is watching takes a second or two.
const LOOKS: u32 = 30;
const PAUSE: Duration = Duration::from_millis(400);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InvitationTerms {
    /// The service period, which starts when the patient joins.
    pub days: u32,
    pub quota: u32,
    /// How long the link can be used.
    pub valid_days: u32,
    /// Who it is for, for the hospital's own list. It is not encrypted.
    pub label: Option<String>,
}

impl InvitationTerms {
    pub const USUAL_VALID_DAYS: u32 = 14;
    pub const MAX_VALID_DAYS: u32 = 90;

    pub fn new(days: u32, quota: u32) -> Self {
        Self { days, quota, valid_days: Self::USUAL_VALID_DAYS, label: None }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MadeInvitation {
    /// Whoever has it can join, once. It is kept nowhere, so it cannot be shown again.
    pub link: String,
    #[serde(flatten)]
    pub invitation: Invitation,
}

/// What a link offers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Invited {
    pub service: Service,
    pub days: u32,
    pub quota: u32,
}

/// What the link's secret opens. The CP does not have that, so it can swap none of this.
#[derive(Serialize, Deserialize)]
struct Wrapped {
    hospital: Uuid,
    hospital_key: VerifyingKey,
    form: ServiceKeys,
}

fn wrapping(model: Uuid) -> Context {
    Context::new("invitation keys 1").with(model)
}

impl Client {
    /// What a link offers, before anyone has signed in.
    pub async fn invited(&self, link: &InvitationLink) -> Result<Invited> {
        let SealedInvitation { service, offer, .. } = self.open_invitation(link).await?.0;
        Ok(Invited { service, days: offer.days, quota: offer.quota })
    }

    async fn open_invitation(&self, link: &InvitationLink) -> Result<(SealedInvitation, Wrapped)> {
        if link.system != self.pin() {
            return Err(ClientError::refusal(format!(
                "this invitation is for the system whose keys are {}, but this server's are {}; \
                 use the address on the invitation, or tell your care team",
                link.system,
                self.pin()
            )));
        }
        // Only a system that binds makes invitations.
        self.binder()?.ok_or_else(hidden_binding)?;
        let sealed: SealedInvitation =
            self.call(Method::GET, &format!("/invitations/{}", link.id())).send(None).await?;
        let SealedInvitation { service, offer, signature, keys, .. } = &sealed;
        let wrapped = padding::open::<Wrapped>(&link.wrapping_key(), &wrapping(offer.model), keys);
        let wrapped = wrapped.ok().filter(|Wrapped { hospital, hospital_key, .. }| {
            (service.hospital.id, service.model) == (*hospital, offer.model)
                && offer.guest_key == link.guest_key().verifying_key()
                && signature.verifies(hospital_key, StaffRole::Clinician, &offer.statement())
        });
        let wrapped = wrapped.ok_or_else(|| {
            ClientError::distrust("the invitation is not as your hospital made it")
        })?;
        Ok((sealed, wrapped))
    }
}

impl Session {
    /// Makes an invitation for one patient. Its link leads to the web app at `site`.
    pub async fn invite(
        &self,
        model: Uuid,
        terms: &InvitationTerms,
        site: &str,
    ) -> Result<MadeInvitation> {
        let &InvitationTerms { days, quota, valid_days, ref label } = terms;
        Terms::for_days(days, quota).check(Utc::now())?;
        let most = InvitationTerms::MAX_VALID_DAYS;
        if days == 0 || !(1..=most).contains(&valid_days) {
            return Err(ClientError::input(format!(
                "a service lasts at least a day, and an invitation from 1 to {most} days"
            )));
        }
        let label = label.as_deref().filter(|label| !label.trim().is_empty());
        let label = label.map(|label| text::line("the label", label)).transpose()?;
        self.client().binder()?.ok_or_else(|| {
            ClientError::refusal(
                "invitations need a system that binds its records; ask its admin to run \
                 `pmed admin bind`",
            )
        })?;
        let (authority, link) =
            (self.authority().await?, InvitationLink::generate(self.client().pin()));
        let expires = Utc::now() + TimeDelta::days(valid_days.into());
        let offer = Offer::new(model, days, quota, expires, link.guest_key().verifying_key());
        let keys = Text::of(&Wrapped {
            hospital: authority.hospital,
            hospital_key: authority.key.clone(),
            form: ServiceKeys::of(authority.forms(), model),
        });
        let keys = keys.seal(&link.wrapping_key(), &wrapping(model), keys.length());
        let signature = authority.sign(&offer.statement());
        let new = NewInvitation::new(link.id(), label, offer, signature, keys);
        let invitation = self.send(self.call(Method::POST, "/invitations").json(&new)).await?;
        Ok(MadeInvitation { link: link.at(site), invitation })
    }

    /// Open ones come first, then the newest.
    pub async fn invitations(&self, search: &Search) -> Result<Vec<Invitation>> {
        self.send(self.call(Method::GET, "/invitations").query(search)).await
    }

    pub async fn cancel_invitation(&self, id: Uuid) -> Result<Invitation> {
        self.post(&format!("/invitations/{id}/cancel")).await
    }

    /// Makes a request that is approved at once. An issuer then certifies it.
    pub async fn join(&self, link: &InvitationLink) -> Result<ServiceRequest> {
        let (SealedInvitation { service, offer, now, .. }, wrapped) =
            self.client().open_invitation(link).await?;
        let request = request_id::invited(&self.keys().user, &wrapped.hospital_key);
        let (patient, result_key) =
            (self.account().id, &self.result_key(request).public(self.params()));
        let terms = offer.terms_from(now);
        let admission = Admission { request, service: &service, patient, result_key, terms };
        let signature = link.guest_key().sign(&admission.statement());
        let grant = wrapped.form.sealed_grant(self.params(), offer.model, result_key)?;
        let call = self.call(Method::POST, &format!("/invitations/{}/accept", link.id()));
        self.send(call.json(&Acceptance::new(&admission, signature, grant))).await
    }

    /// Gives an issuer some seconds to certify a request. If none does, it comes back as it was.
    pub async fn wait_for_certificate(&self, joined: ServiceRequest) -> ServiceRequest {
        for _ in 0..LOOKS {
            sleep(PAUSE).await;
            match self.request(joined.id).await {
                Ok(request) if request.certificate.is_some() => return request,
                _ => {}
            }
        }
        joined
    }

    /// The caller's services that are running out, those that were asked for first.
    pub async fn renewals(&self, search: &Search) -> Result<Vec<Renewal>> {
        match self.send(self.call(Method::GET, "/renewals").query(search)).await {
            // Release 0.1.0 has no such route.
            Err(error) if error.code() == Some(Code::NotFound) => Ok(Vec::new()),
            listed => listed,
        }
    }

    pub async fn ask_renewal(&self, request: Uuid) -> Result<Renewal> {
        self.post(&format!("/requests/{request}/renewal")).await
    }
}
