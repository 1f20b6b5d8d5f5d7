//! `pmed account`: signing up and in, for every role.

mod two_step;

use anyhow::{Context, Result};
use pmed_client::api::two_step::SignInOptions;
use pmed_client::api::{Account, AccountStatus, Role, text};
use pmed_client::{Client, NewAccount, Session};
use pmed_server::flags::one_of;
use serde::Serialize;
use serde_json::json;

use super::connection::{Common, Connection};
use super::output::{Output, word};
use super::secret::{NewPassword, Password, RecoveryCode, TwoStepCode};
use crate::cli::terminal;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Make an account and its keys, and sign in
    SignUp {
        /// What you will sign in with; an email address will do
        username: String,
        /// The kind of account (an admin uses `pmed admin enrol`)
        #[arg(long, value_parser = one_of::<Role>(&["patient", "hospital"]))]
        role: Role,
        /// The name that others see
        #[arg(long)]
        name: String,
        #[command(flatten)]
        password: Password,
    },
    /// Sign in on this device. Several accounts can be signed in at once
    SignIn {
        /// The username that you signed up with
        username: String,
        #[command(flatten)]
        password: Password,
        #[command(flatten)]
        second: TwoStepCode,
        /// Stay signed in until a week passes with no use, for cron and --watch
        #[arg(long)]
        unattended: bool,
    },
    /// Sign out on this device
    SignOut,
    /// List the accounts that are signed in on this device
    List,
    /// Change the password, and end your sign-ins on other devices
    ChangePassword {
        #[command(flatten)]
        password: Password,
        #[command(flatten)]
        new: NewPassword,
    },
    /// Replace the recovery code
    NewRecoveryCode {
        #[command(flatten)]
        password: Password,
    },
    /// Set a new password with the recovery code
    Recover {
        /// The username that you signed up with
        username: String,
        #[command(flatten)]
        code: RecoveryCode,
        #[command(flatten)]
        new: NewPassword,
        #[command(flatten)]
        second: TwoStepCode,
    },
    /// Ask for a code from an authenticator app at each sign-in
    #[command(subcommand)]
    TwoStep(two_step::Command),
    /// Delete the account and all its data, for good
    Delete {
        /// The account's username, to make sure
        username: String,
        #[command(flatten)]
        password: Password,
    },
    /// Show the server's version and the fingerprint of its keys
    Server,
    /// Pin the server's keys to a fingerprint that its operators gave you
    Trust {
        /// As `pmed kgc init` or `pmed demo` printed it
        fingerprint: String,
    },
}

pub(crate) async fn run(args: Args) -> Result<()> {
    let mut connection = Connection::new(args.common)?;
    let output = connection.output;
    match args.command {
        Command::SignUp { username, role, name, password } => {
            let (username, name) = (text::username(&username)?, text::line("the name", &name)?);
            let client = connection.client().await?;
            let password = password.choose()?.to_string();
            let (session, code) =
                client.sign_up(&NewAccount { username, name, role, password }).await?;
            hand_over(output, &session, "Signed up as", None, Some(&code))?;
            welcome(&connection, &session)
        }
        Command::SignIn { username, password, second, unattended } => {
            let username = text::username(&username)?;
            let client = connection.client().await?;
            let (password, mut options) = (password.read()?, SignInOptions::default());
            options.unattended = unattended;
            let sign_in = async |with: &_| client.sign_in_with(&username, &password, with).await;
            let session = second.if_needed(options, sign_in).await?;
            welcome(&connection, &session)?;
            hand_over(output, &session, "Signed in as", None, None)
        }
        Command::SignOut => sign_out(&connection).await,
        Command::List => list(&connection).await,
        Command::ChangePassword { password, mut new } => {
            let session = connection.session(None).await?;
            new.generate |= session.account().role == Role::Admin;
            let (current, chosen) = (password.read()?, new.choose()?);
            session.change_password(&current, &chosen).await?;
            let made = new.generate.then_some(chosen.as_str());
            hand_over(output, &session, "Changed the password of", made, None)
        }
        Command::NewRecoveryCode { password } => {
            let session = connection.session(None).await?;
            let code = session.new_recovery_code(&password.read()?).await?;
            hand_over(output, &session, "Replaced the recovery code of", None, Some(&code))
        }
        Command::Recover { username, code, new, second } => {
            let username = text::username(&username)?;
            let client = connection.client().await?;
            let (code, chosen) = (code.read()?, new.choose()?);
            let recover =
                async |with: &_| client.recover_with(&username, &code, &chosen, with).await;
            let (session, code) = second.if_needed(SignInOptions::default(), recover).await?;
            let made = new.generate.then_some(chosen.as_str());
            hand_over(output, &session, "Recovered", made, Some(&code))?;
            connection.remember(&session)
        }
        Command::TwoStep(command) => two_step::run(command, &connection).await,
        Command::Delete { username, password } => {
            connection.act_as(username);
            let session = connection.session(None).await?;
            session.delete_account(&password.read()?).await?;
            let account = session.account();
            connection.forget(&account.username)?;
            connection.forget_emergency_words(&account.username)?;
            output.done(&account, format_args!("Deleted {} and its data.", account.username))
        }
        Command::Server => describe(&connection, &connection.client().await?),
        Command::Trust { fingerprint } => {
            describe(&connection, &connection.trust(&fingerprint).await?)
        }
    }
}

