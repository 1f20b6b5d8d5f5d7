//! The cloud platform: accounts, models, certificates, queries, and the worker that runs them.

mod app;
mod changes;
mod clock;
mod database;
mod error;
mod format;
mod http;
pub mod link;
mod metrics;
mod overdue;
mod publishing;
mod rates;
mod replica;
mod settings;
mod store;
mod tokens;
mod uploads;
mod worker;

pub use self::clock::Clock;
pub use self::database::{connect, connect_within, migrate};
pub use self::http::openapi;
pub use self::replica::Cp;
pub use self::settings::{Deadlines, Limits, Policy, Settings};
