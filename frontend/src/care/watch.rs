//! Keeps the worker's inbox fresh while a page shows it, and raises the browser's notifications.

use chrono::{DateTime, Utc};
use futures::FutureExt;
use futures::channel::oneshot;
use pmed_client::care::Urgency;
use web_sys::{Notification, NotificationOptions, NotificationPermission};
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::ui::{Notice, Tone, sentence};
use crate::words::count;
use crate::worker::{self, Failure};

#[derive(Clone, Default, PartialEq)]
pub(super) struct Watch {
    /// How many times it has looked, with or without success.
    pub round: u32,
    pub updated_at: Option<DateTime<Utc>>,
    pub failure: Option<Failure>,
}

impl Watch {
    pub(super) fn stalled(&self) -> Html {
        html! {
            if let Some(failure) = &self.failure {
                <Notice tone={Tone::Error} title="Urgent results may be missing">
                    <p>{ sentence(failure) }</p>
                </Notice>
            }
        }
    }
}

#[hook]
pub(super) fn use_watch() -> Watch {
    let watch = use_state(Watch::default);
    let setter = watch.setter();
    use_effect_with((), move |()| {
        let (work, handle) = keep_watch(setter).remote_handle();
        spawn_local(work);
        move || drop(handle)
    });
    (*watch).clone()
}

async fn keep_watch(setter: UseStateSetter<Watch>) {
    let mut watch = Watch::default();
    loop {
        let looked = look().await;
        // Whoever relies on notifications would take the quiet for good news.
        if looked.is_err() && watch.failure.is_none() {
            notify("The inbox has stopped updating", true);
        }
        watch.updated_at = looked.is_ok().then(Utc::now).or(watch.updated_at);
        (watch.round, watch.failure) = (watch.round + 1, looked.err());
        setter.set(watch.clone());
        if worker::inbox_pause().await.is_err() {
            watch.failure = Some("the inbox has stopped updating; reload the page".into());
            return setter.set(watch);
        }
    }
}

/// The worker gives news only once, so it is announced even if the page is left meanwhile.
async fn look() -> Result<(), Failure> {
    let (sender, looked) = oneshot::channel();
    spawn_local(async {
        sender.send(worker::inbox_news().await.map(|news| announce(&news))).ok();
    });
    looked.await.expect("the task always answers")
}

/// The system keeps notifications and shows them on a locked screen, so they name nobody.
fn announce(news: &[Urgency]) {
    if let Some(&worst) = news.iter().min().filter(|worst| **worst != Urgency::Routine) {
        let alike = news.iter().filter(|urgency| **urgency == worst).count();
        notify(&format!("{}: {}", worst.words(), count(alike, "new result")), worst.is_pressing());
    }
}

fn notify(title: &str, stays: bool) {
    if permission() == Some(NotificationPermission::Granted) {
        let options = NotificationOptions::new();
        options.set_body("Open the P-Med inbox.");
        options.set_require_interaction(stays);
        Notification::new_with_options(title, &options).ok();
    }
}

/// None in a browser that has no notifications.
fn permission() -> Option<NotificationPermission> {
    let has_them = js_sys::Reflect::has(&gloo::utils::window(), &"Notification".into());
    (has_them == Ok(true)).then(Notification::permission)
}

#[component]
pub(super) fn NotifyMe() -> Html {
    let redraw = use_force_update();
    let onclick = move |_| {
        let (asked, redraw) = (Notification::request_permission(), redraw.clone());
        spawn_local(async move {
            if let Ok(asked) = asked {
                wasm_bindgen_futures::JsFuture::from(asked).await.ok();
            }
            redraw.force_update();
        });
    };
    let state = match permission() {
        Some(NotificationPermission::Default) => {
            return html! { <button class="button" {onclick}>{ "Notify me" }</button> };
        }
        Some(NotificationPermission::Granted) => "Notifications are on while this page is open.",
        _ => "This browser shows no notifications.",
    };
    html! { <p class="hint">{ state }</p> }
}
