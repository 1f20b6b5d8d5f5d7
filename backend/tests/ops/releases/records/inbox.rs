//! A shared result that the care team has marked as read, and then replied to.

use pmed_client::Session;
use pmed_client::care::{self, Arrival, Note, Urgency};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::pathway::Pathway;

#[derive(Serialize, Deserialize)]
pub(super) struct Inbox {
    notes: Vec<Note>,
}

impl Inbox {
    pub(super) async fn make(clinician: &Session, pathway: &Pathway) -> Self {
        let (result, mut notes) = (clinician.shared_result(pathway.query).await.unwrap(), vec![]);
        for reply in [None, Some("Please come in today.")] {
            notes.push(clinician.mark_read(&result, reply).await.unwrap());
        }
        Self { notes }
    }

    /// The patient has just made the query `new`, under their old choice to share.
    pub(super) async fn open(
        &self,
        clinician: &Session,
        patient: &Session,
        pathway: &Pathway,
        new: Uuid,
    ) {
        let delivery = async || patient.v2().open_query(pathway.query).await.unwrap().delivery;
        let old = delivery().await.unwrap();
        assert_eq!((&old.arrival, &old.notes.signed), (&Arrival::Arrived, &self.notes));
        let result = clinician.shared_result(pathway.query).await.unwrap();
        assert_eq!(result.opened.as_ref().unwrap().answer, pathway.answer);
        assert_eq!(result.notes, old.notes);

        // The inbox leaves out what was read long ago. The folder has everything.
        let entries = clinician.folder(result.request).await.unwrap().entries;
        let read = entries.iter().find(|entry| entry.query == pathway.query).unwrap();
        assert_eq!(read.read_by.as_ref(), Some(&self.notes[0].by));
        assert_eq!(read.triage.urgency, Urgency::Emergency);
        let mut inbox = care::Inbox::default();
        inbox.refresh(clinician).await.unwrap();
        let (_, unread) = inbox.entries("")[0];
        assert_eq!((unread.query, &unread.triage), (new, &read.triage));

        let note = clinician.mark_read(&result, Some("How are you now?")).await.unwrap();
        assert!(delivery().await.unwrap().notes.signed.contains(&note));
    }
}
