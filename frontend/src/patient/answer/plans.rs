//! The best plan, and the others folded away.

use pmed_model::v2::{Assessment, Plan};
use yew::prelude::*;

use crate::words::count;

/// `set_aside` says why none is for now.
pub(super) fn plans(answer: &Assessment, set_aside: Option<&str>) -> Html {
    let plans = &answer.plans;
    let Some((best, others)) = plans.split_first() else { return Html::default() };
    if let Some(why) = set_aside {
        return html! {
            <details class="card folded">
                <summary>{ format!("{} set aside. {why}", count(plans.len(), "plan")) }</summary>
                for plan in plans { { folded("Not for now", plan) } }
            </details>
        };
    }
    let rank = |plan: &Plan| {
        if plan.weight == best.weight { "An equal choice" } else { "A later choice" }
    };
    html! {<>
        <section class="card stack plan" aria-label="Your plan">
            <div class="stack tight">
                <span class="hint">{ "Your readings fit" }</span>
                <h2 class="plan-state">{ &best.state }</h2>
                { advice(best) }
            </div>
            if !best.steps.is_empty() { <h3>{ "What your hospital suggests" }</h3> }
            { steps(best) }
        </section>
        for plan in answer.other_states() {
            <section class="card stack tight">
                <span class="hint">{ "Your readings also fit" }</span>
                <h2>{ &plan.state }</h2>
                { advice(plan) }
            </section>
        }
        if !others.is_empty() {
            <details class="card folded screen-only">
                <summary>{ count(others.len(), "other plan") }</summary>
                for plan in others { { folded(rank(plan), plan) } }
            </details>
        }
    </>}
}

fn folded(note: &'static str, plan: &Plan) -> Html {
    html! {
        <div class="stack plan">
            <div class="stack tight">
                <span class="hint">{ note }</span>
                <h3 class="plan-state">{ &plan.state }</h3>
                { advice(plan) }
            </div>
            { steps(plan) }
        </div>
    }
}

fn advice(plan: &Plan) -> Html {
    html! { if let Some(advice) = &plan.advice { <p class="advice prose">{ advice }</p> } }
}

fn steps(plan: &Plan) -> Html {
    html! {
        if plan.steps.is_empty() {
            <p class="muted">{ "The pathway ends here: it has no further treatment steps." }</p>
        } else {
            <ol class="timeline">
                for step in &plan.steps {
                    <li>
                        <strong class="plan-treatment prose">
                            { step.treatment.as_deref().unwrap_or("No treatment at this step") }
                        </strong>
                        <span class="hint">{ "Next stage: " }{ &step.state }</span>
                    </li>
                }
            </ol>
        }
    }
}
