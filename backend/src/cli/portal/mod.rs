//! What the three portals do, as commands. The work itself is in `pmed_client`.

pub(super) mod account;
pub(super) mod admin;
pub(super) mod app;
mod connection;
mod diary;
mod drafts;
mod emergency;
mod form;
mod history;
mod home;
pub(super) mod hospital;
mod inbox;
mod inviting;
mod issuing;
mod joining;
mod listing;
mod output;
pub(super) mod patient;
mod pick;
mod publishing;
mod query;
mod relay;
mod secret;
mod sharing;
mod staff;
mod terms;

pub(super) use self::connection::{DEMO_PORT, http_client, is_loopback, trusting};
pub(super) use self::issuing::{log_line, watch};
