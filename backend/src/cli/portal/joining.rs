//! A patient joins by an invitation, and asks for a renewal.

use anyhow::Result;

use super::connection::Connection;

#[derive(clap::Subcommand)]
pub(super) enum Command {}

pub(super) async fn run(command: Command, _connection: &Connection) -> Result<()> {
    match command {}
}
