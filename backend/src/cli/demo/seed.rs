//! The sample accounts, services and certificates, made through the public API as users would.
//!
//! Each step first looks whether it is done, so a start that was interrupted goes on from there.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use pmed_client::api::{Code, RequestStatus, Role, Terms};
use pmed_client::{Client, NewAccount, Session, generate_passphrase};
use pmed_model::v2::Model;
use serde::{Deserialize, Serialize};

use super::folder::Folder;
use super::samples::SAMPLES;
use crate::cli::portal::http_client;

const FORMAT: &str = "pmed-demo/1";

#[derive(Serialize, Deserialize)]
pub(crate) struct SignIns {
    format: String,
    pub(super) url: String,
    /// The passwords are in the fragment, which a browser sends to no server.
    pub(super) link: String,
    pub(super) patient: SignIn,
    pub(crate) hospital: SignIn,
    pub(crate) admin: SignIn,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SignIn {
    pub(crate) username: String,
    pub(crate) password: String,
}

impl SignIns {
    fn generate() -> Self {
        let new = |name: &str| SignIn { username: name.into(), password: generate_passphrase() };
        let (patient, hospital, admin) = (new("patient"), new("hospital"), new("admin"));
        let (url, link) = Default::default();
        Self { format: FORMAT.into(), url, link, patient, hospital, admin }
    }

    pub(super) fn load(path: &Path) -> Result<Option<Self>> {
        if !path.exists() {
            return Ok(None);
        }
        let read = || anyhow::Ok(serde_json::from_slice::<Self>(&fs::read(path)?)?);
        read().map(Some).with_context(|| format!("cannot read {}", path.display()))
    }

    /// Writes the file that marks the demo as seeded.
    pub(super) fn finish(&mut self, url: &str, folder: &Folder) -> Result<()> {
        let passwords = [&self.patient, &self.hospital, &self.admin].map(|one| &*one.password);
        self.link = format!("{url}/#demo={}", passwords.join(","));
        self.url = url.into();
        self.save(&folder.sign_ins())?;
        let _ = fs::remove_file(folder.unfinished_sign_ins());
        Ok(())
    }

    fn save(&self, path: &Path) -> Result<()> {
        crate::cli::files::replace_private(path, &serde_json::to_vec_pretty(self)?)
    }
}

pub(super) async fn run(url: &str, folder: &Folder) -> Result<SignIns> {
    let unfinished = folder.unfinished_sign_ins();
    let mut sign_ins = SignIns::load(&unfinished)?.unwrap_or_else(SignIns::generate);
    sign_ins.save(&unfinished)?;

    let client = Client::connect(http_client(&url.parse()?, None)?, url, None).await?;
    let patient = account(&client, &sign_ins.patient, "Sample Patient", Role::Patient).await?;
    let hospital = account(&client, &sign_ins.hospital, "Sample Hospital", Role::Hospital).await?;
    let admin = admin(&client, &mut sign_ins, folder).await?;
    admin.approve_hospital(hospital.account().id).await?;
    for sample in SAMPLES {
        sample.copy_to(folder)?;
        let model = Model::from_json(sample.model.content)?;
        service(sample.name, &model, [&patient, &hospital, &admin]).await.context(sample.name)?;
    }
    Ok(sign_ins)
}

async fn account(client: &Client, sign_in: &SignIn, name: &str, role: Role) -> Result<Session> {
    let (username, password) = (sign_in.username.clone(), sign_in.password.clone());
    match client.sign_up(&NewAccount { username, name: name.into(), role, password }).await {
        Err(error) if error.code() == Some(Code::UsernameTaken) => {
            Ok(client.sign_in(&sign_in.username, &sign_in.password).await?)
        }
        other => Ok(other?.0),
    }
}

async fn admin(client: &Client, sign_ins: &mut SignIns, folder: &Folder) -> Result<Session> {
    // An admin's passphrase is made at enrolment, so an interruption can lose it. The key that
    // enrolled that account can enrol another.
    for attempt in 2..10 {
        let SignIn { username, password } = &mut sign_ins.admin;
        match client.enrol_admin(username, "Sample Admin", folder.kgc_key()?).await {
            Ok((session, secrets)) => {
                secrets.passphrase.clone_into(password);
                sign_ins.save(&folder.unfinished_sign_ins())?;
                return Ok(session);
            }
            Err(error) if error.code() == Some(Code::UsernameTaken) => {}
            Err(error) => return Err(error.into()),
        }
        match client.sign_in(username, password).await {
            Err(error) if error.code() == Some(Code::WrongCredentials) => {}
            other => return Ok(other?),
        }
        *username = format!("admin{attempt}");
        sign_ins.save(&folder.unfinished_sign_ins())?;
    }
    bail!("every name for the sample admin is taken")
}

async fn service(
    name: &str,
    model: &Model,
    [patient, hospital, admin]: [&Session; 3],
) -> Result<()> {
    let id = match hospital.models().await?.into_iter().find(|one| one.name == name) {
        Some(published) => published.id,
        None => hospital.v2().publish(name, model, None, |_| {}).await?.id,
    };
    let mut request =
        match patient.requests(None).await?.into_iter().find(|r| r.service.model == id) {
            Some(request) => request,
            None => patient.ask(id).await?,
        };
    if request.status == RequestStatus::Waiting {
        request = hospital.approve(request.id, Terms::for_days(365, 1000)).await?;
    }
    if request.status == RequestStatus::Approved {
        admin.issue(request.id).await?;
    }
    Ok(())
}
