use pmed_client::api::Account;
use yew::prelude::*;

use super::password::{password_field, username_field};
use super::second_step::use_second_step;
use crate::route::Route;
use crate::tab::{remember, sign_out};
use crate::ui::{Dialog, Form, Page, retry_failed_loads, task};
use crate::visit::use_visit;
use crate::worker;

#[derive(PartialEq, Properties)]
pub(crate) struct SignInProps {
    /// Leaves out the links to the pages for signing up.
    #[prop_or_default]
    pub stay: bool,
    /// Shown above the form.
    #[prop_or_default]
    pub children: Html,
}

/// Stands in for any page that needs an account, which then appears at the same address.
#[component]
pub(crate) fn SignIn(SignInProps { stay, children }: &SignInProps) -> Html {
    let (username, password) = (use_state(String::new), use_state(String::new));
    let second = use_second_step();
    let inputs =
        ((*username).clone(), (*password).clone(), second.clone(), use_visit().set_account);
    let task = task(inputs, |(username, password, second, enter)| async move {
        let outcome = worker::sign_in(username, password, second.options()).await;
        if let Some(signed_in) = second.passed(outcome)? {
            enter.emit(Some(remember(signed_in)));
        }
        Ok(())
    });
    html! {
        <Page title="Sign in" width="slim"
            lead="Your password unlocks your keys here. It is never sent.">
            { children.clone() }
            <div class="card stack">
                <Form label="Sign in" {task}>
                    { username_field(&username) }
                    { password_field("Password", &password) }
                    { second.field() }
                </Form>
                <p class="small centred">{ Route::Recover.link("", "Forgot your password?") }</p>
            </div>
            if !stay {
                <p class="hint centred">
                    { "New here? " }{ Route::PatientSignUp.link("", "Create a patient account") }
                    { " or " }{ Route::HospitalSignUp.link("", "register a hospital") }{ "." }
                </p>
            }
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
    let second = use_second_step();
    let inputs = (account.clone(), (*password).clone(), second.clone(), on_close.clone());
    let reload_standing = use_visit().reload_standing;
    let task = task(
        (inputs, reload_standing),
        |((account, password, second, on_close), reload)| async move {
            let outcome = worker::sign_in(account.username, password, second.options()).await;
            let Some(signed_in) = second.passed(outcome)? else { return Ok(()) };
            if remember(signed_in).id != account.id {
                // The username now belongs to someone else.
                sign_out();
            }
            on_close.emit(());
            reload.emit(());
            retry_failed_loads();
            Ok(())
        },
    );
    html! {
        <Dialog title="Your session has ended" on_close={|()| sign_out()}>
            <Form label="Sign in" {task}>
                <p>
                    { "Sign in again as " }<strong>{ &account.username }</strong>
                    { " to carry on where you were." }
                </p>
                { password_field("Password", &password) }
                { second.field() }
            </Form>
            <button class="button quiet" onclick={|_| sign_out()}>{ "Sign out" }</button>
        </Dialog>
    }
}
