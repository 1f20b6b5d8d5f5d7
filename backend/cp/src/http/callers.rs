//! Who is calling. Each handler takes one of these, and it is checked before the body is read.

use std::net::IpAddr;
use std::ops::Deref;

use axum::extract::FromRequestParts;
use axum::http::header;
use axum::http::request::Parts;
use pmed_api::two_step::TwoStepStatus;
use pmed_api::{Account, Code, Problem, Role, StaffRole};
use uuid::Uuid;

use crate::app::App;
use crate::error::{Error, Result};
use crate::rates;
use crate::settings::Policy;
use crate::store::staff::{Actor, Caller, Employment};

/// Anyone, within their address's rate.
pub(super) struct Visitor(pub(super) IpAddr);

/// Anyone who is signed in, within their account's rate. They may only look after that account.
pub(super) struct Holder {
    pub(super) account: Account,
    pub(super) session: Uuid,
    pub(super) employment: Option<Employment>,
    pub(super) two_step: TwoStepStatus,
}

/// A patient, an admin or a member of staff, with two-step sign-in if that is required of them.
pub(super) struct User {
    /// For a member of staff, the hospital's.
    pub(super) account: Account,
    staff: Option<(Account, StaffRole)>,
}

/// A member of staff. It stands for the hospital's account.
pub(super) struct Staff {
    hospital: Account,
    /// For the owner, the hospital's account again.
    pub(super) person: Account,
    pub(super) role: StaffRole,
}

impl Deref for Staff {
    type Target = Account;

    fn deref(&self) -> &Account {
        &self.hospital
    }
}

impl FromRequestParts<App> for Visitor {
    type Rejection = Error;

    async fn from_request_parts(request: &mut Parts, app: &App) -> Result<Self> {
        let address = rates::address(request, app.settings.trusted_proxies);
        app.rates.address.check(&address)?;
        Ok(Self(address))
    }
}

impl FromRequestParts<App> for Holder {
    type Rejection = Error;

    async fn from_request_parts(request: &mut Parts, app: &App) -> Result<Self> {
        let (account, session) = (request.headers.get(header::AUTHORIZATION))
            .and_then(|value| value.to_str().ok()?.split_once(' '))
            .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
            .and_then(|(_, token)| app.tokens.check(token, app.settings.clock.now()))
            .ok_or_else(Error::signed_out)?;
        app.rates.account.check(&account)?;
        let Caller { account, employment, backup_codes } = app.store.caller(session).await?;
        if let Some(Employment { hospital, role: Some(role) }) = &employment {
            Actor { person: account.id, hospital: hospital.id, role: *role }.acts();
        }
        let policy = request.extensions.get::<Policy>().copied().unwrap_or_default();
        let mut two_step = TwoStepStatus::default();
        two_step.on = backup_codes.is_some();
        two_step.required = policy.require_two_step && account.role != Role::Patient;
        two_step.backup_codes_left = backup_codes.unwrap_or(0);
        Ok(Self { account, session, employment, two_step })
    }
}

impl FromRequestParts<App> for User {
    type Rejection = Error;

    async fn from_request_parts(request: &mut Parts, app: &App) -> Result<Self> {
        let Holder { account, employment, two_step, .. } =
            Holder::from_request_parts(request, app).await?;
        match employment {
            Some(Employment { hospital, role: None }) => Err(Error::new(
                Code::Forbidden,
                format!("you are no longer on the staff of {}", hospital.name),
            )),
            _ if two_step.must_turn_on() => Err(Problem::two_step_required().into()),
            Some(Employment { hospital, role: Some(role) }) => {
                Ok(Self { account: hospital, staff: Some((account, role)) })
            }
            None => Ok(Self { account, staff: None }),
        }
    }
}

impl User {
    /// Refuses staff whose role does not cover this work, and nobody else.
    fn allow(&self, work: Option<StaffRole>) -> Result<()> {
        let who = match (&self.staff, work) {
            (Some((_, role)), Some(work)) if !role.covers(work) => match work {
                StaffRole::Author => "an author or the hospital's owner",
                StaffRole::Clinician => "a clinician or the hospital's owner",
                _ => "the hospital's owner",
            },
            _ => return Ok(()),
        };
        Err(only(who))
    }
}

fn only(who: &str) -> Error {
    Error::new(Code::Forbidden, format!("only {who} can do this"))
}

/// Each holds its own account, or for a clinician or an owner, the hospital's.
macro_rules! callers {
    ($($name:ident: $roles:pat, $who:literal;)*) => {$(
        pub(super) struct $name(pub(super) Account);

        impl FromRequestParts<App> for $name {
            type Rejection = Error;

            async fn from_request_parts(request: &mut Parts, app: &App) -> Result<Self> {
                let user = User::from_request_parts(request, app).await?;
                if !matches!(user.account.role, $roles) {
                    return Err(only($who));
                }
                user.allow(Some(StaffRole::Clinician))?;
                Ok(Self(user.account))
            }
        }
    )*};
}

callers! {
    Patient: Role::Patient, "a patient";
    Admin: Role::Admin, "an admin";
    PatientOrHospital: Role::Patient | Role::Hospital, "the patient or the hospital";
    Viewer: Role::Patient | Role::Hospital | Role::Admin, "a user";
}

macro_rules! staff {
    ($($name:ident: $work:expr;)*) => {$(
        pub(super) struct $name(pub(super) Staff);

        impl FromRequestParts<App> for $name {
            type Rejection = Error;

            async fn from_request_parts(request: &mut Parts, app: &App) -> Result<Self> {
                let user = User::from_request_parts(request, app).await?;
                user.allow($work)?;
                let (person, role) = user.staff.ok_or_else(|| only("a hospital"))?;
                Ok(Self(Staff { hospital: user.account, person, role }))
            }
        }
    )*};
}

staff! {
    Hospital: None;
    Owner: Some(StaffRole::Owner);
    Author: Some(StaffRole::Author);
    Clinician: Some(StaffRole::Clinician);
}
