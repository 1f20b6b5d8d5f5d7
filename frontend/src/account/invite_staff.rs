use pmed_client::api::StaffRole;
use pmed_client::api::staff::USUAL_INVITATION_DAYS as DAYS;
use pmed_client::staff::StaffLink;
use yew::prelude::*;

use super::staff_roles::role_field;
use crate::ui::{Dialog, Form, TextField, copy_link, icon, icons, qr_code, set, task, use_action};
use crate::worker;

#[derive(PartialEq, Properties)]
pub(super) struct InviteStaffProps {
    pub on_close: Callback<()>,
}

#[component]
pub(super) fn InviteStaff(InviteStaffProps { on_close }: &InviteStaffProps) -> Html {
    let (name, role) = (use_state(String::new), use_state(|| StaffRole::Clinician));
    let link = use_state(|| None::<StaffLink>);
    let copying = use_action();
    if let Some(link) = link.as_ref().map(StaffLink::to_string) {
        let copy = task(link.clone(), copy_link);
        return html! {
            <Dialog key="link" title={format!("Invitation for {}", name.trim())} {on_close}>
                <p>{ format!("Whoever opens this link first joins, so send it privately. It is \
                              good for {DAYS} days, and is shown only now.") }</p>
                <div class="centred">{ qr_code(&link, "The link, as a QR code") }</div>
                <p class="secret long" translate="no">{ &link }</p>
                { copying.status() }
                <div class="row end">
                    <button class="button" onclick={copying.onclick(copy)}>
                        { icon(icons::COPY) }{ "Copy link" }
                    </button>
                    <button class="button primary" onclick={on_close.reform(|_| ())}>
                        { "Done" }
                    </button>
                </div>
            </Dialog>
        };
    }
    let task = task(((*name).clone(), *role, link.setter()), |(name, role, link)| async move {
        link.set(Some(worker::invite_staff(name, role, DAYS).await?));
        Ok(())
    });
    html! {
        <Dialog key="form" title="Invite a member of staff" {on_close}>
            <Form label="Make the link" {task} on_cancel={on_close.clone()}>
                <TextField label="Their name" required=true value={(*name).clone()}
                    on_input={set(&name)} />
                { role_field(&role) }
            </Form>
        </Dialog>
    }
}
