//! What a new version of the form makes of earlier entries. None of it happens in silence.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use pmed_model::v2::Form;
use pmed_readings::v2::unit_label;

use crate::meaning::{Lens, same_finding, same_measurement};
use crate::pages::{Column, Diary, Noted, Standing};

/// The last day on which each column has something, by column.
type LastDays = BTreeMap<usize, NaiveDate>;

impl Diary {
    /// Sentences on the entries from `first` on that `form` leaves out, converts or renames.
    pub fn notes(&self, form: &Form, first: NaiveDate) -> Vec<String> {
        let (lens, (measured, noted)) = (Lens::new(self, form), self.last_days(first));
        let left_out = |label: &str, last: &NaiveDate| {
            format!(
                "“{label}”, last noted on {}, stays in your diary but is not judged: the form \
                 no longer asks it in the same way.",
                last.format("%-d %B %Y")
            )
        };
        let mut notes = Vec::new();
        for (&column, last) in &measured {
            let Some(then) = self.measurements.get(column) else { continue };
            let Some(now) = lens.measurement(column) else {
                notes.push(left_out(&then.label, last));
                continue;
            };
            if then.label != now.label {
                notes.push(format!("“{}” now counts as “{}”.", then.label, now.label));
            }
            if then.unit != now.unit {
                let (label, from, to) = (&now.label, unit_label(&then.unit), unit_label(&now.unit));
                notes.push(format!(
                    "Earlier readings of “{label}” are converted from {from} to {to}."
                ));
            }
        }
        let lost = noted.iter().filter(|(column, _)| lens.finding(**column).is_none());
        notes.extend(
            lost.filter_map(|(&at, last)| Some(left_out(&self.findings.get(at)?.label, last))),
        );
        notes.extend(self.lost_facts(form, &lens));
        notes.dedup();
        notes
    }

    /// `form`, and after its own questions those that only earlier versions asked.
    ///
    /// A [view](Self::view) under it holds every entry.
    pub fn whole_form(&self, form: &Form) -> Form {
        let (mut whole, (measured, noted)) = (form.clone(), self.last_days(NaiveDate::MIN));
        let is_fact =
            |column| self.profile.iter().any(|it| it.column == column && it.fact.is_some());
        for (at, then) in self.measurements.iter().enumerate().rev() {
            let is_used = measured.contains_key(&at) || is_fact(Column::Measurement(at));
            if is_used && same_measurement(then, &whole).is_none() {
                let mut earlier = then.clone();
                earlier.id = free_id(&whole, &then.id);
                whole.measurements.push(earlier);
            }
        }
        for (at, then) in self.findings.iter().enumerate().rev() {
            let is_used = noted.contains_key(&at) || is_fact(Column::Finding(at));
            if is_used && same_finding(then, &whole).is_none() {
                let mut earlier = then.clone();
                earlier.id = free_id(&whole, &then.id);
                whole.findings.push(earlier);
            }
        }
        whole
    }

    /// A lasting finding that is lost must be answered again, but a value may simply be missing.
    fn lost_facts(&self, form: &Form, lens: &Lens<'_>) -> Vec<String> {
        let facts = self.facts(lens);
        let lost = self.profile.iter().filter_map(|lasting| {
            let Column::Measurement(at) = lasting.column else { return None };
            let then = self.measurements.get(at).filter(|_| lasting.fact.is_some())?;
            let now = form.measurement(&then.id).filter(|now| now.once)?;
            (lens.measurement(at).is_none() && !facts.contains_key(&now.id))
                .then(|| format!("“{}” is asked in another way now. Give it again.", now.label))
        });
        lost.collect()
    }

    fn last_days(&self, first: NaiveDate) -> (LastDays, LastDays) {
        let (mut measured, mut noted) = (LastDays::new(), LastDays::new());
        for (&date, page) in self.days.range(first..) {
            let kept = page.entries.iter().filter(|entry| entry.standing == Standing::Kept);
            measured.extend(kept.map(|entry| (entry.column, date)));
            let present = page.findings.iter().filter(|(_, noted)| **noted == Noted::Yes);
            noted.extend(present.map(|(&column, _)| (column, date)));
        }
        (measured, noted)
    }
}

fn free_id(form: &Form, id: &str) -> String {
    let mut id = id.to_owned();
    while form.measurement(&id).is_some() || form.finding(&id).is_some() {
        id += "_earlier";
    }
    id
}
