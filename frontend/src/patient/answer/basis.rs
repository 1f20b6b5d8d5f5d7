//! What an answer rests on, and what it does not.

use pmed_model::v2::{Assessment, Explanation, Form, Question, Sent};
use yew::prelude::*;

use crate::patient::record::record;
use crate::ui::section;

pub(super) fn basis(
    answer: &Assessment,
    explanation: &Explanation,
    form: &Form,
    question: &Question,
    sent: &Sent,
) -> Html {
    let content = html! {<>
        <ul class="basis small">for line in &explanation.basis { <li>{ line }</li> }</ul>
        { record(form, question, sent, Some(answer.days_used)) }
    </>};
    section("What this answer rests on", content)
}
