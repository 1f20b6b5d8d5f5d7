//! Turning two-step sign-in on and off.

use pmed_client::api::two_step::{BackupCodes, TwoStepSetup};
use yew::prelude::*;

use super::keepsake::Keepsake;
use super::password::password_field;
use super::second_step::{APP_OR_BACKUP, code_field};
use crate::ui::{Confirm, Form, Page, TextField, qr_code, set, task, warn_on_leaving};
use crate::worker;

#[derive(PartialEq, Properties)]
pub(crate) struct TurnOnProps {
    /// There is then no way to cancel.
    #[prop_or_default]
    pub required: bool,
    pub on_done: Callback<()>,
}

#[component]
pub(crate) fn TurnTwoStepOn(TurnOnProps { required, on_done }: &TurnOnProps) -> Html {
    let (password, code) = (use_state(String::new), use_state(String::new));
    let setup = use_state(|| None::<TwoStepSetup>);
    let backup = use_state(|| None::<BackupCodes>);
    use_effect_with(backup.is_some(), |shown| {
        let warning = shown.then(warn_on_leaving);
        move || drop(warning)
    });
    let on_cancel = (!required).then(|| on_done.clone());
    let form = if let Some(backup) = &*backup {
        let codes: Vec<_> = backup.backup_codes.iter().map(|code| code.expose()).collect();
        let task = task(on_done.clone(), |on_done| async move {
            on_done.emit(());
            Ok(())
        });
        html! {
            <Form key="backup" label="Continue" {task}>
                <p>{ "It is on, and your other devices are signed out. If you lose the app, each \
                      of these codes stands in for it once. They are shown only now." }</p>
                <Keepsake what="backup codes" secret={codes.join("\n")} />
            </Form>
        }
    } else if let Some(TwoStepSetup { secret, uri, .. }) = &*setup {
        let inputs = ((*password).clone(), (*code).clone(), backup.setter());
        let task = task(inputs, |(password, code, backup)| async move {
            backup.set(Some(worker::turn_two_step_on(password, code.into()).await?));
            Ok(())
        });
        let groups = secret.expose().as_bytes().chunks(4).map(String::from_utf8_lossy);
        html! {
            <Form key="code" label="Turn on" {task} {on_cancel}>
                <p>{ "Scan this with an authenticator app, or type the secret into it." }</p>
                <div class="centred">{ qr_code(uri.expose(), "The secret, as a QR code") }</div>
                <p class="secret" translate="no">{ groups.collect::<Vec<_>>().join(" ") }</p>
                { code_field("The six digits that the app shows now.", &code) }
            </Form>
        }
    } else {
        let task = task(((*password).clone(), setup.setter()), |(password, setup)| async move {
            setup.set(Some(worker::set_up_two_step(password).await?));
            Ok(())
        });
        html! {
            <Form key="password" label="Continue" {task} {on_cancel}>
                { password_field("Current password", &password) }
            </Form>
        }
    };
    let lead = match required {
        true => {
            "This service requires it of staff and administrators. You need an authenticator app."
        }
        false => {
            "Each sign-in will need a code from an authenticator app, as well as your password."
        }
    };
    html! { <Page title="Two-step sign-in" width="slim" {lead}><div class="card">{ form }</div></Page> }
}

#[derive(PartialEq, Properties)]
pub(super) struct TurnOffProps {
    pub on_done: Callback<()>,
}

#[component]
pub(super) fn TurnTwoStepOff(TurnOffProps { on_done }: &TurnOffProps) -> Html {
    let (password, code) = (use_state(String::new), use_state(String::new));
    let task = task(((*password).clone(), (*code).clone()), |(password, code)| {
        worker::turn_two_step_off(password, code.into())
    });
    let fields = [password.setter(), code.setter()];
    let on_close = move |()| fields.iter().for_each(|field| field.set(String::new()));
    html! {
        <Confirm label="Turn off" class="" title="Turn two-step sign-in off?" {task}
            done="Two-step sign-in is off" {on_done} {on_close}>
            <p>{ "To move to another app or get new backup codes, turn it on again." }</p>
            { password_field("Current password", &password) }
            { code_field(APP_OR_BACKUP, &code) }
        </Confirm>
    }
}

#[component]
pub(super) fn ResetTwoStep() -> Html {
    let username = use_state(String::new);
    html! {
        <Confirm label="Reset" class="" title="Reset someone's two-step sign-in"
            task={task((*username).clone(), worker::reset_two_step)}
            done="Their two-step sign-in is off">
            <p>{ "Their password alone will then sign them in. Make sure, through a contact that \
                  you already have, that it is they who ask." }</p>
            <TextField label="Their username" required=true value={(*username).clone()}
                on_input={set(&username)} />
        </Confirm>
    }
}
