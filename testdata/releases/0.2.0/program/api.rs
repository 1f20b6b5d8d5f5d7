//! A program written against pmed-client 0.2.0: what it adds in `api`.
#![allow(warnings, clippy::all)]

#[macro_use]
#[path = "checks.rs"]
mod checks;

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::hash::Hash;
use chrono::{DateTime, TimeDelta, Utc};
use pmed_client::api::{AuditEntry, AuditFilter, AuditRecord, AuditSearch, Certificate,
    DEVICE_COOKIE, Delegation, Engine, HospitalSignature, KeyedRequest, MOST_PATHS, ModelKind,
    ModelVersion, PATHWAY_FORMAT, Party, Problem, Proof, PublishedVersion, Query, Search, Service,
    ServiceRequest, SignUp, StaffRole, Submission as OldSubmission, System as OldSystem, Terms,
    binding, device_cookie, device_in};
use pmed_client::api::binding::{Binding, BoundForm, BoundVersion, Grantee, HospitalKey, NewGrant,
    ServiceBinding, SignedVersion};
use pmed_client::api::care::{BATCH, HeadRun, InboxPage, InboxStamp, NewShare, SealedFolder,
    SealedFolders, SealedHead, SealedNote, SealedShare, SealedSharing, Selection, ShareStatus,
    SharingChoice};
use pmed_client::api::diary::{DiarySummary, DiaryUpdate, SealedDiary};
use pmed_client::api::joining::{Acceptance, Admission, Invitation, InvitationStatus, Issuable,
    Mandate, NewInvitation, NewTerms, Offer, Renewal, RenewalStatus, SealedInvitation};
use pmed_client::api::sealed::{Cards, EncryptedModel, EncryptedQuery, FormGrant, SealingError};
use pmed_client::api::staff::{InboxKey, MAX_INVITATION_DAYS, MAX_POSTS, Membership,
    NewStaffInvitation, Post, PostHolder, PostUpdate, SealedKeys, SealedRoster,
    SealedStaffInvitation, StaffAcceptance, StaffSignUp, StaffUpdate, Staffing,
    USUAL_INVITATION_DAYS};
use pmed_client::api::two_step::{BackupCodes, BothSteps, SecretText, SignInOptions,
    SignInWithOptions, TwoStepReset, TwoStepSetup, TwoStepStatus};
use pmed_client::api::v2::{Approval, DeviceSettings, EncryptedModel as V2EncryptedModel, NewRequest,
    Publication, Submission, System};
use pmed_crypto::{Bytes, Context, KgcKey, KgcPublicKey, Packed, PublicKey, PublicParams, SealingKey,
    SecretKey, SystemKeys, VerifyingKey};
use pmed_model::v2::{Model, ModelShape, QueryShape};
use serde::Serialize;
use serde::de::DeserializeOwned;
use uuid::Uuid;

use self::checks::*;

/// Names for what is checked under another.
mod also {
    use pmed_client::api::sealed::SealedResult;
}

structs! {
    Admission<'static> { request: Uuid, service: &'static Service, patient: Uuid,
        result_key: &'static PublicKey, terms: Terms }
}

