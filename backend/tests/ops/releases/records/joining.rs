//! Invitations, open and used, and renewals at each stage.

use pmed_client::Session;
use pmed_client::api::joining::{InvitationStatus, RenewalStatus};
use pmed_client::api::{CertificateStatus, Role, Search, Terms};
use pmed_client::issuing::Evidence;
use pmed_client::joining::InvitationTerms;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::pathway::Pathway;
use crate::people::{QUOTA, Staff, sign_up};

#[derive(Serialize, Deserialize)]
pub(super) struct Joining {
    open_link: String,
    /// The one that the patient got by invitation.
    renewed: Uuid,
    /// Its renewal. The patient has asked for another.
    pub(super) certificate: Uuid,
    /// Requests that the hospital has signed for, and that wait for a certificate.
    invited: Uuid,
    approved_renewal: Uuid,
}

impl Joining {
    pub(super) async fn make(
        Staff { admin, hospital, .. }: &Staff,
        [patient, guest]: [&Session; 2],
        model: Uuid,
        other: Uuid,
    ) -> Self {
        let mut terms = InvitationTerms::new(30, QUOTA);
        terms.label = Some("Ward 4".into());
        let invite = async || hospital.invite(model, &terms, "https://pmed.invalid").await.unwrap();
        let join =
            async |who: &Session| who.join(&invite().await.link.parse().unwrap()).await.unwrap().id;
        let (request, invited) = (join(patient).await, join(guest).await);
        let renewed = admin.issue(request).await.unwrap().number;
        hospital.renew_service(request, Terms::for_days(60, QUOTA)).await.unwrap();
        let certificate = admin.issue(request).await.unwrap().number;
        patient.ask_renewal(request).await.unwrap();

        let approved_renewal = patient.certificate(other).await.unwrap().request;
        hospital.renew_service(approved_renewal, Terms::for_days(60, QUOTA)).await.unwrap();
        Self { open_link: invite().await.link, renewed, certificate, invited, approved_renewal }
    }

    pub(super) async fn open(&self, [admin, clinician, patient]: [&Session; 3], pathway: &Pathway) {
        let all = Search::default();
        let listed = clinician.invitations(&all).await.unwrap();
        let statuses: Vec<_> = listed.iter().map(|invitation| invitation.status).collect();
        assert_eq!(
            statuses,
            [InvitationStatus::Open, InvitationStatus::Used, InvitationStatus::Used]
        );
        assert!(listed.iter().any(|one| one.used_by == Some(patient.account().name)));

        // Their periods run out, so they cannot be issued. Their signatures must still verify.
        let waiting = admin.awaiting_certificate(&all).await.unwrap();
        let evidence = |id| waiting.iter().find(|one| one.request.id == id).unwrap().evidence;
        assert_eq!(evidence(self.invited), Evidence::Invitation);
        assert_eq!(evidence(self.approved_renewal), Evidence::SignedApproval);

        let renewed = patient.certificate(self.renewed).await.unwrap();
        assert_eq!(renewed.status, CertificateStatus::Renewed);
        let asked = clinician.renewals(&all).await.unwrap().remove(0);
        assert_eq!(
            (asked.status, asked.certificate.number),
            (RenewalStatus::Asked, self.certificate)
        );
        clinician.renew_service(renewed.request, Terms::for_days(30, 1)).await.unwrap();
        let renewal = admin.issue(renewed.request).await.unwrap().number;
        assert_eq!(patient.v2().open_form(renewal).await.unwrap().weakness(), None);

        let (invitee, _) = sign_up(patient.client(), "invitee", Role::Patient).await;
        let request = invitee.join(&self.open_link.parse().unwrap()).await.unwrap().id;
        pathway.query_again(&invitee, admin.issue(request).await.unwrap().number).await;
    }
}
