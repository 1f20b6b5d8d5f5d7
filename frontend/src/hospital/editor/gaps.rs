//! Runs the search for gaps off the page's thread, whenever the edits pause.

use std::rc::Rc;

use futures::channel::oneshot;
use futures::lock::Mutex;
use gloo::timers::future::TimeoutFuture;
use pmed_editor::Gaps;
use pmed_model::v2::Pathway;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::ui::{sentence, use_load};
use crate::worker::{self, Failure};

const PAUSE_MILLISECONDS: u32 = 500;

/// The worker cannot drop a search. Those that wait here can, so that none piles up behind a slow one.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

pub(super) struct Search {
    /// The last that finished. None if the pathway had errors.
    pub gaps: Option<Rc<Gaps>>,
    /// Whether that was of the pathway as it is now.
    pub is_current: bool,
    pub failure: Option<String>,
}

#[hook]
pub(super) fn use_gaps(pathway: &Rc<Pathway>) -> Search {
    let part = use_memo(pathway.clone(), |pathway| Gaps::searched_part(pathway));
    let load = use_load(part.clone(), |part| async move {
        TimeoutFuture::new(PAUSE_MILLISECONDS).await;
        Ok((search(Pathway::clone(&part)).await?.map(Rc::new), part))
    });
    Search {
        gaps: load.value.as_ref().and_then(|done| done.0.clone()),
        is_current: load.value.is_some_and(|done| done.1 == part),
        failure: load.failure.map(sentence),
    }
}

async fn search(pathway: Pathway) -> Result<Option<Gaps>, Failure> {
    let (turn, (reply, outcome)) = (ONE_AT_A_TIME.lock().await, oneshot::channel());
    spawn_local(async move {
        reply.send(worker::find_gaps(pathway).await).ok();
        drop(turn);
    });
    outcome.await.expect("the task always replies")
}
