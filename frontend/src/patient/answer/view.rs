//! The parts of an answer, the gravest first.

use std::rc::Rc;

use pmed_model::v2::{Answer, Assessment, Explanation, Form, Input, Intake, Question, Sent};
use yew::prelude::*;

use super::alerts::alerts;
use super::basis::basis;
use super::gene::gene;
use super::plans::plans;
use crate::patient::help::help;
use crate::patient::unjudged::unjudged;
use crate::ui::{Notice, Tone, icon, icons};
use crate::words::{day, today};

#[derive(PartialEq, Properties)]
pub(crate) struct AnswerViewProps {
    pub answer: Rc<Answer>,
    pub intake: Rc<Intake>,
    pub input: Rc<Input>,
    /// None for a sample.
    pub sent: Option<Rc<Sent>>,
    /// The page's title, which only the alerts come before.
    #[prop_or_default]
    pub heading: Html,
}

#[component]
pub(crate) fn AnswerView(props: &AnswerViewProps) -> Html {
    let AnswerViewProps { answer, intake, input, sent, heading } = props;
    let content = match (&**answer, &**intake, &**input, sent) {
        (Answer::Gene(found), Intake::Pattern(form), ..) => Some(html! {
            <>{ heading.clone() }{ gene(*found, form) }{ disclaimer() }</>
        }),
        (_, Intake::Pathway(form), Input::Reports(question), Some(sent)) => answer
            .assessment(form, sent)
            .map(|answer| assessment(&answer, form, question, sent, heading.clone())),
        _ => None,
    };
    let unreadable = || {
        html! {<>
            { heading.clone() }
            <Notice tone={Tone::Error} title="This answer cannot be shown">
                <p>{ "It does not belong to what was asked. Contact your care team." }</p>
            </Notice>
            { help(intake.form()) }
        </>}
    };
    html! { <div class="stack answer">{ content.unwrap_or_else(unreadable) }</div> }
}

fn assessment(
    answer: &Assessment,
    form: &Form,
    question: &Question,
    sent: &Sent,
    heading: Html,
) -> Html {
    let explanation = Explanation::of(answer, form, sent, today(), day);
    let title = if answer.withheld || !answer.plans.is_empty() {
        "Ask your care team about treatment"
    } else {
        "No plan matches your readings"
    };
    html! {<>
        { alerts(&answer.alerts) }
        { heading }
        if let Some(referral) = &explanation.referral {
            <section class="card referral warning">
                { icon(icons::ALERT) }
                <div class="stack tight"><h2>{ title }</h2><p>{ referral }</p></div>
            </section>
            { help(Some(form)) }
        }
        if let Some(stale) = &explanation.stale {
            <Notice tone={Tone::Warning}><p>{ stale }</p></Notice>
        }
        { unjudged(form, question, sent) }
        { plans(answer, explanation.set_aside.as_deref()) }
        if !answer.scores.is_empty() {
            <dl class="card facts scores">
                for score in &answer.scores {
                    <div>
                        <dt>{ &score.label }</dt>
                        <dd class="figure">{ score.words() }</dd>
                        if !score.complete {
                            <dd class="hint">{ "Readings are missing, so it may be higher." }</dd>
                        }
                    </div>
                }
            </dl>
        }
        { disclaimer() }
        { basis(answer, &explanation, form, question, sent) }
    </>}
}

fn disclaimer() -> Html {
    html! {
        <p class="small">
            <strong>{ "Discuss this result with your clinician. " }</strong>
            { "Do not start, stop or change a treatment because of it alone. If you feel very \
               unwell, call your emergency number, whatever it says." }
        </p>
    }
}
