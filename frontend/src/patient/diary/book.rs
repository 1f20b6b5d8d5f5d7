//! One diary, and what this browser keeps of it: the newest revision seen, and what is typed, sealed.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use gloo::events::EventListener;
use gloo::utils::window;
use pmed_client::api::Code;
use pmed_client::diary::{Changes, OpenedDiary};
use uuid::Uuid;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::tab::device_storage;
use crate::ui::warn_on_leaving;
use crate::worker::{self, Failure};

thread_local! {
    /// What the browser would not take. It lasts as long as the tab, and guards it.
    static REFUSED: RefCell<BTreeMap<String, (String, Option<EventListener>)>> = RefCell::default();
    /// Sealing takes a moment, and must not overtake a later change.
    static TURN: Cell<u32> = const { Cell::new(0) };
}

#[derive(Clone, PartialEq)]
pub(in crate::patient) struct Book {
    model: Uuid,
    seen_key: String,
    unsaved_key: String,
}

fn get(key: &str) -> Option<String> {
    let refused = REFUSED.with_borrow(|all| all.get(key).map(|(value, _)| value.clone()));
    refused.or_else(|| device_storage()?.get_item(key).ok()?)
}

fn put(key: &str, value: String, is_guarded: bool) {
    remove_refused(key);
    if device_storage().is_none_or(|storage| storage.set_item(key, &value).is_err()) {
        let guard = is_guarded.then(warn_on_leaving);
        REFUSED.with_borrow_mut(|all| all.insert(key.into(), (value, guard)));
    }
}

fn remove_refused(key: &str) {
    REFUSED.with_borrow_mut(|all| all.remove(key));
}

fn remove(key: &str) {
    remove_refused(key);
    device_storage().map(|storage| storage.remove_item(key));
}

impl Book {
    pub(in crate::patient) async fn of(model: Uuid) -> Result<Self, Failure> {
        let name = worker::diary_name(model).await?;
        let key = |kind| format!("pmed.{kind}.1.{name}");
        Ok(Self { model, seen_key: key("diary"), unsaved_key: key("unsaved") })
    }

    pub(in crate::patient) async fn read(&self) -> Result<OpenedDiary, Failure> {
        let opened = worker::open_diary(self.model, self.seen()).await;
        opened.inspect(|opened| self.see(opened.revision))
    }

    pub(in crate::patient) async fn write(&self, changes: Vec<Changes>) -> Result<(), Failure> {
        worker::write_diary(self.model, self.seen(), changes).await.map(|new| self.see(new))
    }

    /// Writes, and forgets what was typed, unless more has been typed meanwhile.
    pub(in crate::patient) async fn save_typed(
        &self,
        changes: Vec<Changes>,
    ) -> Result<(), Failure> {
        let turn = TURN.get();
        self.write(changes).await?;
        if TURN.get() == turn {
            self.keep_unsaved(None);
        }
        Ok(())
    }

    /// After a failure to read: the way on, if the server's diary is older than one that was seen.
    pub(in crate::patient) fn way_out(&self, failure: &Failure, reload: &Callback<()>) -> Html {
        let key = self.seen_key.clone();
        html! {
            if failure.code == Some(Code::Stale) {
                <div>
                    <button class="button small" onclick={reload.reform(move |_| remove(&key))}>
                        { "Go on with the older diary" }
                    </button>
                </div>
            }
        }
    }

    fn seen(&self) -> u32 {
        get(&self.seen_key).and_then(|text| text.parse().ok()).unwrap_or(0)
    }

    fn see(&self, revision: u32) {
        if revision > self.seen() {
            put(&self.seen_key, revision.to_string(), false);
        }
    }

    pub(in crate::patient) async fn unsaved(&self) -> Option<AttrValue> {
        let sealed = serde_json::from_str(&get(&self.unsaved_key)?).ok()?;
        worker::open_unsaved(self.model, sealed).await.ok().map(Into::into)
    }

    /// Nothing goes to the server, which would otherwise see each key being pressed.
    pub(in crate::patient) fn keep_unsaved(&self, text: Option<String>) {
        let (book, turn) = (self.clone(), TURN.get() + 1);
        TURN.set(turn);
        let Some(text) = text else { return remove(&self.unsaved_key) };
        spawn_local(async move {
            let sealed = worker::seal_unsaved(book.model, text).await.ok();
            let sealed = sealed.and_then(|sealed| serde_json::to_string(&sealed).ok());
            if let Some(sealed) = sealed.filter(|_| TURN.get() == turn) {
                put(&book.unsaved_key, sealed, true);
            }
        });
    }

    /// Calls back when another tab changes what is typed.
    pub(in crate::patient) fn watch(&self, on_change: Callback<()>) -> EventListener {
        let key = self.unsaved_key.clone();
        EventListener::new(&window(), "storage", move |event| {
            let changed = js_sys::Reflect::get(event, &"key".into()).ok();
            if changed.and_then(|it| it.as_string()).as_ref() == Some(&key) {
                on_change.emit(());
            }
        })
    }
}
