//! The browser's storage, and what this tab keeps across reloads: its session, and the demo's passwords.

use futures::future::select;
use gloo::timers::future::TimeoutFuture;
use gloo::utils::{history, window};
use pmed_client::api::Account;
use wasm_bindgen::JsValue;
use web_sys::Storage;

use crate::worker::{self, Deployment, Failure, SignedIn};

const SESSION: &str = "pmed.session.1";
const DEMO: &str = "pmed.demo.1";

/// What outlasts this tab. None where the browser refuses it.
pub(crate) fn device_storage() -> Option<Storage> {
    window().local_storage().ok()?
}

/// What lasts as long as this tab. Without it, a reload asks for the password.
fn tab_storage() -> Option<Storage> {
    window().session_storage().ok()?
}

pub(crate) fn remember(SignedIn { account, saved }: SignedIn) -> Account {
    tab_storage().map(|storage| storage.set_item(SESSION, &saved));
    account
}

/// Connects, and goes on with this tab's session if it has one.
pub(crate) async fn resume() -> Result<(Deployment, Option<Account>), Failure> {
    let deployment = worker::connect().await?;
    match tab_storage().and_then(|storage| storage.get_item(SESSION).ok()?) {
        Some(saved) => Ok((deployment, worker::restore(saved).await?)),
        None => Ok((deployment, None)),
    }
}

/// Signs this device out even if the server is away.
pub(crate) fn sign_out() {
    yew::platform::spawn_local(async {
        select(Box::pin(worker::sign_out()), TimeoutFuture::new(3_000)).await;
        start_afresh();
    });
}

/// Loading the app again clears all that was decrypted from memory.
pub(crate) fn start_afresh() {
    tab_storage().map(|storage| storage.remove_item(SESSION));
    // A reload, unlike a new address, leaves no copy of the page for the Back button.
    history().replace_state_with_url(&JsValue::NULL, "", Some("/")).ok();
    window().location().reload().ok();
}

/// The passwords in the link that `pmed demo` prints: the patient's, hospital's and admin's.
#[derive(Clone, PartialEq)]
pub(crate) struct DemoSignIns(pub [String; 3]);

impl DemoSignIns {
    /// Moves them from the address to this tab, so that one can try each role in turn.
    pub(crate) fn take() -> Option<Self> {
        let fragment = window().location().hash().ok()?;
        let list = match fragment.strip_prefix("#demo=") {
            Some(list) => {
                history().replace_state_with_url(&JsValue::NULL, "", Some("/")).ok();
                tab_storage().map(|storage| storage.set_item(DEMO, list));
                list.to_owned()
            }
            None => tab_storage()?.get_item(DEMO).ok()??,
        };
        list.split(',').map(String::from).collect::<Vec<_>>().try_into().ok().map(Self)
    }
}
