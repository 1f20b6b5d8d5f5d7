//! The hospital's words on when to get help at once, which follow a patient's every failure.
//!
//! They are kept on the device, since they matter most when no server answers. They outlast a
//! session that ends by itself, and go when the user signs out.

use std::collections::BTreeMap;

use anyhow::Result;

use super::connection::Connection;
use super::home::EmergencyWords;
use crate::cli::{show, terminal};

impl Connection {
    /// Failing to keep them must not stop a query.
    pub(super) fn keep_emergency_words(&self, username: &str, service: &str, words: Option<&str>) {
        let keep = || {
            let all = self.home.emergency_words(&self.server)?;
            let own = all.into_iter().find(|one| one.username == username);
            let mut by_service = own.map(|own| own.by_service).unwrap_or_default();
            if by_service.get(service).map(String::as_str) == words {
                return Ok(());
            }
            by_service.remove(service);
            by_service.extend(words.map(|words| (service.into(), words.into())));
            self.save_emergency_words(username, by_service)
        };
        keep().unwrap_or_else(|error| terminal::warn(format_args!("{error:#}")));
    }

    pub(super) fn forget_emergency_words(&self, username: &str) -> Result<()> {
        self.save_emergency_words(username, BTreeMap::new())
    }

    /// Those of the service that was `typed`, or of all of them if that names none.
    pub(super) fn emergency_words(&self, typed: Option<&str>) -> Option<String> {
        let all = self.home.emergency_words(&self.server).ok()?;
        let own = all.into_iter().filter(|one| self.may_be(&one.username));
        let own: BTreeMap<_, _> = own.flat_map(|one| one.by_service).collect();
        let typed = typed.map(|typed| typed.trim().to_lowercase());
        if let Some((_, words)) = own.iter().find(|(name, _)| Some(name.to_lowercase()) == typed) {
            return Some(show::emergency_words(words));
        }
        let named = |(service, words): (&String, &String)| {
            format!("{}. {}", terminal::one_line(service), show::emergency_words(words))
        };
        Some(own.iter().map(named).collect::<Vec<_>>().join("\n")).filter(|text| !text.is_empty())
    }

    fn save_emergency_words(&self, user: &str, by_service: BTreeMap<String, String>) -> Result<()> {
        let words = EmergencyWords { username: user.into(), by_service };
        self.home.save_emergency_words(&self.server, &words)
    }
}
