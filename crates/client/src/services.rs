//! What every role can see of services, requests and certificates.

use pmed_api::{
    Certificate, CertificateSearch, KeyedRequest, RequestFilter, RequestStatus, Service,
    ServiceRequest,
};
use reqwest::Method;
use uuid::Uuid;

use crate::Session;
use crate::error::Result;

impl Session {
    pub async fn services(&self) -> Result<Vec<Service>> {
        self.get("/services").await
    }

    /// One's own, or for an admin everyone's. Those that wait for someone come first.
    pub async fn requests(&self, status: Option<RequestStatus>) -> Result<Vec<ServiceRequest>> {
        self.send(self.call(Method::GET, "/requests").query(&RequestFilter { status })).await
    }

    /// One's own, or for an admin everyone's.
    pub async fn certificates(&self, search: &CertificateSearch) -> Result<Vec<Certificate>> {
        self.send(self.call(Method::GET, "/certificates").query(search)).await
    }

    pub async fn certificate(&self, number: Uuid) -> Result<Certificate> {
        self.get(&format!("/certificates/{number}")).await
    }

    /// The hospital ends a service early, or the patient withdraws. Past results stay readable.
    pub async fn end_service(&self, request: Uuid) -> Result<ServiceRequest> {
        self.post(&format!("/requests/{request}/end")).await
    }

    pub(crate) async fn keyed_request(&self, request: Uuid) -> Result<KeyedRequest> {
        self.get(&format!("/requests/{request}")).await
    }
}
