//! One shared result as its patient sees it, and dealing with it.

use std::rc::Rc;

use pmed_client::care::{REPLY_CHARS, SharedAnswer, SharedResult};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::notes::replies;
use crate::patient::AnswerView;
use crate::ui::{Notice, Tone, section, task, toast, use_action, use_id};
use crate::words::date_and_time;
use crate::worker;

#[derive(PartialEq, Properties)]
pub(super) struct ResultViewProps {
    pub result: Rc<SharedResult>,
    pub is_read: bool,
    /// Held by the page, so that looking at another result loses nothing that was typed.
    pub reply: AttrValue,
    pub on_reply: Callback<String>,
    pub on_done: Callback<()>,
}

#[component]
pub(super) fn ResultView(props: &ResultViewProps) -> Html {
    let ResultViewProps { result, is_read, reply, on_reply, on_done } = props;
    let (action, id) = (use_action(), use_id());
    let send = |reply: Option<String>| {
        let inputs = (result.clone(), reply, on_reply.clone(), on_done.clone());
        action.onclick(task(inputs, |(result, reply, on_reply, on_done)| async move {
            let is_reply = reply.is_some();
            worker::mark_read((*result).clone(), reply).await.inspect_err(|_| on_done.emit(()))?;
            if is_reply {
                on_reply.emit(String::new());
            }
            toast(if is_reply { "Reply sent" } else { "Marked as read" });
            on_done.emit(());
            Ok(())
        }))
    };
    let oninput = on_reply
        .reform(|event: InputEvent| event.target_unchecked_into::<HtmlTextAreaElement>().value());
    let heading = html! {
        <div class="stack tight">
            <h2>{ format!("Result of {}", date_and_time(result.query.submitted_at)) }</h2>
            <p class="hint">{ format!("Version {}, as the patient sees it", result.query.model.version) }</p>
        </div>
    };
    let busy = action.is_busy().then_some("true");
    let dealing = html! {
        <div class="card stack">
            for note in result.notes.signed.iter().filter(|note| note.reply.is_none()) {
                <p>{ format!("Marked as read by {}, {}.", note.by, date_and_time(note.at)) }</p>
            }
            { replies(&result.notes) }
            <div class="field">
                <label for={&id}>{ "Reply to the patient" }</label>
                <textarea id={&id} rows="3" spellcheck="false" value={reply} {oninput} />
                <p class="hint">
                    { format!("Up to {REPLY_CHARS} characters. The patient sees it only when they \
                        next open P-Med, so call them about anything urgent.") }
                </p>
            </div>
            { action.status() }
            <div class="row end">
                if !is_read {
                    <button class="button" aria-disabled={busy} onclick={send(None)}>
                        { "Mark as read" }
                    </button>
                }
                <button class="button primary" aria-disabled={busy}
                    onclick={send(Some(reply.to_string()))}>{ "Send reply" }</button>
            </div>
        </div>
    };
    html! {<>
        { match &result.opened {
            Ok(SharedAnswer { intake, input, sent, answer, .. }) => html! {
                <AnswerView answer={Rc::new(answer.clone())} intake={Rc::new(intake.clone())}
                    input={Rc::new(input.clone())} sent={Some(Rc::new(sent.clone()))} {heading} />
            },
            Err(why) => html! {<>
                { heading }
                <Notice tone={Tone::Warning} title="Needs attention"><p>{ why }</p></Notice>
            </>},
        } }
        { section("Deal with this result", dealing) }
    </>}
}
