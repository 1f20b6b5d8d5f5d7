//! An answer in words: alerts first, then cautions, scores, plans, and what they rest on.

use chrono::Local;
use pmed_model::v2::{
    Answer, Assessment, Explanation, Form, GeneMatch, Input, Level, Plan, RaisedAlert, Sent,
};
use pmed_model::words::count;
use pmed_readings::v2::unit_label;

use super::terminal::one_line;

const DISCUSS: &str = "Discuss any plan with a clinician before acting on it.";

/// An answer, with what must be said beside it.
pub(super) struct Shown<'a> {
    answer: &'a Answer,
    asked: Option<(&'a Form, &'a Sent)>,
    /// None for DNA.
    pub(super) explained: Option<(Assessment, Explanation)>,
}

impl<'a> Shown<'a> {
    pub(super) fn new(answer: &'a Answer, asked: Option<(&'a Form, &'a Sent)>) -> Self {
        let explained = asked.and_then(|(form, sent)| {
            let (assessment, today) = (answer.assessment(form, sent)?, Local::now().date_naive());
            let explanation =
                Explanation::of(&assessment, form, sent, today, |day| day.to_string());
            Some((assessment, explanation))
        });
        Self { answer, asked, explained }
    }

    /// Adds the warnings about what was entered and is not judged.
    pub(super) fn with_input(mut self, input: &Input) -> Self {
        if let (Some((_, explanation)), Some((form, sent)), Input::Reports(question)) =
            (&mut self.explained, self.asked, input)
        {
            explanation.unjudged = question.unjudged(form, sent, |day| day.to_string(), unit_label);
        }
        self
    }

    pub(super) fn text(&self) -> String {
        let (assessment, explanation) = match (&self.explained, self.answer) {
            (Some(explained), _) => explained,
            (None, Answer::Gene(found)) => return gene(found),
            (None, _) => unreachable!("a pathway's answer comes with the days that were sent"),
        };
        let mut parts = self.cautions();
        let scores = assessment.scores.iter();
        parts.push(lines(scores.map(|one| format!("{}: {}", one_line(&one.label), one.words()))));
        match (self.answer, assessment.plans.split_first()) {
            (_, None) => {}
            (Answer::Plans { plans }, _) => {
                let title = |rank, plan: &Plan| format!("Plan {rank} (weight {})", plan.weight);
                parts.extend((1..).zip(plans).map(|(rank, one)| plan(&title(rank, one), one)));
                parts.push(format!("A lower weight is better. {DISCUSS}"));
            }
            (_, Some((best, others))) => {
                parts.push(plan(explanation.set_aside.as_deref().unwrap_or("Best plan"), best));
                let is_set_aside = explanation.set_aside.is_some();
                let states = assessment.other_states().into_iter();
                parts.extend(states.map(|plan| other_state(plan, is_set_aside)));
                parts.push(folded(others, is_set_aside));
                parts.push(DISCUSS.into());
            }
        }
        parts.push(lines(explanation.basis.iter().map(|line| one_line(line))));
        parts.retain(|part| !part.is_empty());
        parts.join("\n\n")
    }

    /// What nobody may miss, in paragraphs.
    pub(super) fn cautions(&self) -> Vec<String> {
        let Some((assessment, explanation)) = &self.explained else { return Vec::new() };
        let alerts = assessment.alerts.iter().map(alert);
        let emergency = explanation.emergency.as_deref().map(emergency_words);
        alerts
            .chain(explanation.referral.clone())
            .chain(emergency)
            .chain(explanation.stale.clone())
            .chain(unjudged(&explanation.unjudged))
            .collect()
    }
}

pub(super) fn emergency_words(words: &str) -> String {
    format!("When to get help at once:{}", indented(words, 2))
}

fn unjudged(warnings: &[String]) -> Option<String> {
    let listed = lines(warnings.iter().map(|text| format!("  - {}", one_line(text))));
    let (title, advice) = (Explanation::UNJUDGED_TITLE, Explanation::UNJUDGED_ADVICE);
    (!warnings.is_empty()).then(|| format!("{title}:\n{listed}\n{advice}"))
}

