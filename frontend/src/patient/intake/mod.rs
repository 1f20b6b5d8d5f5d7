//! What a patient gives to a query: days of readings, or a DNA sample.

mod day;
mod day_card;
mod draft;
mod drop_zone;
mod file_account;
mod file_answers;
mod file_card;
mod file_memory;
mod problems;
mod readings;
mod review;
mod sample;
mod worker;

use std::rc::Rc;

use pmed_model::{Input, Intake, Measurement, Number, Reports};
use yew::prelude::*;

use self::draft::{Action, Draft};
use self::readings::ReadingsForm;
use self::sample::SampleForm;
pub(crate) use self::sample::SamplePicker;

#[derive(PartialEq, Properties)]
pub(crate) struct IntakeFormProps {
    pub intake: Rc<Intake>,
    /// The last query's days, which can be carried forward.
    pub earlier: Option<Rc<Reports>>,
    /// Gets only input that the intake accepts.
    pub on_submit: Callback<Input>,
}

#[component]
pub(crate) fn IntakeForm(IntakeFormProps { intake, earlier, on_submit }: &IntakeFormProps) -> Html {
    let form = match &**intake {
        // What was entered is kept for as long as the same things are asked.
        Intake::Pathway(form) => {
            let key =
                serde_json::to_string(&(&form.measurements, &form.findings)).unwrap_or_default();
            let (form, earlier) = (Rc::new(form.clone()), earlier.clone());
            html! { <ReadingsForm {key} {form} {earlier} {on_submit} /> }
        }
        Intake::Pattern(form) => {
            html! { <SampleForm form={form.clone()} on_submit={on_submit.reform(Input::Sample)} /> }
        }
    };
    html! { <div>{ form }</div> }
}

fn dispatch(draft: &UseReducerHandle<Draft>) -> Callback<Action> {
    let dispatcher = draft.dispatcher();
    Callback::from(move |action| dispatcher.dispatch(action))
}

/// A value with all of its measurement's decimals.
fn shown(value: Number, measurement: &Measurement) -> String {
    format!("{value:.0$}", measurement.decimals as usize)
}
