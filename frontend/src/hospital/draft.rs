//! The page on which a draft is edited.

use std::rc::Rc;

use pmed_client::v2::Draft;
use pmed_model::v2::Model;
use uuid::Uuid;
use yew::prelude::*;

use super::autosave::{Autosave, SaveState};
use super::publish::Publish;
use super::workbench::Workbench;
use crate::route::{Route, use_go};
use crate::ui::{Notice, Tone, icon, icons, sentence, set, task, use_action, use_load, use_title};
use crate::worker;

#[derive(PartialEq, Properties)]
pub(crate) struct DraftPageProps {
    pub id: Uuid,
}

#[component]
pub(crate) fn DraftPage(&DraftPageProps { id }: &DraftPageProps) -> Html {
    use_title("Draft");
    let load = use_load(id, worker::draft);
    let open = |draft: &Rc<Draft>| {
        html! {
            <div>
                <OpenDraft key={draft.revision} draft={draft.clone()} reload={&load.reload} />
            </div>
        }
    };
    html! { <div class="page full">{ load.view(open) }</div> }
}

#[derive(PartialEq, Properties)]
struct OpenDraftProps {
    draft: Rc<Draft>,
    reload: Callback<()>,
}

#[component]
fn OpenDraft(OpenDraftProps { draft, reload }: &OpenDraftProps) -> Html {
    let state = use_state_eq(|| SaveState::Saved);
    let autosave = use_memo((), |()| Autosave::new((**draft).clone(), set(&state)));
    let initial = use_memo((), |()| draft.model.clone());
    let is_publishing = use_state(|| false);
    let (action, go) = (use_action(), use_go());
    let on_change = use_callback((), {
        let autosave = autosave.clone();
        move |model: Rc<Model>, ()| autosave.clone().edit(&model)
    });
    use_effect_with((), {
        let autosave = autosave.clone();
        move |()| move || autosave.leave()
    });

    let keep_both = task((autosave.clone(), go), |(autosave, go)| async move {
        go.emit(Route::Draft { id: autosave.save_copy().await? });
        Ok(())
    });
    let take_theirs = task((autosave.clone(), reload.clone()), |(autosave, reload)| async move {
        // If the other version is gone, this fails and nothing is discarded.
        worker::draft(autosave.draft().id).await?;
        autosave.discard();
        reload.emit(());
        Ok(())
    });
    let badge = match *state {
        SaveState::Saved => {
            html! { <span class="badge success">{ icon(icons::LOCK) }{ "Saved" }</span> }
        }
        SaveState::Saving => Tone::Neutral.badge("Saving…"),
        SaveState::Failed(_) | SaveState::Conflict => Tone::Error.badge("Not saved"),
    };
    let back =
        html! { <>{ icon(icons::BACK) }<span class="visually-hidden">{ "All pathways" }</span></> };
    let title = match draft.based_on {
        Some(old) => format!("Changes to version {}", old.version),
        None => "New draft".to_owned(),
    };
    let heading = html! {
        <div class="row draft-heading">
            { Route::Models.link("button square", back) }
            <h1>{ title }</h1>
            <span role="status">{ badge }</span>
        </div>
    };
    let actions = html! {<>
        <button class="button primary" onclick={set(&is_publishing).reform(|_| true)}>
            { "Publish…" }
        </button>
        if *is_publishing {
            <Publish {autosave} on_close={set(&is_publishing).reform(|()| false)} />
        }
    </>};
    let trouble = match &*state {
        SaveState::Conflict => html! {
            <Notice tone={Tone::Error}
                title="This draft was changed in another tab or on another device">
                <p>{ "Your latest changes here are not saved, and nothing was overwritten." }</p>
                <div class="row">
                    <button class="button small primary" onclick={action.onclick(keep_both)}>
                        { "Keep mine as a separate draft" }
                    </button>
                    <button class="button small" onclick={action.onclick(take_theirs)}>
                        { "Discard mine and load the other" }
                    </button>
                </div>
                { action.status() }
            </Notice>
        },
        SaveState::Failed(failure) => html! {
            <Notice tone={Tone::Error} title="Your latest changes are not saved yet">
                <p>{ sentence(failure) }{ " Keep this tab open: P-Med keeps trying." }</p>
            </Notice>
        },
        SaveState::Saved | SaveState::Saving => Html::default(),
    };
    html! {
        <div class="stack">
            { trouble }
            <Workbench {initial} {on_change} {heading} {actions} />
        </div>
    }
}
