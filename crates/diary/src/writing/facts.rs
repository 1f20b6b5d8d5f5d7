//! Changing the lasting facts.

use pmed_model::v2::Fact;

use super::pen::{Pen, is_same};
use crate::pages::{Column, Lasting, StoredFact};

impl Pen<'_> {
    fn lasting(&self, id: &str) -> Option<&Lasting> {
        self.diary.profile.iter().rfind(|it| self.lens.id(it.column) == Some(id))
    }

    pub(super) fn import_fact(&mut self, id: &str, fact: Fact) {
        let same_as = |stored| {
            let column = self.lasting(id)?.column;
            Some(match (self.lens.fact(column, stored)?, fact) {
                (Fact::Value(one), Fact::Value(other)) => is_same(one, other),
                (one, other) => one == other,
            })
        };
        let (held, imported) = self.lasting(id).map_or((None, None), |it| (it.fact, it.imported));
        let (is_held, is_repeat) = (same_as(held), same_as(imported) == Some(true));
        let is_confirmed = matches!(fact, Fact::Value(reading) if reading.confirmed);
        if is_repeat && !(is_confirmed && is_held == Some(true)) {
            return;
        }
        if is_held == Some(false) {
            self.tally.changed_facts.push(id.into());
        }
        self.store_fact(id, Some(fact), Some(fact));
    }

    pub(super) fn set_fact(&mut self, id: &str, fact: Option<Fact>) {
        let imported = self.lasting(id).and_then(|it| self.lens.fact(it.column, it.imported));
        self.store_fact(id, fact, imported);
    }

    fn store_fact(&mut self, id: &str, fact: Option<Fact>, imported: Option<Fact>) {
        let column = match fact {
            Some(Fact::Answer(_)) => self.findings.get(id).copied().map(Column::Finding),
            _ => self.measurements.get(id).copied().map(Column::Measurement),
        };
        let Some(column) = column else { return };
        self.diary.profile.retain(|it| self.lens.id(it.column) != Some(id));
        let [fact, imported] = [fact, imported].map(|it| it.and_then(StoredFact::of));
        self.diary.profile.push(Lasting { column, fact, imported });
    }
}
