//! The KGC's work.

use futures::future::try_join_all;
use pmed_client::api::{Account, Search, Status, Terms};
use pmed_client::issuing::Waiting;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct KeyedHospital {
    pub account: Account,
    /// None until its owner has signed in with a version that has one.
    pub fingerprint: Option<String>,
    pub is_confirmed: bool,
}

operations! { keeper;
    fn hospitals(search: Search) -> Vec<KeyedHospital> {
        let session = &keeper.session()?;
        let keyed = async |account: Account| {
            let (key, kgc) = (session.key_on_file(account.id).await?, &session.client().system().keys.kgc);
            let is_confirmed = key.as_ref().is_some_and(|key| key.vouched(kgc, account.id).is_some());
            let fingerprint = key.map(|key| key.key.fingerprint());
            Ok::<_, Failure>(KeyedHospital { account, fingerprint, is_confirmed })
        };
        try_join_all(session.search_hospitals(&search).await?.into_iter().map(keyed)).await?
    }
    fn approve_hospital(id: Uuid, fingerprint: Option<String>) -> () {
        keeper.session()?.approve_hospital_with(id, fingerprint.as_deref()).await?;
    }
    fn decline_hospital(id: Uuid) -> () { keeper.session()?.decline_hospital(id).await?; }
    fn awaiting_certificate(search: Search) -> Vec<Waiting> {
        keeper.session()?.awaiting_certificate(&search).await?
    }
    fn issue(request: Uuid) -> () { keeper.session()?.issue(request).await?; }
    fn renew(number: Uuid, terms: Terms) -> () { keeper.session()?.renew(number, terms).await?; }
    fn revoke(number: Uuid, reason: Option<String>) -> () {
        keeper.session()?.revoke(number, reason.as_deref()).await?;
    }
    fn status() -> Status { keeper.session()?.status().await? }
}
