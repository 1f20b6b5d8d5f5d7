//! A hospital's staff, and their keys.

use axum::Json;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use pmed_api::staff::{
    InboxKey, Membership, SealedKeys, SealedStaffInvitation, StaffAcceptance, StaffSignUp,
    StaffUpdate, Staffing,
};
use pmed_api::{Code, Party, SignedIn, StaffRole};
use utoipa_axum::routes;

use super::accounts::signed_in;
use super::body::{self, Body};
use super::callers::{Holder, Hospital, Owner, User, Visitor};
use super::device::{SetCookie, named};
use super::parameters::Id;
use super::types::{Reply, Routes};
use crate::app::App;
use crate::error::{Error, Result};
use crate::store::Device;
use crate::store::staff::Employment;

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(staffing, update_staff))
        .routes(routes!(membership, rejoin))
        .routes(routes!(staff_keys))
        .routes(routes!(staff_invitation))
        .routes(routes!(staff_sign_up))
        .routes(routes!(inbox_key))
}

/// The owner's sealed roster, and every member and invitation
#[utoipa::path(get, path = "/staff", tag = "staff", responses((status = OK, body = Staffing)))]
async fn staffing(State(app): State<App>, Owner(hospital): Owner) -> Reply<Staffing> {
    app.store.staffing(&hospital).await.map(Json)
}

/// Invite, change or remove staff, unless they were changed elsewhere meanwhile
#[utoipa::path(
    put, path = "/staff", tag = "staff", request_body = StaffUpdate,
    responses((status = NO_CONTENT))
)]
async fn update_staff(
    State(app): State<App>,
    Owner(hospital): Owner,
    request: Request,
) -> Result<StatusCode> {
    let _slot = app.uploads.others.take(hospital.id)?;
    let (update, _) = body::read(&app, request, app.settings.limits.draft_kib).await?;
    app.store.update_staff(&hospital, &update).await?;
    Ok(StatusCode::NO_CONTENT)
}

fn employment(user: &Holder) -> Result<&Employment> {
    (user.employment.as_ref())
        .ok_or_else(|| Error::new(Code::Forbidden, "only a hospital's staff can do this"))
}

/// The caller's hospital, and their role there
#[utoipa::path(
    get, path = "/staff/membership", tag = "staff", responses((status = OK, body = Membership))
)]
async fn membership(user: Holder) -> Reply<Membership> {
    let Employment { hospital, role } = employment(&user)?;
    let hospital = Party { id: hospital.id, name: hospital.name.clone(), username: None };
    Ok(Json(Membership::new(hospital, *role)))
}

/// Accept an invitation, as someone who was removed from a hospital's staff
#[utoipa::path(
    post, path = "/staff/membership", tag = "staff", request_body = StaffAcceptance,
    responses((status = NO_CONTENT))
)]
async fn rejoin(State(app): State<App>, user: Holder, request: Request) -> Result<StatusCode> {
    if let Employment { hospital, role: Some(_) } = employment(&user)? {
        let detail = format!(
            "this account already belongs to {}; sign out, and accept with a new account",
            hospital.name
        );
        return Err(Error::new(Code::Conflict, detail));
    }
    let (acceptance, _) = body::read(&app, request, app.settings.limits.body_kib).await?;
    app.store.rejoin(&user.account, &acceptance).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// The hospital's keys, as they are sealed for the caller
#[utoipa::path(
    get, path = "/staff/keys", tag = "staff", responses((status = OK, body = SealedKeys))
)]
async fn staff_keys(State(app): State<App>, Hospital(staff): Hospital) -> Reply<SealedKeys> {
    match staff.role {
        StaffRole::Owner => app.store.owners_keys(&staff).await.map(Json),
        _ => app.store.members_keys(&staff.person).await.map(Json),
    }
}

/// An open invitation to the staff, sealed under the secret in its link
#[utoipa::path(
    get, path = "/staff/invitations/{id}", tag = "staff", params(Id), security(()),
    responses((status = OK, body = SealedStaffInvitation))
)]
async fn staff_invitation(
    State(app): State<App>,
    _: Visitor,
    id: Id,
) -> Reply<SealedStaffInvitation> {
    app.store.staff_invitation(id.0).await.map(Json)
}

/// Accept an invitation with a new account, and sign in
#[utoipa::path(
    post, path = "/staff/accounts", tag = "staff", security(()),
    request_body = StaffSignUp, responses((status = OK, body = SignedIn))
)]
async fn staff_sign_up(
    State(app): State<App>,
    Visitor(address): Visitor,
    device: Device,
    Body(new): Body<StaffSignUp>,
) -> Result<(SetCookie, Json<SignedIn>)> {
    app.rates.sign_up.check(&address)?;
    let (device, cookie) = named(device);
    let session = app.store.create_member(&new, device).await?;
    Ok((cookie, signed_in(&app, session, new.account.password.vault)?))
}

/// The newest key of a hospital's inbox, with the hospital's signature
#[utoipa::path(
    get, path = "/hospitals/{id}/inbox-key", tag = "staff", params(Id),
    responses((status = OK, body = InboxKey))
)]
async fn inbox_key(State(app): State<App>, _: User, id: Id) -> Reply<InboxKey> {
    app.store.inbox_key(id.0).await.map(Json)
}
