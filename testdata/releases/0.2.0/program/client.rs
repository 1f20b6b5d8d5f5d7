//! A program written against pmed-client 0.2.0: what it adds outside `api`.
#![allow(warnings, clippy::all)]

#[macro_use]
#[path = "checks.rs"]
mod checks;

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::str::FromStr;
use chrono::{DateTime, NaiveDate, Utc};
use pmed_client::{Client, ClientError, DraftSummary, NewAccount, Progress, Session, Trust, reqwest};
use pmed_client::api::{Account, AuditRecord, AuditSearch, Certificate, Engine, ModelVersion, Party,
    PublishedModel, PublishedVersion, Query, RequestStatus, Role, Search, Service, ServiceRequest,
    StaffRole, Terms};
use pmed_client::api::binding::{Binding, BoundVersion, HospitalKey, ServiceBinding};
use pmed_client::api::care::NewShare;
use pmed_client::api::diary::DiarySummary;
use pmed_client::api::joining::{Invitation, Renewal};
use pmed_client::api::sealed::{Cards, EncryptedQuery, FormGrant, SealingError};
use pmed_client::api::staff::Membership;
use pmed_client::api::two_step::{BackupCodes, SecretText, SignInOptions, TwoStepSetup,
    TwoStepStatus};
use pmed_client::api::v2::{EncryptedModel, Submission, System};
use pmed_client::care::{Arrival, Delivery, Entry, Flag, Folder, Inbox, NOT_FOR_EMERGENCIES, Note,
    Notes, REPLY_CHARS, SharedAnswer, SharedResult, Sharing, Tally, Triage, Urgency};
use pmed_client::diary::{Change, OpenedDiary};
use pmed_client::issuing::{Decision, Evidence, Issuer, Limits, Waiting};
use pmed_client::joining::{InvitationLink, InvitationTerms, Invited, MadeInvitation};
use pmed_client::staff::{StaffLink, StaffMember, StaffOffer, StaffStatus};
use pmed_client::v2::{Draft, Flows, OpenedForm, OpenedModel, OpenedQuery, sealing};
use pmed_client::v2::sealing::{Binder, Purpose, SealedInput};
use pmed_crypto::{Bytes, PublicParams, SealedResult, SealingKey, SecretKey, SystemKeys,
    VerifyingKey};
use pmed_diary::{Changes, Diary, Tally as DiaryTally};
use pmed_model::v2::{Answer, Assessment, Form, Input, Intake, Level, Model, Question, Reports,
    Sent};
use serde::Serialize;
use serde::de::DeserializeOwned;
use uuid::Uuid;

use self::checks::*;

/// Names for what is checked under another.
mod also {
    use pmed_client::diary::{Changes, Diary, Mark, Tally, View, first_needed, marks};
    use pmed_client::v2::sealing::{Cards, EncryptedModel, EncryptedQuery, FormGrant, SealedResult,
        SealingError, grant_form};
}

structs! {
    Purpose<'static> { binder: &'static Binder, query: Uuid, model: ModelVersion,
        certificate: &'static str }
}

