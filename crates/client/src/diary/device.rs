//! What a device keeps of a diary by itself.

use pmed_crypto::{Bytes, Context};
use uuid::Uuid;

use crate::error::Result;
use crate::sealing::padding::{self, Text};
use crate::session::Session;

const LEAST_BYTES: usize = 4_096;

fn context(model: Uuid) -> Context {
    Context::new("unsaved entries 1").with(model)
}

impl Session {
    /// A name to keep things under, which tells others on the device neither whose nor what it is.
    pub fn diary_name(&self, model: Uuid) -> String {
        let name = self.diary_key().derive("names").derive(model);
        name.expose_bytes()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
    }

    /// Seals what is typed and not yet in the diary, for the device's own storage.
    pub fn seal_unsaved(&self, model: Uuid, text: &str) -> Bytes {
        let text = Text::of(&text);
        text.seal(&self.diary_key(), &context(model), text.padded_length(LEAST_BYTES))
    }

    pub fn open_unsaved(&self, model: Uuid, sealed: &[u8]) -> Result<String> {
        Ok(padding::open(&self.diary_key(), &context(model), sealed)?)
    }
}
