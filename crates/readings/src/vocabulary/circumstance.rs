//! The circumstances of a reading, which a pathway may keep apart: fasting, standing.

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

    /// Samsung Health's `meal_type`.
    pub(crate) fn of_code(code: &str) -> Option<Self> {
        Some(match code.parse::<u32>().ok()?.checked_sub(80_000)? {
            1 | 3 => Fasting,
            2 | 4 | 6 | 8 | 10 => AfterAMeal,
            5 | 7 => BeforeALaterMeal,
            11 => BeforeAMeal,
            9 | 13 => AwayFromMeals,
            _ => return None,
        })
    }

    pub(super) fn is_posture(self) -> bool {
        matches!(self, Sitting | Standing | Lying)
    }

    /// What a measurement may be called that takes such a reading, the best first.
    pub(super) fn suits(self) -> [Self; 2] {
        match self {
            Fasting => [Fasting, BeforeAMeal],
            // Apple Health and most meters have no other tag for a fasting reading.
            BeforeAMeal => [BeforeAMeal, Fasting],
            BeforeALaterMeal => [BeforeALaterMeal, BeforeAMeal],
            other => [other; 2],
        }
    }
}
