//! The care team's inbox, and its replies.

use anyhow::Result;

use super::connection::Connection;

#[derive(clap::Subcommand)]
pub(super) enum Command {}

pub(super) async fn run(command: Command, _connection: &Connection) -> Result<()> {
    match command {}
}
