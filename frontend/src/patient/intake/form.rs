use std::rc::Rc;

use pmed_model::v2::{Input, Intake};
use yew::prelude::*;

use super::readings::ReadingsForm;
use super::sample::SampleForm;

#[derive(PartialEq, Properties)]
pub(crate) struct IntakeFormProps {
    pub intake: Rc<Intake>,
    /// Gets only input that the intake accepts.
    pub on_submit: Callback<Input>,
}

/// A form with no diary behind it, which keeps nothing.
#[component]
pub(crate) fn IntakeForm(IntakeFormProps { intake, on_submit }: &IntakeFormProps) -> Html {
    let form = match &**intake {
        // What was entered is kept for as long as the same things are asked.
        Intake::Pathway(form) => {
            let asked = (&form.measurements, &form.findings, form.days);
            let key = serde_json::to_string(&asked).unwrap_or_default();
            let on_submit = on_submit.reform(|(question, _)| Input::Reports(question));
            html! { <ReadingsForm {key} form={Rc::new(form.clone())} {on_submit} /> }
        }
        Intake::Pattern(form) => {
            html! { <SampleForm form={form.clone()} on_submit={on_submit.reform(Input::Sample)} /> }
        }
        _ => html! { <p>{ "This version of P-Med cannot show this form." }</p> },
    };
    html! { <div>{ form }</div> }
}
