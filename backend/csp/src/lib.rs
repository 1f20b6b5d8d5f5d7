//! The CSP: the second server. It has its key file and nothing else, so any replica can answer.

mod command;
mod door;
mod garbled;
mod inbox;
mod paillier;
mod publication;
mod records;
mod refusal;
mod routes;
mod state;

pub use self::command::{Args, serve};
pub use self::routes::router;
pub use self::state::Options;
