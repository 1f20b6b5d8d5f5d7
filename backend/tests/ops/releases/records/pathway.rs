//! A bound pathway in format 2, its draft, and a result with alerts.

use pmed_client::Session;
use pmed_client::api::Certificate;
use pmed_client::v2::{Draft, OpenedQuery};
use pmed_model::testing::v2::pressure;
use pmed_model::v2::{Answer, Form, Input, Model, Question};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

pub(super) const NAME: &str = "Pressure";

#[derive(Serialize, Deserialize)]
pub(super) struct Pathway {
    pub(super) id: Uuid,
    pub(super) query: Uuid,
    draft: Uuid,
    file: pmed_model::v2::Pathway,
    pub(super) question: Question,
    pub(super) answer: Answer,
}

fn file() -> pmed_model::v2::Pathway {
    let mut file = pressure();
    file.tests.retain(|test| test.name == "Chest pain yesterday");
    file
}

impl Pathway {
    pub(super) async fn publish(hospital: &Session) -> Uuid {
        hospital.v2().publish(NAME, &Model::Pathway(file()), None, |_| {}).await.unwrap().id
    }

    pub(super) async fn make(hospital: &Session, patient: &Session, held: &Certificate) -> Self {
        let (file, model) = (file(), Model::Pathway(file()));
        let reports = file.tests[0].reports.clone();
        let question = Question::on(reports.reports.last().unwrap().date, reports, 2);
        let input = Input::Reports(question.clone());
        let answer = model.answer(&input).unwrap();
        let form = patient.v2().open_form(held.number).await.unwrap();
        let query = patient.v2().run_query(&form, &input, |_| {}).await.unwrap().query.id;
        let draft = hospital.v2().save_draft(&Draft::new(model)).await.unwrap().id;
        Self { id: held.service.model, query, draft, file, question, answer }
    }

    pub(super) fn form(&self) -> Form {
        self.file.form()
    }

    pub(super) async fn open(&self, author: &Session, patient: &Session) {
        let model = Model::Pathway(self.file.clone());
        assert_eq!(author.v2().open_model(self.id).await.unwrap().model, model);
        assert_eq!(author.v2().draft(self.draft).await.unwrap().model, model);
        self.expect(&patient.v2().open_query(self.query).await.unwrap());
    }

    pub(super) async fn query_again(&self, patient: &Session, certificate: Uuid) -> Uuid {
        let form = patient.v2().open_form(certificate).await.unwrap();
        assert!(form.hospital_key.is_some() && form.weakness().is_none());
        let input = Input::Reports(self.question.clone());
        let opened = patient.v2().run_query(&form, &input, |_| {}).await.unwrap();
        self.expect(&opened);
        opened.query.id
    }

    fn expect(&self, opened: &OpenedQuery) {
        assert_eq!(opened.intake.form(), Some(&self.form()));
        assert_eq!(opened.input, Input::Reports(self.question.clone()));
        assert_eq!(opened.answer.as_ref(), Some(&self.answer));
        assert!(!opened.assessment().unwrap().alerts.is_empty());
    }
}
