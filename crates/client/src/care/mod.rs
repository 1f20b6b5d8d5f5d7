//! The patient and the care team: sharing results, the inbox, and replies.
//!
//! A patient calls [`Session::share`](crate::Session::share) once. From then on, opening a new
//! result forwards it first. The hospital keeps an [`Inbox`] fresh, and writes [`Note`]s back.

mod choice;
mod delivery;
mod folder;
mod head;
mod inbox;
mod keys;
mod note;
mod reading;
mod share;
mod triage;

pub use delivery::{Arrival, Delivery, NOT_FOR_EMERGENCIES, Sharing};
pub use folder::{Entry, Folder};
pub use inbox::{Inbox, Tally};
pub use note::{Note, Notes, REPLY_CHARS};
pub use reading::SharedResult;
pub use share::SharedAnswer;
pub use triage::{Flag, Triage, Urgency};
