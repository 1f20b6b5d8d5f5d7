//! The patient's choice to share a service's results.

use pmed_client::api::Certificate;
use pmed_client::care::{self, NOT_FOR_EMERGENCIES};
use yew::prelude::*;

use crate::route::Route;
use crate::ui::{Confirm, Notice, Tone, sentence, task, use_load};
use crate::words::{count, date};
use crate::worker;

#[derive(PartialEq, Properties)]
pub(crate) struct SharingProps {
    pub certificate: Certificate,
}

/// On a pathway's card under "My care".
#[component]
pub(crate) fn Sharing(SharingProps { certificate }: &SharingProps) -> Html {
    let load = use_load(certificate.clone(), worker::sharing);
    let stop = html! {
        <Confirm label="Stop sharing" title="Stop sharing with your care team?"
            task={task(certificate.request, worker::stop_sharing)} done="You have stopped sharing"
            on_done={&load.reload}>
            <p>
                { "Your care team gets no more results, and sees that you have stopped. It keeps \
                   each one that it has, until you delete that result." }
            </p>
        </Confirm>
    };
    let content = match (load.value.as_deref(), &load.failure) {
        (_, Some(failure)) => html! {
            <div class="row between">
                <p class="hint">{ format!("Whether you are sharing is not known. {}", sentence(failure)) }</p>
                { stop }
            </div>
        },
        (None, None) => html! { <p class="hint">{ "Checking whether you are sharing…" }</p> },
        (Some(sharing), None) => html! {<>
            <div class="row between">
                if sharing.is_on {
                    { Tone::Info.badge("Shared with your care team") }{ stop }
                } else {
                    { Tone::Neutral.badge("Not shared with your care team") }
                    { start(certificate, &load.reload) }
                }
            </div>
            if sharing.is_on { <p class="hint">{ NOT_FOR_EMERGENCIES }</p> }
            { news(sharing) }
        </>},
    };
    html! { <div class="stack tight sharing">{ content }</div> }
}

fn start(certificate: &Certificate, reload: &Callback<()>) -> Html {
    html! {
        <Confirm label="Share my results"
            title={format!("Share your results with {}?", certificate.service.hospital.name)}
            task={task(certificate.clone(), worker::share)} done="You are sharing from now on"
            on_done={reload}>
            <p>
                { "From now on, your care team gets each of this service's results, with the days \
                   of readings that it rests on. They can reply. Your earlier results stay \
                   private, no server can read what you share, and you can stop at any time." }
            </p>
            <Notice tone={Tone::Warning}><p>{ NOT_FOR_EMERGENCIES }</p></Notice>
        </Confirm>
    }
}

fn news(care::Sharing { unsent, replied, .. }: &care::Sharing) -> Html {
    html! {<>
        if let Some(&id) = unsent.first() {
            <Notice tone={Tone::Warning}>
                <p>
                    { format!("Your care team lacks {}. ", count(unsent.len(), "result")) }
                    { Route::Outcome { id }.link("", "See why") }
                </p>
            </Notice>
        }
        if let Some((id, note)) = replied {
            <Notice>
                <p>
                    { format!("{} replied on {}. ", note.by, date(note.at)) }
                    { Route::Outcome { id: *id }.link("", "Read the reply") }
                </p>
            </Notice>
        }
    </>}
}
