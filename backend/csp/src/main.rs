use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use pmed_model::InputError;

/// P-Med's second server, the CSP. It is `pmed serve csp`, with none of the CP's or the users' code.
#[derive(Parser)]
#[command(name = "pmed-csp", version, max_term_width = 100)]
#[command(after_help = "Exit code 0: stopped by a signal. 2: bad input. 1: any other failure.")]
struct Cli {
    #[command(flatten)]
    args: pmed_csp::Args,
}

fn main() -> ExitCode {
    let Cli { args } = Cli::parse();
    let Err(error) = pmed_server::block_on(pmed_csp::serve(args)) else { return ExitCode::SUCCESS };
    let _ = writeln!(io::stderr(), "error: {}", pmed_server::explain(&error));
    ExitCode::from(if error.chain().any(|cause| cause.is::<InputError>()) { 2 } else { 1 })
}
