//! A hospital's drafts, services and patients.

use pmed_client::DraftSummary;
use pmed_client::api::binding::ServiceBinding;
use pmed_client::api::{ModelVersion, PublishedModel, PublishedVersion, Terms};
use pmed_client::v2::{Draft, OpenedModel};
use pmed_editor::Gaps;
use pmed_model::v2::{Model, Pathway};
use uuid::Uuid;

operations! { keeper;
    fn drafts() -> Vec<DraftSummary> { keeper.session()?.drafts().await? }
    fn draft(id: Uuid) -> Draft { keeper.session()?.v2().draft(id).await? }
    fn save_draft(draft: Draft) -> DraftSummary {
        keeper.session()?.v2().save_draft(&draft).await?
    }
    fn delete_draft(id: Uuid) -> () { keeper.session()?.delete_draft(id).await? }
    fn models() -> Vec<PublishedModel> { keeper.session()?.models().await? }
    fn service_bindings() -> Vec<ServiceBinding> { keeper.session()?.service_bindings().await? }
    fn unconfirmed_key() -> Option<String> {
        let session = keeper.session()?;
        match session.is_key_confirmed().await? {
            true => None,
            false => Some(session.announce_key().await?),
        }
    }
    fn publish_again(id: Uuid) -> () {
        let session = keeper.session()?;
        let OpenedModel { published, model, .. } = session.v2().open_model(id).await?;
        let replaces = ModelVersion { model: published.id, version: published.version };
        session.v2().publish(&published.name, &model, Some(replaces), keeper.progress()).await?;
    }
    fn versions(id: Uuid) -> Vec<PublishedVersion> { keeper.session()?.v2().versions(id).await? }
    fn open_version(which: ModelVersion) -> OpenedModel {
        keeper.session()?.v2().open_version(which).await?
    }
    fn find_gaps(pathway: Pathway) -> Option<Gaps> { Gaps::of(&pathway) }
    fn publish(name: String, model: Model, replaces: Option<ModelVersion>) -> PublishedModel {
        keeper.session()?.v2().publish(&name, &model, replaces, keeper.progress()).await?
    }
    fn retire(id: Uuid) -> () { keeper.session()?.retire(id).await?; }
    fn approve(request: Uuid, terms: Terms) -> () {
        keeper.session()?.approve(request, terms).await?;
    }
    fn decline(request: Uuid) -> () { keeper.session()?.decline(request).await?; }
}
