use super::{PathSet, Pathway, PathwayShape, check};
use crate::form::finding_mask;
use crate::{InputError, Issue, Severity};

/// A pathway with no errors, and its paths.
#[derive(Clone, Debug)]
pub struct CheckedPathway<'a> {
    pub(super) pathway: &'a Pathway,
    pub(super) shape: PathwayShape,
    pub(super) paths: PathSet,
    warnings: Vec<Issue>,
}

impl Pathway {
    pub fn checked(&self) -> Result<CheckedPathway<'_>, InputError> {
        let (issues, walked) = check::inspect(self);
        let (errors, warnings): (Vec<_>, _) =
            issues.into_iter().partition(|issue| issue.severity == Severity::Error);
        match walked {
            Some((shape, paths)) if errors.is_empty() => {
                Ok(CheckedPathway { pathway: self, shape, paths, warnings })
            }
            _ => Err(InputError::Pathway(errors)),
        }
    }
}

impl CheckedPathway<'_> {
    pub fn pathway(&self) -> &Pathway {
        self.pathway
    }

    pub fn shape(&self) -> &PathwayShape {
        &self.shape
    }

    pub fn paths(&self) -> &PathSet {
        &self.paths
    }

    pub fn warnings(&self) -> &[Issue] {
        &self.warnings
    }

    /// The numbers that a hospital encrypts, laid out as [`PathwayShape::widths`] says.
    ///
    /// # Panics
    /// Unless there is one key for each card.
    pub fn slots(&self, card_keys: &[u128]) -> Vec<u128> {
        // Admits a missing value too, which is slot 0.
        const UNTESTED: (u16, u16) = (0, u16::MAX);
        const NEVER: (u16, u16) = (u16::MAX, 0);
        assert_eq!(card_keys.len(), self.shape.cards());
        let pathway = self.pathway;
        let mut slots = Vec::new();
        for case in pathway.states.iter().flat_map(|state| &state.when) {
            for measurement in &pathway.measurements {
                let range = case.ranges.get(&measurement.id);
                let (low, high) =
                    range.map_or(UNTESTED, |range| range.slots(measurement).unwrap_or(NEVER));
                slots.extend([low, high].map(u128::from));
            }
            if !pathway.findings.is_empty() {
                slots.extend(
                    [&case.present, &case.absent].map(|ids| finding_mask(&pathway.findings, ids)),
                );
            }
        }
        slots.extend(pathway.transitions.iter().map(|transition| u128::from(transition.weight)));
        slots.extend(card_keys);
        slots
    }
}
