//! Adding a file's day, less what the diary has or has had.

use std::collections::BTreeMap;

use chrono::Timelike;
use pmed_model::v2::{Reading, Report};

use super::pen::Pen;
use crate::pages::{Entry, Noted, Standing};

impl Pen<'_> {
    /// Each entry stands for one reading of the file, so a file's two equal readings stay two.
    pub(super) fn import(&mut self, report: &Report) {
        for (id, readings) in &report.values {
            let Some((measurement, column)) = self.daily(id) else { continue };
            // Programs differ in the seconds and decimals that they keep.
            let likeness = |it: &Reading| {
                let minute = it.time.map(|time| time.num_seconds_from_midnight() / 60);
                (minute, it.value.rounded(measurement.decimals))
            };
            let page = self.diary.days.entry(report.date).or_default();
            let mut held: BTreeMap<_, Vec<usize>> = BTreeMap::new();
            for (at, entry) in page.entries.iter().enumerate().rev() {
                if let Some((_, reading)) = self.lens.reading(entry).filter(|(of, _)| of == id) {
                    held.entry(likeness(&reading)).or_default().push(at);
                }
            }
            for places in held.values_mut() {
                places.sort_by_key(|&at| page.entries[at].standing == Standing::Kept);
            }
            let mut new = Vec::new();
            for &reading in readings {
                let at = held.get_mut(&likeness(&reading)).and_then(Vec::pop);
                match at.map(|at| &mut page.entries[at]) {
                    Some(entry) if entry.standing == Standing::Kept => {
                        entry.reading.confirmed |= reading.confirmed;
                        self.tally.known += 1;
                    }
                    Some(_) => self.tally.taken_out += 1,
                    None => new.push(Entry { column, reading, standing: Standing::Kept, edit: 0 }),
                }
            }
            self.tally.added += new.len();
            new.into_iter().for_each(|entry| page.insert(entry));
        }
        for id in &report.findings {
            let noted: Vec<Noted> = self.noted(report.date, id).map(|noted| *noted).collect();
            if noted.contains(&Noted::Yes) {
                self.tally.known += 1;
            } else if noted.contains(&Noted::Struck) || noted.contains(&Noted::DeletedYes) {
                self.tally.taken_out += 1;
            } else {
                self.note(report.date, id, true);
                self.tally.added += 1;
            }
        }
    }
}