fields! {
    AuditRecord { entry: AuditEntry, actor_username: Option<String>, staff_role: Option<StaffRole>,
        hospital_name: Option<String> }
    AuditSearch { before: Option<i64>, limit: Option<u32>, search: Option<String> }
    Binding { csp_key: SealingKey, endorsement: Bytes }
    HospitalKey { key: VerifyingKey, endorsement: Option<Bytes> }
    SignedVersion { hospital_key: VerifyingKey, form: Bytes, cards: Bytes,
        signature: HospitalSignature }
    BoundVersion { envelope: Bytes, signed: SignedVersion }
    BoundForm { certificate: Certificate, token: String, version: u32,
        signed: Option<SignedVersion>, unbound_form: Bytes, sealed_grant: Option<Bytes>,
        unbound_grant: Option<FormGrant>, hospital_key: Option<HospitalKey> }
    ServiceBinding { model: Uuid, bound: bool, form_exposed: bool }
    Grantee { request: Uuid, token: Option<String>, binds: bool, service_bound: bool }
    NewGrant { sealed_grant: Bytes }
    SharingChoice { is_on: bool, sealed: Bytes }
    SealedSharing { choice: Option<SharingChoice>, unsent: Vec<Uuid> }
    NewShare { inbox_key: SealingKey, head: Bytes, body: Bytes }
    ShareStatus { query: Uuid, arrived_at: Option<DateTime<Utc>>, notes: Vec<SealedNote> }
    SealedNote { id: Uuid, had_arrived: bool, inbox_key: SealingKey, sealed: Bytes }
    InboxPage { after: Option<Uuid>, limit: Option<u32> }
    InboxStamp { request: Uuid, stamp: String }
    Selection { ids: Option<String>, whole: Option<bool> }
    SealedFolders { folders: Vec<SealedFolder>, cards: BTreeMap<Uuid, Cards> }
    SealedFolder { request: Uuid, patient: Party, service: String, token: String, is_sharing: bool,
        chosen_at: DateTime<Utc>, runs: Vec<HeadRun> }
    HeadRun { inbox_key: Option<SealingKey>, cards: Uuid, heads: Vec<SealedHead> }
    SealedHead { query: Uuid, at: DateTime<Utc>, head: Option<Bytes>, read_by: Option<String> }
    SealedShare { query: Query, request: Uuid, patient: Party, token: String,
        share: Option<NewShare>, cards: Cards, notes: Vec<SealedNote> }
    SealedDiary { revision: u32, content: Bytes }
    DiaryUpdate { replaces: u32, content: Bytes }
    DiarySummary { model: Uuid, service: String, revision: u32, saved_at: DateTime<Utc> }
    Offer { model: Uuid, days: u32, quota: u32, expires: DateTime<Utc>, guest_key: VerifyingKey }
    Issuable { request: ServiceRequest, result_key: PublicKey, mandate: Option<Mandate>,
        hospital_key: Option<HospitalKey>, service_bound: bool, was_revoked: bool }
    NewInvitation { id: Uuid, label: Option<String>, offer: Offer, signature: HospitalSignature,
        keys: Bytes }
    Invitation { id: Uuid, service: Service, label: Option<String>, status: InvitationStatus,
        days: u32, quota: u32, expires: DateTime<Utc>, used_by: Option<String>,
        created_at: DateTime<Utc> }
    SealedInvitation { service: Service, offer: Offer, signature: HospitalSignature, keys: Bytes,
        now: DateTime<Utc> }
    Acceptance { request: Uuid, result_key: PublicKey, terms: Terms, signature: Bytes,
        sealed_grant: Bytes }
    NewTerms { terms: Terms, signature: Option<HospitalSignature> }
    Renewal { certificate: Certificate, status: RenewalStatus }
    PublishedVersion { version: u32, published_at: DateTime<Utc> }
    Search { text: Option<String>, limit: Option<u32>, offset: Option<u32> }
    Delegation { key: VerifyingKey, role: StaffRole, signature: Bytes }
    HospitalSignature { delegation: Option<Delegation>, signature: Bytes }
    InboxKey { generation: u32, key: SealingKey, signature: Bytes }
    Membership { hospital: Party, role: Option<StaffRole> }
    SealedRoster { revision: u32, sealed: Bytes }
    StaffAcceptance { post: Uuid, key: SealingKey, signature: Bytes, kept: Bytes }
    StaffSignUp { account: SignUp, acceptance: StaffAcceptance }
    SealedStaffInvitation { sealed: Bytes }
    Staffing { roster: Option<SealedRoster>, posts: Vec<Post> }
    Post { id: Uuid, role: StaffRole, invited_until: Option<DateTime<Utc>>, expired: bool,
        holder: Option<PostHolder> }
    PostHolder { username: String, name: String, acceptance: StaffAcceptance,
        joined_at: DateTime<Utc>, two_step: bool }
    StaffUpdate { replaces: u32, roster: Bytes, inbox_key: InboxKey, posts: Vec<PostUpdate> }
    PostUpdate { id: Uuid, role: StaffRole, keys: Option<Bytes>,
        invitation: Option<NewStaffInvitation> }
    NewStaffInvitation { signer: VerifyingKey, sealed: Bytes, days: u32 }
    SignInOptions { code: Option<SecretText>, unattended: bool }
    SignInWithOptions { username: String, proof: Proof, options: SignInOptions }
    TwoStepStatus { on: bool, required: bool, backup_codes_left: u32 }
    TwoStepSetup { secret: SecretText, uri: SecretText }
    BothSteps { proof: Proof, code: SecretText }
    BackupCodes { backup_codes: Vec<SecretText> }
    TwoStepReset { username: String }
    System { version: String, keys: SystemKeys, engine: Engine, demo: bool, retention_days: u32,
        binding: Option<Binding>, device: Option<DeviceSettings> }
    DeviceSettings { site: String, require_bound: bool }
    NewRequest { id: Uuid, model: Uuid, result_key: PublicKey, binds: bool }
    Approval { terms: Terms, grant: Option<FormGrant>, sealed_grant: Option<Bytes>,
        signature: Option<HospitalSignature> }
    Submission { certificate: String, model: ModelVersion, query: EncryptedQuery, input: Bytes,
        envelope: Option<Bytes>, share: Option<Bytes> }
    V2EncryptedModel { shape: ModelShape, numbers: Packed, cards: Cards, form: Bytes, source: Bytes
        }
    Publication { name: String, replaces: u32, model: V2EncryptedModel, bound: Option<BoundVersion>
        }
}

