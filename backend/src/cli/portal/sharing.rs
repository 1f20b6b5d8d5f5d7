//! `pmed patient share`: sending results to the care team.

use anyhow::Result;

use super::connection::Connection;

#[derive(clap::Subcommand)]
pub(super) enum Command {}

pub(super) async fn run(command: Command, _connection: &Connection) -> Result<()> {
    match command {}
}
