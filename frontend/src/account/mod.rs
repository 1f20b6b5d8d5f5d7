//! Signing up, in and out, and looking after a password.

mod demo;
mod password;
mod recovery;
mod settings;
mod sign_in;
mod sign_up;

pub(crate) use demo::{DemoButton, DemoSignIns};
use futures::future::select;
use gloo::timers::future::TimeoutFuture;
use gloo::utils::{history, window};
use pmed_client::api::Account;
pub(crate) use recovery::Recover;
pub(crate) use settings::Settings;
pub(crate) use sign_in::{SignIn, SignInAgain};
pub(crate) use sign_up::SignUp;
use wasm_bindgen::JsValue;
use web_sys::Storage;

use crate::worker::{self, Deployment, Failure, SignedIn};

const SESSION: &str = "pmed.session.1";

/// What lasts as long as this tab. Without it, a reload asks for the password.
fn tab_storage() -> Option<Storage> {
    window().session_storage().ok()?
}

fn remember(SignedIn { account, saved }: SignedIn) -> Account {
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
fn start_afresh() {
    tab_storage().map(|storage| storage.remove_item(SESSION));
    // A reload, unlike a new address, leaves no copy of the page for the Back button.
    history().replace_state_with_url(&JsValue::NULL, "", Some("/")).ok();
    window().location().reload().ok();
}
