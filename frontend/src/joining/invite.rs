//! Making an invitation, and the sheet that the patient is given.

use pmed_client::api::PublishedModel;
use pmed_client::api::joining::Invitation;
use pmed_client::joining::{InvitationTerms, MadeInvitation};
use yew::prelude::*;

use crate::terms::{QUOTA_HINT, USUAL_DAYS};
use crate::ui::{
    Dialog, Form, Notice, Select, TextField, copy_link, icon, icons, qr_code, set, task, use_action,
};
use crate::words::{count, date};
use crate::worker::{self, Failure};

#[derive(PartialEq, Properties)]
pub(super) struct InviteProps {
    /// At least one.
    pub services: Vec<PublishedModel>,
    pub on_made: Callback<MadeInvitation>,
    pub on_close: Callback<()>,
}

fn whole(typed: &str, what: &str) -> Result<u32, Failure> {
    typed.trim().parse().map_err(|_| format!("{what} must be a whole number").as_str().into())
}

#[component]
pub(super) fn Invite(InviteProps { services, on_made, on_close }: &InviteProps) -> Html {
    let chosen = use_state(|| 0_usize);
    let label = use_state(String::new);
    let (days, quota) = (use_state(|| USUAL_DAYS.to_string()), use_state(|| "120".to_owned()));
    let valid = use_state(|| InvitationTerms::USUAL_VALID_DAYS.to_string());
    let typed = [&days, &quota, &valid, &label].map(|field| (**field).clone());
    let model = services.get(*chosen).map(|service| service.id);
    let task =
        task((typed, on_made.clone()), move |([days, quota, valid, label], made)| async move {
            let (days, quota) =
                (whole(&days, "the days of service")?, whole(&quota, "the queries")?);
            let mut terms = InvitationTerms::new(days, quota);
            (terms.valid_days, terms.label) = (whole(&valid, "the days to join")?, Some(label));
            made.emit(worker::invite(model.ok_or("choose a service")?, terms).await?);
            Ok(())
        });
    let options: Vec<AttrValue> = services.iter().map(|it| it.name.clone().into()).collect();
    let number =
        |label: &'static str, state: &UseStateHandle<String>, hint: Option<&'static str>| {
            html! {
                <TextField {label} inputmode="numeric" required=true value={(**state).clone()}
                    on_input={set(state)} hint={hint.map(AttrValue::from)} />
            }
        };
    html! {
        <Dialog title="Invite a patient" {on_close}>
            <Form label="Make the invitation" {task} on_cancel={on_close.clone()}>
                <Select label="Service" {options} selected={*chosen} on_change={set(&chosen)} />
                <TextField label="Who it is for (optional)" value={(*label).clone()}
                    on_input={set(&label)} hint="For your own list. It is not encrypted." />
                <div class="columns">
                    { number("Days of service", &days, None) }
                    { number("Days to join", &valid, None) }
                </div>
                { number("Number of queries", &quota, Some(QUOTA_HINT)) }
            </Form>
        </Dialog>
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct SheetProps {
    pub made: MadeInvitation,
    pub on_close: Callback<()>,
}

#[component]
pub(super) fn Sheet(SheetProps { made, on_close }: &SheetProps) -> Html {
    let (Invitation { service, label, days, expires, .. }, copying) =
        (&made.invitation, use_action());
    html! {
        <div class="page narrow">
            <div class="screen-only">
                <Notice>
                    <p>{ "Give this to the patient privately. It cannot be shown again." }</p>
                </Notice>
            </div>
            <article class="card stack invitation">
                <h1>{ format!("Your invitation to {}", service.name) }</h1>
                <p>
                    { format!("From {}", service.hospital.name) }
                    if let Some(label) = label { { format!(", for {label}") } }
                </p>
                { qr_code(&made.link, "The invitation's link, as a QR code") }
                <ol>
                    <li>{ "Point your phone's camera at the code, and open the link." }</li>
                    <li>{ "Choose a username and a password." }</li>
                    <li>{ "Enter today's readings. Only you can read them, unless you share them." }</li>
                </ol>
                <p class="secret long" translate="no">{ &made.link }</p>
                <p>
                    { format!("It works once, until {}, and the service then lasts {}. Show it to \
                               nobody else. This is not an emergency service.",
                        date(*expires), count(*days as usize, "day")) }
                </p>
            </article>
            { copying.status() }
            <div class="row">
                <button class="button" onclick={|_| _ = gloo::utils::window().print()}>
                    { icon(icons::PRINT) }{ "Print" }
                </button>
                <button class="button" onclick={copying.onclick(task(made.link.clone(), copy_link))}>
                    { icon(icons::COPY) }{ "Copy the link" }
                </button>
                <button class="button primary" onclick={on_close.reform(|_| ())}>{ "Done" }</button>
            </div>
        </div>
    }
}
