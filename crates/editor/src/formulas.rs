//! Help while a formula is typed: what is wrong with it, and what could come next.

use pmed_model::v2::{Formula, Measurement, Pathway};

use crate::ids::{is_nameable, is_word_letter};
use crate::name;
use crate::text::sentence;

const FUNCTIONS: [(&str, &str); 6] = [
    ("mean", "Average over days"),
    ("min", "Lowest over days"),
    ("max", "Highest over days"),
    ("sum", "Total over days"),
    ("last", "Newest within days"),
    ("count", "Number of readings over days"),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    /// What is written, and what it means.
    pub code: String,
    pub meaning: String,
    /// The formula once it is taken, on either side of the caret.
    pub before: String,
    pub after: String,
}

/// Whether `text` would do as the formula of the measurement at `index`.
pub fn check_formula(text: &str, index: usize, pathway: &Pathway) -> Result<(), String> {
    let formula = Formula::parse(text).map_err(|error| sentence(&error.to_string()))?;
    let values = formula.values().map(|id| (id, false));
    for (id, looks_back) in values.chain(formula.look_backs().map(|(id, _)| (id, true))) {
        let Some(at) = pathway.measurements.iter().position(|other| other.id == id) else {
            return Err(format!("No measurement has the id “{id}”."));
        };
        let (named, label) = (&pathway.measurements[at], name(&pathway.measurements[at].label));
        if looks_back && !named.is_daily() {
            return Err(format!(
                "“{label}” is not measured daily, so it has no days to look back on."
            ));
        } else if at == index {
            return Err("A formula cannot use its own value.".to_owned());
        } else if at > index && !looks_back {
            return Err(format!("“{label}” stands below this formula. Move it up first."));
        }
    }
    Ok(())
}

/// What could complete the word at the caret, which stands between `before` and `after`.
pub fn suggestions(before: &str, after: &str, index: usize, pathway: &Pathway) -> Vec<Suggestion> {
    let stem = before.trim_end_matches(is_word_letter);
    let (word, after) =
        (before[stem.len()..].to_lowercase(), after.trim_start_matches(is_word_letter));
    let suggest = |code: &str, meaning: &str, written: String| Suggestion {
        code: code.to_owned(),
        meaning: meaning.to_owned(),
        before: format!("{stem}{written}"),
        after: after.to_owned(),
    };
    let begins = |text: &str| {
        let text = text.to_lowercase();
        text.starts_with(&word) || text.split([' ', '_']).any(|part| part.starts_with(&word))
    };
    let fits = |m: &&Measurement| is_nameable(&m.id) && (begins(&m.id) || begins(&m.label));
    let bracket = stem.trim_end().strip_suffix('(').map(str::trim_end);
    let called = bracket.and_then(|text| text.rsplit(|letter| !is_word_letter(letter)).next());
    if called.is_some_and(|function| Formula::FUNCTIONS.contains(&function)) {
        let days = if after.trim_start().starts_with(',') { "" } else { ", 7)" };
        let daily = pathway.measurements.iter().filter(|m| m.is_daily()).filter(fits);
        return daily.map(|m| suggest(&m.id, name(&m.label), format!("{}{days}", m.id))).collect();
    }
    if stem.trim_end().ends_with(|last| is_word_letter(last) || "),".contains(last)) {
        return Vec::new();
    }
    let earlier = pathway.measurements.iter().take(index).filter(fits);
    let values = earlier.map(|m| suggest(&m.id, name(&m.label), m.id.clone()));
    let functions = FUNCTIONS.iter().filter(|(code, meaning)| {
        code.starts_with(&word) || meaning.to_lowercase().starts_with(&word)
    });
    let opening = if after.trim_start().starts_with('(') { "" } else { "(" };
    let functions = functions.map(|(code, meaning)| {
        suggest(&format!("{code}(id, days)"), meaning, format!("{code}{opening}"))
    });
    values.chain(functions).collect()
}
