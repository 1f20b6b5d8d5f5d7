//! Reading and writing the diary that the CP keeps.

use pmed_api::diary::{DiarySummary, DiaryUpdate, SealedDiary};
use pmed_api::{Code, Problem, Search};
use pmed_crypto::{Context, CryptoError, SymmetricKey};
use pmed_diary::{Changes, Diary, Tally};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::error::{ClientError, Result};
use crate::sealing::padding::{self, Text};
use crate::session::Session;

/// Some months of readings, typed by hand. Past it the size doubles, and tells only that.
const LEAST_BYTES: usize = 64 * 1024;
/// Each refusal means that another device's write went through.
const ATTEMPTS: u32 = 32;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OpenedDiary {
    /// 0 before the first save.
    pub revision: u32,
    pub diary: Diary,
}

fn context(model: Uuid, revision: u32) -> Context {
    Context::new("diary 1").with(model).with(revision.to_be_bytes())
}

impl Session {
    pub async fn diaries(&self, search: &Search) -> Result<Vec<DiarySummary>> {
        self.send(self.call(Method::GET, "/diaries").query(search)).await
    }

    /// Fails with [`Code::Stale`] if the CP's is older than `seen`.
    pub async fn diary(&self, model: Uuid, seen: u32) -> Result<OpenedDiary> {
        let SealedDiary { revision, content, .. } = self.get(&format!("/diaries/{model}")).await?;
        if revision < seen {
            let detail = format!(
                "the server has revision {revision} of your diary, but this device has seen \
                 revision {seen}, so your latest entries may be missing. Ask the operator whether \
                 a backup was restored"
            );
            return Err(ClientError::Refused(Problem::new(Code::Stale, detail)));
        }
        if revision == 0 {
            return Ok(OpenedDiary::default());
        }
        match padding::open(&self.diary_key(), &context(model, revision), &content) {
            Err(CryptoError::Malformed(_)) => Err(ClientError::Unreadable(
                "your diary was written by a newer version of P-Med; update this one".into(),
            )),
            diary => Ok(OpenedDiary { revision, diary: diary? }),
        }
    }

    /// Applies changes to the newest revision, and again if another device got in between.
    ///
    /// It writes even if nothing changes, so the CP cannot tell whether anything did.
    pub async fn write_diary(
        &self,
        model: Uuid,
        mut seen: u32,
        changes: &[Changes],
    ) -> Result<(OpenedDiary, Tally)> {
        for _ in 0..ATTEMPTS {
            let OpenedDiary { revision: replaces, mut diary } = self.diary(model, seen).await?;
            let tallies: Vec<Tally> = changes.iter().map(|changes| diary.apply(changes)).collect();
            let (revision, text) = (replaces.saturating_add(1), Text::of(&diary));
            let length = text.padded_length(LEAST_BYTES);
            let content = text.seal(&self.diary_key(), &context(model, revision), length);
            let call = self.call(Method::PUT, &format!("/diaries/{model}"));
            match self.send(call.json(&DiaryUpdate::new(replaces, content))).await {
                Ok(()) => {
                    let tally = tallies.into_iter().next_back().unwrap_or_default();
                    return Ok((OpenedDiary { revision, diary }, tally));
                }
                Err(error) if error.code() == Some(Code::Stale) => seen = replaces,
                Err(error) if error.code() == Some(Code::TooLarge) => {
                    return Err(ClientError::input(format!(
                        "your diary is full, so nothing was added; export it, and erase its oldest \
                         days ({error})"
                    )));
                }
                Err(error) => return Err(error),
            }
        }
        Err(ClientError::Unreachable("other devices kept writing to your diary; try again".into()))
    }

    pub(super) fn diary_key(&self) -> SymmetricKey {
        self.keys().user.derive("diaries")
    }
}
