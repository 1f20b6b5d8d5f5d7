//! All that commands print: results on standard output, the rest on standard error.
//!
//! Labels and names are written by other people, so no control character in them gets through.

use std::fmt::{Display, Write as _};
use std::io::{self, Write as _};
use std::time::Duration;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use qrcode::render::unicode::Dense1x2;
use qrcode::{EcLevel, QrCode};
use serde::Serialize;

/// Prints a result and a newline. A reader that has gone away, as `head` does, is no error.
pub(crate) fn print(result: impl Display) -> Result<()> {
    let text = escape(&result.to_string(), Escape::KeepLayout);
    let mut stdout = io::stdout().lock();
    match writeln!(stdout, "{text}").and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot write the result"),
    }
}

/// Prints a result as JSON. Parsing it gives back every character of its strings.
pub(crate) fn print_json(result: &impl Serialize) -> Result<()> {
    print(escape(&serde_json::to_string_pretty(result)?, Escape::Json))
}

/// Tells the user what is happening, or what to do next.
pub(crate) fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", escape(&message.to_string(), Escape::KeepLayout));
}

/// Draws it on standard error, black on white whatever the terminal's own colours.
pub(crate) fn qr_code(text: &str) -> Result<()> {
    let code = QrCode::with_error_correction_level(text, EcLevel::L)?;
    let lines = code.render::<Dense1x2>().build();
    Ok(lines.lines().try_for_each(|line| writeln!(io::stderr(), "\x1b[30;107m{line}\x1b[0m"))?)
}

pub(crate) fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// Someone's text on one line, so that it cannot pass for a line of ours.
pub(crate) fn one_line(text: &str) -> String {
    escape(text, Escape::All)
}

/// A spinner that becomes a bar at the first [`advance`]. It shows only on a terminal, and clears
/// itself when dropped.
pub(crate) fn progress(task: &str) -> ProgressBar {
    let bar = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    bar.set_message(one_line(task));
    bar.enable_steady_tick(Duration::from_millis(120));
    bar
}

/// Shows that `done` of `total` steps are finished. A total of 0 means that it is not known.
pub(crate) fn advance(bar: &ProgressBar, done: u64, total: u64) {
    if bar.length().unwrap_or(0) != total {
        let template = if total == 0 { "{spinner} {msg}" } else { "{msg} [{bar:30}] {percent}%" };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        bar.set_style(style.progress_chars("=> "));
        bar.set_length(total);
    }
    bar.set_position(done);
}

#[derive(Clone, Copy, PartialEq)]
enum Escape {
    All,
    KeepLayout,
    Json,
}

fn escape(text: &str, how: Escape) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        // These reorder the text around them, so "10 mg" could read "01 mg".
        let reorders = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        let _ = match (c, how) {
            ('\n' | '\t', Escape::KeepLayout | Escape::Json) => safe.write_char(c),
            _ if !c.is_control() && !reorders => safe.write_char(c),
            (_, Escape::Json) => write!(safe, "\\u{:04x}", u32::from(c)),
            _ => write!(safe, "{}", c.escape_default()),
        };
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOSTILE: &str = "Ärzte\u{1b}[2J\r\n\u{9b}\u{7f}\u{202E}gm 01";

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(one_line(HOSTILE), r"Ärzte\u{1b}[2J\r\n\u{9b}\u{7f}\u{202e}gm 01");
        assert_eq!(escape("a\n\tb\u{7}", Escape::KeepLayout), "a\n\tb\\u{7}");
    }

    #[test]
    fn json_is_safe_and_loses_nothing() {
        let json = escape(&serde_json::to_string(HOSTILE).unwrap(), Escape::Json);
        assert_eq!(json, one_line(&json));
        assert_eq!(serde_json::from_str::<String>(&json).unwrap(), HOSTILE);
    }
}