variants! {
    Mandate { Approval(HospitalSignature), Invitation { offer: Offer, signature: HospitalSignature,
        acceptance: Bytes } }
    InvitationStatus { Open, Used, Expired, Cancelled }
    RenewalStatus { Due, Asked, Approved }
    StaffRole { Owner, Author, Clinician }
    SealedKeys { Owner { roster: Option<SealedRoster> }, Member { acceptance: StaffAcceptance,
        keys: Option<Bytes> } }
}

calls! {
    Binding::new(&KgcKey, &SystemKeys, SealingKey) -> Binding;
    Binding::is_of(&Binding, &SystemKeys) -> bool;
    HospitalKey::new(VerifyingKey, Option<Bytes>) -> HospitalKey;
    HospitalKey::endorsed(&KgcKey, Uuid, VerifyingKey) -> HospitalKey;
    HospitalKey::vouched(&HospitalKey, &KgcPublicKey, Uuid) -> Option<&VerifyingKey>;
    binding::model_record(ModelVersion, &ModelShape, &VerifyingKey) -> Context;
    binding::query_record(Uuid, ModelVersion, QueryShape, &[u8], &str) -> Context;
    binding::split_record(&Context) -> Context;
    SignedVersion::new(ModelVersion, VerifyingKey, [Bytes; 2], [u8; 32], fn(&Context)
        -> HospitalSignature) -> SignedVersion;
    SignedVersion::is_signed(&SignedVersion, ModelVersion, &[u8]) -> bool;
    BoundVersion::new(Bytes, SignedVersion) -> BoundVersion;
    BoundForm::new(Certificate, String, u32, Bytes) -> BoundForm;
    NewGrant::new(Bytes) -> NewGrant;
    Selection::of(&[Uuid], bool) -> Selection;
    Selection::ids(&Selection) -> Option<Vec<Uuid>>;
    device_cookie(Uuid) -> String;
    device_in(Vec<&String>) -> Option<Uuid>;
    SealedDiary::new(u32, Bytes) -> SealedDiary;
    DiaryUpdate::new(u32, Bytes) -> DiaryUpdate;
    Admission::statement(&Admission) -> Context;
    Offer::new(Uuid, u32, u32, DateTime<Utc>, VerifyingKey) -> Offer;
    Offer::statement(&Offer) -> Context;
    Offer::terms_from(&Offer, DateTime<Utc>) -> Terms;
    Offer::is_accepted(&Offer, &Admission, &[u8]) -> bool;
    Mandate::proves(&Mandate, &VerifyingKey, &Admission) -> bool;
    Issuable::new(KeyedRequest) -> Issuable;
    NewInvitation::new(Uuid, Option<String>, Offer, HospitalSignature, Bytes) -> NewInvitation;
    SealedInvitation::new(Service, Offer, HospitalSignature, Bytes, DateTime<Utc>)
        -> SealedInvitation;
    Acceptance::new(&Admission, Bytes, Bytes) -> Acceptance;
    NewTerms::new(Terms, Option<HospitalSignature>) -> NewTerms;
    ModelKind::of_model(&Model) -> ModelKind;
    ModelKind::of_shape(&ModelShape) -> ModelKind;
    Problem::upgrade_required() -> Problem;
    Problem::code_needed() -> Problem;
    Problem::two_step_required() -> Problem;
    Cards::digest(&Cards) -> [u8; 32];
    EncryptedQuery::check_v2(&EncryptedQuery, &PublicParams, &ModelShape) -> Result<(),
        SealingError>;
    Search::page(Option<String>, u32, u32) -> Search;
    StaffRole::covers(StaffRole, StaffRole) -> bool;
    Delegation::new(&SecretKey, VerifyingKey, StaffRole) -> Delegation;
    Delegation::is_from(&Delegation, &VerifyingKey) -> bool;
    HospitalSignature::new(&SecretKey, Option<Delegation>, &Context) -> HospitalSignature;
    HospitalSignature::verifies(&HospitalSignature, &VerifyingKey, StaffRole, &Context) -> bool;
    InboxKey::new(Uuid, &SecretKey, u32, SealingKey) -> InboxKey;
    InboxKey::is_from(&InboxKey, Uuid, &VerifyingKey) -> bool;
    Membership::new(Party, Option<StaffRole>) -> Membership;
    StaffAcceptance::new(Uuid, &SecretKey, &str, SealingKey, Bytes) -> StaffAcceptance;
    StaffAcceptance::is_from(&StaffAcceptance, &VerifyingKey, &str) -> bool;
    StaffSignUp::new(SignUp, StaffAcceptance) -> StaffSignUp;
    StaffUpdate::new(u32, Bytes, InboxKey, Vec<PostUpdate>) -> StaffUpdate;
    PostUpdate::new(Uuid, StaffRole, Option<Bytes>) -> PostUpdate;
    NewStaffInvitation::new(VerifyingKey, Bytes, u32) -> NewStaffInvitation;
    Terms::extended(Terms, u32, u32) -> Terms;
    SecretText::expose(&SecretText) -> &str;
    SignInOptions::with_code(Option<SecretText>) -> SignInOptions;
    SignInWithOptions::new(String, Proof, SignInOptions) -> SignInWithOptions;
    TwoStepStatus::must_turn_on(TwoStepStatus) -> bool;
    TwoStepSetup::new(String, &str) -> TwoStepSetup;
    BothSteps::new(Proof, SecretText) -> BothSteps;
    BackupCodes::new(Vec<SecretText>) -> BackupCodes;
    TwoStepReset::new(String) -> TwoStepReset;
    System::new(OldSystem, Option<Binding>) -> System;
    DeviceSettings::new(String, bool) -> DeviceSettings;
    NewRequest::new(Uuid, Uuid, PublicKey, bool) -> NewRequest;
    Approval::new(Terms) -> Approval;
    Submission::new(OldSubmission, Option<Bytes>) -> Submission;
    Submission::check(&Submission, &PublicParams, &ModelShape) -> Result<(), SealingError>;
    V2EncryptedModel::new(ModelShape, Packed, Cards, Bytes, Bytes) -> V2EncryptedModel;
    V2EncryptedModel::check(&V2EncryptedModel, &PublicParams) -> Result<(), SealingError>;
    Publication::new(String, u32, V2EncryptedModel, Option<BoundVersion>) -> Publication;
}

