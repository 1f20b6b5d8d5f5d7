//! Reading a file in the worker for as long as a component wants it.

use futures::future::{AbortHandle, abortable};
use pmed_readings::v2::ReadRequest;
use serde::de::DeserializeOwned;
use web_sys::File;
use yew::platform::spawn_local;
use yew::prelude::*;

/// Reads whenever `job` changes, and stops what it was reading before.
///
/// Returns the fraction read, while it reads.
#[hook]
pub(super) fn use_reading<Reply>(
    job: Option<(File, ReadRequest)>,
    on_done: Callback<Result<Reply, String>>,
) -> Option<f64>
where
    Reply: DeserializeOwned + 'static,
{
    let progress = use_state_eq(|| None);
    let set_progress = progress.setter();
    use_effect_with(job, move |job| {
        set_progress.set(job.as_ref().map(|_| 0.0));
        let running = job.clone().map(|(file, request)| {
            let (work, handle) = abortable(async move {
                let report = set_progress.clone();
                let report = Callback::from(move |done| report.set(Some(done)));
                let reply = crate::reader::read(&request, &file, report).await;
                set_progress.set(None);
                on_done.emit(reply);
            });
            spawn_local(async move { _ = work.await });
            handle
        });
        move || running.iter().for_each(AbortHandle::abort)
    });
    *progress
}
