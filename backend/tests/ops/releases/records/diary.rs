//! A diary with lasting facts, a finding, a corrected reading and a deleted day.

use std::collections::BTreeSet;
use std::num::NonZeroU32;

use chrono::{NaiveDate, NaiveTime};
use pmed_client::Session;
use pmed_client::diary::{Change, Changes};
use pmed_crypto::Bytes;
use pmed_model::v2::{Reading, Report, Reports};
use serde::{Deserialize, Serialize};

use super::pathway::Pathway;

const UNSAVED: &str = "What was typed, and not yet saved";

#[derive(Serialize, Deserialize)]
pub(super) struct Diary {
    reports: Reports,
    answered: BTreeSet<NaiveDate>,
    /// The last day, before it was deleted.
    deleted: Reports,
    /// As a browser keeps it.
    unsaved: Bytes,
}

impl Diary {
    pub(super) async fn make(patient: &Session, pathway: &Pathway) -> Self {
        let (form, imported) = (pathway.form(), pathway.question.reports.clone());
        let [first, last]: [Report; 2] = imported.reports.clone().try_into().unwrap();
        let correction = Change::Reading {
            date: first.date,
            id: "systolic".into(),
            edit: NonZeroU32::MIN,
            old: Some(first.readings("systolic")[0]),
            new: Some(Reading::new(159.into(), NaiveTime::from_hms_opt(7, 30, 0))),
        };
        let list = vec![
            Change::import(imported),
            correction,
            Change::Answered(last.date),
            Change::delete_day(last.clone()),
        ];
        let written = patient.write_diary(pathway.id, 0, &[Changes::new(&form, list)]).await;
        let view = written.unwrap().0.diary.view(&form);
        Self {
            reports: view.reports,
            answered: view.answered,
            deleted: Reports::new(Default::default(), vec![last]),
            unsaved: patient.seal_unsaved(pathway.id, UNSAVED),
        }
    }

    pub(super) async fn open(&self, patient: &Session, pathway: &Pathway) {
        let (form, deleted) = (pathway.form(), &self.deleted.reports[0]);
        let view = patient.diary(pathway.id, 1).await.unwrap().diary.view(&form);
        assert_eq!((&view.reports, &view.answered), (&self.reports, &self.answered));
        assert_eq!(view.deleted, [deleted.date]);
        assert_eq!(patient.open_unsaved(pathway.id, &self.unsaved).unwrap(), UNSAVED);

        // Importing again must not undo the correction.
        let import = Change::import(pathway.question.reports.clone());
        let changes = [Changes::new(&form, vec![import, Change::RestoreDay(deleted.date)])];
        let (written, _) = patient.write_diary(pathway.id, 1, &changes).await.unwrap();
        let days = written.diary.view(&form).reports.reports;
        assert_eq!(days, [self.reports.reports[0].clone(), deleted.clone()]);
    }
}
