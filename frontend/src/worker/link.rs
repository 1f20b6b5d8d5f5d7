//! The page's end of the worker.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::future::poll_fn;

use futures::channel::oneshot;
use futures::future::LocalBoxFuture;
use pmed_client::Progress;
use pmed_client::api::Code;
use serde_json::value::RawValue;
use wasm_bindgen::JsValue;
use yew::Callback;

use super::failure::Failure;
use super::messages::{Call, Report};
use crate::thread::Thread;

type Outcome = Result<Box<RawValue>, Failure>;

struct Waiting {
    reply: oneshot::Sender<Outcome>,
    on_progress: Callback<Progress>,
}

thread_local! {
    static WORKER: Thread = {
        let worker = Thread::spawn("worker.js", receive);
        // The compiled module, so that it is neither fetched nor compiled twice.
        worker.post(&wasm_bindgen::module());
        worker
    };
    static HAS_STOPPED: Cell<bool> = const { Cell::new(false) };
    static LAST_ID: Cell<u32> = const { Cell::new(0) };
    static WAITING: RefCell<BTreeMap<u32, Waiting>> = RefCell::default();
    static ON_PROGRESS: RefCell<Callback<Progress>> = RefCell::default();
    static ON_SIGNED_OUT: RefCell<Callback<()>> = RefCell::default();
}

pub(super) async fn call(operation: &str, arguments: Box<RawValue>) -> Outcome {
    let (reply, outcome) = oneshot::channel();
    if HAS_STOPPED.get() {
        drop(reply);
    } else {
        let id = LAST_ID.get() + 1;
        LAST_ID.set(id);
        let message = serde_json::to_string(&Call { id, operation: operation.into(), arguments })?;
        let on_progress = ON_PROGRESS.with_borrow(Callback::clone);
        WAITING.with_borrow_mut(|waiting| waiting.insert(id, Waiting { reply, on_progress }));
        WORKER.with(|worker| worker.post(&message.into()));
    }
    outcome.await.map_err(|_| "the part of P-Med that encrypts has stopped; reload the page")?
}

/// Runs `work`, and reports the progress of the calls that it makes.
pub(crate) async fn with_progress<T>(
    on_progress: Callback<Progress>,
    mut work: LocalBoxFuture<'_, T>,
) -> T {
    poll_fn(|context| {
        let outer = ON_PROGRESS.replace(on_progress.clone());
        let poll = work.as_mut().poll(context);
        ON_PROGRESS.set(outer);
        poll
    })
    .await
}

/// Sets what happens when any call finds that the session has ended.
pub(crate) fn on_signed_out(callback: Callback<()>) {
    ON_SIGNED_OUT.set(callback);
}

fn receive(message: Option<JsValue>) {
    let report = message.and_then(|message| serde_json::from_str(&message.as_string()?).ok());
    let Some((id, report)): Option<(u32, Report)> = report else {
        HAS_STOPPED.set(true);
        WAITING.take();
        return;
    };
    let outcome = match report {
        Report::Progress(progress) => {
            let watcher = WAITING.with_borrow(|all| all.get(&id).map(|w| w.on_progress.clone()));
            return watcher.unwrap_or_default().emit(progress);
        }
        Report::Done(value) => Ok(value),
        Report::Failed(failure) => Err(failure),
    };
    if outcome.as_ref().is_err_and(|failure| failure.code == Some(Code::SignedOut)) {
        ON_SIGNED_OUT.with_borrow(Callback::clone).emit(());
    }
    if let Some(waiting) = WAITING.with_borrow_mut(|waiting| waiting.remove(&id)) {
        // The page that asked may have gone.
        waiting.reply.send(outcome).ok();
    }
}