constants! {
    &str: PATHWAY_FORMAT, DEVICE_COOKIE;
    usize: BATCH, MAX_POSTS;
    TimeDelta: Renewal::NOTICE;
    u32: Renewal::NOTICE_QUERIES, MOST_PATHS, Search::MAX_LIMIT, USUAL_INVITATION_DAYS,
        MAX_INVITATION_DAYS;
}

traits! {
    [Clone + Debug + Serialize + DeserializeOwned] (NewGrant, SharingChoice, NewShare, ShareStatus,
        SealedNote, SealedFolders, SealedFolder, HeadRun, SealedHead, SealedShare, DiaryUpdate,
        NewInvitation, SealedInvitation, Acceptance, NewTerms, StaffSignUp, StaffUpdate, PostUpdate,
        NewStaffInvitation, SignInWithOptions, BothSteps, TwoStepReset, System, DeviceSettings,
        NewRequest, Approval)
    [Clone + Debug + Default + Serialize + DeserializeOwned] (SealedSharing, InboxPage, Selection,
        SealedDiary)
    [Clone + Debug + Default + Eq + Serialize + DeserializeOwned] (AuditSearch, Search,
        SignInOptions)
    [Clone + Debug + Eq + Serialize + DeserializeOwned] (AuditRecord, Binding, HospitalKey,
        SignedVersion, BoundVersion, Grantee, InboxStamp, DiarySummary, Offer, Mandate, Issuable,
        Invitation, Renewal, Delegation, HospitalSignature, InboxKey, Membership, SealedRoster,
        SealedKeys, StaffAcceptance, SealedStaffInvitation, Staffing, Post, PostHolder, SecretText,
        TwoStepSetup, BackupCodes, V2EncryptedModel)
    [Clone + Serialize + DeserializeOwned] (BoundForm, Submission, Publication)
    [Copy + Debug] (Admission<'static>)
    [Copy + Debug + Default + Eq + Serialize + DeserializeOwned] (TwoStepStatus)
    [Copy + Debug + Eq + Serialize + DeserializeOwned] (ServiceBinding, InvitationStatus,
        RenewalStatus, PublishedVersion)
    [Copy + Debug + Eq + Hash + Serialize + DeserializeOwned] (StaffRole)
    [From<AuditEntry>] (AuditRecord)
    [From<AuditFilter>] (AuditSearch)
    [TryFrom<V2EncryptedModel>] (EncryptedModel)
}
