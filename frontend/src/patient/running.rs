use pmed_client::Progress;
use uuid::Uuid;
use yew::prelude::*;

use crate::ui::{progress_bar, set, task, use_action, use_load};
use crate::worker;

#[derive(PartialEq, Properties)]
pub(super) struct RunningProps {
    pub id: Uuid,
    /// Called when the query has ended in any way.
    pub on_end: Callback<()>,
}

/// Follows a query that the servers are working on.
#[component]
pub(super) fn Running(RunningProps { id, on_end }: &RunningProps) -> Html {
    let progress = use_state_eq(|| Progress::Queued);
    let cancel = use_action();
    let (on_progress, on_end) = (set(&progress), on_end.clone());
    let wait = use_load(*id, |id| async move {
        worker::with_progress(on_progress, Box::pin(worker::wait(id))).await?;
        on_end.emit(());
        Ok(())
    });
    let is_computed = *progress == Progress::Decrypting;
    html! {
        <section class="card stack" aria-label="Progress">
            <ol class="timeline stages">
                <li class="past"><strong>{ "Encrypted on your device" }</strong></li>
                <li class={is_computed.then_some("past")}>
                    <strong>{ "Matching, still encrypted" }</strong>
                    if !is_computed { { progress_bar(*progress) } }
                </li>
                <li class={(!is_computed).then_some("later")}>
                    <strong>{ "Decrypting on your device" }</strong>
                </li>
            </ol>
            if wait.failure.is_some() {
                { wait.view(|_| Html::default()) }
            }
            { cancel.status() }
            <div class="row between">
                <p class="hint">{ "You can leave this page. The answer will be under Results." }</p>
                <button class="button" onclick={cancel.onclick(task(*id, worker::cancel))}>
                    { "Cancel the query" }
                </button>
            </div>
        </section>
    }
}
