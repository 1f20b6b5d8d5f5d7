//! An admin's searches: for a hospital, and for who did what there.

use pmed_api::{Account, AuditFilter, AuditRecord, AuditSearch, Code, Search};
use reqwest::Method;

use crate::Session;
use crate::error::Result;

impl Session {
    /// As [`Self::hospitals`], by part of a name or a username.
    pub async fn search_hospitals(&self, search: &Search) -> Result<Vec<Account>> {
        self.send(self.call(Method::GET, "/hospitals").query(search)).await
    }

    /// As [`Self::audit`], with a search, and each actor's hospital and role there.
    pub async fn search_audit(&self, search: &AuditSearch) -> Result<Vec<AuditRecord>> {
        match self.send(self.call(Method::GET, "/audit/search").query(search)).await {
            // A CP of 0.1.0 can list its log, but not search it.
            Err(error) if error.code() == Some(Code::NotFound) && search.search.is_none() => {
                let filter = AuditFilter { before: search.before, limit: search.limit };
                Ok(self.audit(&filter).await?.into_iter().map(Into::into).collect())
            }
            outcome => outcome,
        }
    }
}
