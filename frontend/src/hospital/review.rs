//! What an author should know before publishing.

use pmed_client::api::{ModelVersion, PublishedModel};
use pmed_editor::{Change, Checks, NewAnswer, Problem, changes, new_answers};
use pmed_model::v2::Model;
use yew::prelude::*;

use crate::ui::{Notice, Tone, sentence};
use crate::words::count;
use crate::worker::{self, Failure};

#[derive(Default)]
pub(super) struct Review {
    /// Of the saved test patients.
    pub failures: Vec<String>,
    tests: usize,
    warnings: Vec<String>,
    /// Where the search for gaps has not looked.
    unsearched: Vec<String>,
    /// The version that it replaces, and how it differs.
    comparison: Option<(u32, Result<Comparison, Failure>)>,
}

struct Comparison {
    changes: Vec<Change>,
    /// None if either version has no patient to compare.
    answers: Option<Vec<NewAnswer>>,
}

impl Review {
    pub(super) async fn of(
        model: &Model,
        current: Option<&PublishedModel>,
    ) -> Result<Self, Failure> {
        let mut review = Self::default();
        let line = |problem: &Problem| format!("{}: {}", problem.subject, problem.text);
        if let Model::Pattern(pattern) = model {
            review.warnings = pattern.warnings().iter().map(sentence).collect();
        }
        if let Model::Pathway(pathway) = model {
            let checks = Checks::of(pathway);
            (review.tests, review.failures) =
                (pathway.tests.len(), checks.failed().iter().map(line).collect());
            if let Some(gaps) = worker::find_gaps(pathway.clone()).await? {
                review.warnings.extend(gaps.found.iter().map(|gap| line(&gap.problem)));
                review.warnings.extend(
                    (!gaps.is_finished).then(|| "The search for gaps is unfinished.".into()),
                );
                review.unsearched = gaps.unsearched;
            }
            review.warnings.extend(checks.problems.iter().map(line));
        }
        if let Some(current) = current {
            // A version that cannot be opened must not keep its successor from being published.
            let which = ModelVersion { model: current.id, version: current.version };
            let old = worker::open_version(which).await;
            review.comparison =
                Some((current.version, old.map(|old| Comparison::of(&old.model, model))));
        }
        Ok(review)
    }

    pub(super) fn view(&self) -> Html {
        html! {<>
            if !self.failures.is_empty() {
                <Notice tone={Tone::Error} title={format!("{} of {} failed", self.failures.len(), count(self.tests, "test patient"))}>
                    { list(&self.failures) }
                </Notice>
            }
            if !self.warnings.is_empty() {
                <Notice tone={Tone::Warning} title={count(self.warnings.len(), "warning")}>{ list(&self.warnings) }</Notice>
            }
            <div class="stack tight">
                <div class="row">
                    if self.warnings.is_empty() { { Tone::Success.badge("No warnings") } }
                    if self.tests > 0 && self.failures.is_empty() {
                        { Tone::Success.badge(format!("{} passed", count(self.tests, "test"))) }
                    }
                </div>
                if !self.unsearched.is_empty() { <p class="hint">{ self.unsearched.join(" ") }</p> }
            </div>
            { match &self.comparison {
                None => Html::default(),
                Some((version, Ok(comparison))) => comparison.view(*version),
                Some((version, Err(failure))) => html! {
                    <Notice tone={Tone::Warning} title={format!("It could not be compared with version {version}")}>
                        <p>{ sentence(failure) }</p>
                    </Notice>
                },
            } }
        </>}
    }
}

impl Comparison {
    fn of(old: &Model, new: &Model) -> Self {
        let answers = match (old, new) {
            (Model::Pathway(old), Model::Pathway(new)) => new_answers(old, new),
            _ => None,
        };
        Self { changes: changes(old, new), answers }
    }

    fn view(&self, version: u32) -> Html {
        let change = |Change { subject, what, before, after }: &Change| {
            difference(
                html! { <><strong>{ subject }</strong>{ " · " }{ *what }</> },
                before.as_deref(),
                after.as_deref(),
            )
        };
        let answer = |NewAnswer { name, before, after }: &NewAnswer| {
            difference(html! { <strong>{ name }</strong> }, Some(before), Some(after))
        };
        let since = format!("Changes since version {version}");
        html! {<>
            { section(since, self.changes.iter().map(change).collect(), "None, apart from layout and order.") }
            if let Some(answers) = &self.answers {
                { section("Test patients who get another answer".into(), answers.iter().map(answer).collect(),
                    "None. Their alerts, scores and best plan are the same.") }
            }
        </>}
    }
}

/// The first few lines, with the rest folded away.
fn list(lines: &[String]) -> Html {
    let items = |lines: &[String]| html! { <ul class="ed-lines">for line in lines { <li>{ line }</li> }</ul> };
    let (first, rest) = lines.split_at(lines.len().min(4));
    html! {<>
        { items(first) }
        if !rest.is_empty() {
            <details><summary class="small">{ format!("And {} more", rest.len()) }</summary>{ items(rest) }</details>
        }
    </>}
}

fn section(title: String, items: Vec<Html>, if_none: &str) -> Html {
    html! {
        <section class="stack tight" aria-label={title.clone()}>
            <h3>{ title }if !items.is_empty() { <span class="muted">{ format!(" ({})", items.len()) }</span> }</h3>
            if items.is_empty() {
                <p class="hint">{ if_none }</p>
            } else {
                <ul class="plain-list ed-differences">{ for items }</ul>
            }
        </section>
    }
}

fn difference(subject: Html, before: Option<&str>, after: Option<&str>) -> Html {
    html! {
        <li>
            <div>{ subject }</div>
            if let Some(before) = before { <div class="before"><span>{ "Was " }</span>{ before }</div> }
            if let Some(after) = after { <div class="after"><span>{ "Now " }</span>{ after }</div> }
        </li>
    }
}
