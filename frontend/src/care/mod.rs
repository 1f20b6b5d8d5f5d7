//! The patient and the care team: sharing, the inbox and replies.

mod folder;
mod inbox;
mod marks;
mod notes;
mod result;
mod sharing;
mod trend;
mod watch;

pub(crate) use folder::SharedPatient;
pub(crate) use inbox::Inbox;
pub(crate) use notes::TeamNote;
pub(crate) use sharing::Sharing;
