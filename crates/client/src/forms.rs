//! Opening a service's form, and checking who made it.

use pmed_api::binding::{BoundForm, HospitalKey};
use pmed_api::{Certificate, ModelVersion, SealedForm};
use pmed_crypto::{Certified, VerifyingKey};
use pmed_model::v2::Intake;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::client::hidden_binding;
use crate::error::{ClientError, Result};
use crate::joining::request_id;
use crate::sealing::cards::Pledge;
use crate::sealing::form::{self, ServiceKeys, open_form};
use crate::session::{Flows, Session};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OpenedForm {
    pub certificate: Certificate,
    /// The model's version that this is the form of.
    pub version: u32,
    pub intake: Intake,
    /// The certificate as the KGC signed it.
    pub token: String,
    /// The hospital's signing key, if the KGC or an invitation vouches for it.
    pub hospital_key: Option<VerifyingKey>,
    pub(crate) pledge: Pledge,
}

impl OpenedForm {
    /// Why a cheating CP could have altered this form, if it could. Tell the user.
    pub fn weakness(&self) -> Option<&'static str> {
        match (&self.pledge.0, &self.hospital_key) {
            (Some(_), Some(_)) => None,
            (Some(_), None) => Some(
                "an admin has yet to confirm this hospital's key, so this form cannot be shown to \
                 be the hospital's",
            ),
            (None, _) => Some(
                "the hospital has yet to sign this service, so this form cannot be shown to be \
                 the hospital's",
            ),
        }
    }
}

impl Flows<'_> {
    /// Decrypts the newest version's form. A certificate that is not active is refused, with why.
    pub async fn open_form(&self, certificate: Uuid) -> Result<OpenedForm> {
        let client = self.session.client();
        let opened = if client.binds() {
            let route = format!("/certificates/{certificate}/bound-form");
            self.session.open_bound_form(self.session.get(&route).await?)?
        } else {
            let route = format!("/certificates/{certificate}/form");
            self.session.open_unbound_form(self.session.get(&route).await?)?
        };
        let weakness = client.weakness().or(opened.weakness());
        weakness.map_or(Ok(()), |weakness| client.allow_unbound(weakness))?;
        Ok(opened)
    }
}

impl Session {
    /// What the CP has of a hospital's key. Only its endorsement makes it more than the CP's word.
    pub async fn key_on_file(&self, hospital: Uuid) -> Result<Option<HospitalKey>> {
        match self.get(&format!("/hospitals/{hospital}/key")).await {
            Err(error) if error.code() == Some(pmed_api::Code::NotFound) => Ok(None),
            found => found.map(Some),
        }
    }

    /// Results go to whichever key the certificate names, and its model decides whose form it is.
    fn own_certificate(&self, listed: &Certificate, token: &str) -> Result<Certified> {
        let own_key = self.result_key(listed.request).public(self.params());
        let is_as_listed = |Certified { claims, .. }: &Certified| {
            (&claims.result_key, claims.model, claims.hospital)
                == (&own_key, listed.service.model, listed.service.hospital.id)
        };
        self.client().system().keys.kgc.read(token).ok().filter(is_as_listed).ok_or_else(|| {
            ClientError::distrust(
                "the certificate is not the KGC's, or names a key that is not yours",
            )
        })
    }

    fn open_unbound_form(&self, sealed: SealedForm) -> Result<OpenedForm> {
        let SealedForm { certificate, token, version, form, grant } = sealed;
        let named = self.own_certificate(&certificate, &token)?.hospital_key;
        let invited = request_id::is_from(&self.keys().user, certificate.request, None);
        if named.is_some() || invited.is_some() {
            return Err(hidden_binding());
        }
        let (key, model) = (self.result_key(certificate.request), certificate.service.model);
        let intake = open_form(self.params(), &key, model, &grant, &form)?;
        let (hospital_key, pledge) = Default::default();
        Ok(OpenedForm { certificate, version, intake, token, hospital_key, pledge })
    }

    fn open_bound_form(&self, sealed: BoundForm) -> Result<OpenedForm> {
        let BoundForm { certificate, token, version, signed, unbound_form, .. } = sealed;
        let Certified { claims, hospital_key: named, .. } =
            self.own_certificate(&certificate, &token)?;
        let kgc = &self.client().system().keys.kgc;
        let vouched = sealed.hospital_key.and_then(|it| it.vouched(kgc, claims.hospital).cloned());
        let signer = signed.as_ref().map(|signed| &signed.hospital_key);
        let invited = request_id::is_from(&self.keys().user, certificate.request, signer);
        let (model, must_be_signed) = (claims.model, named.is_some() || invited.is_some());
        let hospital_key = named.or(vouched).or(invited.and(signer).cloned());
        let is_genuine = signed.as_ref().map_or(!must_be_signed, |signed| {
            invited != Some(false)
                && signed.is_signed(ModelVersion { model, version }, &unbound_form)
                && hospital_key.as_ref().is_none_or(|key| *key == signed.hospital_key)
        });
        if !is_genuine {
            return Err(ClientError::distrust("the form is not one that your hospital signed"));
        }

        let (params, key) = (self.params(), self.result_key(certificate.request));
        let intake = match (&sealed.sealed_grant, &sealed.unbound_grant) {
            (Some(grant), _) => {
                let keys = ServiceKeys::from_sealed_grant(params, &key, model, grant)?;
                match &signed {
                    Some(signed) => form::open(&keys.bound, model, &signed.form)?,
                    None => form::open(&keys.unbound, model, &unbound_form)?,
                }
            }
            (None, Some(grant)) if !unbound_form.is_empty() => {
                open_form(params, &key, model, grant, &unbound_form)?
            }
            _ => {
                return Err(ClientError::refusal(
                    "your hospital has yet to give you the key to this version of the form; ask \
                     your care team to publish the service again",
                ));
            }
        };
        let pledge = Pledge(signed.map(|signed| signed.cards));
        Ok(OpenedForm { certificate, version, intake, token, hospital_key, pledge })
    }
}
