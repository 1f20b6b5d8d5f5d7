//! A hospital's list of invitations.

use pmed_client::api::joining::{Invitation, InvitationStatus};
use yew::prelude::*;

use super::invite::{Invite, Sheet};
use crate::hospital::UnconfirmedKey;
use crate::ui::{
    Confirm, Empty, Page, TableRow, Tone, icon, icons, set, table, task, two_lines, use_live,
    use_load, use_search,
};
use crate::words::{count, date};
use crate::worker;

#[component]
pub(crate) fn Invitations() -> Html {
    let searching = use_search();
    let load = use_live(searching.search(), worker::invitations);
    let models = use_load((), |()| worker::models());
    let (is_inviting, made) = (use_state(|| false), use_state(|| None));
    if let Some(sheet) = (*made).clone() {
        return html! { <Sheet made={sheet} on_close={set(&made).reform(|()| None)} /> };
    }
    let mut services = models.value.as_deref().cloned().unwrap_or_default();
    services.retain(|service| !service.retired);
    let (title, advice) = match (searching.is_filtered(), services.is_empty()) {
        (true, _) => ("No invitation matches", "Try part of a name."),
        (_, true) => ("No invitations yet", "Publish a service, then invite patients to it."),
        _ => ("No invitations yet", "With one, a patient can start within a minute."),
    };
    let list = load.view(|found| {
        searching.page(found, |shown| {
            let rows = shown.iter().map(|invitation| row(invitation, &load.reload)).collect();
            let empty = html! { <Empty icon={icons::PERSON} {title}><p>{ advice }</p></Empty> };
            table(&["For", "Service", "Join by", "Status"], rows, empty)
        })
    });
    let (close, reload) = (set(&is_inviting).reform(|()| false), load.reload.clone());
    let on_made = set(&made).reform({
        let close = close.clone();
        move |made| {
            close.emit(());
            reload.emit(());
            Some(made)
        }
    });
    let actions = html! {
        <button class="button primary" disabled={services.is_empty()}
            onclick={set(&is_inviting).reform(|_| true)}>
            { icon(icons::PLUS) }{ "Invite a patient" }
        </button>
    };
    html! {
        <Page title="Invitations" lead="Each lets one patient join, with no wait for you." {actions}>
            <UnconfirmedKey />
            if models.failure.is_some() { { models.view(|_| Html::default()) } }
            <div class="filters">{ searching.field("Patient or service") }</div>
            { list }
            if *is_inviting { <Invite {services} {on_made} on_close={close} /> }
        </Page>
    }
}

fn row(invitation: &Invitation, reload: &Callback<()>) -> TableRow {
    let Invitation { id, service, label, status, days, quota, used_by, .. } = invitation;
    let badge = match status {
        InvitationStatus::Open => Tone::Info.badge("Open"),
        InvitationStatus::Used => Tone::Success.badge("Used"),
        InvitationStatus::Expired => Tone::Neutral.badge("Expired"),
        _ => Tone::Neutral.badge("Cancelled"),
    };
    let terms = format!("{}, quota {quota}", count(*days as usize, "day"));
    let cells = vec![
        two_lines(label.as_deref().unwrap_or("No label"), date(invitation.created_at)),
        two_lines(service.name.clone(), terms),
        date(invitation.expires).into(),
        two_lines(badge, used_by.as_ref().map(|name| format!("by {name}")).unwrap_or_default()),
    ];
    let actions = (*status == InvitationStatus::Open).then(|| html! {
        <Confirm label="Cancel it" danger=true title="Cancel this invitation?"
            task={task(*id, worker::cancel_invitation)} done="Invitation cancelled" on_done={reload}>
            <p>{ "Its link and its code stop working." }</p>
        </Confirm>
    });
    TableRow { key: id.to_string(), cells, actions }
}
