//! Where a patient's invitation leads.

use pmed_client::api::Role;
use pmed_client::joining::Invited;
use yew::prelude::*;
use yew_router::prelude::use_navigator;

use crate::account::{SignIn, SignUp};
use crate::route::Route;
use crate::ui::{Notice, Page, set, task, use_action, use_load};
use crate::visit::use_visit;
use crate::words::count;
use crate::worker::{self, Failure};

/// With no certificate yet, My care says what is awaited.
async fn join(link: String) -> Result<Route, Failure> {
    let certificate = worker::join(link).await?.certificate;
    Ok(certificate.map_or(Route::MyServices, |certificate| Route::Ask { certificate }))
}

#[component]
pub(crate) fn Join() -> Html {
    let (account, action) = (use_visit().account, use_action());
    let navigator = use_navigator().expect("every page is inside the router");
    let has_account = use_state(|| false);
    let link = use_memo((), |()| gloo::utils::window().location().href().unwrap_or_default());
    let invitation = use_load((*link).clone(), worker::invited);
    // Replaced, so that the link's secret leaves the history.
    let accept = task(((*link).clone(), navigator), |(link, navigator)| async move {
        navigator.replace(&join(link).await?);
        Ok(())
    });
    // Signing up or in under the invitation is consent. Merely opening a link is not.
    let came_signed_out = *use_memo((), |()| account.is_none());
    let is_patient = account.as_ref().is_some_and(|account| account.role == Role::Patient);
    use_effect_with(came_signed_out && is_patient, {
        let (action, accept) = (action.clone(), accept.clone());
        move |&agreed| _ = agreed.then(|| action.run(accept.emit(())))
    });

    let Some(invited) = invitation.value.as_deref() else {
        let waiting = invitation.view(|_| Html::default());
        let sign_in = invitation.failure.as_ref().map(|_| match &account {
            Some(account) => Route::home(account.role).link("button", "Go to the start page"),
            None => Route::SignIn.link("button", "Sign in"),
        });
        return html! { <Page title="Your invitation" width="slim">{ waiting }{ sign_in }</Page> };
    };
    let Some(account) = account else {
        let other = !*has_account;
        let above = html! {<>
            { offered(invited) }
            <button class="button quiet small" onclick={set(&has_account).reform(move |_| other)}>
                { if other { "I already have an account" } else { "I need a new account" } }
            </button>
        </>};
        return match *has_account {
            true => html! { <SignIn stay=true>{ above }</SignIn> },
            false => html! { <SignUp role={Role::Patient} stay=true>{ above }</SignUp> },
        };
    };
    html! {
        <Page title="Your invitation" width="slim">
            { offered(invited) }
            { action.status() }
            if !is_patient {
                <p class="card">
                    { format!("You are signed in as {}, and this invitation is for a patient. Sign \
                               out, and open the link again.", account.username) }
                </p>
            } else if action.is_busy() {
                <div class="loading" role="status"><span class="spinner" />{ "Joining…" }</div>
            } else {
                <button class="button primary wide" onclick={action.onclick(accept)}>
                    { format!("Join as {}", account.name) }
                </button>
            }
        </Page>
    }
}

fn offered(Invited { service, days, .. }: &Invited) -> Html {
    html! {
        <Notice title={format!("{} invites you to {}", service.hospital.name, service.name)}>
            <p>
                { format!("It lasts {}. The hospital and the operator of this site will see your \
                           name and that you use it, but not your readings or results.",
                    count(*days as usize, "day")) }
            </p>
        </Notice>
    }
}