fn lines(lines: impl Iterator<Item = String>) -> String {
    lines.collect::<Vec<_>>().join("\n")
}

/// Someone's paragraph, set in, so that no line of it can pass for one of ours.
fn indented(text: &str, depth: usize) -> String {
    text.lines().map(|line| format!("\n{:depth$}{}", "", one_line(line))).collect()
}

fn alert(RaisedAlert { level, label, advice, date, .. }: &RaisedAlert) -> String {
    let name =
        if level.is_pressing() { level.words().to_uppercase() } else { level.words().into() };
    let text = format!("{name} ({date}): {}{}", one_line(label), indented(advice, 2));
    if *level != Level::Emergency {
        return text;
    }
    let rule = "!".repeat(72);
    format!("{rule}\n{text}\n{rule}")
}

fn plan(title: &str, plan: &Plan) -> String {
    let advice = indented(plan.advice.as_deref().unwrap_or_default(), 7);
    let mut lines = vec![format!("{title}\n  Now: {}{advice}", one_line(&plan.state))];
    for (number, step) in (1..).zip(&plan.steps) {
        let treatment = step.treatment.as_deref().map_or("(no treatment)".into(), one_line);
        lines.push(format!("  {number:>3}. {treatment} -> {}", one_line(&step.state)));
    }
    if plan.steps.is_empty() {
        lines.push("  The pathway ends here, with no further steps.".into());
    }
    lines.join("\n")
}

fn other_state(plan: &Plan, is_set_aside: bool) -> String {
    let aside = if is_set_aside { "Not for now either. " } else { "" };
    let advice = indented(plan.advice.as_deref().unwrap_or_default(), 2);
    format!("{aside}Your readings also fit: {}{advice}", one_line(&plan.state))
}

fn folded(others: &[Plan], is_set_aside: bool) -> String {
    let line = |plan: &Plan| {
        let first = plan.steps.iter().find_map(|step| step.treatment.as_deref());
        format!("  - {}: {}", one_line(&plan.state), one_line(first.unwrap_or("no treatment")))
    };
    let aside = if is_set_aside { ", not for now either" } else { "" };
    match others.len() {
        0 => String::new(),
        more => format!(
            "{}{aside} (--json has every step):\n{}",
            count(more, "other plan"),
            lines(others.iter().map(line))
        ),
    }
}

fn gene(found: &GeneMatch) -> String {
    let finding = match found.errors {
        Some(0) => "Match: the sample fits the pattern exactly.".into(),
        Some(errors) => {
            format!("Match: the sample fits the pattern with {}.", count(errors, "error"))
        }
        None => "No match: the sample does not fit the pattern within its tolerance.".into(),
    };
    format!("{finding}\nThis is not a diagnosis. Discuss it with a clinician.")
}

#[cfg(test)]
mod tests {
    use serde_json::{from_value, json};

    use super::*;

    #[test]
    fn each_other_state_is_shown_once_with_its_advice() {
        let plan =
            |state, advice| json!({ "weight": 1, "state": state, "advice": advice, "steps": [] });
        let (calm, low) = (plan("Calm", "Carry on."), plan("Low", "Call today."));
        let answer: Answer = from_value(json!({
            "alerts": [], "scores": [], "as_of": "2026-03-01", "missing": [], "days_used": 1,
            "withheld": false, "plans": [calm, low, calm, low],
        }))
        .unwrap();
        let day = json!({ "date": "2026-03-01", "values": {}, "findings": [] });
        let sent: Sent = from_value(json!({ "days": [day] })).unwrap();
        let text = Shown::new(&answer, Some((&Form::default(), &sent))).text();
        assert!(text.contains("Your readings also fit: Low\n  Call today."), "{text}");
        assert_eq!(text.matches("also fit").count(), 1, "{text}");
    }
}
