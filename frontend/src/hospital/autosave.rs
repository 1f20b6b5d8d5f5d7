//! Keeps a draft saved. It goes on after its page is left, until nothing is unsaved.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use futures::lock::Mutex;
use gloo::events::EventListener;
use gloo::timers::future::TimeoutFuture;
use pmed_client::api::Code;
use pmed_client::v2::Draft;
use pmed_model::v2::Model;
use uuid::Uuid;
use yew::Callback;
use yew::platform::spawn_local;

use crate::ui::{toast, warn_on_leaving};
use crate::worker::{self, Failure};

const PAUSE_MILLISECONDS: u32 = 700;
const RETRY_MILLISECONDS: u32 = 5_000;

#[derive(Clone, PartialEq)]
pub(super) enum SaveState {
    Saved,
    Saving,
    /// It is tried again.
    Failed(Failure),
    /// It was saved, published or deleted elsewhere. Nothing more is written to it.
    Conflict,
}

pub(super) struct Autosave {
    draft: RefCell<Draft>,
    /// Counts edits, so that a timer or a save can tell whether it has the latest.
    edits: Cell<u32>,
    unsaved: RefCell<Option<EventListener>>,
    has_conflict: Cell<bool>,
    has_page: Cell<bool>,
    one_at_a_time: Mutex<()>,
    on_state: Callback<SaveState>,
}

impl Autosave {
    pub(super) fn new(draft: Draft, on_state: Callback<SaveState>) -> Self {
        Self {
            draft: RefCell::new(draft),
            edits: Cell::new(0),
            unsaved: RefCell::new(None),
            has_conflict: Cell::new(false),
            has_page: Cell::new(true),
            one_at_a_time: Mutex::new(()),
            on_state,
        }
    }

    pub(super) fn draft(&self) -> Draft {
        self.draft.borrow().clone()
    }

    pub(super) fn edit(self: Rc<Self>, model: &Model) {
        self.draft.borrow_mut().model = model.clone();
        let edit = self.edits.get() + 1;
        self.edits.set(edit);
        if self.unsaved.replace(Some(warn_on_leaving())).is_none() && !self.has_conflict.get() {
            self.on_state.emit(SaveState::Saving);
        }
        spawn_local(async move {
            TimeoutFuture::new(PAUSE_MILLISECONDS).await;
            while self.edits.get() == edit && self.is_unsaved() && !self.has_conflict.get() {
                if self.save().await.is_err() {
                    self.clone().rescue();
                    TimeoutFuture::new(RETRY_MILLISECONDS).await;
                }
            }
        });
    }

    /// Saves now. Success also shows that no other tab has a newer revision.
    pub(super) async fn save(&self) -> Result<(), Failure> {
        let _turn = self.one_at_a_time.lock().await;
        let edit = self.edits.get();
        match worker::save_draft(self.draft()).await {
            Ok(saved) => {
                self.draft.borrow_mut().revision = saved.revision;
                let is_latest = self.edits.get() == edit;
                if is_latest {
                    self.unsaved.take();
                }
                self.on_state.emit(if is_latest { SaveState::Saved } else { SaveState::Saving });
                Ok(())
            }
            Err(failure) if matches!(failure.code, Some(Code::Stale | Code::NotFound)) => {
                self.has_conflict.set(true);
                self.on_state.emit(SaveState::Conflict);
                Err("this draft was changed in another tab or on another device".into())
            }
            Err(failure) => {
                self.on_state.emit(SaveState::Failed(failure.clone()));
                Err(failure)
            }
        }
    }

    /// Saves this tab's version as a draft of its own.
    pub(super) async fn save_copy(&self) -> Result<Uuid, Failure> {
        let mut copy = self.draft();
        (copy.id, copy.revision) = (Uuid::new_v4(), 0);
        let id = worker::save_draft(copy).await?.id;
        self.discard();
        toast("Your changes were saved as a separate draft");
        Ok(id)
    }

    pub(super) fn discard(&self) {
        self.unsaved.take();
    }

    pub(super) fn leave(self: Rc<Self>) {
        self.has_page.set(false);
        self.rescue();
    }

    fn is_unsaved(&self) -> bool {
        self.unsaved.borrow().is_some()
    }

    /// With nobody there to settle a conflict, both versions are kept.
    fn rescue(self: Rc<Self>) {
        if self.has_conflict.get() && !self.has_page.get() {
            spawn_local(async move {
                let _turn = self.one_at_a_time.lock().await;
                while self.is_unsaved() && self.save_copy().await.is_err() {
                    TimeoutFuture::new(RETRY_MILLISECONDS).await;
                }
            });
        }
    }
}
