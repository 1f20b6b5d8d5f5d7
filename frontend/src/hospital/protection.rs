//! What a hospital must still do before a break-in at the CP can reach nothing of it.

use pmed_client::api::PublishedModel;
use pmed_client::api::binding::ServiceBinding;
use yew::prelude::*;

use crate::ui::{Confirm, Notice, Tone, task, use_live};
use crate::worker;

#[component]
pub(crate) fn UnconfirmedKey() -> Html {
    let load = use_live((), |()| worker::unconfirmed_key());
    let Some(Some(fingerprint)) = load.value.as_deref() else { return Html::default() };
    html! {
        <Notice title="Give an administrator your hospital's key">
            <p>
                { "Read it out or hand it over, so that they can compare it. Until they confirm \
                   it, invited patients must wait for them, and nobody can share results with you." }
            </p>
            <p><code translate="no">{ fingerprint }</code></p>
        </Notice>
    }
}

pub(super) fn weak_services(
    models: &[PublishedModel],
    bindings: &[ServiceBinding],
    reload: &Callback<()>,
) -> Html {
    let notice = |model: &PublishedModel| {
        let binding = bindings.iter().find(|binding| binding.model == model.id)?;
        let name = &model.name;
        if !binding.bound {
            return Some(html! {
                <Notice tone={Tone::Warning} title={format!("{name} needs publishing again")}>
                    <p>{ "As it is stored now, someone who broke into the main server could read it." }</p>
                    <div>
                        <Confirm label="Publish again" title={format!("Publish {name} again?")}
                            task={task(model.id, worker::publish_again)} done="Published again"
                            on_done={reload}>
                            <p>{ "Nothing in it changes, and its patients' certificates carry over." }</p>
                        </Confirm>
                    </div>
                </Notice>
            });
        }
        binding.form_exposed.then(|| html! {
            <Notice title={format!("The form of {name} still opens for P-Med 0.1.0")}>
                <p>
                    { "So someone who broke into the main server could read its questions. Once \
                       its patients have upgraded, publish it from the command line with " }
                    <code>{ "--require-bound" }</code>{ "." }
                </p>
            </Notice>
        })
    };
    models.iter().filter(|model| !model.retired).filter_map(notice).collect()
}
