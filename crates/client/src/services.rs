//! What every role can see of services, requests and certificates.

use pmed_api::{
    Certificate, CertificateSearch, KeyedRequest, RequestFilter, RequestStatus, Search, Service,
    ServiceRequest,
};
use reqwest::Method;
use uuid::Uuid;

use crate::Session;
use crate::error::Result;

impl Session {
    pub async fn services(&self) -> Result<Vec<Service>> {
        self.search_services(&Search::default()).await
    }

    /// With no `limit` it is all that match.
    pub async fn search_services(&self, search: &Search) -> Result<Vec<Service>> {
        self.send(self.call(Method::GET, "/services").query(search)).await
    }

    /// One's own, or for an admin everyone's. Those that wait for someone come first.
    pub async fn requests(&self, status: Option<RequestStatus>) -> Result<Vec<ServiceRequest>> {
        self.search_requests(status, &Search::default()).await
    }

    /// With no `limit` it is all that match.
    pub async fn search_requests(
        &self,
        status: Option<RequestStatus>,
        search: &Search,
    ) -> Result<Vec<ServiceRequest>> {
        let call = self.call(Method::GET, "/requests").query(&RequestFilter { status });
        self.send(call.query(search)).await
    }

    /// One's own, or for an admin everyone's. With no `limit` it is all of them, however many.
    pub async fn certificates(&self, search: &CertificateSearch) -> Result<Vec<Certificate>> {
        let mut page =
            CertificateSearch { limit: search.limit.or(Some(Search::MAX_LIMIT)), ..search.clone() };
        let mut all = Vec::new();
        loop {
            let found: Vec<Certificate> =
                self.send(self.call(Method::GET, "/certificates").query(&page)).await?;
            let is_last = search.limit.is_some() || found.len() < Search::MAX_LIMIT as usize;
            all.extend(found);
            if is_last {
                return Ok(all);
            }
            page.offset = Some(page.offset.unwrap_or(0).saturating_add(Search::MAX_LIMIT));
        }
    }

    pub async fn certificate(&self, number: Uuid) -> Result<Certificate> {
        self.get(&format!("/certificates/{number}")).await
    }

    /// The hospital ends a service early, or the patient withdraws. Past results stay readable.
    pub async fn end_service(&self, request: Uuid) -> Result<ServiceRequest> {
        self.post(&format!("/requests/{request}/end")).await
    }

    pub async fn request(&self, id: Uuid) -> Result<ServiceRequest> {
        Ok(self.keyed_request(id).await?.request)
    }

    pub(crate) async fn keyed_request(&self, request: Uuid) -> Result<KeyedRequest> {
        self.get(&format!("/requests/{request}")).await
    }
}
