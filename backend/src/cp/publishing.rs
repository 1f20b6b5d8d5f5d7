//! A publication: checked, converted with the CSP, then stored.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use pmed_client::api::{Account, Code, PublishedModel, text};
use uuid::Uuid;

use super::error::{Error, Result};
use super::store::NewVersion;
use super::{App, off_thread};
use crate::link::{LinkError, ModelRef};

/// How many publications each hospital has under way on this replica.
#[derive(Default)]
pub(super) struct Slots(Mutex<HashMap<Uuid, u32>>);

pub(super) struct Slot<'a> {
    slots: &'a Slots,
    hospital: Uuid,
}

impl Slots {
    pub(super) fn take(&self, hospital: Uuid, limit: u32) -> Result<Slot<'_>> {
        let mut counts = self.counts();
        let count = counts.entry(hospital).or_default();
        if *count >= limit {
            let detail = format!("the limit of {limit} publications at a time is reached; wait");
            return Err(Error::too_many(detail, Some(5)));
        }
        *count += 1;
        Ok(Slot { slots: self, hospital })
    }

    fn counts(&self) -> MutexGuard<'_, HashMap<Uuid, u32>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        let mut counts = self.slots.counts();
        counts.entry(self.hospital).and_modify(|count| *count -= 1);
        counts.retain(|_, count| *count > 0);
    }
}

pub(super) async fn publish(
    app: &App,
    hospital: &Account,
    mut new: NewVersion,
) -> Result<PublishedModel> {
    new.publication.name = text::line("the listing name", &new.publication.name)?;
    if let Some(repeat) = app.store.admit_version(hospital, &new).await? {
        return Ok(repeat);
    }
    let keys = app.keys.clone();
    let check = move || new.publication.model.check(&keys.system().paillier).map(|()| new);
    let new = off_thread(check).await??;
    let model = &new.publication.model;
    let version = ModelRef { model: new.model, version: new.publication.replaces + 1 };
    let converted = app.link.publish(version, &model.shape, &model.numbers).await;
    app.store.add_version(hospital, &new, &converted.map_err(refusal)?).await
}

fn refusal(error: LinkError) -> Error {
    match error {
        LinkError::Input(error) => error.into(),
        error => {
            tracing::warn!(%error, "could not convert a model");
            let detail = "the second server (CSP) is not available, so nothing was published; \
                          try again shortly";
            Error::new(Code::Unavailable, detail)
        }
    }
}
