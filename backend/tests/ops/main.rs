//! A deployment as its operators run it: real processes, real Postgres and real sockets.

#[path = "../support/mod.rs"]
mod support;

mod backup;
mod database;
mod drain;
mod faults;
mod monitoring;
mod nginx;
mod people;
mod proxy;
mod refusals;
mod releases;
mod schemathesis;
mod site;
mod slow_clients;
mod tls;
mod upgrade;
