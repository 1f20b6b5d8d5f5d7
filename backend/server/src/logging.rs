//! Structured logs on standard error.

use std::io::{self, IsTerminal};

use tracing_subscriber::EnvFilter;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub(crate) enum Format {
    Json,
    Text,
}

/// Libraries say only what is wrong, unless the filter names them.
const QUIET: &str = "sqlx=warn";

/// A filter may name a server's code by its path in the `pmed` library. The log knows its crate.
const CRATES: [(&str, &str); 4] = [
    ("pmed::cp", "pmed_cp"),
    ("pmed::csp", "pmed_csp"),
    ("pmed::link", "pmed_cp::link"),
    ("pmed::server", "pmed_server"),
];

pub(crate) fn parse_filter(text: &str) -> Result<String, String> {
    let filter = format!("{QUIET},{text}");
    let filter = CRATES.iter().fold(filter, |filter, (path, name)| filter.replace(path, name));
    // A bare word is a valid filter, for a module of that name, so a mistyped level logs nothing.
    let is_typo = |part: &str| {
        !part.contains('=') && part.parse::<tracing::level_filters::LevelFilter>().is_err()
    };
    if text.is_empty() || text.split(',').any(is_typo) || EnvFilter::try_new(&filter).is_err() {
        return Err("give a level such as debug, or a list such as info,pmed_csp=debug".into());
    }
    Ok(filter)
}

pub(crate) fn start(filter: &str, format: Option<Format>) {
    let is_terminal = io::stderr().is_terminal();
    let logs = tracing_subscriber::fmt()
        .with_env_filter(EnvFilter::new(filter))
        .log_internal_errors(false)
        .with_writer(io::stderr);
    match format.unwrap_or(if is_terminal { Format::Text } else { Format::Json }) {
        Format::Json => logs.json().flatten_event(true).with_span_list(false).init(),
        Format::Text => logs.with_ansi(is_terminal).init(),
    }
    std::panic::set_hook(Box::new(|panic| {
        // A formatted message could quote a secret. A literal cannot.
        let reason = panic.payload().downcast_ref::<&'static str>().copied();
        tracing::error!(at = panic.location().map(ToString::to_string), reason, "panicked");
    }));
}
