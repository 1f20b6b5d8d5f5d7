//! Where a link to a hospital's staff leads, and what someone sees who was removed.

use pmed_client::api::Role;
use pmed_client::staff::{StaffLink, StaffOffer};
use yew::prelude::*;
use yew_router::hooks::use_location;

use super::sign_in::SignIn;
use super::sign_up::SignUp;
use super::staff_roles::role_work;
use crate::route::{Route, use_go};
use crate::ui::{Empty, Form, Notice, Page, icons, set, task, use_load};
use crate::visit::use_visit;
use crate::worker::{self, Failure};

#[component]
pub(crate) fn JoinStaff() -> Html {
    let (visit, go) = (use_visit(), use_go());
    let has_account = use_state(|| false);
    // Another link in the same tab changes only the fragment.
    let _ = use_location();
    let address = gloo::utils::window().location().href().unwrap_or_default();
    let invitation = use_load(address, |address| async move {
        let link = StaffLink::parse(&address)?;
        Ok::<_, Failure>((link.clone(), worker::staff_offer(link).await?))
    });
    let Some((link, offer)) = invitation.value.as_deref().cloned() else {
        let waiting = invitation.view(|_| Html::default());
        return html! { <Page title="Join the staff" width="slim">{ waiting }</Page> };
    };
    let Some(account) = &visit.account else {
        let switch = html! {
            <button class="button small" onclick={set(&has_account).reform({
                let other = !*has_account;
                move |_| other
            })}>
                { if *has_account { "I need a new account" } else { "I was on the staff before" } }
            </button>
        };
        let above = html! { <>{ offered(&offer) }{ switch }</> };
        return match *has_account {
            true => html! { <SignIn stay=true>{ above }</SignIn> },
            false => {
                html! { <SignUp role={Role::Hospital} staff={(link, offer)}>{ above }</SignUp> }
            }
        };
    };
    let accept = task((link, visit.reload_standing.clone(), go), |(link, reload, go)| async move {
        worker::rejoin_staff(link).await?;
        reload.emit(());
        go.emit(Route::home(Role::Hospital));
        Ok(())
    });
    html! {
        <Page title="Join the staff" width="slim">
            { offered(&offer) }
            <div class="card">
                if account.role == Role::Hospital && visit.staff_role().is_none() {
                    <Form label={format!("Accept as {}", account.username)} task={accept} />
                } else {
                    <p>{ format!("You are signed in as {}, and this invitation needs an account \
                                  of its own. Sign out, and open the link again.",
                        account.username) }</p>
                }
            </div>
        </Page>
    }
}

fn offered(StaffOffer { hospital, name, role, .. }: &StaffOffer) -> Html {
    html! {
        <Notice title={format!("{hospital} invites {name}")}><p>{ role_work(*role) }</p></Notice>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct RemovedProps {
    pub hospital: AttrValue,
}

#[component]
pub(crate) fn Removed(RemovedProps { hospital }: &RemovedProps) -> Html {
    html! {
        <Page title="No longer on the staff" width="narrow">
            <div class="card">
                <Empty icon={icons::HOSPITAL} title={format!("{hospital} has removed you")}>
                    <p>{ "You can accept a new invitation, or delete your account." }</p>
                    { Route::Account.link("button", "Go to your account") }
                </Empty>
            </div>
        </Page>
    }
}
