//! The KGC's work.

use pmed_client::api::{Account, AuditEntry, AuditFilter, Status, Terms};
use uuid::Uuid;

operations! { keeper;
    fn hospitals() -> Vec<Account> { keeper.session()?.hospitals().await? }
    fn approve_hospital(id: Uuid) -> () { keeper.session()?.approve_hospital(id).await?; }
    fn decline_hospital(id: Uuid) -> () { keeper.session()?.decline_hospital(id).await?; }
    fn issue(request: Uuid) -> () { keeper.session()?.issue(request).await?; }
    fn renew(number: Uuid, terms: Terms) -> () { keeper.session()?.renew(number, terms).await?; }
    fn revoke(number: Uuid, reason: Option<String>) -> () {
        keeper.session()?.revoke(number, reason.as_deref()).await?;
    }
    fn audit(filter: AuditFilter) -> Vec<AuditEntry> { keeper.session()?.audit(&filter).await? }
    fn status() -> Status { keeper.session()?.status().await? }
}
