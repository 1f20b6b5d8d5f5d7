use pmed_client::api::Role;
use yew::prelude::*;

use crate::account::DemoButton;
use crate::route::Route;
use crate::ui::{Notice, icon, icons, use_title};
use crate::visit::use_visit;

const ROLES: [(Role, &str, &str, &str); 3] = [
    (
        Role::Patient,
        icons::PULSE,
        "For patients",
        "Enter your readings, or add a file from your device, and see the plans that your \
         hospital recommends.",
    ),
    (
        Role::Hospital,
        icons::HOSPITAL,
        "For hospitals",
        "Draw a treatment pathway or define a DNA test, try it out, and offer it to your \
         patients without giving it away.",
    ),
    (
        Role::Admin,
        icons::CERTIFICATE,
        "For administrators",
        "Approve hospitals, issue and revoke the certificates that patients query with, and \
         watch over the service.",
    ),
];

const STEPS: [(&str, &str); 3] = [
    (
        "Encrypted on your device",
        "The hospital's pathway and the patient's readings are encrypted before they are sent.",
    ),
    (
        "Matched by two servers",
        "Each holds half of a key. As long as they do not collude, neither can read the pathway, \
         the readings or the result.",
    ),
    (
        "Opened only by the patient",
        "The best plans come back sealed to the patient, who takes them to their clinician.",
    ),
];

#[component]
pub(super) fn Landing() -> Html {
    use_title("Private treatment recommendations");
    let visit = use_visit();
    let is_demo = visit.deployment.is_some_and(|deployment| deployment.demo);
    let role_card = |(role, path, title, text): (Role, &'static str, &str, &str)| {
        let look = if visit.demo.is_some() { "button wide" } else { "button primary wide" };
        html! {
            <section class="card stack">
                <span class="emblem">{ icon(path) }</span>
                <h2>{ title }</h2>
                <p class="muted grow">{ text }</p>
                if let Some(sign_ins) = &visit.demo {
                    <DemoButton {role} sign_ins={sign_ins.clone()} />
                }
                { match role {
                    Role::Patient => Route::PatientSignUp.link(look, "Create a patient account"),
                    Role::Hospital => Route::HospitalSignUp.link(look, "Register a hospital"),
                    Role::Admin => Route::SignIn.link("button wide", "Sign in as administrator"),
                } }
            </section>
        }
    };
    html! {
        <div class="page landing">
            <div class="hero">
                <div class="stack">
                    <div>
                        <span class="badge">
                            { icon(icons::LOCK) }{ "Computed on encrypted data" }
                        </span>
                    </div>
                    <h1>{ "Your hospital's advice. Your readings stay yours." }</h1>
                    <p class="muted">
                        { "P-Med matches a patient's daily readings against a hospital's treatment \
                           pathway and ranks the plans that fit. The hospital never sees the \
                           readings, and the servers see neither." }
                    </p>
                </div>
                <ol class="card timeline" aria-label="How it works">
                    for (title, text) in STEPS {
                        <li><strong>{ title }</strong><span class="hint">{ text }</span></li>
                    }
                </ol>
            </div>
            if is_demo && visit.demo.is_none() {
                <Notice title="This demo has a sample patient, hospital and administrator">
                    <p>{ "Their passwords, and a link that signs you in with one click, are in \
                          the terminal that runs " }<code>{ "pmed demo" }</code>{ "." }</p>
                </Notice>
            }
            <div class="grid">{ for ROLES.map(role_card) }</div>
        </div>
    }
}
