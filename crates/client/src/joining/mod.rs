//! Invitations, and asking for a renewal.

mod flows;
mod link;
pub(crate) mod request_id;

pub use flows::{InvitationTerms, Invited, MadeInvitation};
pub use link::InvitationLink;
