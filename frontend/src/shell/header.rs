use yew::prelude::*;
use yew_router::Routable;

use crate::route::{Route, use_go};
use crate::tab;
use crate::thread::asset;
use crate::ui::{icon, icons};
use crate::visit::use_visit;

#[derive(PartialEq, Properties)]
pub(super) struct HeaderProps {
    pub route: Route,
}

#[component]
pub(super) fn Header(HeaderProps { route }: &HeaderProps) -> Html {
    let visit = use_visit();
    let (staff, account) = (visit.staff_role(), visit.account);
    let go = use_go();
    // The router's own link cannot carry `aria-current`.
    let entry = |&(to, label): &(Route, &'static str)| {
        let go = go.clone();
        let onclick = move |event: MouseEvent| {
            if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
                event.prevent_default();
                go.emit(to);
            }
        };
        let current = (to == route.section()).then_some("page");
        html! { <a href={to.to_path()} aria-current={current} {onclick}>{ label }</a> }
    };
    let brand = html! { <><img src={asset("favicon.svg")} alt="" />{ "P-Med" }</> };
    html! {
        <header class="site-header">
            { Route::Landing.link("brand", brand) }
            if let Some(account) = account {
                <nav aria-label="Main">{ for Route::menu(account.role, staff).iter().map(entry) }</nav>
                <div class="who">
                    { Route::Account.link("button quiet small", html! {<>
                        { icon(icons::PERSON) }
                        <span class="word">{ "Account" }</span>
                        <span class="name">{ account.name }</span>
                    </>}) }
                    <button class="button small" onclick={|_| tab::sign_out()}>
                        { "Sign out" }
                    </button>
                </div>
            } else {
                <div class="who">
                    { Route::Sandbox.link("button quiet small", "Sandbox") }
                    { Route::SignIn.link("button small", "Sign in") }
                </div>
            }
        </header>
    }
}
