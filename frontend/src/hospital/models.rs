//! The hospital's home: what it has published, and its drafts.

use pmed_client::DraftSummary;
use pmed_client::api::{
    AccountStatus, MOST_PATHS, ModelKind, ModelVersion, PublishedModel, Search,
};
use pmed_client::v2::Draft;
use pmed_editor::{Starter, starters};
use yew::prelude::*;

use super::protection::{UnconfirmedKey, weak_services};
use super::versions::{Versions, draft_from};
use crate::route::{Route, use_go};
use crate::status::{kind_icon, kind_name};
use crate::ui::{
    Action, Confirm, Dialog, Empty, Notice, Page, TableRow, Tone, icon, icons, section, set, table,
    task, two_lines, use_action, use_live, use_search,
};
use crate::visit::use_visit;
use crate::words::{count, date, date_and_time};
use crate::worker::{self, Failure};

#[component]
pub(crate) fn Models() -> Html {
    let load = use_live((), |()| async {
        futures::try_join!(
            worker::account(),
            worker::models(),
            worker::drafts(),
            worker::service_bindings()
        )
    });
    let decides = Route::Requests.admits(use_visit().staff_role());
    let renewals = use_live(decides, |decides| async move {
        if decides { worker::renewals(Search::page(None, 1, 0)).await } else { Ok(Vec::new()) }
    });
    let searching = use_search();
    let wanted = searching.search().text.unwrap_or_default().to_lowercase();
    let is_wanted = |name: &str| name.to_lowercase().contains(&wanted);
    let is_choosing = use_state(|| false);
    let (action, go) = (use_action(), use_go());
    let content = load.view(|loaded| {
        let (account, models, drafts, bindings) = &**loaded;
        let published =
            models.iter().filter(|model| is_wanted(&model.name)).map(|model| model_row(model, drafts, &action, &go, &load.reload));
        let unpublished = drafts.iter().filter(|draft| is_wanted(&draft.title)).map(|draft| draft_row(draft, models, &load.reload));
        let waiting: u32 = models.iter().map(|model| model.waiting_requests).sum();
        let requests = count(waiting as usize, "request");
        let columns = ["Listing name", "Version", "Patients", "Status"];
        let empty = html! {
            <Empty icon={icons::PATHWAY} title={if wanted.is_empty() { "Nothing is published yet" } else { "Nothing matches" }}>
                <p>{ "Start from an example or a blank canvas, try it on a test patient, then \
                      publish it for your patients." }</p>
            </Empty>
        };
        html! {<>
            { standing(account.status) }
            <UnconfirmedKey />
            { weak_services(models, bindings, &load.reload) }
            if renewals.value.as_ref().is_some_and(|due| !due.is_empty()) {
                <Notice><p>{ Route::Requests.link("", "A patient's service is running out") }</p></Notice>
            }
            if waiting > 0 && decides {
                <Notice>
                    <p>{ Route::Requests.link("", format!("{requests} waiting for you")) }</p>
                </Notice>
            }
            { action.status() }
            if models.len() + drafts.len() > 1 || searching.is_filtered() {
                <div class="filters">{ searching.field("Name or title") }</div>
            }
            if drafts.iter().any(|draft| is_wanted(&draft.title)) {
                { section("Drafts",
                    table(&["Title", "Last saved"], unpublished.collect(), Html::default())) }
            }
            { section("Published", table(&columns, published.collect(), empty)) }
        </>}
    });
    let actions = html! {
        <button class="button primary" onclick={set(&is_choosing).reform(|_| true)}>
            { icon(icons::PLUS) }{ "New draft" }
        </button>
    };
    html! {
        <Page title="Pathways and DNA tests"
            lead="Only your hospital can read them, drafts included." {actions}>
            { content }
            if *is_choosing { <NewDraft on_close={set(&is_choosing).reform(|()| false)} /> }
        </Page>
    }
}

fn standing(status: AccountStatus) -> Html {
    let (title, text) = match status {
        AccountStatus::Active => return Html::default(),
        AccountStatus::Waiting => (
            "An administrator has yet to approve your hospital",
            "You can work on drafts now, and publish them once you are approved.",
        ),
        AccountStatus::Declined => (
            "Your hospital is declined or suspended",
            "Patients cannot use your services. Contact the operator of this site.",
        ),
    };
    html! { <Notice tone={Tone::Warning} {title}><p>{ text }</p></Notice> }
}

