use std::rc::Rc;

use pmed_model::v2::{Input, Intake};
use yew::prelude::*;

use super::earlier::Earlier;
use super::readings::ReadingsForm;
use super::sample::SampleForm;

#[derive(PartialEq, Properties)]
pub(crate) struct IntakeFormProps {
    pub intake: Rc<Intake>,
    #[prop_or_default]
    pub earlier: Option<Rc<Earlier>>,
    /// Gets only input that the intake accepts.
    pub on_submit: Callback<Input>,
}

#[component]
pub(crate) fn IntakeForm(IntakeFormProps { intake, earlier, on_submit }: &IntakeFormProps) -> Html {
    let form = match &**intake {
        // What was entered is kept for as long as the same things are asked.
        Intake::Pathway(form) => {
            let asked = (&form.measurements, &form.findings, form.days);
            let key = serde_json::to_string(&asked).unwrap_or_default();
            let (form, earlier) = (Rc::new(form.clone()), earlier.clone());
            html! { <ReadingsForm {key} {form} {earlier} {on_submit} /> }
        }
        Intake::Pattern(form) => {
            html! { <SampleForm form={form.clone()} on_submit={on_submit.reform(Input::Sample)} /> }
        }
        _ => html! { <p>{ "This version of P-Med cannot show this form." }</p> },
    };
    html! { <div>{ form }</div> }
}
