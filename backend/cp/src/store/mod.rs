//! Every record, the rules for changing it, and all SQL.
//!
//! A change and its audit entry share a transaction. Locks are taken in one order: account, model,
//! request, certificate, query.

mod accounts;
mod approvals;
mod audit;
mod base;
mod binding;
pub(crate) mod care;
mod certificates;
mod devices;
pub(crate) mod diary;
mod drafts;
mod forms;
mod invitations;
mod issuing;
mod jobs;
mod models;
mod queries;
mod queue;
mod renewals;
mod requests;
mod retention;
mod sessions;
mod sources;
mod sql;
pub(crate) mod staff;
mod submission;
pub(crate) mod two_step;
mod web_files;

pub(crate) use self::base::{Idempotency, Store};
pub(crate) use self::devices::Device;
pub(crate) use self::jobs::Ending;
pub(crate) use self::models::NewVersion;
pub(crate) use self::queue::Claim;
pub(crate) use self::sessions::Session;
