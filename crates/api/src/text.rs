//! The rules for the little text that the CP stores in the clear. Clients and the CP share them.

use pmed_model::InputError;

pub const USERNAME_CHARS: usize = 100;
pub const LINE_CHARS: usize = 200;

/// A username in its one stored spelling: trimmed and in lower case.
pub fn username(typed: &str) -> Result<String, InputError> {
    let username = typed.trim().to_ascii_lowercase();
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "._-+@".contains(c);
    if (3..=USERNAME_CHARS).contains(&username.len()) && username.chars().all(is_allowed) {
        return Ok(username);
    }
    Err(InputError::Value(format!(
        "a username has 3 to {USERNAME_CHARS} characters from a-z, 0-9 and . _ - + @; \
         an email address will do"
    )))
}

/// A name or a reason, trimmed. `what` names it in the error.
pub fn line(what: &str, typed: &str) -> Result<String, InputError> {
    let line = typed.trim();
    // Direction overrides could make one name pass for another.
    let is_hidden =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let fault = if line.is_empty() {
        "is empty".into()
    } else if line.chars().count() > LINE_CHARS {
        format!("is longer than the limit of {LINE_CHARS} characters")
    } else if line.contains(is_hidden) {
        "must be one line, without control characters".into()
    } else {
        return Ok(line.to_owned());
    };
    Err(InputError::Value(format!("{what} {fault}")))
}
