//! The care team's word that a result was dealt with: signed, then sealed to the patient.

use chrono::{DateTime, Utc};
use pmed_api::care::SealedNote;
use pmed_api::{HospitalSignature, StaffRole};
use pmed_crypto::{Bytes, Context, SymmetricKey, VerifyingKey};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::authority::Authority;
use crate::error::{ClientError, Result};
use crate::sealing::padding::{self, Text};

pub const REPLY_CHARS: usize = 1_000;
/// Room for the longest reply and name at four bytes a character, and a signature.
const BYTES: usize = 6 * 1024;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Note {
    /// Its writer's name.
    pub by: String,
    /// By its writer's clock.
    pub at: DateTime<Utc>,
    /// False if the result had not arrived, or could not be opened.
    pub saw_result: bool,
    pub reply: Option<String>,
}

/// A result's notes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Notes {
    /// Those that the hospital signed, oldest first.
    pub signed: Vec<Note>,
    /// How many others there are. They are never shown.
    pub refused: usize,
}

#[derive(Serialize, Deserialize)]
struct Signed {
    note: Note,
    signature: HospitalSignature,
}

impl Note {
    pub(super) fn seal(self, authority: &Authority, key: &SymmetricKey, query: Uuid) -> Bytes {
        let signature = authority.sign(&self.statement(query));
        let text = Text::of(&Signed { note: self, signature });
        text.seal(key, &context(query), BYTES.max(text.length()))
    }

    fn statement(&self, query: Uuid) -> Context {
        context(query)
            .with(&self.by)
            .with(self.at.timestamp_micros().to_be_bytes())
            .with([u8::from(self.saw_result)])
            .with(self.reply.as_deref().unwrap_or_default())
    }
}

impl Notes {
    pub(super) fn open(
        sealed: &[SealedNote],
        query: Uuid,
        hospital: &VerifyingKey,
        key_for: impl Fn(&SealedNote) -> Option<SymmetricKey>,
    ) -> Self {
        let open = |sealed: &SealedNote| {
            let Signed { note, signature } =
                padding::open(&key_for(sealed)?, &context(query), &sealed.sealed).ok()?;
            signature
                .verifies(hospital, StaffRole::Clinician, &note.statement(query))
                .then_some(note)
        };
        let mut signed: Vec<Note> = sealed.iter().filter_map(open).collect();
        // The CP must not be able to make replaced advice the newest.
        signed.sort_by_key(|note| note.at);
        Self { refused: sealed.len() - signed.len(), signed }
    }

    /// The newest note that has a reply.
    pub fn replied(&self) -> Option<&Note> {
        self.signed.iter().rfind(|note| note.reply.is_some())
    }

    /// The first note of someone who saw the result.
    pub fn read(&self) -> Option<&Note> {
        self.signed.iter().find(|note| note.saw_result)
    }
}

pub(super) fn checked_reply(typed: &str) -> Result<String> {
    let reply = typed.trim().replace("\r\n", "\n");
    // Direction overrides could make "10 mg" read "01 mg".
    let is_hidden = |c: char| {
        c.is_control() && !matches!(c, '\n' | '\t')
            || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let fault = if reply.is_empty() {
        "is empty".into()
    } else if reply.chars().count() > REPLY_CHARS {
        format!("is longer than the limit of {REPLY_CHARS} characters")
    } else if reply.contains(is_hidden) {
        "holds a control character".into()
    } else {
        return Ok(reply);
    };
    Err(ClientError::input(format!("the reply {fault}")))
}

fn context(query: Uuid) -> Context {
    Context::new("care note 1").with(query)
}
