use std::rc::Rc;

use pmed_client::api::{AccountStatus, ModelVersion, PublishedModel};
use yew::prelude::*;

use super::autosave::Autosave;
use super::editor::use_mistypes;
use super::review::Review;
use crate::route::{Route, use_go};
use crate::ui::{
    Checkbox, Dialog, Form, Notice, TextField, Tone, sentence, set, task, toast, use_load,
};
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
    let (mistypes, is_overridden) = (use_mistypes(), use_state(|| false));
    let base = draft.based_on.map(|old| old.model);
    let load = use_load(draft.clone(), move |draft| async move {
        let (account, models) = futures::try_join!(worker::account(), worker::models())?;
        let review = Review::of(&draft.model, models.iter().find(|it| Some(it.id) == base)).await?;
        Ok((account, models, review))
    });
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
        let (account, models, review) = &**loaded;
        let current = models.iter().find(|model| Some(model.id) == base);
        if let Some(mistype) = mistypes.first() {
            return refusal("Mend this first", format!("{}: {}", mistype.label, mistype.text));
        }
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
        let is_blocked = !review.failures.is_empty() && !*is_overridden;
        let inputs = (autosave.clone(), name.clone(), go.clone());
        let task = task(inputs, move |(autosave, name, go)| async move {
            if is_blocked {
                return Err("a test patient fails; mend the pathway or the test, or tick the box \
                            to publish anyway"
                    .into());
            }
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
                { review.view() }
                if let Some(current) = current {
                    { consequences(current, replaces != draft.based_on) }
                }
                <TextField label="Listing name" required=true value={name}
                    on_input={set(&typed).reform(Some)}
                    placeholder="Outpatient programme 2"
                    hint="Patients find the service by this name. It is not encrypted: if it names \
                          a condition, the operator can tell what its patients have." />
                <p class="hint">{ "The rest is encrypted in this browser. The servers learn its size \
                    and shape, but none of its words, ranges, weights or DNA letters." }</p>
                if !review.failures.is_empty() {
                    <Checkbox checked={*is_overridden} on_change={set(&is_overridden)}
                        label="Publish anyway. I know that real patients like these will get the same unexpected answers." />
                }
            </Form>
        }
    });
    html! { <Dialog title="Publish" wide=true {on_close}>{ content }</Dialog> }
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
