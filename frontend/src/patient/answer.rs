//! An answer in a patient's words.

use std::rc::Rc;

use pmed_model::{Answer, GeneMatch, Intake, Mode, PatternForm, Plan};
use yew::prelude::*;

use crate::ui::{Notice, Tone, icon, icons};
use crate::words::count;

#[derive(PartialEq, Properties)]
pub(crate) struct AnswerViewProps {
    pub answer: Rc<Answer>,
    pub intake: Rc<Intake>,
    /// Offered when no plan matches.
    #[prop_or_default]
    pub retry: Html,
}

#[component]
pub(crate) fn AnswerView(props: &AnswerViewProps) -> Html {
    let body = match (&*props.answer, &*props.intake) {
        (Answer::Plans { plans }, _) if plans.is_empty() => no_plan(props.retry.clone()),
        (Answer::Plans { plans }, _) => html! {
            <ol class="stack plain-list" aria-label="Plans, best first">
                for (rank, plan) in (1..).zip(plans) { { plan_card(rank, plan, plans) } }
            </ol>
        },
        (Answer::Gene(found), Intake::Pattern(form)) => gene(*found, Some(form)),
        (Answer::Gene(found), Intake::Pathway(_)) => gene(*found, None),
    };
    html! {
        <div class="stack">
            <Notice title="Discuss this result with your clinician">
                <p>{ "Do not start, stop or change a treatment because of it alone. If you feel \
                      very unwell, call your emergency number." }</p>
            </Notice>
            { body }
        </div>
    }
}

fn plan_card(rank: usize, plan: &Plan, all: &[Plan]) -> Html {
    let is_best = plan.weight == all[0].weight;
    let is_tied = all.get(1).is_some_and(|second| second.weight == all[0].weight);
    html! {
        <li class={classes!("card", "stack", "plan", is_best.then_some("best"))}>
            <div class="row between">
                <div class="row">
                    <h2>{ format!("Plan {rank}") }</h2>
                    if is_best && all.len() > 1 {
                        <span class="badge">
                            { if is_tied { "Joint first" } else { "Ranked first" } }
                        </span>
                    }
                </div>
                <span class="hint">
                    { format!("{} · weight {}", count(plan.steps.len(), "step"), plan.weight) }
                </span>
            </div>
            <ol class="timeline">
                <li class="now">
                    <span class="hint">{ "Your readings fit" }</span>
                    <strong class="plan-state">{ &plan.state }</strong>
                    if let Some(advice) = &plan.advice { <p class="advice prose">{ advice }</p> }
                </li>
                for step in &plan.steps {
                    <li>
                        <strong class="plan-treatment prose">
                            { step.treatment.as_deref().unwrap_or("No treatment at this step") }
                        </strong>
                        <span class="hint">{ "Next stage: " }{ &step.state }</span>
                    </li>
                }
            </ol>
            if plan.steps.is_empty() {
                <p class="muted">{ "The pathway ends here: it has no further treatment steps." }</p>
            }
            if rank == 1 && all.len() > 1 {
                <p class="hint">{ "Your hospital gives each step a weight. It prefers the plan \
                                   with the lowest total." }</p>
            }
        </li>
    }
}

fn verdict(tone: Tone, path: &'static str, title: &'static str, body: Html) -> Html {
    html! {
        <section class="card stack">
            <span class={classes!("emblem", tone.class())}>{ icon(path) }</span>
            <h2>{ title }</h2>
            { body }
        </section>
    }
}

fn no_plan(retry: Html) -> Html {
    let body = html! {<>
        <p>{ "Taken together, your days do not follow any course that this pathway describes. \
              That does not mean that you are well, or that you are ill. A missing value, or an \
              older day that no longer reflects how you are, can be the cause." }</p>
        <p><strong>{ "Please contact your care team, and show them your readings." }</strong></p>
        { retry }
    </>};
    verdict(Tone::Warning, icons::SEARCH, "No plan matches your readings", body)
}

fn gene(found: GeneMatch, form: Option<&PatternForm>) -> Html {
    let (title, finding) = match found.errors {
        Some(0) => {
            ("Your sample matches the pattern", "It matches exactly, with no differences.".into())
        }
        Some(errors) => (
            "Your sample matches the pattern",
            format!("It matches with {}, which this test allows.", count(errors, "difference")),
        ),
        None => (
            "Your sample does not match the pattern",
            "This does not rule anything out: a sample that is incomplete, or has unreadable \
             bases, can hide a match."
                .to_owned(),
        ),
    };
    let method = form.map(|form| {
        let compared = match form.mode {
            Mode::Whole => "compared the pattern with your whole sample",
            Mode::Search => "looked for the pattern anywhere in your sample",
        };
        let strands = if form.both_strands { ", on both strands" } else { "" };
        let allowed = match form.max_errors {
            0 => "no differences".to_owned(),
            most => format!("up to {}", count(most, "difference")),
        };
        format!("The test {compared}{strands}, allowing {allowed}. ")
    });
    let body = html! {<>
        <p>{ finding }</p>
        <p class="hint">
            { method }
            { "A difference is one DNA letter changed, added or missing. This result is not a \
               diagnosis." }
        </p>
    </>};
    verdict(if found.is_match { Tone::Info } else { Tone::Neutral }, icons::DNA, title, body)
}
