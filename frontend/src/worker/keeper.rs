//! The worker's state, and the flows that take more than one step.

use std::cell::RefCell;

use pmed_client::api::staff::Membership;
use pmed_client::api::two_step::TwoStepStatus;
use pmed_client::api::{
    Account, Certificate, CertificateSearch, CertificateStatus, Code, Role, System,
};
use pmed_client::v2::{OpenedForm, OpenedQuery};
use pmed_client::{Client, Progress, SavedSession, Session, Trust, reqwest};
use pmed_model::v2::{Form, Input, Intake, Question};
use serde::{Deserialize, Serialize};
use uuid::Uuid;
use wasm_bindgen::JsCast;
use web_sys::DedicatedWorkerGlobalScope;

use super::failure::Failure;
use super::messages::Report;

type Result<T> = std::result::Result<T, Failure>;

/// What the pages show of the server.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Deployment {
    pub version: String,
    pub fingerprint: String,
    pub demo: bool,
    pub retention_days: u32,
    /// Why a break-in at the CP could read what is sent, if it could.
    pub weakness: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SignedIn {
    pub account: Account,
    /// A [`SavedSession`], for this tab to go on with after a reload.
    pub saved: String,
}

/// What decides which pages the staff and the admins get.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Standing {
    pub account: Uuid,
    /// None for an admin.
    pub membership: Option<Membership>,
    pub two_step: TwoStepStatus,
}

/// A session, and the new recovery code that must be shown before it is used.
pub(crate) type Unlocked = (SignedIn, String);

thread_local! {
    static CLIENT: RefCell<Option<Client>> = const { RefCell::new(None) };
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// The worker's state, as one call sees it.
#[derive(Clone, Copy)]
pub(super) struct Keeper {
    pub call: u32,
}

impl Keeper {
    pub(super) fn send(self, report: &Report) {
        let message = serde_json::to_string(&(self.call, report)).expect("reports are JSON");
        scope().post_message(&message.into()).expect("a string can be sent");
    }

    pub(super) fn progress(self) -> impl Fn(Progress) {
        move |progress| self.send(&Report::Progress(progress))
    }

    /// Says that a password is about to be stretched.
    pub(super) fn unlocking(self) -> Self {
        self.progress()(Progress::Unlocking);
        self
    }

    pub(super) fn client(self) -> Result<Client> {
        CLIENT.with_borrow(Clone::clone).ok_or_else(|| "not connected; reload the page".into())
    }

    pub(super) fn session(self) -> Result<Session> {
        SESSION.with_borrow(Clone::clone).ok_or_else(|| "sign in first".into())
    }

    pub(super) fn keep(self, session: Session) -> Result<SignedIn> {
        let (account, saved) = (session.account(), serde_json::to_string(&session.save())?);
        SESSION.set(Some(session));
        Ok(SignedIn { account, saved })
    }

    /// There is no pin: a host that could swap the keys could swap this code too.
    pub(super) async fn connect(self) -> Result<Deployment> {
        let connect = async |trust| {
            Client::connect_with(reqwest::Client::new(), &self.origin(), &trust).await
        };
        let mut client = connect(Trust::default()).await?;
        if client.system_v2().device.as_ref().is_some_and(|device| device.require_bound) {
            let mut trust = Trust::default();
            trust.require_bound = true;
            client = connect(trust).await?;
        }
        let System { version, demo, retention_days, .. } = client.system().clone();
        let (fingerprint, weakness) = (client.pin(), client.weakness().map(Into::into));
        CLIENT.set(Some(client));
        Ok(Deployment { version, fingerprint, demo, retention_days, weakness })
    }

    pub(super) async fn standing(self) -> Result<Standing> {
        let session = self.session()?;
        let Account { id, role, .. } = session.account();
        let membership = async {
            match role {
                Role::Hospital => session.membership().await.map(Some),
                Role::Patient | Role::Admin => Ok(None),
            }
        };
        let (membership, two_step) = futures::try_join!(membership, session.two_step())?;
        Ok(Standing { account: id, membership, two_step })
    }

    fn origin(self) -> String {
        scope().location().origin()
    }

    /// Where links for other people lead. Under `pmed app` that is not this page's origin.
    pub(super) fn site(self) -> Result<String> {
        let own = self.client()?.system_v2().device.as_ref().map(|device| device.site.clone());
        Ok(own.unwrap_or_else(|| self.origin()))
    }

    /// None if the session is over.
    pub(super) async fn restore(self, saved: &str) -> Result<Option<Account>> {
        let Ok(saved) = serde_json::from_str::<SavedSession>(saved) else { return Ok(None) };
        match self.client()?.restore(&saved).await {
            Ok(session) => Ok(Some(self.keep(session)?.account)),
            Err(error) if error.code() == Some(Code::SignedOut) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    pub(super) async fn all_certificates(self) -> Result<Vec<Certificate>> {
        Ok(self.session()?.certificates(&CertificateSearch::default()).await?)
    }

    /// The last query to a pathway, with the form that it filled in.
    pub(super) async fn last_entered(self, model: Uuid) -> Result<Option<(Form, Question)>> {
        Ok(match self.session()?.v2().last_query(model).await? {
            Some(OpenedQuery {
                intake: Intake::Pathway(form),
                input: Input::Reports(asked),
                ..
            }) => Some((form, asked)),
            _ => None,
        })
    }

    /// From the form, or from the last query once the form is refused.
    pub(super) async fn emergency_words(self, certificate: &Certificate) -> Result<Option<String>> {
        let session = self.session()?;
        if certificate.status != CertificateStatus::Active {
            return Ok(session.v2().emergency_words(certificate.service.model).await?);
        }
        let opened = session.v2().open_form(certificate.number).await?;
        Ok(opened.intake.form().and_then(|form| form.emergency.clone()))
    }

    /// Submits, to a newer version too if that asks for exactly the same.
    pub(super) async fn submit(self, form: &OpenedForm, input: &Input) -> Result<Uuid> {
        let session = self.session()?;
        match session.v2().submit(form, input, self.progress()).await {
            Err(error) if error.code() == Some(Code::Stale) => {
                let newest = session.v2().open_form(form.certificate.number).await?;
                if newest.intake != form.intake {
                    return Err(error.into());
                }
                Ok(session.v2().submit(&newest, input, self.progress()).await?.id)
            }
            outcome => Ok(outcome?.id),
        }
    }

    /// Sends a past query's DNA sample again.
    pub(super) async fn resend_sample(self, id: Uuid) -> Result<Uuid> {
        let session = self.session()?;
        let OpenedQuery { query, intake, input, .. } = session.v2().open_input(id).await?;
        let current = self.all_certificates().await?.into_iter().find(|certificate| {
            certificate.status == CertificateStatus::Active
                && certificate.service.model == query.model.model
        });
        // With none active, the old certificate's refusal says why.
        let form = session.v2().open_form(current.map_or(query.certificate, |c| c.number)).await?;
        if form.intake != intake {
            return Err("the hospital has changed this form; start a new query from My care".into());
        }
        self.submit(&form, &input).await
    }
}
