//! Requests and certificates, which every role sees.

use pmed_client::api::{Certificate, CertificateSearch, RequestStatus, ServiceRequest};
use uuid::Uuid;

operations! { keeper;
    fn requests(status: Option<RequestStatus>) -> Vec<ServiceRequest> {
        keeper.session()?.requests(status).await?
    }
    fn certificates(search: CertificateSearch) -> Vec<Certificate> {
        keeper.session()?.certificates(&search).await?
    }
    fn all_certificates() -> Vec<Certificate> { keeper.all_certificates().await? }
    fn end_service(request: Uuid) -> () { keeper.session()?.end_service(request).await?; }
}