fields! {
    Delivery { arrival: Arrival, notes: Notes }
    Sharing { is_on: bool, unsent: Vec<Uuid>, replied: Option<(Uuid, Note)> }
    Folder { request: Uuid, patient: Party, service: String, is_sharing: bool,
        chosen_at: DateTime<Utc>, entries: Vec<Entry> }
    Entry { query: Uuid, asked_at: DateTime<Utc>, has_arrived: bool, triage: Triage,
        read_by: Option<String> }
    Tally { unread: BTreeMap<Urgency, usize>, silent: usize }
    Note { by: String, at: DateTime<Utc>, saw_result: bool, reply: Option<String> }
    Notes { signed: Vec<Note>, refused: usize }
    SharedResult { query: Query, request: Uuid, patient: Party, has_arrived: bool,
        opened: Result<SharedAnswer, String>, notes: Notes }
    SharedAnswer { intake: Intake, input: Input, sent: Sent, answer: Answer }
    Flag { level: Level, label: String, date: NaiveDate }
    Triage { urgency: Urgency, flags: Vec<Flag>, standing: Option<String>, as_of: Option<NaiveDate>
        }
    Trust { pin: Option<String>, binds: bool, require_bound: bool }
    OpenedDiary { revision: u32, diary: Diary }
    Draft { id: Uuid, revision: u32, based_on: Option<ModelVersion>, model: Model }
    OpenedForm { certificate: Certificate, version: u32, intake: Intake, token: String,
        hospital_key: Option<VerifyingKey> }
    OpenedModel { published: PublishedModel, model: Model }
    Waiting { request: ServiceRequest, evidence: Evidence, was_revoked: bool }
    Limits { days: u32, quota: u32, per_hour: u32, uninvited: bool }
    InvitationTerms { days: u32, quota: u32, valid_days: u32, label: Option<String> }
    MadeInvitation { link: String, invitation: Invitation }
    Invited { service: Service, days: u32, quota: u32 }
    OpenedQuery { query: Query, intake: Intake, input: Input, sent: Option<Sent>,
        answer: Option<Answer>, delivery: Option<Delivery> }
    SealedInput { query: EncryptedQuery, envelope: Option<Bytes>, share: Option<Bytes>,
        sent: Option<Sent> }
    StaffOffer { hospital: String, name: String, role: StaffRole }
    StaffMember { id: Uuid, name: String, invited_as: Option<String>, username: Option<String>,
        role: StaffRole, status: StaffStatus, invited_until: Option<DateTime<Utc>>,
        joined_at: Option<DateTime<Utc>>, two_step: bool }
}

variants! {
    Arrival { Arrived, Failed(String), NotShared }
    Urgency { Emergency, Urgent, NeedsAttention, Referred, Notice, Routine }
    Evidence { Invitation, SignedApproval, Unsigned, UnconfirmedKey, Forged }
    Decision { Issued { certificate: Certificate, evidence: Evidence }, Left { request: Waiting,
        reason: String } }
    StaffStatus { Unverified, Left, Expired, Invited, Active }
}

calls! {
    Delivery::words(&Delivery, fn(DateTime<Utc>) -> String) -> String;
    Folder::foremost(&Folder) -> Option<&Entry>;
    Folder::trend(&Folder) -> &[Entry];
    Folder::last_heard(&Folder) -> Option<NaiveDate>;
    Folder::silent_days(&Folder, NaiveDate) -> Option<i64>;
    Folder::rank(&Folder, NaiveDate) -> _;
    Folder::matches(&Folder, &str) -> bool;
    Entry::rank(&Entry) -> (bool, Urgency, i64);
    Inbox::folders(&Inbox, &str, NaiveDate) -> Vec<&Folder>;
    Inbox::entries(&Inbox, &str) -> Vec<(&Folder, &Entry)>;
    Inbox::tally(&Inbox, NaiveDate) -> Tally;
    Inbox::news(&mut Inbox) -> Vec<(&Folder, &Entry)>;
    Notes::replied(&Notes) -> Option<&Note>;
    Notes::read(&Notes) -> Option<&Note>;
    Urgency::letter(Urgency) -> char;
    Urgency::words(Urgency) -> &'static str;
    Urgency::is_pressing(Urgency) -> bool;
    Client::system_v2(&Client) -> &System;
    Client::binds(&Client) -> bool;
    Client::weakness(&Client) -> Option<&'static str>;
    Draft::new(Model) -> Draft;
    ClientError::is_distrust(&ClientError) -> bool;
    ClientError::is_transient(&ClientError) -> bool;
    ClientError::needs_code(&ClientError) -> bool;
    OpenedForm::weakness(&OpenedForm) -> Option<&'static str>;
    Evidence::is_proof(Evidence) -> bool;
    Evidence::describe(Evidence) -> &'static str;
    Issuer::new(Session, Limits) -> Issuer;
    InvitationTerms::new(u32, u32) -> InvitationTerms;
    Progress::fraction(Progress) -> Option<f64>;
    OpenedQuery::assessment(&OpenedQuery) -> Option<Assessment>;
    Binder::new(&SystemKeys, &Binding, Engine) -> Option<Binder>;
    sealing::open_form(&PublicParams, &SecretKey, Uuid, &FormGrant, &[u8]) -> Result<Intake,
        SealingError>;
    sealing::seal_model(&PublicParams, &SecretKey, ModelVersion, &Model, Option<&Binder>, fn(usize,
        usize)) -> Result<(EncryptedModel, Option<BoundVersion>), SealingError>;
    sealing::open_source(&SecretKey, Uuid, &[u8]) -> Result<Model, SealingError>;
    sealing::seal_query(&PublicParams, &SecretKey, &Intake, &Input, Option<Purpose>, fn(usize,
        usize)) -> Result<SealedInput, SealingError>;
    sealing::open_result(&SecretKey, Uuid, &SealedResult, &Cards, Option<(&Form, &Sent)>)
        -> Result<Answer, SealingError>;
    sealing::read_answer(&[Vec<u128>], &Cards, Option<(&Form, &Sent)>) -> Result<Answer,
        SealingError>;
    Session::seal_share(&Session, Uuid, Uuid, &[u8], &SealedResult, SealingKey) -> Result<NewShare,
        ClientError>;
    Session::diary_name(&Session, Uuid) -> String;
    Session::seal_unsaved(&Session, Uuid, &str) -> Bytes;
    Session::open_unsaved(&Session, Uuid, &[u8]) -> Result<String, ClientError>;
    Session::v2(&Session) -> Flows;
    Flows::seal_submission(&Flows, Uuid, &OpenedForm, &Input, fn(Progress)) -> Result<Submission,
        ClientError>;
    StaffLink::parse(&str) -> Result<StaffLink, ClientError>;
    StaffLink::server(&StaffLink) -> &str;
    StaffLink::id(&StaffLink) -> Uuid;
    StaffMember::matches(&StaffMember, &str) -> bool;
}

