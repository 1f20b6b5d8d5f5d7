//! One-click sign-in to the demo's sample accounts.

use gloo::utils::{history, window};
use pmed_client::api::Role;
use wasm_bindgen::JsValue;
use yew::prelude::*;

use super::{remember, tab_storage};
use crate::shell::use_visit;
use crate::ui::{Form, task};
use crate::worker;

const DEMO: &str = "pmed.demo.1";

/// The passwords in the link that `pmed demo` prints: the patient's, hospital's and admin's.
#[derive(Clone, PartialEq)]
pub(crate) struct DemoSignIns([String; 3]);

impl DemoSignIns {
    /// Moves them from the address to this tab, so that one can try each role in turn.
    pub(crate) fn take() -> Option<Self> {
        let fragment = window().location().hash().ok()?;
        let list = match fragment.strip_prefix("#demo=") {
            Some(list) => {
                history().replace_state_with_url(&JsValue::NULL, "", Some("/")).ok();
                tab_storage().map(|storage| storage.set_item(DEMO, list));
                list.to_owned()
            }
            None => tab_storage()?.get_item(DEMO).ok()??,
        };
        list.split(',').map(String::from).collect::<Vec<_>>().try_into().ok().map(Self)
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct DemoButtonProps {
    pub role: Role,
    pub sign_ins: DemoSignIns,
}

#[component]
pub(crate) fn DemoButton(props: &DemoButtonProps) -> Html {
    let [patient, hospital, admin] = props.sign_ins.0.clone();
    let (username, password) = match props.role {
        Role::Patient => ("patient", patient),
        Role::Hospital => ("hospital", hospital),
        Role::Admin => ("admin", admin),
    };
    let task = task((password, use_visit().set_account), move |(password, enter)| async move {
        enter.emit(Some(remember(worker::sign_in(username.into(), password).await?)));
        Ok(())
    });
    html! { <Form label={format!("Try as the sample {username}")} {task} /> }
}
