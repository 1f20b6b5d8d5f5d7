//! The `pmed` command line.

mod bench;
mod check;
mod demo;
mod export;
mod failure;
mod files;
mod input;
mod kgc;
mod portal;
mod readings;
mod serve;
mod show;
mod terminal;
mod trial;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
pub use pmed_server::install_tls_provider;

use self::failure::bad_input;
use self::portal::{account, admin, app, hospital, patient};

const EXIT_CODES: &str = "\
New here? `pmed demo` starts everything on this machine and says how to sign in.

Results go to standard output, progress and warnings to standard error.
Exit code 0: done (\"no match\" included). 2: bad input. 1: any other failure.";

/// Private treatment plans and DNA matching: a hospital's pathway and a patient's readings meet
/// without either being seen.
#[derive(Parser)]
#[command(name = "pmed", version, after_help = EXIT_CODES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Start the whole system on this machine, with sample accounts and pathways
    Demo(demo::Args),
    /// Run one encrypted query on a pathway or a DNA pattern, with no account or database
    Try(trial::Args),
    /// Check a pathway or a DNA pattern, and count its paths
    Check(check::Args),
    /// Sign up, sign in, and look after your password
    Account(account::Args),
    /// As a patient: ask for a service, send readings or DNA, and read the answer
    Patient(patient::Args),
    /// As a hospital: publish pathways and DNA patterns, and approve patients
    Hospital(hospital::Args),
    /// As an admin: approve hospitals, and issue and revoke certificates
    Admin(admin::Args),
    /// Serve the web app from this program, so that no code comes from the server
    App(app::Args),
    /// Print the daily reports that a query would send for a patient's files
    Readings(readings::Args),
    /// Print a result as FHIR, or a pathway as a Mermaid diagram
    Export(export::Args),
    /// Run the key generation centre's ceremony, once, before deploying
    #[command(subcommand)]
    Kgc(kgc::Command),
    /// Measure this machine's speed, beside the paper's figures
    Bench(bench::Args),
    /// Run one server of a deployment
    #[command(subcommand)]
    Serve(serve::Command),
}

/// Every command and flag.
pub fn definition() -> clap::Command {
    Cli::command()
}

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    let Cli { command } = Cli::parse();
    let outcome = pmed_server::block_on(dispatch(command));
    outcome.map_or_else(|error| failure::report(&error), |()| ExitCode::SUCCESS)
}

async fn dispatch(command: Command) -> Result<()> {
    match command {
        Command::Demo(args) => demo::run(args).await,
        Command::Try(args) => trial::run(args).await,
        Command::Bench(args) => bench::run(args).await,
        Command::Check(args) => check::run(&args),
        Command::Account(args) => account::run(args).await,
        Command::Patient(args) => patient::run(args).await,
        Command::Hospital(args) => hospital::run(args).await,
        Command::Admin(args) => admin::run(args).await,
        Command::App(args) => app::run(args).await,
        Command::Serve(command) => serve::run(command).await,
        Command::Kgc(command) => kgc::run(command).await,
        Command::Readings(args) => readings::run(args),
        Command::Export(args) => export::run(args),
    }
}
