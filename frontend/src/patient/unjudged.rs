//! The warning about what was entered and is not judged. It stands on the form and on the answer.

use pmed_model::v2::{Explanation, Form, Question, Sent};
use pmed_readings::v2::unit_label;
use yew::prelude::*;

use crate::ui::{Notice, Tone, lines};
use crate::words::day;

pub(super) fn unjudged(form: &Form, question: &Question, sent: &Sent) -> Html {
    let warnings = warnings(form, question, sent);
    html! {
        if !warnings.is_empty() {
            <Notice tone={Tone::Warning} title={Explanation::UNJUDGED_TITLE}>
                { lines(&warnings) }
                <p>{ Explanation::UNJUDGED_ADVICE }</p>
            </Notice>
        }
    }
}

pub(super) fn warnings(form: &Form, question: &Question, sent: &Sent) -> Vec<String> {
    question.unjudged(form, sent, day, unit_label)
}
