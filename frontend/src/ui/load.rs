//! Data that a page fetches, with its loading and error states.

use std::cell::Cell;
use std::rc::Rc;

use futures::FutureExt;
use futures::future::{LocalBoxFuture, RemoteHandle};
use gloo::events::EventListener;
use gloo::timers::callback::Interval;
use gloo::utils::{document, window};
use yew::platform::spawn_local;
use yew::prelude::*;

use super::{Loading, Notice, Tone, sentence};
use crate::worker::Failure;

const REFRESH_MILLISECONDS: u32 = 15_000;

/// Runs `work` until the handle is dropped.
fn spawn_scoped(work: LocalBoxFuture<'static, ()>) -> RemoteHandle<()> {
    let (work, handle) = work.remote_handle();
    spawn_local(work);
    handle
}

pub(crate) struct Load<T> {
    /// The last that arrived. It stays while a reload runs, or fails.
    pub value: Option<Rc<T>>,
    pub reload: Callback<()>,
    pub failure: Option<Failure>,
    is_fetching: Rc<Cell<bool>>,
}

impl<T> Load<T> {
    pub(crate) fn view(&self, show: impl FnOnce(&Rc<T>) -> Html) -> Html {
        frame(self.failure.as_ref(), &self.reload, self.value.as_ref().map(show))
    }
}

fn frame(failure: Option<&Failure>, reload: &Callback<()>, content: Option<Html>) -> Html {
    let title = if content.is_some() { "This may be out of date" } else { "This cannot be shown" };
    html! {<>
        if let Some(failure) = failure {
            <Notice tone={Tone::Error} {title}>
                <p>{ sentence(failure) }</p>
                <div>
                    <button class="button small" onclick={reload.reform(|_| ())}>
                        { "Try again" }
                    </button>
                </div>
            </Notice>
        } else if content.is_none() {
            <Loading />
        }
        { content }
    </>}
}

/// Fetches when the component appears and when `key` changes.
#[hook]
pub(crate) fn use_load<K, T, Fetch, Reply>(key: K, fetch: Fetch) -> Load<T>
where
    K: Clone + PartialEq + 'static,
    T: 'static,
    Fetch: FnOnce(K) -> Reply + 'static,
    Reply: Future<Output = Result<T, Failure>> + 'static,
{
    let value = use_state(|| None::<Rc<T>>);
    let failure = use_state_eq(|| None::<Failure>);
    let round = use_reducer(Round::default);
    let reload = use_callback(round.dispatcher(), |(), round| round.dispatch(()));
    let is_fetching = use_memo((), |()| Cell::new(true));
    use_effect_with((key, round.0), {
        let (value, failure, is_fetching) = (value.setter(), failure.setter(), is_fetching.clone());
        move |(key, _)| {
            let reply = fetch(key.clone());
            is_fetching.set(true);
            let handle = spawn_scoped(Box::pin(async move {
                let reply = reply.await;
                is_fetching.set(false);
                failure.set(reply.map(|reply| value.set(Some(Rc::new(reply)))).err());
            }));
            move || drop(handle)
        }
    });
    let may_retry = failure.as_ref().is_some_and(|failure| !failure.is_unreadable);
    use_effect_with((may_retry, reload.clone()), retry_when_online);
    Load { value: (*value).clone(), failure: (*failure).clone(), reload, is_fetching }
}

/// Like [`use_load`], for what other people change: it fetches again while the page is in view.
#[hook]
pub(crate) fn use_live<K, T, Fetch, Reply>(key: K, fetch: Fetch) -> Load<T>
where
    K: Clone + PartialEq + 'static,
    T: 'static,
    Fetch: FnOnce(K) -> Reply + 'static,
    Reply: Future<Output = Result<T, Failure>> + 'static,
{
    let load = use_load(key, fetch);
    let is_fetching = load.is_fetching.clone();
    use_effect_with(load.reload.clone(), |reload| keep_fresh(reload.clone(), is_fetching));
    load
}

fn retry_when_online((has_failed, reload): &(bool, Callback<()>)) -> Box<dyn FnOnce()> {
    let reload = reload.clone();
    let listener =
        has_failed.then(|| EventListener::new(&window(), "online", move |_| reload.emit(())));
    Box::new(move || drop(listener))
}

/// Fetches again whatever failed to load, as happens when the network comes back.
pub(crate) fn retry_failed_loads() {
    Event::new("online").and_then(|online| window().dispatch_event(&online)).ok();
}

fn keep_fresh(reload: Callback<()>, is_fetching: Rc<Cell<bool>>) -> Box<dyn FnOnce()> {
    let refresh = move || {
        // A reload drops the fetch in flight, so a hung connection would never show as a failure.
        if !document().hidden() && !is_fetching.get() {
            reload.emit(());
        }
    };
    let timer = Interval::new(REFRESH_MILLISECONDS, refresh.clone());
    let listener = EventListener::new(&document(), "visibilitychange", move |_| refresh());
    Box::new(move || drop((timer, listener)))
}

/// How often a reload was asked for.
#[derive(Default)]
struct Round(u32);

impl Reducible for Round {
    type Action = ();

    fn reduce(self: Rc<Self>, (): ()) -> Rc<Self> {
        Rc::new(Self(self.0 + 1))
    }
}
