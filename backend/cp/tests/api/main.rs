//! The CP's API over real HTTP, with real Postgres and a real CSP, through the client's flows.

mod accounts;
mod bad_input;
mod care;
mod certificates;
mod cheating;
mod crowd;
mod database;
mod diary;
mod document;
mod doors;
mod faults;
mod format2;
mod joining;
mod limits;
mod models;
mod queries;
mod queue;
mod races;
mod records;
mod renewals;
mod staff;
mod two_step;
mod world;