yields! {
    Folder::unread(&Folder) -> &Entry;
}

awaits! {
    Inbox::refresh(&mut Inbox, &Session) -> Result<(), ClientError>;
    Client::sign_in_with(&Client, &str, &str, &SignInOptions) -> Result<Session, ClientError>;
    Client::recover_with(&Client, &str, &str, &str, &SignInOptions) -> Result<(Session, String),
        ClientError>;
    Client::connect_with(reqwest::Client, &str, &Trust) -> Result<Client, ClientError>;
    Client::invited(&Client, &InvitationLink) -> Result<Invited, ClientError>;
    Client::staff_offer(&Client, &StaffLink) -> Result<StaffOffer, ClientError>;
    Client::join_staff(&Client, &StaffLink, &NewAccount) -> Result<(Session, String), ClientError>;
    Issuer::pass(&mut Issuer, fn(Decision) -> bool) -> Result<(), ClientError>;
    Session::approve_hospital_with(&Session, Uuid, Option<&str>) -> Result<(Account,
        Option<String>), ClientError>;
    Session::bind(&Session, SealingKey) -> Result<Binding, ClientError>;
    Session::inbox_key(&Session, Uuid, &VerifyingKey) -> Result<(u32, SealingKey), ClientError>;
    Session::share(&Session, &Certificate) -> Result<(), ClientError>;
    Session::stop_sharing(&Session, Uuid) -> Result<(), ClientError>;
    Session::sharing(&Session, &Certificate) -> Result<Sharing, ClientError>;
    Session::is_sharing(&Session, Uuid) -> Result<bool, ClientError>;
    Session::folder(&Session, Uuid) -> Result<Folder, ClientError>;
    Session::shared_results(&Session, &[Uuid]) -> Result<Vec<SharedResult>, ClientError>;
    Session::shared_result(&Session, Uuid) -> Result<SharedResult, ClientError>;
    Session::mark_read(&Session, &SharedResult, Option<&str>) -> Result<Note, ClientError>;
    Session::diaries(&Session, &Search) -> Result<Vec<DiarySummary>, ClientError>;
    Session::diary(&Session, Uuid, u32) -> Result<OpenedDiary, ClientError>;
    Session::write_diary(&Session, Uuid, u32, &[Changes]) -> Result<(OpenedDiary, DiaryTally),
        ClientError>;
    Session::key_on_file(&Session, Uuid) -> Result<Option<HospitalKey>, ClientError>;
    Session::renew_service(&Session, Uuid, Terms) -> Result<ServiceRequest, ClientError>;
    Session::announce_key(&Session) -> Result<String, ClientError>;
    Session::is_key_confirmed(&Session) -> Result<bool, ClientError>;
    Session::service_bindings(&Session) -> Result<Vec<ServiceBinding>, ClientError>;
    Session::awaiting_certificate(&Session, &Search) -> Result<Vec<Waiting>, ClientError>;
    Session::invite(&Session, Uuid, &InvitationTerms, &str) -> Result<MadeInvitation, ClientError>;
    Session::invitations(&Session, &Search) -> Result<Vec<Invitation>, ClientError>;
    Session::cancel_invitation(&Session, Uuid) -> Result<Invitation, ClientError>;
    Session::join(&Session, &InvitationLink) -> Result<ServiceRequest, ClientError>;
    Session::wait_for_certificate(&Session, ServiceRequest) -> ServiceRequest;
    Session::renewals(&Session, &Search) -> Result<Vec<Renewal>, ClientError>;
    Session::ask_renewal(&Session, Uuid) -> Result<Renewal, ClientError>;
    Session::answered_since(&Session, Uuid, NaiveDate) -> Result<Vec<Uuid>, ClientError>;
    Session::search_queries(&Session, &Search) -> Result<Vec<Query>, ClientError>;
    Session::search_services(&Session, &Search) -> Result<Vec<Service>, ClientError>;
    Session::search_requests(&Session, Option<RequestStatus>, &Search)
        -> Result<Vec<ServiceRequest>, ClientError>;
    Session::request(&Session, Uuid) -> Result<ServiceRequest, ClientError>;
    Session::search_hospitals(&Session, &Search) -> Result<Vec<Account>, ClientError>;
    Session::search_audit(&Session, &AuditSearch) -> Result<Vec<AuditRecord>, ClientError>;
    Session::rejoin_staff(&Session, &StaffLink) -> Result<(), ClientError>;
    Session::membership(&Session) -> Result<Membership, ClientError>;
    Session::staff(&Session) -> Result<Vec<StaffMember>, ClientError>;
    Session::invite_staff(&Session, &str, &str, StaffRole, u32) -> Result<StaffLink, ClientError>;
    Session::change_staff_role(&Session, Uuid, StaffRole) -> Result<(), ClientError>;
    Session::remove_staff(&Session, Uuid) -> Result<(), ClientError>;
    Session::two_step(&Session) -> Result<TwoStepStatus, ClientError>;
    Session::set_up_two_step(&Session, &str) -> Result<TwoStepSetup, ClientError>;
    Session::turn_two_step_on(&Session, &str, SecretText) -> Result<BackupCodes, ClientError>;
    Session::turn_two_step_off(&Session, &str, SecretText) -> Result<(), ClientError>;
    Session::reset_two_step(&Session, &str) -> Result<(), ClientError>;
    Flows::draft(&Flows, Uuid) -> Result<Draft, ClientError>;
    Flows::save_draft(&Flows, &Draft) -> Result<DraftSummary, ClientError>;
    Flows::open_form(&Flows, Uuid) -> Result<OpenedForm, ClientError>;
    Flows::publish(&Flows, &str, &Model, Option<ModelVersion>, fn(Progress))
        -> Result<PublishedModel, ClientError>;
    Flows::open_model(&Flows, Uuid) -> Result<OpenedModel, ClientError>;
    Flows::versions(&Flows, Uuid) -> Result<Vec<PublishedVersion>, ClientError>;
    Flows::open_version(&Flows, ModelVersion) -> Result<OpenedModel, ClientError>;
    Flows::submit(&Flows, &OpenedForm, &Input, fn(Progress)) -> Result<Query, ClientError>;
    Flows::wait(&Flows, Uuid, fn(Progress)) -> Result<OpenedQuery, ClientError>;
    Flows::run_query(&Flows, &OpenedForm, &Input, fn(Progress)) -> Result<OpenedQuery, ClientError>;
    Flows::open_query(&Flows, Uuid) -> Result<OpenedQuery, ClientError>;
    Flows::open_input(&Flows, Uuid) -> Result<OpenedQuery, ClientError>;
    Flows::emergency_words(&Flows, Uuid) -> Result<Option<String>, ClientError>;
    Flows::last_query(&Flows, Uuid) -> Result<Option<OpenedQuery>, ClientError>;
}

