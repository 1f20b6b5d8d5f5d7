//! Requests, invitations, renewals and certificates.

use pmed_client::api::joining::{Invitation, Renewal};
use pmed_client::api::{
    Certificate, CertificateSearch, Query, RequestStatus, Search, Service, ServiceRequest, Terms,
};
use pmed_client::joining::{InvitationTerms, Invited, MadeInvitation};
use uuid::Uuid;

operations! { keeper;
    fn search_services(search: Search) -> Vec<Service> {
        keeper.session()?.search_services(&search).await?
    }
    fn search_queries(search: Search) -> Vec<Query> {
        keeper.session()?.search_queries(&search).await?
    }
    fn requests(status: Option<RequestStatus>) -> Vec<ServiceRequest> {
        keeper.session()?.requests(status).await?
    }
    fn search_requests(status: RequestStatus, search: Search) -> Vec<ServiceRequest> {
        keeper.session()?.search_requests(Some(status), &search).await?
    }
    fn certificates(search: CertificateSearch) -> Vec<Certificate> {
        keeper.session()?.certificates(&search).await?
    }
    fn all_certificates() -> Vec<Certificate> { keeper.all_certificates().await? }
    fn end_service(request: Uuid) -> () { keeper.session()?.end_service(request).await?; }

    fn invite(model: Uuid, terms: InvitationTerms) -> MadeInvitation {
        keeper.session()?.invite(model, &terms, &keeper.site()?).await?
    }
    fn invitations(search: Search) -> Vec<Invitation> {
        keeper.session()?.invitations(&search).await?
    }
    fn cancel_invitation(id: Uuid) -> () { keeper.session()?.cancel_invitation(id).await?; }
    fn invited(link: String) -> Invited { keeper.client()?.invited(&link.parse()?).await? }
    fn join(link: String) -> ServiceRequest {
        let session = keeper.session()?;
        session.wait_for_certificate(session.join(&link.parse()?).await?).await
    }

    fn renewals(search: Search) -> Vec<Renewal> { keeper.session()?.renewals(&search).await? }
    fn ask_renewal(request: Uuid) -> () { keeper.session()?.ask_renewal(request).await?; }
    fn renew_service(request: Uuid, terms: Terms) -> () {
        keeper.session()?.renew_service(request, terms).await?;
    }
}
