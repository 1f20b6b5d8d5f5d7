//! The circumstances of a reading, which a pathway may keep apart: fasting, standing.

use super::{Target, Vocabulary};
use crate::words::{among, mentions};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Circumstance {
    Fasting,
    BeforeAMeal,
    /// Before lunch or dinner, which is not fasting.
    BeforeALaterMeal,
    AfterAMeal,
    /// At bedtime or at random.
    AwayFromMeals,
    Sitting,
    Standing,
    Lying,
}
use Circumstance::*;

const FASTING: &str = "fasting fasted nuchtern nuechtern jeun ayunas jejum digiuno nuchter czczo \
    fastande fastende натощак";
const BEFORE: &str = "before pre preprandial premeal vor avant antes prima voor przed fore";
const AFTER: &str =
    "after post postprandial postmeal nach apres despues depois apos dopo na po efter";
const BREAKFAST: &str = "breakfast fruhstuck desayuno colazione ontbijt";
const LATER_MEALS: &str = "lunch dinner supper mittagessen abendessen diner almuerzo cena pranzo";
const MEALS: &str = "meal meals mealtime food eating prandial preprandial postprandial premeal \
    postmeal essen mahlzeit repas dejeuner comida comer refeicao pasto maaltijd eten posilku \
    posilkiem maltid";

impl Circumstance {
    pub(crate) fn of(words: &[String]) -> Option<Self> {
        let has = |list| words.iter().any(|word| among(list, word));
        let is_at_a_meal = has(MEALS) || has(BREAKFAST) || has(LATER_MEALS);
        if has("not non no nicht") {
            return None;
        }
        Some(match (has(BEFORE), has(AFTER)) {
            _ if mentions(FASTING, words) => Fasting,
            (true, false) if has(BREAKFAST) => Fasting,
            (true, false) if has(LATER_MEALS) => BeforeALaterMeal,
            (true, false) if is_at_a_meal => BeforeAMeal,
            (false, true) if is_at_a_meal => AfterAMeal,
            _ if has("bedtime random") => AwayFromMeals,
            _ if has("sitting seated sitzend assis sentado seduto zittend") => Sitting,
            _ if has("standing stehend debout staand") => Standing,
            _ if has("lying supine liegend couche tumbado liggend") => Lying,
            _ => return None,
        })
    }

    fn is_posture(self) -> bool {
        matches!(self, Sitting | Standing | Lying)
    }

    /// What a measurement may be called that takes such a reading, the best first.
    fn suits(self) -> [Self; 2] {
        match self {
            Fasting => [Fasting, BeforeAMeal],
            // Apple Health and most meters have no other tag for a fasting reading.
            BeforeAMeal => [BeforeAMeal, Fasting],
            BeforeALaterMeal => [BeforeALaterMeal, BeforeAMeal],
            other => [other; 2],
        }
    }
}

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
        self.circumstances[measurement] == Some(Fasting)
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
