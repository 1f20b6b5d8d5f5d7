//! Bounds the memory that large request bodies take on this replica.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use uuid::Uuid;

use crate::error::{Error, Result};
use crate::settings::Limits;

pub(crate) struct Uploads {
    /// Held until the CSP has answered, so these bound its work too.
    pub(crate) publications: Slots,
    pub(crate) others: Slots,
    small_bytes: u64,
    limit_kib: u32,
    receiving_bytes: AtomicU64,
}

/// How many requests of one kind each account has under way.
pub(crate) struct Slots {
    counts: Mutex<HashMap<Uuid, u32>>,
    limit: u32,
    what: &'static str,
}

pub(crate) struct Slot<'a> {
    slots: &'a Slots,
    account: Uuid,
}

/// One body's share of the bytes being received.
pub(crate) struct Room<'a> {
    uploads: &'a Uploads,
    bytes: u64,
}

impl Uploads {
    pub(crate) fn new(limits: &Limits) -> Self {
        let slots = |limit, what| Slots { counts: Mutex::default(), limit, what };
        Self {
            publications: slots(limits.publications, "publications"),
            others: slots(limits.uploads, "uploads"),
            small_bytes: u64::from(limits.body_kib) * 1024,
            limit_kib: limits.receiving_kib,
            receiving_bytes: AtomicU64::new(0),
        }
    }

    pub(crate) fn room(&self) -> Room<'_> {
        Room { uploads: self, bytes: 0 }
    }
}

impl Room<'_> {
    /// Small bodies are not counted, so that large ones cannot keep anyone from signing in.
    pub(crate) fn grow_to(&mut self, length: usize) -> Result<()> {
        let (length, Uploads { small_bytes, limit_kib, receiving_bytes, .. }) =
            (length as u64, self.uploads);
        if length <= *small_bytes {
            return Ok(());
        }
        let more = length - std::mem::replace(&mut self.bytes, length);
        if receiving_bytes.fetch_add(more, Ordering::Relaxed) + more <= u64::from(*limit_kib) * 1024
        {
            return Ok(());
        }
        let detail =
            format!("the server is receiving its limit of {limit_kib} KiB; try again shortly");
        Err(Error::too_many(detail, Some(5)))
    }
}

impl Drop for Room<'_> {
    fn drop(&mut self) {
        self.uploads.receiving_bytes.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}

impl Slots {
    pub(crate) fn take(&self, account: Uuid) -> Result<Slot<'_>> {
        let Self { limit, what, .. } = *self;
        let mut counts = self.counts();
        let count = counts.entry(account).or_default();
        if *count >= limit {
            let detail = format!("the limit of {limit} {what} at a time is reached; wait for one");
            return Err(Error::too_many(detail, Some(5)));
        }
        *count += 1;
        Ok(Slot { slots: self, account })
    }

    fn counts(&self) -> MutexGuard<'_, HashMap<Uuid, u32>> {
        self.counts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        let mut counts = self.slots.counts();
        counts.entry(self.account).and_modify(|count| *count -= 1);
        counts.retain(|_, count| *count > 0);
    }
}