/// Prints an account and its new secrets. Nothing that can fail may come between their making and
/// this, since they cannot be shown again.
pub(super) fn hand_over(
    output: Output,
    session: &Session,
    did: &str,
    passphrase: Option<&str>,
    recovery_code: Option<&str>,
) -> Result<()> {
    #[derive(Serialize)]
    struct Handed<'a> {
        account: &'a Account,
        #[serde(skip_serializing_if = "Option::is_none")]
        passphrase: Option<&'a str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        recovery_code: Option<&'a str>,
    }
    let account = &session.account();
    output.done(
        &Handed { account, passphrase, recovery_code },
        format_args!("{did} {} ({}, {}).", account.username, account.name, word(&account.role)),
    )?;
    for (label, secret) in [("Passphrase:", passphrase), ("Recovery code:", recovery_code)] {
        if let Some(secret) = secret.filter(|_| !output.json) {
            terminal::print(format_args!("{label:14} {secret}"))?;
        }
    }
    if recovery_code.is_some() {
        output.hint(
            "Keep the recovery code safe. It is shown only now, and nobody can reset a forgotten \
             password without it.",
        );
    }
    Ok(())
}

pub(super) fn welcome(connection: &Connection, session: &Session) -> Result<()> {
    match session.account().status {
        AccountStatus::Active => {}
        AccountStatus::Waiting => {
            connection.output.hint("An admin must approve this hospital before it can publish.");
        }
        AccountStatus::Declined => {
            terminal::warn("an admin has declined or suspended this hospital");
        }
    }
    connection.remember(session)
}

/// The device forgets the sign-in even when the server cannot be told.
async fn sign_out(connection: &Connection) -> Result<()> {
    let sign_in = connection.sign_in(None)?;
    connection.forget(&sign_in.username)?;
    connection.forget_emergency_words(&sign_in.username)?;
    let told = async {
        if let Some(session) = connection.restore(&sign_in).await? {
            session.sign_out().await?;
        }
        anyhow::Ok(())
    };
    told.await.context("signed out on this device, but the server could not be told")?;
    let username = sign_in.username;
    connection.output.done(&json!({ "username": username }), format!("Signed out {username}."))
}

async fn list(connection: &Connection) -> Result<()> {
    let mut accounts = Vec::new();
    for sign_in in connection.sign_ins()? {
        accounts.extend(connection.restore(&sign_in).await?.map(|session| session.account()));
    }
    connection.output.list(&accounts, &format!("Nobody is signed in to {}.", connection.server))
}

fn describe(connection: &Connection, client: &Client) -> Result<()> {
    let (server, system, fingerprint) = (&connection.server, client.system(), client.pin());
    let bits = system.keys.paillier.bits();
    if connection.output.json {
        return terminal::print_json(&json!({
            "server": server,
            "version": system.version,
            "engine": system.engine,
            "key_bits": bits,
            "fingerprint": fingerprint,
            "retention_days": system.retention_days,
            "demo": system.demo,
        }));
    }
    terminal::print(format_args!(
        "Server:       {server}{demo}\n\
         Version:      {version}\n\
         Engine:       {engine}, with {bits}-bit keys\n\
         Fingerprint:  {fingerprint} (pinned)\n\
         Queries kept: {days} days",
        demo = if system.demo { " (a demo: not for real patients)" } else { "" },
        version = terminal::one_line(&system.version),
        engine = word(&system.engine),
        days = system.retention_days,
    ))
}
