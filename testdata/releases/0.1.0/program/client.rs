//! A program written against pmed-client 0.1.0.
#![allow(warnings, clippy::all)]

#[macro_use]
#[path = "checks.rs"]
mod checks;

use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;

use chrono::{DateTime, Utc};
use pmed_client::api::{
    Access, Account, AccountStatus, Approval, AuditEntry, AuditFilter, Certificate,
    CertificateSearch, CertificateStatus, Code, CspStatus, DraftUpdate, Engine, IDEMPOTENCY_KEY,
    KeyedRequest, ModelKind, ModelVersion, NewCertificate, NewRequest, NewSecrets, PREFIX, Party,
    Problem, Proof, Publication, PublishedModel, Query, QueryFilter, QueryStats, QueryStatus,
    QueueStatus, Refresh, RequestFilter, RequestStatus, Revocation, Role, SealedDraft, SealedForm,
    SealedQuery, SealedSource, Secret, Service, ServiceRequest, SignIn, SignUp, SignedIn, Status,
    Submission, System, Terms, Wait, text,
};
use pmed_client::sealing::{
    Cards, EncryptedModel, EncryptedQuery, FormGrant, SealedResult, SealingError, grant_form,
    open_form, open_result, open_source, read_answer, seal_model, seal_query,
};
use pmed_client::{
    AdminSecrets, Client, ClientError, Draft, DraftSummary, MIN_PASSWORD_CHARS, NewAccount,
    OpenedForm, OpenedModel, OpenedQuery, Progress, SavedSession, Session, generate_passphrase,
    reqwest,
};
use pmed_crypto::vault::{Lock, Token, Vault};
use pmed_crypto::{
    Bytes, Ciphertext, Context, CryptoError, KgcKey, Packed, PublicKey, PublicParams, SecretKey,
    SystemKeys,
};
use pmed_model::{Answer, Input, InputError, Intake, Model, ModelShape, QueryShape, Reports};
use serde::Serialize;
use serde::de::DeserializeOwned;
use uuid::Uuid;

use self::checks::*;

