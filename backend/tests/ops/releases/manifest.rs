//! What a snapshot holds.

use pmed_client::Session;
use pmed_model::testing::Vector;
use pmed_model::{Answer, Input, Model};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::records::{LongSample, Records};
use crate::people::expect_answer;

/// What a snapshot holds, in the clear.
#[derive(Serialize, Deserialize)]
pub(super) struct Manifest {
    pub(super) warning: String,
    pub(super) fingerprint: String,
    pub(super) password: String,
    pub(super) recovery_code: String,
    pub(super) admin_passphrase: String,
    pub(super) revoked: Uuid,
    pub(super) draft: Uuid,
    /// The first service's query, which was still in the queue.
    pub(super) queued: Uuid,
    pub(super) services: Vec<Service>,
    /// Since 0.2.0. For the second service, and still in the queue.
    pub(super) long_sample: Option<LongSample>,
    /// Since 0.2.0.
    pub(super) records: Option<Records>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Service {
    pub(super) id: Uuid,
    pub(super) certificate: Uuid,
    pub(super) query: Uuid,
    pub(super) model: Model,
    pub(super) input: Input,
    pub(super) answer: Answer,
}

impl Service {
    pub(super) fn vector(&self) -> Vector {
        let (model, input, answer) = (self.model.clone(), self.input.clone(), self.answer.clone());
        Vector { name: String::new(), model, input, answer }
    }

    pub(super) async fn query_again(&self, patient: &Session, certificate: Uuid) {
        let form = patient.open_form(certificate).await.unwrap();
        let query = patient.submit(&form, &self.input, |_| {}).await.unwrap();
        expect_answer(patient, query.id, &self.vector()).await;
    }
}
