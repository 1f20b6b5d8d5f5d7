use std::rc::Rc;

use pmed_model::Model;
use pmed_model::v2::{self, Input};
use yew::prelude::*;

use super::editor::Editor;
use crate::patient::{AnswerView, IntakeForm};
use crate::ui::{Notice, Tone, icon, icons, sentence};

#[derive(PartialEq, Properties)]
pub(crate) struct WorkbenchProps {
    /// Read once: give the workbench a new key to load another.
    pub initial: Rc<Model>,
    #[prop_or_default]
    pub on_change: Callback<Rc<Model>>,
    pub heading: Html,
    pub actions: Html,
}

/// The editor, and beside it the model as a patient would meet it.
#[component]
pub(crate) fn Workbench(props: &WorkbenchProps) -> Html {
    let model = use_state(|| props.initial.clone());
    let previewing = use_state(|| false);
    let on_change = use_callback(
        (model.setter(), props.on_change.clone()),
        |changed: Rc<Model>, (model, on_change)| {
            model.set(changed.clone());
            on_change.emit(changed);
        },
    );
    let tab = |label: &'static str, preview: bool| {
        let previewing = previewing.clone();
        html! {
            <button type="button" aria-pressed={(*previewing == preview).to_string()}
                onclick={move |_| previewing.set(preview)}>{ label }</button>
        }
    };
    html! {
        <div class="stack">
            <div class="row between">
                { props.heading.clone() }
                <div class="row">
                    <div class="tabs">{ tab("Edit", false) }{ tab("Patient's view", true) }</div>
                    { props.actions.clone() }
                </div>
            </div>
            <div hidden={*previewing}><Editor initial={props.initial.clone()} {on_change} /></div>
            if *previewing { <Preview model={(*model).clone()} /> }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct PreviewProps {
    model: Rc<Model>,
}

#[component]
fn Preview(PreviewProps { model }: &PreviewProps) -> Html {
    let intake =
        use_memo(model.clone(), |model| v2::Model::from((**model).clone()).intake().map(Rc::new));
    let answer = use_state(|| None);
    let intake = match &*intake {
        Ok(intake) => intake.clone(),
        Err(error) => {
            return html! {
                <Notice tone={Tone::Warning} title="Patients cannot use this yet">
                    <p class="prose">{ sentence(error) }</p>
                </Notice>
            };
        }
    };
    let on_submit = {
        let (model, answer) = (v2::Model::from((**model).clone()), answer.clone());
        let intake = intake.clone();
        move |input: Input| {
            let sent = intake.encode(&input).ok().and_then(|it| it.sent).map(Rc::new);
            answer.set(Some(model.answer(&input).map(|it| (Rc::new(it), Rc::new(input), sent))));
        }
    };
    let back = {
        let answer = answer.clone();
        move |_| answer.set(None)
    };
    html! {
        <div class="preview stack">
            <h2>{ intake.title() }</h2>
            <div hidden={answer.is_some()}>
                <IntakeForm intake={intake.clone()} {on_submit} />
            </div>
            if let Some(answer) = &*answer {
                { match answer {
                    Ok((answer, input, sent)) => html! {
                        <AnswerView answer={answer.clone()} {intake} input={input.clone()} sent={sent.clone()} />
                    },
                    Err(error) => html! { <Notice tone={Tone::Error}>{ sentence(error) }</Notice> },
                } }
                <div>
                    <button class="button" onclick={back}>
                        { icon(icons::BACK) }{ "Back to the form" }
                    </button>
                </div>
            }
        </div>
    }
}
