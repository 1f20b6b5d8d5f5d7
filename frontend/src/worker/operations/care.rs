//! Sharing, the inbox and replies.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use futures::lock::Mutex;
use pmed_client::Session;
use pmed_client::api::{Certificate, Search};
use pmed_client::care::{Entry, Folder, Inbox, SharedResult, Sharing, Tally, Urgency};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::words::today;

/// The worker keeps this time, since a browser slows a hidden page's timers to one a minute.
const LOOK_EVERY: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Shelf {
    All,
    Unread,
    Silent,
}

/// One patient in the inbox.
#[derive(Serialize, Deserialize)]
pub(crate) struct InboxRow {
    /// With only its newest entries.
    pub folder: Folder,
    pub foremost: Option<Entry>,
    pub last_read: Option<Entry>,
    pub unread: usize,
    pub silent_days: Option<i64>,
}

thread_local! {
    /// With the account that opened it.
    static INBOX: RefCell<(Uuid, Rc<Mutex<Inbox>>)> = RefCell::default();
    /// What waits when that inbox is first opened is on the page, and is no news.
    static HAS_LOOKED: Cell<bool> = const { Cell::new(false) };
}

fn inbox(session: &Session) -> Rc<Mutex<Inbox>> {
    INBOX.with_borrow_mut(|(owner, inbox)| {
        if std::mem::replace(owner, session.account().id) != *owner {
            *inbox = Rc::default();
            HAS_LOOKED.set(false);
        }
        inbox.clone()
    })
}

fn row(whole: &Folder) -> InboxRow {
    let mut folder = whole.clone();
    folder.entries = whole.trend().to_vec();
    InboxRow {
        folder,
        foremost: whole.foremost().cloned(),
        last_read: whole.entries.iter().rfind(|entry| entry.read_by.is_some()).cloned(),
        unread: whole.unread().count(),
        silent_days: whole.silent_days(today()),
    }
}

operations! { keeper;
    fn sharing(certificate: Certificate) -> Sharing { keeper.session()?.sharing(&certificate).await? }
    fn share(certificate: Certificate) -> () { keeper.session()?.share(&certificate).await? }
    fn stop_sharing(request: Uuid) -> () { keeper.session()?.stop_sharing(request).await? }
    fn inbox_pause() -> () { gloo::timers::future::sleep(LOOK_EVERY).await }
    fn inbox_news() -> Vec<Urgency> {
        let session = keeper.session()?;
        let inbox = inbox(&session);
        let mut inbox = inbox.lock().await;
        inbox.refresh(&session).await?;
        let news = inbox.news().iter().map(|(_, entry)| entry.triage.urgency).collect();
        if HAS_LOOKED.replace(true) { news } else { Vec::new() }
    }
    fn inbox_rows(search: Search, shelf: Shelf) -> (Tally, Vec<InboxRow>) {
        let inbox = inbox(&keeper.session()?);
        let inbox = inbox.lock().await;
        let (skip, take) = (search.offset.unwrap_or(0), search.limit.unwrap_or(u32::MAX));
        let folders = inbox.folders(&search.text.unwrap_or_default(), today());
        let folders = folders.into_iter().filter(|folder| match shelf {
            Shelf::All => true,
            Shelf::Unread => folder.unread().next().is_some(),
            Shelf::Silent => folder.silent_days(today()).is_some(),
        });
        (inbox.tally(today()), folders.skip(skip as usize).take(take as usize).map(row).collect())
    }
    fn folder(request: Uuid) -> Folder { keeper.session()?.folder(request).await? }
    fn shared_results(queries: Vec<Uuid>) -> Vec<SharedResult> {
        keeper.session()?.shared_results(&queries).await?
    }
    fn mark_read(result: SharedResult, reply: Option<String>) -> () {
        keeper.session()?.mark_read(&result, reply.as_deref()).await?;
    }
}