constants! {
    &str: NOT_FOR_EMERGENCIES, Urgency::LEGEND;
    usize: REPLY_CHARS;
    u32: InvitationTerms::USUAL_VALID_DAYS, InvitationTerms::MAX_VALID_DAYS;
}

traits! {
    [Display] (StaffLink)
    [FromStr] (InvitationLink)
    [Clone + Debug] (InvitationLink, Binder, SealedInput)
    [Clone + Debug + Serialize] (Decision)
    [Clone + Debug + Default] (Trust)
    [Clone + Debug + Default + Eq + Serialize + DeserializeOwned] (Sharing, Tally, Notes,
        OpenedDiary)
    [Clone + Debug + Eq + Serialize + DeserializeOwned] (Delivery, Arrival, Folder, Entry, Note,
        Flag, Triage, InvitationTerms, StaffOffer, StaffMember)
    [Clone + Debug + PartialEq + Serialize + DeserializeOwned] (SharedResult, SharedAnswer, Draft,
        OpenedForm, OpenedModel, Waiting, Invited, OpenedQuery, StaffLink)
    [Clone + PartialEq + Serialize + DeserializeOwned] (MadeInvitation)
    [Copy + Debug] (Purpose<'static>, Flows<'static>)
    [Copy + Debug + Default + Eq] (Limits)
    [Copy + Debug + Eq + Serialize + DeserializeOwned] (Evidence)
    [Copy + Debug + Ord + Serialize + DeserializeOwned] (Urgency, StaffStatus)
    [Default] (Inbox)
    [Sized] (Issuer)
}

