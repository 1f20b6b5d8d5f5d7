use pmed_client::NewAccount;
use pmed_client::api::Role;
use pmed_client::staff::{StaffLink, StaffOffer};
use yew::prelude::*;

use super::password::use_new_password;
use super::recovery::SaveCode;
use crate::route::Route;
use crate::tab::remember;
use crate::ui::{Form, Page, TextField, set, task};
use crate::worker;

#[derive(PartialEq, Properties)]
pub(crate) struct SignUpProps {
    pub role: Role,
    /// Keeps the visitor at this address afterwards, and has no link to another.
    #[prop_or_default]
    pub stay: bool,
    /// An invitation to a hospital's staff, which the new account accepts.
    #[prop_or_default]
    pub staff: Option<(StaffLink, StaffOffer)>,
    /// Shown above the form.
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub(crate) fn SignUp(props: &SignUpProps) -> Html {
    let SignUpProps { role, stay, ref staff, ref children } = *props;
    let name =
        use_state(|| staff.as_ref().map(|(_, offer)| offer.name.clone()).unwrap_or_default());
    let username = use_state(String::new);
    let password = use_new_password(false);
    let created = use_state(|| None);
    if let Some((account, code)) = (*created).clone() {
        return html! { <SaveCode {account} {code} {stay} /> };
    }
    let inputs = ((*name).clone(), (*username).clone(), password.clone(), created.setter());
    let link = staff.as_ref().map(|(link, _)| link.clone());
    let task =
        task((inputs, link), move |((name, username, password, created), link)| async move {
            let new = NewAccount { username, name, role, password: password.get()? };
            let (signed_in, code) = worker::sign_up(new, link).await?;
            created.set(Some::<(_, String)>((remember(signed_in), code)));
            Ok(())
        });
    let (title, label, hint) = match role {
        Role::Hospital if staff.is_some() => {
            ("Join the staff", "Your name", "The hospital and the operator can see it.")
        }
        Role::Hospital => (
            "Register a hospital",
            "Hospital's name",
            "Patients will see it, once an administrator has approved you.",
        ),
        _ => (
            "Create a patient account",
            "Your name",
            "As your hospital knows you. The hospital and the operator can see it.",
        ),
    };
    html! {
        <Page {title} width="slim"
            lead="Your keys are made on this device and locked with your password.">
            { children.clone() }
            <div class="card">
                <Form label="Create account" {task}>
                    <TextField {label} {hint} required=true value={(*name).clone()}
                        on_input={set(&name)} />
                    <TextField label="Username" autocomplete="username" inputmode="email"
                        required=true
                        hint="To sign in with. An email address will do."
                        value={(*username).clone()} on_input={set(&username)} />
                    { password.fields("Password") }
                </Form>
            </div>
            if !stay && staff.is_none() {
                <p class="hint centred">
                    { "Already registered? " }{ Route::SignIn.link("", "Sign in") }
                </p>
            }
        </Page>
    }
}