structs! {
    NewAccount { username: String, name: String, role: Role, password: String }
    AdminSecrets { passphrase: String, recovery_code: String }
    Account { id: Uuid, username: String, name: String, role: Role, status: AccountStatus,
        created_at: DateTime<Utc> }
    Party { id: Uuid, name: String, username: Option<String> }
    SignUp { username: String, name: String, role: Role, password: Lock, recovery: Lock,
        kgc_proof: Option<Bytes> }
    Proof { secret: Secret, login_key: Token }
    SignIn { username: String, proof: Proof }
    SignedIn { access: Access, refresh_token: Token, vault: Vault }
    Refresh { refresh_token: Token }
    Access { account: Account, token: String, expires_in_seconds: u32, storage_key: Token }
    NewSecrets { proof: Proof, password: Option<Lock>, recovery: Option<Lock> }
    AuditEntry { id: i64, at: DateTime<Utc>, action: String, actor: Option<Uuid>,
        actor_role: Option<Role>, actor_name: Option<String>, subject: Uuid,
        subject_name: Option<String> }
    AuditFilter { before: Option<i64>, limit: Option<u32> }
    Status { engine: Engine, csp: CspStatus, queue: QueueStatus }
    CspStatus { reachable: bool, milliseconds: u32, error: Option<String> }
    QueueStatus { workers: u32, queued: u32, running: u32, longest_wait_seconds: u32,
        done_last_day: u32, failed_last_day: u32 }
    Terms { not_before: DateTime<Utc>, expires: DateTime<Utc>, quota: u32 }
    Certificate { number: Uuid, request: Uuid, service: Service, patient: Party, terms: Terms,
        remaining: u32, status: CertificateStatus, reason: Option<String>, issued_at: DateTime<Utc>
        }
    CertificateSearch { text: Option<String>, status: Option<CertificateStatus>, limit: Option<u32>,
        offset: Option<u32> }
    NewCertificate { request: Uuid, renews: Option<Uuid>, token: String }
    Revocation { reason: Option<String> }
    SealedForm { certificate: Certificate, token: String, version: u32, form: Bytes,
        grant: FormGrant }
    PublishedModel { id: Uuid, name: String, kind: ModelKind, version: u32, paths: Option<u32>,
        retired: bool, published_at: DateTime<Utc>, waiting_requests: u32, patients: u32 }
    ModelVersion { model: Uuid, version: u32 }
    Publication { name: String, replaces: u32, model: EncryptedModel }
    SealedSource { model: PublishedModel, source: Bytes }
    SealedDraft { id: Uuid, revision: u32, saved_at: DateTime<Utc>, summary: Bytes,
        content: Option<Bytes> }
    DraftUpdate { replaces: u32, summary: Bytes, content: Bytes }
    Problem { kind: String, title: String, status: u16, detail: String }
    Submission { certificate: String, model: ModelVersion, query: EncryptedQuery, input: Bytes }
    Query { id: Uuid, certificate: Uuid, model: ModelVersion, kind: ModelKind, service: String,
        hospital: String, status: QueryStatus, revision: u32, attempts: u32, round: u32,
        rounds: u32, failure: Option<Problem>, stats: Option<QueryStats>,
        submitted_at: DateTime<Utc>, ended_at: Option<DateTime<Utc>> }
    QueryStats { query_seconds: f64, rounds: u32, bytes: u64 }
    QueryFilter { model: Option<Uuid>, limit: Option<u32>, offset: Option<u32> }
    Wait { after: Option<u32> }
    SealedQuery { query: Query, input: Bytes, request: Uuid, result: Option<SealedResult>,
        cards: Option<Cards> }
    Service { model: Uuid, name: String, kind: ModelKind, hospital: Party }
    ServiceRequest { id: Uuid, service: Service, patient: Party, status: RequestStatus,
        terms: Option<Terms>, certificate: Option<Uuid>, created_at: DateTime<Utc> }
    RequestFilter { status: Option<RequestStatus> }
    KeyedRequest { request: ServiceRequest, result_key: PublicKey }
    NewRequest { id: Uuid, model: Uuid, result_key: PublicKey }
    Approval { terms: Terms, grant: FormGrant }
    System { version: String, keys: SystemKeys, engine: Engine, demo: bool, retention_days: u32 }
    Draft { id: Uuid, revision: u32, based_on: Option<ModelVersion>, model: Model }
    DraftSummary { id: Uuid, revision: u32, saved_at: DateTime<Utc>, title: String, kind: ModelKind,
        based_on: Option<ModelVersion> }
    OpenedModel { published: PublishedModel, model: Model }
    OpenedForm { certificate: Certificate, version: u32, intake: Intake, token: String }
    OpenedQuery { query: Query, intake: Intake, input: Input, answer: Option<Answer> }
    Cards { 0: Vec<Bytes> }
    EncryptedModel { shape: ModelShape, numbers: Packed, cards: Cards, form: Bytes, source: Bytes }
    FormGrant { 0: Ciphertext }
    EncryptedQuery { shape: QueryShape, numbers: Packed }
}

enums! {
    Code { Invalid, SignedOut, WrongCredentials, Forbidden, NotApproved, CertificateInvalid,
        CertificateNotYetValid, CertificateExpired, CertificateRevoked, CertificateRenewed,
        QuotaUsedUp, ServiceEnded, NotFound, MethodNotAllowed, Timeout, Conflict, UsernameTaken,
        Stale, KeyReused, TooLarge, NotJson, TooMany, Internal, Unavailable }
    Role { Patient, Hospital, Admin }
    AccountStatus { Waiting, Active, Declined }
    Secret { Password, RecoveryCode }
    CertificateStatus { Active, NotYetValid, Expired, UsedUp, Revoked, Ended, Renewed, Retired }
    ModelKind { Pathway, Pattern }
    QueryStatus { Queued, Running, Done, Failed, Cancelled }
    RequestStatus { Waiting, Approved, Certified, Declined, Ended }
    Engine { Garbled, Paillier }
    ClientError { Input(InputError), Refused(Problem), QueryFailed(Problem), Cancelled,
        Unreachable(String), SystemChanged { pinned: String, offered: String }, Unreadable(String) }
    Progress { Unlocking, Encrypting { done: u32, total: u32 }, Sending, Queued, Computing {
        round: u32, rounds: u32 }, Decrypting }
    SealingError { Input(InputError), Crypto(CryptoError) }
}

