//! Accounts, models and certificates to start a test from.

use pmed_client::api::{Certificate, ModelVersion, PREFIX, Query, Role, SignUp, SignedIn, Terms};
use pmed_client::{Client, ClientError, OpenedForm, OpenedQuery, Session};
use pmed_crypto::SecretKey;
use pmed_crypto::vault::{Keyring, Owner, Token, VaultKey};
use pmed_model::testing::read;
use pmed_model::{Answer, Input, Model, Reports};
use serde_json::json;
use uuid::Uuid;

use super::{KEYS, World};

pub(crate) fn paper() -> Model {
    Model::from_json(&read("vectors/paper.pathway.json")).unwrap()
}

/// Its answer has the weights 1, 5 and 10.
pub(crate) fn paper_input() -> Input {
    let reports = Reports::from_json(&read("vectors/paper.reports.json")).unwrap();
    Input::Reports { reports, top: 3 }
}

pub(crate) fn weights(opened: &OpenedQuery) -> Vec<u32> {
    let Some(Answer::Plans { plans }) = &opened.answer else { panic!("{opened:?}") };
    plans.iter().map(|plan| plan.weight).collect()
}

/// A sign-up whose secrets are random keys, which saves stretching a password.
pub(crate) fn sign_up(role: Role, name: &str, keys: &Keyring) -> SignUp {
    let username = Uuid::new_v4().simple().to_string();
    let owner = Owner { system: "", username: &username };
    let [password, recovery] =
        [(); 2].map(|()| VaultKey::from_session(owner, &Token::generate()).lock(keys));
    let mut new = SignUp { username, name: name.into(), role, password, recovery, kgc_proof: None };
    new.kgc_proof = keys.kgc.as_ref().map(|kgc| kgc.prove(&new.enrolment()));
    new
}

pub(super) async fn enrol(client: &Client, url: &str, role: Role, name: &str) -> Session {
    let kgc = (role == Role::Admin).then(|| KEYS.kgc.clone());
    let keys = Keyring { user: SecretKey::generate(), kgc };
    let new = sign_up(role, name, &keys);
    let request = pmed_testing::http().post(format!("{url}{PREFIX}/accounts")).json(&new);
    let SignedIn { access, refresh_token, .. } =
        request.send().await.unwrap().json().await.unwrap();
    let owner = Owner { system: &client.pin(), username: &new.username };
    let vault = VaultKey::from_session(owner, &access.storage_key).seal(&keys);
    let saved = json!({ "refresh_token": refresh_token, "vault": vault });
    client.restore(&serde_json::from_value(saved).unwrap()).await.unwrap()
}

/// A patient who is certified for a hospital's model.
pub(crate) struct Care {
    pub(crate) hospital: Session,
    pub(crate) model: ModelVersion,
    pub(crate) patient: Session,
    pub(crate) certificate: Certificate,
    pub(crate) form: OpenedForm,
}

impl World {
    pub(crate) async fn account(&self, role: Role, name: &str) -> Session {
        enrol(&self.client, &self.url, role, name).await
    }

    pub(crate) async fn hospital(&self) -> Session {
        let hospital = self.account(Role::Hospital, "Hospital").await;
        hospital.announce_key().await.unwrap();
        self.admin.approve_hospital(hospital.account().id).await.unwrap();
        hospital
    }

    pub(crate) async fn publish(&self, hospital: &Session, model: &Model) -> ModelVersion {
        let published = hospital.publish("Listed service", model, None, |_| {}).await.unwrap();
        ModelVersion { model: published.id, version: published.version }
    }

    pub(crate) async fn certify(
        &self,
        hospital: &Session,
        model: ModelVersion,
        patient: &Session,
        terms: Terms,
    ) -> Certificate {
        let request = patient.ask(model.model).await.unwrap().id;
        hospital.approve(request, terms).await.unwrap();
        self.admin.issue(request).await.unwrap()
    }

    /// On the paper's pathway, for three days.
    pub(crate) async fn care(&self, quota: u32) -> Care {
        let hospital = self.hospital().await;
        let model = self.publish(&hospital, &paper()).await;
        self.care_for(&hospital, model, quota).await
    }

    pub(crate) async fn care_for(
        &self,
        hospital: &Session,
        model: ModelVersion,
        quota: u32,
    ) -> Care {
        let patient = self.account(Role::Patient, "Patient").await;
        self.care_of(hospital, model, patient, quota).await
    }

    pub(crate) async fn care_of(
        &self,
        hospital: &Session,
        model: ModelVersion,
        patient: Session,
        quota: u32,
    ) -> Care {
        let certificate = self.certify(hospital, model, &patient, Terms::for_days(3, quota)).await;
        let form = patient.open_form(certificate.number).await.unwrap();
        Care { hospital: hospital.clone(), model, patient, certificate, form }
    }
}

impl Care {
    pub(crate) async fn submit(&self) -> Result<Query, ClientError> {
        self.patient.submit(&self.form, &paper_input(), |_| {}).await
    }

    pub(crate) async fn queued(&self) -> Uuid {
        self.submit().await.unwrap().id
    }

    pub(crate) async fn wait(&self, query: Uuid) -> Result<OpenedQuery, ClientError> {
        tokio::time::timeout(pmed_testing::PATIENCE, self.patient.wait(query, |_| {}))
            .await
            .unwrap()
    }

    /// Waits for a query and asserts the paper's answer.
    pub(crate) async fn answered(&self, query: Uuid) -> Query {
        let opened = self.wait(query).await.unwrap();
        assert_eq!(weights(&opened), [1, 5, 10]);
        opened.query
    }

    pub(crate) async fn remaining(&self) -> u32 {
        self.patient.certificate(self.certificate.number).await.unwrap().remaining
    }
}
