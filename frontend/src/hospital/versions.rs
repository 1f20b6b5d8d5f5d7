//! A service's earlier versions, any of which can be made the draft of its next one.

use pmed_client::api::{ModelVersion, PublishedModel, PublishedVersion};
use pmed_client::v2::Draft;
use yew::prelude::*;

use crate::route::{Route, use_go};
use crate::ui::{Dialog, TableRow, Tone, set, table, task, toast, use_action, use_load};
use crate::words::date_and_time;
use crate::worker::{self, Failure};

/// A new draft of `model`'s next version, which starts as its version `from`.
pub(super) async fn draft_from(model: &PublishedModel, from: u32) -> Result<Route, Failure> {
    let opened = worker::open_version(ModelVersion { model: model.id, version: from }).await?;
    let mut draft = Draft::new(opened.model);
    draft.based_on = Some(ModelVersion { model: model.id, version: model.version });
    Ok(Route::Draft { id: worker::save_draft(draft).await?.id })
}

#[derive(PartialEq, Properties)]
pub(super) struct VersionsProps {
    pub model: PublishedModel,
}

#[component]
pub(super) fn Versions(VersionsProps { model }: &VersionsProps) -> Html {
    let is_open = use_state(|| false);
    let close = set(&is_open).reform(|()| false);
    html! {<>
        <button class="button small" onclick={set(&is_open).reform(|_| true)}>{ "Versions" }</button>
        if *is_open {
            <Dialog title={format!("Versions of {}", model.name)} on_close={&close}>
                <p>{ "Restoring opens a version as a draft. Patients get it once you publish that." }</p>
                <VersionList model={model.clone()} />
                <div class="row end"><button class="button" onclick={close.reform(|_| ())}>{ "Close" }</button></div>
            </Dialog>
        }
    </>}
}

#[component]
fn VersionList(VersionsProps { model }: &VersionsProps) -> Html {
    let load = use_load((model.id, model.version), |(id, _)| worker::versions(id));
    let (action, go) = (use_action(), use_go());
    let row = |&PublishedVersion { version, published_at, .. }: &PublishedVersion| {
        let restore = task((model.clone(), go.clone()), move |(model, go)| async move {
            go.emit(draft_from(&model, version).await?);
            toast(format!("This draft is version {version}. Publish it to put it back in use"));
            Ok(())
        });
        let actions = if version == model.version {
            Tone::Success.badge("Newest")
        } else {
            html! { <button class="button small" onclick={action.onclick(restore)}>{ "Restore" }</button> }
        };
        let cells = vec![format!("Version {version}").into(), date_and_time(published_at).into()];
        TableRow { key: version.to_string(), cells, actions: Some(actions) }
    };
    html! {<>
        { load.view(|all| table(&["Version", "Published"], all.iter().map(row).collect(), Html::default())) }
        { action.status() }
    </>}
}
