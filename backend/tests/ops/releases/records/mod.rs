//! The kinds of record that release 0.2.0 adds. Each file makes its own, and uses them again.

mod diary;
mod home;
mod inbox;
mod joining;
mod pathway;
mod sample;
mod staff;

use std::path::Path;

use pmed_client::Session;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

pub(super) use self::sample::LongSample;
use super::device::Device;
use crate::people::Staff;

#[derive(Serialize, Deserialize)]
pub(super) struct Records {
    pathway: pathway::Pathway,
    joining: joining::Joining,
    diary: diary::Diary,
    inbox: inbox::Inbox,
    team: staff::Team,
}

impl Records {
    /// `other` is a certificate of the patient's. `guest` joins, and is not certified.
    pub(super) async fn make(staff: &Staff, [patient, guest]: [&Session; 2], other: Uuid) -> Self {
        let id = pathway::Pathway::publish(&staff.hospital).await;
        let joining = joining::Joining::make(staff, [patient, guest], id, other).await;
        let certificate = patient.certificate(joining.certificate).await.unwrap();
        patient.share(&certificate).await.unwrap();
        let pathway = pathway::Pathway::make(&staff.hospital, patient, &certificate).await;
        let diary = diary::Diary::make(patient, &pathway).await;
        let (team, clinician) = staff::Team::make(&staff.hospital).await;
        let inbox = inbox::Inbox::make(&clinician, &pathway).await;
        staff::replace_keys(&staff.hospital).await;
        Self { pathway, joining, diary, inbox, team }
    }

    /// Call it once the database is saved: the device then knows a later diary than that holds.
    pub(super) fn keep_home(&self, device: &Device<'_>, patient: &Session, release: &Path) {
        home::keep(device, patient, &self.pathway, release);
    }

    pub(super) async fn open(
        &self,
        [admin, hospital, patient]: [&Session; 3],
        password: &str,
        device: &Device<'_>,
        release: &Path,
    ) {
        let Self { pathway, joining, diary, inbox, team } = self;
        let (clinician, author) = team.open(hospital, password).await;
        pathway.open(&author, patient).await;
        let again = pathway.query_again(patient, joining.certificate).await;
        inbox.open(&clinician, patient, pathway, again).await;
        home::restore(device, patient, pathway, release);
        diary.open(patient, pathway).await;
        home::use_again(device, password, release);
        joining.open([admin, &clinician, patient], pathway).await;
    }
}
