//! One-click sign-in to the demo's sample accounts.

use pmed_client::api::Role;
use yew::prelude::*;

use crate::tab::{DemoSignIns, remember};
use crate::ui::{Form, task};
use crate::visit::use_visit;
use crate::worker;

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
        let signed_in = worker::sign_in(username.into(), password, Default::default()).await?;
        enter.emit(Some(remember(signed_in)));
        Ok(())
    });
    html! { <Form label={format!("Try as the sample {username}")} {task} /> }
}
