//! Where a reading goes if the pathway keeps its circumstances apart.

use super::circumstance::Circumstance;
use super::names::Vocabulary;
use super::target::Target;

impl Vocabulary<'_> {
    /// Whether the pathway wants some readings of this kind apart from the others.
    pub(crate) fn keeps_apart(&self, target: &Target) -> bool {
        self.relatives(target).iter().any(|&at| self.circumstances[at].is_some())
    }

    /// Where a reading of `target` goes if it was taken so. `None` if the pathway has no use for it.
    pub(crate) fn in_circumstance(&self, target: &Target, taken: Circumstance) -> Option<Target> {
        let relatives = self.relatives(target);
        let kept_apart = || relatives.iter().filter_map(|&at| self.circumstances[at]);
        if kept_apart().all(|it| it.is_posture() != taken.is_posture()) {
            return Some(target.clone());
        }
        let wanted = taken.suits().into_iter().find(|&it| kept_apart().any(|other| other == it));
        if let Target::Pressure(_) = target {
            return Some(Target::Pressure(wanted));
        }
        let suits = |at: &usize| wanted.is_some() && self.circumstances[*at] == wanted;
        let mut takers: Vec<usize> = relatives.iter().copied().filter(suits).collect();
        if self.clash(&takers) {
            return Some(self.one_of(&takers));
        }
        // A fasting glucose is a glucose too, but a standing pressure is there to be set against the other.
        if takers.is_empty() || !taken.is_posture() {
            takers.extend(relatives.iter().filter(|&&at| self.plain[at].is_some()));
        }
        (!takers.is_empty()).then_some(Target::Measurements(takers))
    }

    pub(crate) fn has_circumstances(&self) -> bool {
        self.circumstances.iter().any(Option::is_some)
    }

    pub(crate) fn is_fasting(&self, measurement: usize) -> bool {
        self.circumstances[measurement] == Some(Circumstance::Fasting)
    }

    /// The daily measurements of the same vital.
    fn relatives(&self, target: &Target) -> Vec<usize> {
        let vital = match target {
            Target::Pressure(_) => Some("systolic"),
            _ => {
                self.measurements_of(target).first().and_then(|&at| Some(self.scales[at].vital?.id))
            }
        };
        vital.map_or_else(Vec::new, |id| self.of_vital(id))
    }
}