fn named(kind: ModelKind, name: &str, detail: String) -> Html {
    html! {
        <div class="heading">
            <span class="emblem">{ icon(kind_icon(kind)) }</span>
            <div>{ two_lines(name, detail) }</div>
        </div>
    }
}

async fn start(draft: Draft, go: Callback<Route>) -> Result<(), Failure> {
    go.emit(Route::Draft { id: worker::save_draft(draft).await?.id });
    Ok(())
}

fn model_row(
    model: &PublishedModel,
    drafts: &[DraftSummary],
    action: &Action,
    go: &Callback<Route>,
    reload: &Callback<()>,
) -> TableRow {
    let id = model.id;
    let newest = Some(ModelVersion { model: id, version: model.version });
    let begun = drafts.iter().find(|draft| draft.based_on == newest).map(|draft| draft.id);
    let edit = task((model.clone(), go.clone()), move |(model, go)| async move {
        go.emit(match begun {
            Some(id) => Route::Draft { id },
            None => draft_from(&model, model.version).await?,
        });
        Ok(())
    });
    let actions = html! {<>
        <button class="button small" onclick={action.onclick(edit)}>{ "Edit" }</button>
        if model.version > 1 { <Versions model={model.clone()} /> }
        if !model.retired {
            <Confirm label="Retire" danger=true title={format!("Retire {}?", model.name)}
                task={task(id, worker::retire)} done="Service retired" on_done={reload}>
                <p>{ "It is no longer listed and takes no more queries. Patients keep their past \
                      results. Publishing a new version brings it back." }</p>
            </Confirm>
        }
    </>};
    let paths = model.paths.map(|total| pmed_model::words::paths(total.into(), MOST_PATHS.into()));
    let paths = paths.map(|paths| format!(" · {paths}"));
    let cells = vec![
        named(
            model.kind,
            &model.name,
            kind_name(model.kind).to_owned() + &paths.unwrap_or_default(),
        ),
        two_lines(format!("Version {}", model.version), date(model.published_at)),
        model.patients.into(),
        if model.retired { Tone::Neutral.badge("Retired") } else { Tone::Success.badge("Listed") },
    ];
    TableRow { key: id.to_string(), cells, actions: Some(actions) }
}

fn draft_row(draft: &DraftSummary, models: &[PublishedModel], reload: &Callback<()>) -> TableRow {
    let title = if draft.title.trim().is_empty() { "Untitled" } else { &draft.title };
    let base = draft.based_on.and_then(|old| {
        let model = models.iter().find(|model| model.id == old.model)?;
        Some(format!("Changes to version {} of {}", old.version, model.name))
    });
    let actions = html! {<>
        { Route::Draft { id: draft.id }.link("button small", "Open") }
        <Confirm label="Delete" danger=true title={format!("Delete the draft {title}?")}
            task={task(draft.id, worker::delete_draft)} done="Draft deleted" on_done={reload}>
            <p>{ "This cannot be undone. Nothing that is published changes." }</p>
        </Confirm>
    </>};
    let name = named(draft.kind, title, base.unwrap_or_else(|| kind_name(draft.kind).into()));
    let cells = vec![name, date_and_time(draft.saved_at).into()];
    TableRow { key: draft.id.to_string(), cells, actions: Some(actions) }
}

#[derive(PartialEq, Properties)]
struct NewDraftProps {
    on_close: Callback<()>,
}

#[component]
fn NewDraft(NewDraftProps { on_close }: &NewDraftProps) -> Html {
    let (action, go) = (use_action(), use_go());
    let choices = use_memo((), |()| {
        let with_kind = |starter: Starter| (ModelKind::of_model(&starter.model()), starter);
        starters().into_iter().map(with_kind).collect::<Vec<_>>()
    });
    let choice = |(kind, starter): &(ModelKind, Starter)| {
        let starter = *starter;
        let onclick =
            action.onclick(task(go.clone(), move |go| start(Draft::new(starter.model()), go)));
        html! {
            <button class="card choice heading" {onclick}>
                <span class="emblem">{ icon(kind_icon(*kind)) }</span>
                <span class="stack tight">
                    <strong>{ starter.title }</strong><span class="hint">{ starter.summary }</span>
                </span>
            </button>
        }
    };
    html! {
        <Dialog title="What would you like to start from?" wide=true {on_close}>
            <div class="grid">{ for choices.iter().map(choice) }</div>
            { action.status() }
            <div class="row between">
                <p class="hint">{ "To use a file of your own, start blank and import it." }</p>
                <button class="button" onclick={on_close.reform(|_| ())}>{ "Cancel" }</button>
            </div>
        </Dialog>
    }
}
