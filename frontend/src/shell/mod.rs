//! What surrounds every page: who is signed in, the header, and which page an address shows.

mod header;
mod landing;

use pmed_client::api::{Account, Role};
use yew::prelude::*;
use yew_router::prelude::*;

use self::header::Header;
use self::landing::Landing;
use crate::route::Route;
use crate::sandbox::Sandbox;
use crate::tab::{self, DemoSignIns};
use crate::ui::{Empty, Loading, Page, Toasts, icons, sentence, set, use_load};
use crate::visit::Visit;
use crate::{account, admin, care, hospital, joining, patient, worker};

#[component]
pub(crate) fn App() -> Html {
    html! { <BrowserRouter><Shell /></BrowserRouter> }
}

#[component]
fn Shell() -> Html {
    let route = use_route::<Route>().unwrap_or(Route::NotFound);
    let demo = use_memo((), |()| DemoSignIns::take());
    let account = use_state_eq(|| None::<Account>);
    let set_account = use_memo((), |()| set(&account));
    let started = use_load((), {
        let account = account.setter();
        |()| async move {
            let (deployment, resumed) = tab::resume().await?;
            account.set(resumed);
            Ok(deployment)
        }
    });
    let staff_or_admin = account.as_ref().filter(|me| me.role != Role::Patient).map(|me| me.id);
    let standing = use_load(staff_or_admin, |id| async move {
        match id {
            Some(_) => worker::standing().await.map(Some),
            None => Ok(None),
        }
    });
    let has_ended = use_state_eq(|| false);
    use_effect_with((), {
        let has_ended = set(&has_ended);
        move |()| worker::on_signed_out(has_ended.reform(|()| true))
    });

    // A new page starts at its top, for the eye and for the keyboard.
    let main = use_node_ref();
    use_effect_with(route, {
        let main = main.clone();
        move |_| {
            main.cast::<web_sys::HtmlElement>().map(|main| main.focus());
            gloo::utils::window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    });

    let deployment = started.value.as_deref().cloned();
    let is_demo = deployment.as_ref().is_some_and(|deployment| deployment.demo);
    let weakness = deployment.as_ref().and_then(|deployment| deployment.weakness.clone());
    let visit = Visit {
        account: (*account).clone(),
        set_account: (*set_account).clone(),
        standing: (standing.value.as_deref().cloned().flatten())
            .filter(|standing| Some(standing.account) == staff_or_admin),
        reload_standing: standing.reload.clone(),
        deployment,
        demo: (*demo).clone().filter(|_| is_demo),
    };
    // A page keeps nothing from another address or another account.
    let key = format!("{} {:?}", route.to_path(), route.role().and(account.as_ref()).map(|a| a.id));
    let content = match (route, &started.value) {
        _ if route.role().is_some() && staff_or_admin.is_some() && visit.standing.is_none() => {
            html! { <div class="page">{ standing.view(|_| html! { <Loading /> }) }</div> }
        }
        (Route::Sandbox, _) | (_, Some(_)) => {
            instead_of(route, &visit).unwrap_or_else(|| page(route))
        }
        _ => html! {
            <div class="page">
                { started.view(|_| Html::default()) }
                if started.failure.is_some() && route.role().is_none_or(|it| it == Role::Patient) {
                    { patient::known_help(None) }
                }
            </div>
        },
    };
    html! {
        <ContextProvider<Visit> context={visit}>
            <Header {route} />
            <main ref={main} tabindex="-1"><div {key}>{ content }</div></main>
            <footer class="site-footer">
                if is_demo {
                    <strong>
                        { "Demo: both servers run on one machine, so use no real patient's data. " }
                    </strong>
                }
                if let Some(weakness) = weakness { <strong>{ sentence(weakness) }{ " " }</strong> }
                { "P-Med supports a clinician's judgement and does not replace it." }
            </footer>
            if let Some(account) = account.as_ref().filter(|_| *has_ended) {
                <account::SignInAgain account={account.clone()}
                    on_close={set(&has_ended).reform(|()| false)} />
            }
            <Toasts />
        </ContextProvider<Visit>>
    }
}

/// What a visitor gets who may not see this page, or not yet.
fn instead_of(route: Route, visit: &Visit) -> Option<Html> {
    let go = |to: Route| html! { <Redirect<Route> {to} /> };
    let Some(account) = &visit.account else {
        let needs_account = route.role().is_some() || route == Route::Account;
        return needs_account.then(|| html! { <account::SignIn /> });
    };
    if matches!(route, Route::Landing | Route::SignIn) {
        return Some(go(Route::home(account.role)));
    }
    if route.role()? != account.role {
        return Some(dead_end("This page is for another kind of account"));
    }
    let (standing, staff) = (visit.standing.as_ref()?, visit.staff_role());
    match (&standing.membership, Route::menu(account.role, staff).first()) {
        (Some(membership), None) => {
            Some(html! { <account::Removed hospital={membership.hospital.name.clone()} /> })
        }
        _ if standing.two_step.must_turn_on() => Some(html! {
            <account::TurnTwoStepOn required=true on_done={&visit.reload_standing} />
        }),
        _ if route.admits(staff) => None,
        (_, Some((first, _))) if route == Route::home(account.role) => Some(go(*first)),
        _ => Some(dead_end("This page is for another role on the staff")),
    }
}

fn page(route: Route) -> Html {
    match route {
        Route::Landing => html! { <Landing /> },
        Route::Sandbox => html! { <Sandbox /> },
        Route::SignIn => html! { <account::SignIn /> },
        Route::PatientSignUp => html! { <account::SignUp role={Role::Patient} /> },
        Route::HospitalSignUp => html! { <account::SignUp role={Role::Hospital} /> },
        Route::Recover => html! { <account::Recover /> },
        Route::Account => html! { <account::Settings /> },
        Route::Models => html! { <hospital::Models /> },
        Route::Draft { id } => html! { <hospital::DraftPage {id} /> },
        Route::Requests => html! { <hospital::Requests /> },
        Route::Patients => html! { <hospital::Patients /> },
        Route::Invitations => html! { <joining::Invitations /> },
        Route::Inbox => html! { <care::Inbox /> },
        Route::SharedPatient { request } => html! { <care::SharedPatient id={request} /> },
        Route::Staff => html! { <account::Staff /> },
        Route::JoinStaff => html! { <account::JoinStaff /> },
        Route::Join => html! { <joining::Join /> },
        Route::Diary { model } => html! { <patient::DiaryPage {model} /> },
        Route::MyServices => html! { <patient::MyServices /> },
        Route::Directory => html! { <patient::Directory /> },
        Route::Ask { certificate } => html! { <patient::Ask {certificate} /> },
        Route::History => html! { <patient::History /> },
        Route::Outcome { id } => html! { <patient::Outcome {id} /> },
        Route::Overview => html! { <admin::Overview /> },
        Route::Hospitals => html! { <admin::Hospitals /> },
        Route::Certificates => html! { <admin::Certificates /> },
        Route::Audit => html! { <admin::Audit /> },
        Route::NotFound => dead_end("There is no page at this address"),
    }
}

fn dead_end(title: &'static str) -> Html {
    html! {
        <Page title="Page not available" width="narrow">
            <div class="card">
                <Empty icon={icons::SEARCH} {title}>
                    { Route::Landing.link("button primary", "Go to the start page") }
                </Empty>
            </div>
        </Page>
    }
}
