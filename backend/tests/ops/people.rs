//! An admin, a hospital and its patients, who use a deployment through its API.

use pmed::keys::{KGC_FILE, load_kgc};
use pmed_client::api::{Role, Terms};
use pmed_client::{AdminSecrets, Client, NewAccount, OpenedForm, Session};
use pmed_model::testing::{Vector, treatment_vectors};
use pmed_model::{Input, Model, Sample};
use uuid::Uuid;

use crate::site::Site;
use crate::support::{checkout, http};

pub(crate) const PASSWORD: &str = "a password for tests only";
pub(crate) const QUOTA: u32 = 1_000;

pub(crate) fn paper() -> Vector {
    treatment_vectors().remove(0)
}

/// The example DNA pattern, and a sample that it matches with one error.
pub(crate) fn probe() -> Vector {
    let model =
        Model::from_json(&std::fs::read(checkout("examples/n1-probe.pattern.json")).unwrap());
    let (model, sample) = (model.unwrap(), Sample::from_letters(SAMPLE).unwrap());
    let input = Input::Sample(sample);
    Vector { name: "Probe".into(), answer: model.answer(&input).unwrap(), model, input }
}

pub(crate) const SAMPLE: &str = "GGATACCCCGCATTACGATTGGTGGACCTCAG";

pub(crate) async fn connect(url: &str) -> Client {
    Client::connect(http(), url, None).await.unwrap()
}

/// Also gives the recovery code.
pub(crate) async fn sign_up(client: &Client, username: &str, role: Role) -> (Session, String) {
    let (name, password) = (format!("Test {username}"), PASSWORD.into());
    client.sign_up(&NewAccount { username: username.into(), name, role, password }).await.unwrap()
}

pub(crate) struct Staff {
    pub(crate) admin: Session,
    pub(crate) admin_secrets: AdminSecrets,
    pub(crate) hospital: Session,
}

impl Staff {
    pub(crate) async fn enrol(site: &Site, client: &Client) -> Self {
        let kgc = load_kgc(&site.path(KGC_FILE)).unwrap();
        let (admin, admin_secrets) = client.enrol_admin("admin", "Test admin", kgc).await.unwrap();
        let (hospital, _) = sign_up(client, "hospital", Role::Hospital).await;
        admin.approve_hospital(hospital.account().id).await.unwrap();
        Self { admin, admin_secrets, hospital }
    }

    pub(crate) async fn publish(&self, name: &str, model: &Model) -> Uuid {
        self.hospital.publish(name, model, None, |_| {}).await.unwrap().id
    }

    pub(crate) async fn certify(&self, patient: &Session, model: Uuid) -> OpenedForm {
        let request = patient.ask(model).await.unwrap().id;
        self.hospital.approve(request, Terms::for_days(30, QUOTA)).await.unwrap();
        patient.open_form(self.admin.issue(request).await.unwrap().number).await.unwrap()
    }
}

/// One patient who is certified for the paper's example.
pub(crate) struct Clinic {
    pub(crate) staff: Staff,
    pub(crate) patient: Session,
    pub(crate) recovery_code: String,
    pub(crate) form: OpenedForm,
}

impl Clinic {
    pub(crate) async fn open(site: &Site, client: &Client) -> Self {
        let staff = Staff::enrol(site, client).await;
        let (patient, recovery_code) = sign_up(client, "patient", Role::Patient).await;
        let form = staff.certify(&patient, staff.publish("Paper", &paper().model).await).await;
        Self { staff, patient, recovery_code, form }
    }

    pub(crate) async fn submit(&self) -> Uuid {
        self.patient.submit(&self.form, &paper().input, |_| {}).await.unwrap().id
    }

    /// Waits for a query, checks its answer, and returns how many attempts it took.
    pub(crate) async fn expect_answer(&self, query: Uuid) -> u32 {
        expect_answer(&self.patient, query, &paper()).await
    }
}

pub(crate) async fn expect_answer(patient: &Session, query: Uuid, vector: &Vector) -> u32 {
    let waiting = tokio::time::timeout(crate::support::PATIENCE, patient.wait(query, |_| {}));
    let opened = waiting.await.expect("the query ends").unwrap();
    assert_eq!((&opened.input, opened.answer.as_ref()), (&vector.input, Some(&vector.answer)));
    opened.query.attempts
}
