use pmed_client::api::Account;
use yew::prelude::*;

use super::password::{password_field, username_field};
use crate::route::Route;
use crate::tab::{remember, sign_out};
use crate::ui::{Dialog, Form, Page, retry_failed_loads, task};
use crate::visit::use_visit;
use crate::worker;

/// Stands in for any page that needs an account, which then appears at the same address.
#[component]
pub(crate) fn SignIn() -> Html {
    let (username, password) = (use_state(String::new), use_state(String::new));
    let inputs = ((*username).clone(), (*password).clone(), use_visit().set_account);
    let task = task(inputs, |(username, password, enter)| async move {
        enter.emit(Some(remember(worker::sign_in(username, password).await?)));
        Ok(())
    });
    html! {
        <Page title="Sign in" width="slim"
            lead="Your password unlocks your keys here. It is never sent.">
            <div class="card stack">
                <Form label="Sign in" {task}>
                    { username_field(&username) }
                    { password_field("Password", &password) }
                </Form>
                <p class="small centred">{ Route::Recover.link("", "Forgot your password?") }</p>
            </div>
            <p class="hint centred">
                { "New here? " }{ Route::PatientSignUp.link("", "Create a patient account") }
                { " or " }{ Route::HospitalSignUp.link("", "register a hospital") }{ "." }
            </p>
        </Page>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct SignInAgainProps {
    pub account: Account,
    pub on_close: Callback<()>,
}

/// Covers the page when the session has ended, so that what was typed there is not lost.
#[component]
pub(crate) fn SignInAgain(SignInAgainProps { account, on_close }: &SignInAgainProps) -> Html {
    let password = use_state(String::new);
    let inputs = (account.clone(), (*password).clone(), on_close.clone());
    let task = task(inputs, |(account, password, on_close)| async move {
        if remember(worker::sign_in(account.username, password).await?).id != account.id {
            // The username now belongs to someone else.
            sign_out();
        }
        on_close.emit(());
        retry_failed_loads();
        Ok(())
    });
    html! {
        <Dialog title="Your session has ended" on_close={|()| sign_out()}>
            <Form label="Sign in" {task}>
                <p>
                    { "Sign in again as " }<strong>{ &account.username }</strong>
                    { " to carry on where you were." }
                </p>
                { password_field("Password", &password) }
            </Form>
            <button class="button quiet" onclick={|_| sign_out()}>{ "Sign out" }</button>
        </Dialog>
    }
}
