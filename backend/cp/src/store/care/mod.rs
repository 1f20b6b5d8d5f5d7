//! What patients share with their care teams, and the teams' notes.

mod inbox;
mod notes;
mod sharing;
