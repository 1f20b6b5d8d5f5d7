use pmed_client::api::Account;
use yew::prelude::*;

use super::keepsake::Keepsake;
use super::password::{use_new_password, username_field};
use super::second_step::use_second_step;
use crate::route::{Route, use_go};
use crate::tab::remember;
use crate::ui::{Checkbox, Form, Page, TextField, set, task, warn_on_leaving};
use crate::visit::use_visit;
use crate::worker;

#[component]
pub(crate) fn Recover() -> Html {
    let (username, code) = (use_state(String::new), use_state(String::new));
    let is_admin = use_state(|| false);
    let password = use_new_password(*is_admin);
    let second = use_second_step();
    let recovered = use_state(|| None);
    if let Some((account, code)) = (*recovered).clone() {
        return html! { <SaveCode {account} {code} /> };
    }
    let inputs = ((*username).clone(), (*code).clone(), password.clone(), second.clone());
    let task =
        task((inputs, recovered.setter()), |((username, code, new, second), done)| async move {
            let outcome = worker::recover(username, code, new.get()?, second.options()).await;
            if let Some((signed_in, code)) = second.passed(outcome)? {
                done.set(Some::<(_, String)>((remember(signed_in), code)));
            }
            Ok(())
        });
    html! {
        <Page title="Recover your account" width="slim"
            lead="Use the recovery code that you saved when you signed up.">
            <div class="card">
                <Form label="Set the new password" {task}>
                    { username_field(&username) }
                    <TextField label="Recovery code" required=true
                        hint="Six groups of five characters."
                        value={(*code).clone()} on_input={set(&code)} />
                    <Checkbox label="I am an administrator" checked={*is_admin}
                        on_change={set(&is_admin)} />
                    { password.fields("New password") }
                    { second.field() }
                </Form>
            </div>
            <p class="hint centred">
                { "With neither the password nor the code, nobody can open the account. You would \
                   need to create a new one." }
            </p>
        </Page>
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct SaveCodeProps {
    pub account: Account,
    pub code: AttrValue,
    /// Goes to no other page afterwards.
    #[prop_or_default]
    pub stay: bool,
}

#[component]
pub(super) fn SaveCode(SaveCodeProps { account, code, stay }: &SaveCodeProps) -> Html {
    let inputs = (account.clone(), *stay, use_visit().set_account, use_go());
    use_effect_with((), |()| {
        let warning = warn_on_leaving();
        move || drop(warning)
    });
    let task = task(inputs, |(account, stay, enter, go)| async move {
        let home = Route::home(account.role);
        enter.emit(Some(account));
        if !stay {
            go.emit(home);
        }
        Ok(())
    });
    html! {
        <Page title="Save your recovery code" width="slim">
            <div class="card">
                <Form label="Continue" {task}>
                    <p>{ "If you forget your password, this code is the only way back in. Nobody \
                          can reset it for you. It is shown once, and any earlier code no longer \
                          works." }</p>
                    <Keepsake what="recovery code" secret={code} />
                </Form>
            </div>
        </Page>
    }
}
