//! Which of a file's series count, and in which unit.

use std::collections::{BTreeMap, BTreeSet};

use pmed_model::Number;

use super::state::{Ledger, Series, SeriesId};
use crate::account::NoteKind;
use crate::catalogue::{Unit, same_unit, unit_label};
use crate::choices::{Choice, Question};
use crate::vocabulary::Nature;
use crate::words::quote;

impl Ledger<'_> {
    /// The series that give way to a better one for their measurement among those `in_use`.
    pub(super) fn outranked(&mut self, in_use: &BTreeSet<SeriesId>) -> BTreeSet<SeriesId> {
        let measurements = &self.vocabulary.form.measurements;
        let all = self.series.clone();
        let rank =
            |series: &Series| series.nature.rank(measurements[series.measurement].daily_rule());
        let mut outranked = BTreeSet::new();
        for (id, series) in (0..).zip(&all) {
            let mut others = in_use.iter().map(|&id| &all[usize::from(id)]);
            let (column, label) = (quote(&series.column), &measurements[series.measurement].label);
            if others.any(|it| it.measurement == series.measurement && rank(it) < rank(series)) {
                let text = format!("{column}, since the file has a better column for {label}");
                self.note(NoteKind::Skipped, text);
                outranked.insert(id);
            } else if !matches!(series.nature, Nature::Reading | Nature::Shaky)
                && in_use.contains(&id)
            {
                self.note(NoteKind::Assumed, format!("{column} stands for {label}"));
                if self.vocabulary.form.extremes {
                    let text = format!(
                        "{column} sums up a day, so alerts cannot see that day's single readings"
                    );
                    self.note(NoteKind::Warning, text);
                }
            }
        }
        outranked
    }

    /// The unit of each series that counts, unless it had to be asked for.
    pub(super) fn settle_units(
        &mut self,
        counted: &BTreeSet<SeriesId>,
    ) -> BTreeMap<SeriesId, String> {
        let (mut settled, mut assumed) = (BTreeMap::new(), BTreeSet::new());
        for &id in counted {
            let series = self.series[usize::from(id)].clone();
            let scale = self.vocabulary.scales[series.measurement];
            let (label, own) = (&scale.measurement.label, &scale.measurement.unit);
            // Apple Health counts a body mass index.
            let is_no_unit = |unit: &String| same_unit(unit, "1") && scale.units().len() == 1;
            let stated = series.unit.clone().filter(|unit| !is_no_unit(unit));
            let Some(unit) =
                stated.clone().or_else(|| self.unit_of_bare(&series, &self.numbers(id)))
            else {
                continue;
            };
            let unit = Unit::find(&unit).map_or(unit, |known| known.code.into());
            if stated.is_none() && unit == *own && scale.units().len() > 1 {
                assumed.insert(format!("{label} in {}", unit_label(own)));
            } else if !same_unit(&unit, own) && scale.convert(1.into(), &unit).is_some() {
                let (from, to) = (unit_label(&unit), unit_label(own));
                self.note(NoteKind::Converted, format!("{label} from {from} to {to}"));
            }
            settled.insert(id, unit);
        }
        if !assumed.is_empty() {
            let text = Vec::from_iter(assumed).join(", ");
            self.note(NoteKind::Assumed, format!("Where the file gives no unit: {text}"));
        }
        settled
    }

    /// Those of the days that a query needs, or else of all. Sorted.
    fn numbers(&self, series: SeriesId) -> Vec<Number> {
        let of_days = |days| -> Vec<Number> {
            let entries = self.days.values().rev().take(days).flat_map(|day| &day.entries);
            entries.filter(|entry| entry.series == series).map(|entry| entry.number).collect()
        };
        let recent = of_days(self.needed_days);
        let mut numbers = if recent.is_empty() { of_days(usize::MAX) } else { recent };
        numbers.sort_unstable();
        numbers
    }

    /// The unit of `sorted` values that have none, or `None` after asking for it.
    fn unit_of_bare(&mut self, series: &Series, sorted: &[Number]) -> Option<String> {
        let (low, median, high) = (sorted.first()?, sorted[sorted.len() / 2], sorted.last()?);
        let scale = self.vocabulary.scales[series.measurement];
        let (id, label, own) =
            (&scale.measurement.id, &scale.measurement.label, &scale.measurement.unit);
        if let Some(chosen) = self.choices.units.get(id) {
            return Some(chosen.clone());
        }
        let mut units = scale.rival_units(median);
        let looks_like_own = units.is_empty();
        if looks_like_own {
            units = scale.units().split_off(1);
            units.retain(|unit| self.captioned_units.contains(unit));
        }
        let Some(rival) = units.first() else { return Some(own.clone()) };
        let doubt = if looks_like_own {
            format!("may be in {}, which the file mentions", unit_label(rival))
        } else if scale.is_plausible(median) {
            "would fit more than one".to_owned()
        } else {
            format!("is outside the plausible range of {}", scale.range_in(own))
        };
        let values = if low == high { low.to_string() } else { format!("{low} to {high}") };
        units.push(own);
        let option = |unit: &&str| {
            let choice = Choice::Unit { measurement: id.clone(), unit: (*unit).into() };
            (unit_label(unit).to_owned(), choice)
        };
        self.file.questions.push(Question {
            text: format!(
                "{label} has no unit in the file, and {values} {doubt}. Which unit is it in?"
            ),
            options: units.iter().map(option).collect(),
        });
        None
    }
}