calls! {
    SignUp::enrolment(&SignUp) -> Context;
    Terms::for_days(u32, u32) -> Terms;
    Terms::check(&Terms, DateTime<Utc>) -> Result<(), InputError>;
    Problem::new(Code, &str) -> Problem;
    Problem::code(&Problem) -> Option<Code>;
    Code::name(Code) -> &'static str;
    QueryStatus::has_ended(QueryStatus) -> bool;
    text::username(&str) -> Result<String, InputError>;
    text::line(&str, &str) -> Result<String, InputError>;
    Client::pin(&Client) -> String;
    Client::system(&Client) -> &System;
    Draft::new(Model) -> Draft;
    ClientError::code(&ClientError) -> Option<Code>;
    Session::seal_submission(&Session, Uuid, &OpenedForm, &Input, fn(Progress)) ->
        Result<Submission, ClientError>;
    seal_model(&PublicParams, &SecretKey, Uuid, &Model, fn(usize, usize)) -> Result<EncryptedModel,
        SealingError>;
    EncryptedModel::check(&EncryptedModel, &PublicParams) -> Result<(), SealingError>;
    open_source(&SecretKey, Uuid, &[u8]) -> Result<Model, SealingError>;
    grant_form(&PublicParams, &SecretKey, Uuid, &PublicKey) -> Result<FormGrant, SealingError>;
    open_form(&PublicParams, &SecretKey, Uuid, &FormGrant, &[u8]) -> Result<Intake, SealingError>;
    FormGrant::check(&FormGrant, &PublicParams) -> Result<(), SealingError>;
    seal_query(&PublicParams, &SecretKey, &Intake, &Input, fn(usize, usize)) ->
        Result<EncryptedQuery, SealingError>;
    EncryptedQuery::check(&EncryptedQuery, &PublicParams, &ModelShape) -> Result<(), SealingError>;
    open_result(&SecretKey, Uuid, &SealedResult, &Cards) -> Result<Answer, SealingError>;
    read_answer(&[Vec<u128>], &Cards) -> Result<Answer, SealingError>;
    Session::account(&Session) -> Account;
    Session::client(&Session) -> &Client;
    Session::save(&Session) -> SavedSession;
}

