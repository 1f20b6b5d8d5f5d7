//! Certifies, with nobody looking, what a hospital's signature proves.

use std::collections::{HashMap, VecDeque};

use chrono::{DateTime, TimeDelta, Utc};
use pmed_api::{Certificate, Search};
use serde::Serialize;
use uuid::Uuid;

use super::certifying::{Evidence, Waiting};
use crate::Session;
use crate::error::Result;

const PAGE: u32 = 200;

/// Anything beyond these waits for a person.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How far ahead a period may end.
    pub days: u32,
    pub quota: u32,
    pub per_hour: u32,
    /// Whether to certify a first request that came with no invitation.
    pub uninvited: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self { days: 400, quota: 5_000, per_hour: 500, uninvited: true }
    }
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "decision", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Decision {
    Issued {
        certificate: Certificate,
        evidence: Evidence,
    },
    /// For a person. It is told once, unless the reason changes.
    Left {
        request: Waiting,
        reason: String,
    },
}

pub struct Issuer {
    session: Session,
    limits: Limits,
    signed_at: VecDeque<DateTime<Utc>>,
    left: HashMap<Uuid, String>,
}

impl Issuer {
    pub fn new(session: Session, limits: Limits) -> Self {
        Self { session, limits, signed_at: VecDeque::new(), left: HashMap::new() }
    }

    /// Goes once through all that waits. `log` hears of each signature as soon as it is made,
    /// and says whether to go on.
    pub async fn pass(&mut self, mut log: impl FnMut(Decision) -> bool) -> Result<()> {
        let mut left = HashMap::new();
        loop {
            // Those that were issued have left the list.
            let skipped = left.len();
            let page = self.session.examine(&Search::page(None, PAGE, skipped as u32)).await?;
            let is_last = page.len() < PAGE as usize;
            for examined in page {
                let waiting = examined.waiting.clone();
                let reason = match self.objection(&waiting) {
                    Some(reason) => reason,
                    None => {
                        // Counted first: the CP has the certificate even if it answers an error.
                        self.signed_at.push_back(Utc::now());
                        match self.session.issue_examined(examined).await {
                            Ok(certificate) => {
                                let evidence = waiting.evidence;
                                if log(Decision::Issued { certificate, evidence }) {
                                    continue;
                                }
                                return Ok(());
                            }
                            Err(error) => format!("signed, but the server refused it: {error}"),
                        }
                    }
                };
                let id = waiting.request.id;
                if self.left.insert(id, reason.clone()).as_ref() != Some(&reason)
                    && !log(Decision::Left { request: waiting, reason: reason.clone() })
                {
                    return Ok(());
                }
                left.insert(id, reason);
            }
            if is_last {
                self.left = left;
                return Ok(());
            }
        }
    }

    fn objection(&mut self, waiting: &Waiting) -> Option<String> {
        let Waiting { request, evidence, was_revoked } = waiting;
        let (now, Limits { days, quota, per_hour, uninvited }) = (Utc::now(), self.limits);
        self.signed_at.retain(|&at| now - at < TimeDelta::hours(1));
        let Some(terms) = request.terms.filter(|_| evidence.is_proof()) else {
            return Some(evidence.describe().into());
        };
        let is_uninvited = *evidence != Evidence::Invitation && request.certificate.is_none();
        if *was_revoked {
            Some("an admin has revoked an earlier certificate".into())
        } else if is_uninvited && !uninvited {
            Some("it came with no invitation".into())
        } else if terms.expires <= now {
            Some("its period is already over".into())
        } else if terms.expires - now > TimeDelta::days(days.into()) {
            Some(format!("its period ends after the limit of {days} days"))
        } else if terms.quota > quota {
            Some(format!("its quota is over the limit of {quota}"))
        } else if self.signed_at.len() >= per_hour as usize {
            Some(format!("the limit of {per_hour} certificates an hour is reached"))
        } else {
            None
        }
    }
}
