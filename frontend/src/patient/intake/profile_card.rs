//! The lasting facts: asked once, then shown for checking.

use pmed_model::v2::{Fact, Finding, Measurement};
use yew::prelude::*;

use super::action::{Action, Place};
use super::draft::{Draft, dispatch};
use super::outlook::Outlook;
use super::radios::Radios;
use super::value_field::value_field;
use crate::patient::summary::{profile_summary, with_unit};
use crate::ui::{Notice, Tone, lines};

pub(super) fn profile_card(draft: &UseReducerHandle<Draft>, outlook: &Outlook) -> Html {
    let (form, profile, act) = (&draft.form, &draft.profile, dispatch(draft));
    let Some(summary) = profile_summary(form, &outlook.question.reports.profile) else {
        return Html::default();
    };
    let is_settled = profile.problems(form).is_empty() && !outlook.has_extreme(None);
    let is_open = profile.is_open || !is_settled;
    let values = form.measurements.iter().filter(|it| it.once);
    let findings = form.findings.iter().filter(|it| it.once);
    let field = |it: &Measurement| {
        value_field(draft, outlook, Place::Profile, it, profile.entries.get(&it.id))
    };
    let question = |finding: &Finding| {
        let id = finding.id.clone();
        html! {
            <Radios label={finding.label.clone()} options={vec!["Yes".into(), "No".into()]}
                selected={profile.answer(&id).map(|yes| usize::from(!yes))}
                on_change={act.reform(move |at| Action::Answer(id.clone(), at == 0))} />
        }
    };
    let labels = values.clone().map(|it| (&it.id, &it.label));
    let labels = labels.chain(findings.clone().map(|it| (&it.id, &it.label)));
    let conflicts = labels.filter_map(|(id, label)| {
        let words = |fact| match (fact, form.measurement(id)) {
            (Fact::Value(reading), Some(measurement)) => with_unit(reading.value, measurement),
            _ => if fact == Fact::Answer(true) { "yes" } else { "no" }.into(),
        };
        let (earlier, files) = profile.conflict(id)?;
        Some(format!("{label}: {} in your diary, {} in your file.", words(earlier), words(files)))
    });
    let conflicts: Vec<String> = conflicts.collect();
    html! {
        <section class="card stack" aria-label="About you">
            <div class="intake-head">
                <div class="stack tight grow">
                    <h2>{ "About you" }</h2>
                    <p class="hint">{ if is_open {
                        "Asked once. Leave a value empty if you do not know it."
                    } else {
                        "Is this still right? Change it when your medicines or your health change."
                    } }</p>
                </div>
                if is_settled {
                    <button type="button" class="button small" aria-expanded={is_open.to_string()}
                        onclick={act.reform(move |_| Action::OpenProfile(!is_open))}>
                        { if is_open { "Done" } else { "Change" } }
                    </button>
                }
            </div>
            if is_open {
                if !conflicts.is_empty() {
                    <Notice tone={Tone::Warning} title="Which is right?">{ lines(&conflicts) }</Notice>
                }
                <div class="intake-fields">{ for values.map(field) }</div>
                <div class="intake-facts">{ for findings.map(question) }</div>
            } else {
                { summary }
            }
        </section>
    }
}