awaits! {
    Client::sign_up(&Client, &NewAccount) -> Result<(Session, String), ClientError>;
    Client::enrol_admin(&Client, &str, &str, KgcKey) -> Result<(Session, AdminSecrets),
        ClientError>;
    Client::sign_in(&Client, &str, &str) -> Result<Session, ClientError>;
    Client::recover(&Client, &str, &str, &str) -> Result<(Session, String), ClientError>;
    Session::change_password(&Session, &str, &str) -> Result<(), ClientError>;
    Session::new_recovery_code(&Session, &str) -> Result<String, ClientError>;
    Session::delete_account(&Session, &str) -> Result<(), ClientError>;
    Session::hospitals(&Session) -> Result<Vec<Account>, ClientError>;
    Session::approve_hospital(&Session, Uuid) -> Result<Account, ClientError>;
    Session::decline_hospital(&Session, Uuid) -> Result<Account, ClientError>;
    Session::issue(&Session, Uuid) -> Result<Certificate, ClientError>;
    Session::renew(&Session, Uuid, Terms) -> Result<Certificate, ClientError>;
    Session::revoke(&Session, Uuid, Option<&str>) -> Result<Certificate, ClientError>;
    Session::audit(&Session, &AuditFilter) -> Result<Vec<AuditEntry>, ClientError>;
    Session::status(&Session) -> Result<Status, ClientError>;
    Client::connect(reqwest::Client, &str, Option<&str>) -> Result<Client, ClientError>;
    Session::drafts(&Session) -> Result<Vec<DraftSummary>, ClientError>;
    Session::draft(&Session, Uuid) -> Result<Draft, ClientError>;
    Session::save_draft(&Session, &Draft) -> Result<DraftSummary, ClientError>;
    Session::delete_draft(&Session, Uuid) -> Result<(), ClientError>;
    Session::models(&Session) -> Result<Vec<PublishedModel>, ClientError>;
    Session::publish(&Session, &str, &Model, Option<ModelVersion>, fn(Progress)) ->
        Result<PublishedModel, ClientError>;
    Session::open_model(&Session, Uuid) -> Result<OpenedModel, ClientError>;
    Session::retire(&Session, Uuid) -> Result<PublishedModel, ClientError>;
    Session::approve(&Session, Uuid, Terms) -> Result<ServiceRequest, ClientError>;
    Session::decline(&Session, Uuid) -> Result<ServiceRequest, ClientError>;
    Session::ask(&Session, Uuid) -> Result<ServiceRequest, ClientError>;
    Session::open_form(&Session, Uuid) -> Result<OpenedForm, ClientError>;
    Session::submit(&Session, &OpenedForm, &Input, fn(Progress)) -> Result<Query, ClientError>;
    Session::wait(&Session, Uuid, fn(Progress)) -> Result<OpenedQuery, ClientError>;
    Session::run_query(&Session, &OpenedForm, &Input, fn(Progress)) -> Result<OpenedQuery,
        ClientError>;
    Session::open_query(&Session, Uuid) -> Result<OpenedQuery, ClientError>;
    Session::last_input(&Session, Uuid) -> Result<Option<Input>, ClientError>;
    Session::queries(&Session, &QueryFilter) -> Result<Vec<Query>, ClientError>;
    Session::query(&Session, Uuid) -> Result<Query, ClientError>;
    Session::cancel(&Session, Uuid) -> Result<Query, ClientError>;
    Session::delete_query(&Session, Uuid) -> Result<(), ClientError>;
    Session::delete_queries(&Session) -> Result<(), ClientError>;
    Session::services(&Session) -> Result<Vec<Service>, ClientError>;
    Session::requests(&Session, Option<RequestStatus>) -> Result<Vec<ServiceRequest>, ClientError>;
    Session::certificates(&Session, &CertificateSearch) -> Result<Vec<Certificate>, ClientError>;
    Session::certificate(&Session, Uuid) -> Result<Certificate, ClientError>;
    Session::end_service(&Session, Uuid) -> Result<ServiceRequest, ClientError>;
    Client::restore(&Client, &SavedSession) -> Result<Session, ClientError>;
    Session::reload_account(&Session) -> Result<Account, ClientError>;
    Session::access_token(&Session) -> Result<String, ClientError>;
    Session::sign_out(&Session) -> Result<(), ClientError>;
}

constants! {
    usize: MIN_PASSWORD_CHARS, text::USERNAME_CHARS, text::LINE_CHARS;
    u32: Terms::MAX_QUOTA, Terms::MAX_DAYS;
    &str: PREFIX, IDEMPOTENCY_KEY;
}

