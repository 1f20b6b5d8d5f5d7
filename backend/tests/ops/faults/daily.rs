//! One patient who keeps a diary on two devices and shares, and a clinician who replies.

use chrono::{NaiveDate, TimeDelta};
use pmed_client::api::{QueryStatus, Role};
use pmed_client::care::Inbox;
use pmed_client::diary::{Change, Changes};
use pmed_client::v2::OpenedForm;
use pmed_client::{Client, Session};
use pmed_model::v2::{Form, Number, Report, Reports};
use uuid::Uuid;

use crate::people::{Staff, paper, sign_up};
use crate::support::eventually;

pub(super) struct Daily {
    /// One on each CP.
    devices: [Session; 2],
    hospital: Session,
    form: OpenedForm,
    days: i64,
    /// The queries whose reply the CP has acknowledged.
    replied: Vec<Uuid>,
}

impl Daily {
    pub(super) async fn enrol(clients: &[Client; 2], staff: &Staff, model: Uuid) -> Self {
        let (phone, _) = sign_up(&clients[0], "daily", Role::Patient).await;
        let certificate = staff.certify(&phone, model).await.certificate;
        phone.share(&certificate).await.unwrap();
        let form = phone.v2().open_form(certificate.number).await.unwrap();
        let hub = clients[1].restore(&phone.save()).await.unwrap();
        Self {
            devices: [phone, hub],
            hospital: staff.hospital.clone(),
            form,
            days: 0,
            replied: Vec::new(),
        }
    }

    fn intake(&self) -> &Form {
        self.form.intake.form().unwrap()
    }

    /// Both devices write at once until it works. The rest is tried once, as a person would.
    pub(super) async fn live(&mut self) {
        let ask = async {
            self.devices[0].v2().submit(&self.form, &paper().input.into(), |_| {}).await.ok();
        };
        let (.., replied) = tokio::join!(self.write(0), self.write(1), ask, self.reply());
        self.replied.extend(replied);
        self.days += 2;
    }

    async fn write(&self, device: usize) {
        let first = NaiveDate::from_ymd_opt(2020, 1, 1).unwrap();
        let mut report = Report::new(first + TimeDelta::days(self.days + device as i64));
        report
            .values
            .insert(self.intake().measurements[0].id.clone(), vec![Number::from(37).into()]);
        let import = Change::import(Reports::new(Default::default(), vec![report]));
        let (changes, model) =
            ([Changes::new(self.intake(), vec![import])], self.form.certificate.service.model);
        let write = async || self.devices[device].write_diary(model, 0, &changes).await.ok();
        eventually("the diary to be written", write).await;
    }

    async fn reply(&self) -> Option<Uuid> {
        let mut inbox = Inbox::default();
        inbox.refresh(&self.hospital).await.ok()?;
        let mut entries = inbox.entries("").into_iter().map(|(_, entry)| entry);
        let query = entries.find(|entry| entry.has_arrived && entry.read_by.is_none())?.query;
        let result = self.hospital.shared_result(query).await.ok()?;
        self.hospital.mark_read(&result, Some(&query.to_string())).await.ok().map(|_| query)
    }

    /// Each day is there once, the team has every answer, and the patient every reply.
    pub(super) async fn check(&self) {
        let (phone, certificate) = (&self.devices[0], &self.form.certificate);
        let diary = phone.diary(certificate.service.model, 0).await.unwrap().diary;
        let days = diary.view(self.intake()).reports.reports;
        assert_eq!(days.len() as i64, self.days);
        assert!(
            days.iter().flat_map(|day| day.values.values()).all(|readings| readings.len() == 1)
        );

        let caught_up =
            async || phone.sharing(certificate).await.ok().filter(|it| it.unsent.is_empty());
        eventually("every result to be forwarded", caught_up).await;
        let queries = phone.queries(&Default::default()).await.unwrap();
        assert!(
            !queries.is_empty() && queries.iter().all(|query| query.status == QueryStatus::Done)
        );
        for query in &queries {
            let own = phone.v2().open_query(query.id).await.unwrap();
            let shared = self.hospital.shared_result(query.id).await.unwrap().opened.unwrap();
            assert_eq!(
                [own.answer.unwrap(), shared.answer],
                [(); 2].map(|()| paper().answer.into())
            );
            if self.replied.contains(&query.id) {
                let reply = own.delivery.unwrap().notes.replied().unwrap().reply.clone();
                assert_eq!(reply, Some(query.id.to_string()));
            }
        }
        let (days, shared, replied) = (self.days, queries.len(), self.replied.len());
        println!("{days} days in the diary, {shared} results in the inbox, {replied} replies");
    }
}
