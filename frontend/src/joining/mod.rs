//! Invitations and renewals.

mod invitations;
mod invite;
mod join;
mod renewal;

pub(crate) use invitations::Invitations;
pub(crate) use join::Join;
pub(crate) use renewal::{Renew, RenewalNote, Renewals};
