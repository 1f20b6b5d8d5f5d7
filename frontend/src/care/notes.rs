//! Whether the care team has read a result, and its replies.

use pmed_client::care::{Arrival, Delivery, NOT_FOR_EMERGENCIES, Notes};
use yew::prelude::*;

use crate::ui::{Notice, Tone, section};
use crate::words::{count, date_and_time};

#[derive(PartialEq, Properties)]
pub(crate) struct TeamNoteProps {
    pub delivery: Option<Delivery>,
    pub reload: Callback<()>,
}

/// On a result's page. It fetches nothing by itself, or the CP would learn that the answer opened.
#[component]
pub(crate) fn TeamNote(TeamNoteProps { delivery, reload }: &TeamNoteProps) -> Html {
    let Some(delivery) = delivery else { return Html::default() };
    let words = delivery.words(date_and_time);
    let has_failed = matches!(delivery.arrival, Arrival::Failed(_));
    let content = html! {
        <div class="card stack">
            if delivery.arrival == Arrival::Arrived {
                <p role="status"><strong>{ words }</strong></p>
            } else {
                <Notice tone={Tone::Warning}><p>{ words }</p></Notice>
            }
            { replies(&delivery.notes) }
            <p class="small">{ NOT_FOR_EMERGENCIES }</p>
            <div class="screen-only">
                <button class="button small" onclick={reload.reform(|_| ())}>
                    { if has_failed { "Try again" } else { "Check for a reply" } }
                </button>
            </div>
        </div>
    };
    section("Your care team", content)
}

pub(super) fn replies(notes: &Notes) -> Html {
    html! {<>
        for note in &notes.signed {
            if let Some(reply) = &note.reply {
                <figure class="reply">
                    <figcaption class="hint">
                        { format!("Reply from {}, {}", note.by, date_and_time(note.at)) }
                    </figcaption>
                    <blockquote class="prose">{ reply }</blockquote>
                </figure>
            }
        }
        if notes.refused > 0 {
            <Notice tone={Tone::Warning}>
                <p>
                    { format!("Not shown: {} that cannot be traced to the hospital.",
                        count(notes.refused, "note")) }
                </p>
            </Notice>
        }
    </>}
}
