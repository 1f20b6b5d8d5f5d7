//! A patient's forms, queries and diary.

mod renewed;

use chrono::NaiveDate;
use pmed_client::ClientError;
use pmed_client::api::diary::DiarySummary;
use pmed_client::api::{Certificate, Search};
use pmed_client::diary::{Changes, OpenedDiary};
use pmed_client::v2::{OpenedForm, OpenedQuery};
use pmed_crypto::Bytes;
use pmed_model::v2::{Form, Input, Question};
use uuid::Uuid;

operations! { keeper;
    fn ask(model: Uuid) -> () { keeper.session()?.ask(model).await?; }
    fn open_form(certificate: Uuid) -> OpenedForm {
        renewed::open_form(keeper, certificate).await?
    }
    fn last_entered(model: Uuid) -> Option<(Form, Question)> { keeper.last_entered(model).await? }
    fn emergency_words(certificate: Certificate) -> Option<String> {
        keeper.emergency_words(&certificate).await?
    }
    fn submit(form: OpenedForm, input: Input) -> Uuid {
        renewed::submit(keeper, &form, &input).await?
    }
    fn resend_sample(id: Uuid) -> Uuid { keeper.resend_sample(id).await? }
    fn wait(id: Uuid) -> () {
        match keeper.session()?.v2().wait(id, keeper.progress()).await {
            // The page fetches it again whether or not it opened, so the CP cannot tell.
            Ok(_) | Err(ClientError::Unreadable(_)) => {}
            Err(ClientError::QueryFailed(_) | ClientError::Cancelled) => {}
            Err(error) => return Err(error.into()),
        }
    }
    fn cancel(id: Uuid) -> () { keeper.session()?.cancel(id).await?; }
    fn open_query(id: Uuid) -> OpenedQuery { keeper.session()?.v2().open_query(id).await? }
    fn answered_since(model: Uuid, first: NaiveDate) -> Vec<Uuid> {
        keeper.session()?.answered_since(model, first).await?
    }
    fn delete_query(id: Uuid) -> () { keeper.session()?.delete_query(id).await? }
    fn delete_queries() -> () { keeper.session()?.delete_queries().await? }

    fn diaries(search: Search) -> Vec<DiarySummary> { keeper.session()?.diaries(&search).await? }
    fn diary_name(model: Uuid) -> String { keeper.session()?.diary_name(model) }
    fn open_diary(model: Uuid, seen: u32) -> OpenedDiary {
        keeper.session()?.diary(model, seen).await?
    }
    fn write_diary(model: Uuid, seen: u32, changes: Vec<Changes>) -> u32 {
        keeper.session()?.write_diary(model, seen, &changes).await?.0.revision
    }
    fn seal_unsaved(model: Uuid, text: String) -> Bytes {
        keeper.session()?.seal_unsaved(model, &text)
    }
    fn open_unsaved(model: Uuid, sealed: Bytes) -> String {
        keeper.session()?.open_unsaved(model, &sealed)?
    }
}
