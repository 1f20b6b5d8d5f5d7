use std::rc::Rc;

use pmed_model::{Input, Intake, Reports};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(crate) struct IntakeFormProps {
    pub intake: Rc<Intake>,
    pub earlier: Option<Rc<Reports>>,
    pub on_submit: Callback<Input>,
}

#[component]
pub(crate) fn IntakeForm(props: &IntakeFormProps) -> Html {
    html! { { props.intake.title() } }
}
