//! Applying changes to a diary.

mod days;
mod facts;
mod import;
mod pen;

use self::pen::Pen;
use crate::change::{Change, Changes, Tally};
use crate::pages::{Diary, Page};

impl Diary {
    /// Ids that the changes' form does not have are passed over.
    pub fn apply(&mut self, Changes { form, list }: &Changes) -> Tally {
        let mut pen = Pen::new(self, form);
        for change in list {
            pen.apply(change);
        }
        let tally = pen.tally;
        self.days.retain(|_, page| *page != Page::default());
        tally
    }
}

impl Pen<'_> {
    fn apply(&mut self, change: &Change) {
        match change {
            Change::Import { reports, answered, days_to_send } => {
                reports.profile.iter().for_each(|(id, fact)| self.import_fact(id, *fact));
                reports.reports.iter().for_each(|report| self.import(report));
                answered.iter().for_each(|date| self.answer(*date, false));
                self.diary.imported_days = days_to_send.or(self.diary.imported_days);
            }
            Change::Reading { date, id, edit, old, new } => {
                self.edit(*date, id, edit.get(), *old, *new);
            }
            Change::Finding { date, id, is_present } => self.note(*date, id, *is_present),
            Change::Answered(date) => self.answer(*date, true),
            Change::Facts(facts) => {
                facts.profile.iter().for_each(|(id, fact)| self.set_fact(id, Some(*fact)));
            }
            Change::NoFact(id) => self.set_fact(id, None),
            Change::DeleteDay(seen) => seen.reports.iter().for_each(|day| self.delete(day)),
            Change::RestoreDay(date) => self.restore(*date),
            Change::EraseBefore(date) => self.diary.days.retain(|day, _| day >= date),
            Change::EraseAll => {
                (self.diary.days, self.diary.profile) = Default::default();
                self.diary.imported_days = None;
            }
        }
    }
}
