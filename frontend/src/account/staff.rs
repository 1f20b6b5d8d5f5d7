//! The owner's list of the staff.

use pmed_client::staff::{StaffMember, StaffStatus};
use yew::prelude::*;

use super::invite_staff::InviteStaff;
use super::staff_roles::{role_field, role_name};
use crate::ui::{
    Confirm, Empty, Notice, Page, TableRow, Tone, icon, icons, set, table, task, two_lines,
    use_live, use_search,
};
use crate::words::date;
use crate::worker;

#[component]
pub(crate) fn Staff() -> Html {
    let staff = use_live((), |()| worker::staff());
    let (searching, is_inviting) = (use_search(), use_state(|| false));
    let list = staff.view(|all| {
        let search = searching.search();
        let found = all.iter().filter(|one| search.text.as_ref().is_none_or(|it| one.matches(it)));
        let found: Vec<_> = found.skip(search.offset.unwrap_or(0) as usize).collect();
        let (title, advice) = match all.is_empty() {
            true => (
                "Only you so far",
                "Invite authors and clinicians, so that nobody shares a password.",
            ),
            false => ("Nobody matches", "Try part of a name, or a role."),
        };
        let empty = html! { <Empty icon={icons::PERSON} {title}><p>{ advice }</p></Empty> };
        html! {<>
            if all.iter().any(|member| member.status <= StaffStatus::Left) {
                <Notice tone={Tone::Warning}>
                    <p>{ "Remove those who have left or are unverified, so that the hospital's \
                          keys change." }</p>
                </Notice>
            }
            if !all.is_empty() {
                <div class="filters">{ searching.field("Name, username or role") }</div>
            }
            { searching.page(&found, |shown| {
                let rows = shown.iter().map(|one| row(one, &staff.reload)).collect();
                table(&["Name", "Role", "Status", "Two-step"], rows, empty)
            }) }
        </>}
    });
    let reload = staff.reload.clone();
    let on_close = set(&is_inviting).reform(move |()| {
        reload.emit(());
        false
    });
    let actions = html! {
        <button class="button primary" onclick={set(&is_inviting).reform(|_| true)}>
            { icon(icons::PLUS) }{ "Invite" }
        </button>
    };
    html! {
        <Page title="Staff" {actions}
            lead="Each has a sign-in of their own, and only the keys that their role needs.">
            { list }
            if *is_inviting { <InviteStaff {on_close} /> }
        </Page>
    }
}

fn row(member: &StaffMember, reload: &Callback<()>) -> TableRow {
    let on = |word, time: Option<_>| time.map(|time| format!("{word} {}", date(time)));
    let (badge, note) = match member.status {
        StaffStatus::Active => (Tone::Success.badge("Active"), on("Since", member.joined_at)),
        StaffStatus::Invited => (Tone::Info.badge("Invited"), on("Until", member.invited_until)),
        StaffStatus::Expired => (Tone::Neutral.badge("Expired"), on("On", member.invited_until)),
        StaffStatus::Left => (Tone::Warning.badge("Left"), Some("Account deleted".into())),
        _ => (Tone::Error.badge("Unverified"), Some("No invitation vouches for this key".into())),
    };
    let mut second = member.username.clone().unwrap_or_default();
    if let Some(invited) = member.invited_as.as_ref().filter(|name| **name != member.name) {
        second += &format!(", invited as {invited}");
    }
    let two_step = match (&member.username, member.two_step) {
        (None, _) => "–",
        (_, true) => "On",
        (_, false) => "Off",
    };
    let cells = vec![
        two_lines(member.name.clone(), second),
        html! { <span class="unbroken">{ role_name(member.role) }</span> },
        two_lines(badge, note.unwrap_or_default()),
        two_step.into(),
    ];
    let actions = html! { <Actions member={member.clone()} on_done={reload} /> };
    TableRow { key: member.id.to_string(), cells, actions: Some(actions) }
}

#[derive(PartialEq, Properties)]
struct ActionsProps {
    member: StaffMember,
    on_done: Callback<()>,
}

#[component]
fn Actions(ActionsProps { member, on_done }: &ActionsProps) -> Html {
    let role = use_state(|| member.role);
    let change = task((member.id, *role), |(id, role)| worker::change_staff_role(id, role));
    let (name, remove) = (&member.name, task(member.id, worker::remove_staff));
    html! {<>
        if member.status == StaffStatus::Active {
            <Confirm label="Change role" title={format!("Change the role of {name}")} task={change}
                done="Role saved" {on_done}>
                { role_field(&role) }
            </Confirm>
        }
        if member.invited_until.is_some() {
            <Confirm label="Withdraw" danger=true task={remove} done="Invitation withdrawn"
                title={format!("Withdraw the invitation for {name}?")} {on_done}>
                <p>{ "Its link stops working at once." }</p>
            </Confirm>
        } else {
            <Confirm label="Remove" danger=true title={format!("Remove {name}?")} task={remove}
                done="Removed from the staff" {on_done}>
                <p>{ "They are signed out, and the rest of you get new keys. They keep whatever \
                      they have already seen." }</p>
            </Confirm>
        }
    </>}
}