/// An invited patient's way from their diary to a reply. `reports` must raise an emergency.
pub async fn journey(
    hospital: &Session,
    admin: &Session,
    pathway: &[u8],
    reports: Reports,
) -> Result<(), ClientError> {
    let model = Model::from_json(pathway)?;
    let id = hospital.v2().publish("Published by a program", &model, None, |_| {}).await?.id;
    let made = hospital.invite(id, &InvitationTerms::new(30, 5), "https://pmed.invalid").await?;

    let account = NewAccount {
        username: "invited".into(),
        name: "A program".into(),
        role: Role::Patient,
        password: "a long enough password".into(),
    };
    let (patient, _recovery_code) = hospital.client().sign_up(&account).await?;
    let request = patient.join(&made.link.parse()?).await?;
    Issuer::new(admin.clone(), Limits::default()).pass(|_| true).await?;
    let certificate = patient.request(request.id).await?.certificate.unwrap();
    let opened = patient.v2().open_form(certificate).await?;
    assert_eq!(opened.weakness(), None);
    patient.share(&opened.certificate).await?;

    let form = opened.intake.form().unwrap();
    patient.write_diary(id, 0, &[Changes::new(form, vec![Change::import(reports)])]).await?;
    let view = patient.diary(id, 1).await?.diary.view(form);
    let input = Input::Reports(Question::on(view.newest().unwrap(), view.reports, 2));
    let OpenedQuery { query, answer, .. } = patient.v2().run_query(&opened, &input, |_| {}).await?;
    assert_eq!(answer, Some(model.answer(&input)?));

    let mut inbox = Inbox::default();
    inbox.refresh(hospital).await?;
    let (_, entry) = inbox.entries("")[0];
    assert_eq!((entry.query, entry.triage.urgency), (query.id, Urgency::Emergency));
    let note = hospital.mark_read(&hospital.shared_result(query.id).await?, Some("Come in.")).await?;
    assert_eq!(patient.sharing(&opened.certificate).await?.replied, Some((query.id, note)));
    Ok(())
}
