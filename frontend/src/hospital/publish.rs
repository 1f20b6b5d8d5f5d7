use std::rc::Rc;

use pmed_client::api::{AccountStatus, ModelVersion, PublishedModel};
use yew::prelude::*;

use super::autosave::Autosave;
use crate::route::{Route, use_go};
use crate::ui::{Dialog, Form, Notice, TextField, Tone, sentence, set, task, toast, use_load};
use crate::words::count;
use crate::worker;

#[derive(Properties)]
pub(super) struct PublishProps {
    pub autosave: Rc<Autosave>,
    pub on_close: Callback<()>,
}

impl PartialEq for PublishProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.autosave, &other.autosave)
    }
}

#[component]
pub(super) fn Publish(PublishProps { autosave, on_close }: &PublishProps) -> Html {
    let draft = use_memo((), |()| autosave.draft());
    let fault = use_memo((), |()| draft.model.intake().err());
    let typed = use_state(|| None::<String>);
    let go = use_go();
    let load = use_load((), |()| async { futures::try_join!(worker::account(), worker::models()) });
    let refusal = |title: &'static str, reason: String| {
        html! {<>
            <Notice tone={Tone::Warning} {title}><p class="prose">{ reason }</p></Notice>
            <div class="row end">
                <button class="button" onclick={on_close.reform(|_| ())}>
                    { "Back to the draft" }
                </button>
            </div>
        </>}
    };
    let content = load.view(|loaded| {
        let (account, models) = &**loaded;
        let base = draft.based_on.map(|old| old.model);
        let current = models.iter().find(|model| Some(model.id) == base);
        if let Some(fault) = &*fault {
            return refusal("Mend this first", sentence(fault));
        }
        if account.status != AccountStatus::Active {
            let reason = "You can publish once an administrator has approved your hospital.";
            return refusal("Your hospital is not approved", reason.into());
        }
        let name = (*typed).clone().or_else(|| Some(current?.name.clone())).unwrap_or_default();
        let replaces = current.map(|now| ModelVersion { model: now.id, version: now.version });
        let is_taken = models.iter().any(|other| {
            Some(other.id) != base && other.name.to_lowercase() == name.trim().to_lowercase()
        });
        let inputs = (autosave.clone(), name.clone(), go.clone());
        let task = task(inputs, move |(autosave, name, go)| async move {
            if is_taken {
                return Err("you already have a service of this name; choose another name, or \
                            edit that service to publish its next version"
                    .into());
            }
            autosave.save().await?;
            let draft = autosave.draft();
            let published = worker::publish(name, draft.model.clone(), replaces).await?;
            // A draft that has changed in the meantime, here or elsewhere, is kept.
            if autosave.draft().model == draft.model && autosave.save().await.is_ok() {
                worker::delete_draft(draft.id).await.ok();
            }
            toast(format!("Version {} is published", published.version));
            go.emit(Route::Models);
            Ok(())
        });
        html! {
            <Form label="Encrypt and publish" {task} on_cancel={on_close.clone()}>
                <p>{ "It is encrypted in this browser. The servers learn its size and the shape of \
                      its graph, but none of its words, ranges, weights or DNA letters." }</p>
                if let Some(current) = current {
                    { consequences(current, replaces != draft.based_on) }
                }
                <TextField label="Listing name" required=true value={name}
                    on_input={set(&typed).reform(Some)}
                    placeholder="Outpatient programme 2"
                    hint="Patients find the service by this name. It is not encrypted: if it names \
                          a condition, the operator can tell what its patients have." />
            </Form>
        }
    });
    html! { <Dialog title="Publish" {on_close}>{ content }</Dialog> }
}

fn consequences(current: &PublishedModel, is_overtaken: bool) -> Html {
    let version = current.version;
    html! {<>
        <p>{ format!("This becomes version {}. Certificates carry over, so it will answer \
                      for {} from now on.",
            version + 1, count(current.patients as usize, "patient")) }</p>
        if is_overtaken {
            <Notice tone={Tone::Warning}
                title={format!("Version {version} is newer than this draft")}>
                <p>{ "Its changes are not in this draft, and publishing replaces them." }</p>
            </Notice>
        }
    </>}
}
