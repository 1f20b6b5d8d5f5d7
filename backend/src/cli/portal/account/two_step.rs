//! `pmed account two-step`: a code from an app, as well as the password.

use std::io::IsTerminal;

use anyhow::Result;
use pmed_client::Session;
use pmed_client::api::Role;
use pmed_client::api::two_step::TwoStepSetup;
use serde_json::json;

use crate::cli::portal::connection::Connection;
use crate::cli::portal::output::Output;
use crate::cli::portal::secret::{Password, TwoStepCode};
use crate::cli::terminal;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Say whether it is on, and how many backup codes are left
    Status,
    /// Show a secret for your authenticator app, as a QR code and as text
    SetUp {
        #[command(flatten)]
        password: Password,
    },
    /// Turn it on with the app's first code, and end your sign-ins on other devices
    On {
        #[command(flatten)]
        password: Password,
        #[command(flatten)]
        code: TwoStepCode,
    },
    /// Turn it off
    Off {
        #[command(flatten)]
        password: Password,
        #[command(flatten)]
        code: TwoStepCode,
    },
    /// As an admin, turn it off for someone who has lost both the app and the backup codes
    Reset {
        /// Whose. Make sure first that it is they who ask
        username: String,
    },
}

pub(super) async fn run(command: Command, connection: &Connection) -> Result<()> {
    let output = connection.output;
    let role = matches!(command, Command::Reset { .. }).then_some(Role::Admin);
    let session = connection.session(role).await?;
    match command {
        Command::Status => status(output, &session).await,
        Command::SetUp { password } => {
            show(output, &session.set_up_two_step(&password.read()?).await?)
        }
        Command::On { password, code } => {
            let codes = session.turn_two_step_on(&password.read()?, code.read()?).await?;
            output.done(&codes, "Two-step sign-in is on. Your backup codes:")?;
            for code in codes.backup_codes.iter().filter(|_| !output.json) {
                terminal::print(format_args!("  {}", terminal::one_line(code.expose())))?;
            }
            output.hint(
                "Keep them safe. They are shown only now, and each stands in for the app once.",
            );
            Ok(())
        }
        Command::Off { password, code } => {
            session.turn_two_step_off(&password.read()?, code.read()?).await?;
            status(output, &session).await
        }
        Command::Reset { username } => {
            session.reset_two_step(&username).await?;
            let done = format!("Turned two-step sign-in off for {username}, and signed them out.");
            output.done(&json!({ "username": username }), done)
        }
    }
}

async fn status(output: Output, session: &Session) -> Result<()> {
    let status = session.two_step().await?;
    let state = match (status.on, status.required) {
        (true, _) => format!("on. Backup codes left: {}", status.backup_codes_left),
        (false, true) => "off, and this server requires it of you".into(),
        (false, false) => "off".into(),
    };
    output.done(&status, format_args!("Two-step sign-in is {state}."))
}

fn show(output: Output, setup: &TwoStepSetup) -> Result<()> {
    if !output.json && std::io::stderr().is_terminal() {
        terminal::qr_code(setup.uri.expose())?;
    }
    output.done(setup, format_args!("Secret: {}", setup.secret.expose()))?;
    output.hint("Add it to your authenticator app, then run `pmed account two-step on`.");
    Ok(())
}
