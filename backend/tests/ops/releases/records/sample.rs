//! A pattern's second version, and a sample for it that is split between the servers and queued.

use pmed_client::Session;
use pmed_client::api::ModelVersion;
use pmed_model::testing::Vector;
use pmed_model::{Answer, Input, Model, Sample};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::people::{SAMPLE, expect_answer};

#[derive(Serialize, Deserialize)]
pub(crate) struct LongSample {
    query: Uuid,
    input: Input,
    answer: Answer,
}

impl LongSample {
    pub(crate) async fn queue(patient: &Session, certificate: Uuid, pattern: &Model) -> Self {
        let letters = "GATTACA".repeat(330) + SAMPLE;
        let input = Input::Sample(Sample::from_letters(&letters).unwrap());
        let (form, sent) =
            (patient.v2().open_form(certificate).await.unwrap(), input.clone().into());
        let sealed = patient.v2().seal_submission(Uuid::new_v4(), &form, &sent, |_| {}).unwrap();
        assert!(sealed.share.is_some(), "the sample is too short to be split");
        let query = patient.v2().submit(&form, &sent, |_| {}).await.unwrap().id;
        Self { query, answer: pattern.answer(&input).unwrap(), input }
    }

    pub(crate) async fn open(&self, hospital: &Session, patient: &Session, pattern: &Model) {
        let (model, input, answer) = (pattern.clone(), self.input.clone(), self.answer.clone());
        expect_answer(patient, self.query, &Vector { name: String::new(), model, input, answer })
            .await;
        let ModelVersion { model, version } = patient.query(self.query).await.unwrap().model;
        let earlier =
            hospital.v2().open_version(ModelVersion { model, version: version - 1 }).await;
        assert_eq!(earlier.unwrap().model, pattern.clone().into());
    }
}
