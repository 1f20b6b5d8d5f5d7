//! The model as a patient would meet it, answered in the clear.

use std::rc::Rc;

use pmed_model::v2::{Input, Model};
use yew::prelude::*;

use crate::patient::{AnswerView, IntakeForm};
use crate::ui::{Notice, Tone, icon, icons, sentence};

#[derive(PartialEq, Properties)]
pub(super) struct PreviewProps {
    pub model: Rc<Model>,
}

#[component]
pub(super) fn Preview(PreviewProps { model }: &PreviewProps) -> Html {
    let intake = use_memo(model.clone(), |model| model.intake().map(Rc::new));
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
        let (model, answer) = (model.clone(), answer.clone());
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
