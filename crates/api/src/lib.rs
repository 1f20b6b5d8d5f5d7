//! What travels between a client and the CP, under [`PREFIX`].

mod account;
mod admin;
pub mod binding;
pub mod care;
mod certificate;
mod device;
pub mod diary;
pub mod joining;
mod model;
mod problem;
mod query;
pub mod sealed;
mod search;
mod service;
mod signature;
pub mod staff;
mod system;
mod terms;
pub mod text;
pub mod two_step;
pub mod v2;
mod wire;

pub use account::*;
pub use admin::*;
pub use certificate::*;
pub use device::*;
pub use model::*;
pub use problem::*;
pub use query::*;
pub use search::*;
pub use service::*;
pub use signature::*;
pub use system::*;
pub use terms::*;

pub const PREFIX: &str = "/api/v1";

/// The header, holding a UUID, that makes a publication or a submission safe to send again.
pub const IDEMPOTENCY_KEY: &str = "idempotency-key";

/// The header in which a client names the newest pathway format that it can show. Without it, that
/// is format 1, and whatever is in a later one is refused with [`Problem::upgrade_required`].
pub const PATHWAY_FORMAT: &str = "pathway-format";
