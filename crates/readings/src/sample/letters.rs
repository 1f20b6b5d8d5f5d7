//! From a record's letters to bases.

use pmed_model::words::count;
use pmed_model::{Base, InputError, Sample};

use crate::words::fold;

/// The sample, and what the user should know about it.
pub(super) fn sample(text: &str, max_bases: usize) -> Result<(Sample, Vec<String>), InputError> {
    let mut letters = fold(text).to_ascii_uppercase().replace(['′', '’'], "'");
    letters.retain(|c| !c.is_whitespace());
    if letters.starts_with("3'") {
        let fix = "the sequence is written from its 3' end; write it from 5' to 3'";
        return Err(InputError::Value(fix.into()));
    }
    let letters = letters.trim_start_matches("5'-").trim_end_matches("-3'");
    let letters = letters.trim_start_matches("5'").trim_end_matches("3'");
    let gaps = letters.matches('-').count();
    let letters: String = letters.chars().filter(|c| !matches!(c, '0'..='9' | '-')).collect();
    if is_protein(&letters) {
        return Err(protein());
    }
    let sample = Sample::from_letters(&letters)?;
    let bases = sample.len();
    if bases == 0 {
        return Err(InputError::Value("the sample has no bases".into()));
    }
    if bases > max_bases {
        return Err(InputError::Limit(format!(
            "the sample has {bases} bases, more than the limit of {max_bases}; cut it to the \
             region of interest"
        )));
    }
    let mut warnings = Vec::new();
    if sample.ambiguous() > 0 {
        warnings.push(format!(
            "{} of {bases} (N or the like): each counts as an error, so it can hide a match",
            count(sample.ambiguous(), "ambiguous base")
        ));
    }
    if gaps > 0 {
        warnings.push(format!("left out {} (-)", count(gaps, "alignment gap")));
    }
    Ok((sample, warnings))
}

/// About a third of a protein's letters are no IUPAC base. A typing slip in DNA is far rarer.
fn is_protein(letters: &str) -> bool {
    let foreign = letters.chars().filter(|&c| c != 'X' && Base::from_code(c).is_none()).count();
    let plain = letters.matches(['A', 'C', 'G', 'T', 'U', 'N', 'X']).count();
    letters.chars().all(|c| c.is_ascii_alphabetic() || c == '*')
        && foreign > 0
        && plain * 10 < letters.len() * 7
}

pub(super) fn protein() -> InputError {
    InputError::Value(
        "this looks like a protein sequence, not DNA; give the nucleotide sequence (A, C, G, T)"
            .into(),
    )
}
