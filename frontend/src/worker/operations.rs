//! Everything that the page can ask of the worker.

use pmed_client::api::{
    Account, AuditEntry, AuditFilter, Certificate, CertificateSearch, ModelVersion, PublishedModel,
    PublishedVersion, Query, QueryFilter, RequestStatus, Service, ServiceRequest, Status, Terms,
};
use pmed_client::v2::{Draft, OpenedForm, OpenedModel, OpenedQuery};
use pmed_client::{ClientError, DraftSummary, NewAccount};
use pmed_editor::Gaps;
use pmed_model::v2::{Form, Input, Model, Pathway, Question};
use serde_json::value::{RawValue, to_raw_value};
use uuid::Uuid;

use super::keeper::Keeper;
use super::{Deployment, Failure, SignedIn, Unlocked, link};

/// Makes of each function a stub of the same name for the page, and a branch of [`run`], in which
/// the worker runs its body.
macro_rules! operations {
    ($keeper:ident; $(fn $name:ident($($argument:ident: $kind:ty),*) -> $reply:ty $body:block)*) => {
        $(pub(crate) async fn $name($($argument: $kind),*) -> Result<$reply, Failure> {
            let reply = link::call(stringify!($name), to_raw_value(&($($argument,)*))?).await?;
            Ok(serde_json::from_str(reply.get())?)
        })*

        pub(super) async fn run(
            $keeper: Keeper,
            operation: &str,
            arguments: &RawValue,
        ) -> Result<Box<RawValue>, Failure> {
            match operation {
                $(stringify!($name) => {
                    let ($($argument,)*): ($($kind,)*) = serde_json::from_str(arguments.get())?;
                    let reply: $reply = $body;
                    Ok(to_raw_value(&reply)?)
                })*
                _ => Err("the worker has no such operation".into()),
            }
        }
    };
}

operations! { keeper;
    // Everyone
    fn connect() -> Deployment { keeper.connect().await? }
    fn restore(saved: String) -> Option<Account> { keeper.restore(&saved).await? }
    fn sign_up(new: NewAccount) -> Unlocked {
        let (session, code) = keeper.unlocking().client()?.sign_up(&new).await?;
        (keeper.keep(session)?, code)
    }
    fn sign_in(username: String, password: String) -> SignedIn {
        keeper.keep(keeper.unlocking().client()?.sign_in(&username, &password).await?)?
    }
    fn recover(username: String, code: String, password: String) -> Unlocked {
        let client = keeper.unlocking().client()?;
        let (session, code) = client.recover(&username, &code, &password).await?;
        (keeper.keep(session)?, code)
    }
    fn account() -> Account { keeper.session()?.reload_account().await? }
    fn change_password(current: String, new: String) -> () {
        keeper.unlocking().session()?.change_password(&current, &new).await?
    }
    fn new_recovery_code(password: String) -> String {
        keeper.unlocking().session()?.new_recovery_code(&password).await?
    }
    fn delete_account(password: String) -> () {
        keeper.unlocking().session()?.delete_account(&password).await?
    }
    fn sign_out() -> () { keeper.session()?.sign_out().await? }
    fn requests(status: Option<RequestStatus>) -> Vec<ServiceRequest> {
        keeper.session()?.requests(status).await?
    }
    fn certificates(search: CertificateSearch) -> Vec<Certificate> {
        keeper.session()?.certificates(&search).await?
    }
    fn all_certificates() -> Vec<Certificate> { keeper.all_certificates().await? }
    fn end_service(request: Uuid) -> () { keeper.session()?.end_service(request).await?; }

    // Hospitals
    fn drafts() -> Vec<DraftSummary> { keeper.session()?.drafts().await? }
    fn draft(id: Uuid) -> Draft { keeper.session()?.v2().draft(id).await? }
    fn save_draft(draft: Draft) -> DraftSummary {
        keeper.session()?.v2().save_draft(&draft).await?
    }
    fn delete_draft(id: Uuid) -> () { keeper.session()?.delete_draft(id).await? }
    fn models() -> Vec<PublishedModel> { keeper.session()?.models().await? }
    fn versions(id: Uuid) -> Vec<PublishedVersion> { keeper.session()?.v2().versions(id).await? }
    fn open_version(which: ModelVersion) -> OpenedModel {
        keeper.session()?.v2().open_version(which).await?
    }
    fn find_gaps(pathway: Pathway) -> Option<Gaps> { Gaps::of(&pathway) }
    fn publish(name: String, model: Model, replaces: Option<ModelVersion>) -> PublishedModel {
        keeper.session()?.v2().publish(&name, &model, replaces, keeper.progress()).await?
    }
    fn retire(id: Uuid) -> () { keeper.session()?.retire(id).await?; }
    fn approve(request: Uuid, terms: Terms) -> () {
        keeper.session()?.approve(request, terms).await?;
    }
    fn decline(request: Uuid) -> () { keeper.session()?.decline(request).await?; }

    // Patients
    fn services() -> Vec<Service> { keeper.session()?.services().await? }
    fn ask(model: Uuid) -> () { keeper.session()?.ask(model).await?; }
    fn open_form(certificate: Uuid) -> OpenedForm {
        keeper.session()?.v2().open_form(certificate).await?
    }
    fn last_entered(model: Uuid) -> Option<(Form, Question)> { keeper.last_entered(model).await? }
    fn emergency_words(certificate: Certificate) -> Option<String> {
        keeper.emergency_words(&certificate).await?
    }
    fn submit(form: OpenedForm, input: Input) -> Uuid { keeper.submit(&form, &input).await? }
    fn ask_again(id: Uuid) -> Uuid { keeper.ask_again(id).await? }
    fn wait(id: Uuid) -> () {
        match keeper.session()?.v2().wait(id, keeper.progress()).await {
            Ok(_) | Err(ClientError::QueryFailed(_) | ClientError::Cancelled) => {}
            Err(error) => return Err(error.into()),
        }
    }
    fn cancel(id: Uuid) -> () { keeper.session()?.cancel(id).await?; }
    fn open_query(id: Uuid) -> OpenedQuery { keeper.session()?.v2().open_query(id).await? }
    fn queries(filter: QueryFilter) -> Vec<Query> { keeper.session()?.queries(&filter).await? }
    fn delete_query(id: Uuid) -> () { keeper.session()?.delete_query(id).await? }
    fn delete_queries() -> () { keeper.session()?.delete_queries().await? }

    // Admins
    fn hospitals() -> Vec<Account> { keeper.session()?.hospitals().await? }
    fn approve_hospital(id: Uuid) -> () { keeper.session()?.approve_hospital(id).await?; }
    fn decline_hospital(id: Uuid) -> () { keeper.session()?.decline_hospital(id).await?; }
    fn issue(request: Uuid) -> () { keeper.session()?.issue(request).await?; }
    fn renew(number: Uuid, terms: Terms) -> () { keeper.session()?.renew(number, terms).await?; }
    fn revoke(number: Uuid, reason: Option<String>) -> () {
        keeper.session()?.revoke(number, reason.as_deref()).await?;
    }
    fn audit(filter: AuditFilter) -> Vec<AuditEntry> { keeper.session()?.audit(&filter).await? }
    fn status() -> Status { keeper.session()?.status().await? }
}