traits! {
    [Clone] (Client, Session)
    [Clone + Debug + Default + Eq + Serialize + DeserializeOwned] (AuditFilter, CertificateSearch, QueryFilter, Cards)
    [Clone + Debug + Default + Serialize + DeserializeOwned] (Wait, RequestFilter)
    [Clone + Debug + Eq + Error] (ClientError, SealingError)
    [Clone + Debug + Eq + Serialize + DeserializeOwned] (Account, Party, AuditEntry, Status, CspStatus, QueueStatus,
        Certificate, PublishedModel, Problem, Service, ServiceRequest, DraftSummary, EncryptedModel,
        FormGrant, EncryptedQuery)
    [Clone + Debug + PartialEq + Serialize + DeserializeOwned] (Query, Draft, OpenedModel, OpenedForm, OpenedQuery)
    [Clone + Debug + Serialize + DeserializeOwned] (SignUp, Proof, SignIn, SignedIn, Refresh, NewSecrets, NewCertificate,
        Revocation, SealedSource, SealedDraft, DraftUpdate, KeyedRequest, NewRequest, Approval,
        System, SavedSession)
    [Clone + Eq + Serialize + DeserializeOwned] (NewAccount, AdminSecrets)
    [Clone + Serialize + DeserializeOwned] (Access, SealedForm, Publication, Submission, SealedQuery)
    [Copy + Debug + Default + Eq + Serialize + DeserializeOwned] (Engine)
    [Copy + Debug + Eq + Hash + Serialize + DeserializeOwned] (Role)
    [Copy + Debug + Eq + Serialize + DeserializeOwned] (AccountStatus, Secret, Terms, CertificateStatus, ModelKind,
        ModelVersion, QueryStatus, RequestStatus, Progress)
    [Copy + Debug + PartialEq + Serialize + DeserializeOwned] (QueryStats)
}

traits! {
    [Copy + Debug + Eq + Serialize + DeserializeOwned] (Code)
    [for<'a> From<&'a Model> + for<'a> From<&'a ModelShape>] (ModelKind)
    [From<InputError> + From<CryptoError> + From<SealingError>] (ClientError)
}

/// A new patient's way to their plans, on a server where `hospital` and `admin` have accounts.
pub async fn journey(
    client: &Client,
    hospital: &Session,
    admin: &Session,
    pathway: &[u8],
    reports: &[u8],
) -> Result<(), ClientError> {
    let model = Model::from_json(pathway)?;
    let draft = Draft { id: Uuid::new_v4(), revision: 0, based_on: None, model: model.clone() };
    let saved = hospital.save_draft(&draft).await?;
    assert!(hospital.drafts().await?.contains(&saved));
    assert_eq!(hospital.draft(draft.id).await?.model, model);
    let published = hospital.publish("Published by a program", &model, None, |_| {}).await?;
    assert_eq!((published.kind, published.version), (ModelKind::Pathway, 1));
    assert_eq!(hospital.open_model(published.id).await?.model, model);

    let account = NewAccount {
        username: "program".into(),
        name: "A program".into(),
        role: Role::Patient,
        password: "a long enough password".into(),
    };
    let (patient, _recovery_code) = client.sign_up(&account).await?;
    assert!(patient.services().await?.iter().any(|service| service.model == published.id));
    let request = patient.ask(published.id).await?;
    hospital.approve(request.id, Terms::for_days(30, 1)).await?;
    let certificate = admin.issue(request.id).await?;

    let form = patient.open_form(certificate.number).await?;
    assert_eq!(form.intake, model.intake()?);
    let input = Input::Reports { reports: Reports::from_json(reports)?, top: 2 };
    let OpenedQuery { query, answer, .. } = patient.run_query(&form, &input, |_| {}).await?;
    assert!(matches!(&answer, Some(Answer::Plans { plans }) if plans.len() == 2), "{answer:?}");
    assert_eq!(answer, Some(model.answer(&input)?));

    let patient = client.restore(&patient.save()).await?;
    assert_eq!(patient.open_query(query.id).await?.answer, answer);
    let refusal = patient.run_query(&form, &input, |_| {}).await.unwrap_err();
    assert_eq!(refusal.code(), Some(Code::QuotaUsedUp));
    Ok(())
}
