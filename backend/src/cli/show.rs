//! An answer in words.

use pmed_model::{Answer, GeneMatch, Plan};

use super::terminal::one_line;

pub(super) fn answer(answer: &Answer) -> String {
    match answer {
        Answer::Plans { plans } if plans.is_empty() => "\
No plan: the readings do not match this pathway.
That does not mean that all is well. Check for missing values, try fewer days (--days), and
contact your care team."
            .into(),
        Answer::Plans { plans } => {
            let plans: String = (1..).zip(plans).map(|(rank, one)| plan(rank, one)).collect();
            format!(
                "{plans}A lower weight is better. Discuss any plan with a clinician before acting on it."
            )
        }
        Answer::Gene(GeneMatch { errors, .. }) => {
            let finding = match errors {
                Some(0) => "Match: the sample fits the pattern exactly.".into(),
                Some(errors) => {
                    format!("Match: the sample fits the pattern with {}.", count(*errors, "error"))
                }
                None => {
                    "No match: the sample does not fit the pattern within its tolerance.".into()
                }
            };
            format!("{finding}\nThis is not a diagnosis. Discuss it with a clinician.")
        }
    }
}

fn plan(rank: usize, plan: &Plan) -> String {
    let mut lines = vec![format!("Plan {rank} (weight {})", plan.weight)];
    lines.push(format!("  Now: {}", one_line(&plan.state)));
    lines.extend(
        plan.advice
            .iter()
            .flat_map(|advice| advice.lines())
            .map(|line| format!("       {}", one_line(line))),
    );
    for (number, step) in (1..).zip(&plan.steps) {
        let treatment = step.treatment.as_deref().map_or("(no treatment)".into(), one_line);
        lines.push(format!("  {number:>3}. {treatment} -> {}", one_line(&step.state)));
    }
    if plan.steps.is_empty() {
        lines.push("  The pathway ends here, with no further steps.".into());
    }
    lines.join("\n") + "\n\n"
}

/// "1 path", "2 paths".
pub(super) fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}
