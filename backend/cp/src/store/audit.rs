use std::sync::OnceLock;

use pmed_api::{Account, AuditRecord, AuditSearch, StaffRole};
use sqlx::PgConnection;
use uuid::Uuid;

use super::base::Store;
use super::sql::{all, documents, page, sought, word};
use crate::error::Result;

const ENTRIES: &str = "
    select jsonb_build_object(
      'actor_username', a.username, 'staff_role', e.staff_role, 'hospital_name', h.name,
      'entry', jsonb_build_object(
        'id', e.id, 'at', e.at, 'action', e.action, 'subject', e.subject,
        'actor', e.actor, 'actor_role', e.actor_role, 'actor_name', a.name,
        'subject_name', coalesce(
            (select name from accounts where id = e.subject),
            (select name from models where id = e.subject),
            (select service from queries where id = e.subject),
            (select m.name || ' for ' || p.name
             from requests r join models m on m.id = r.model join accounts p on p.id = r.patient
             where r.id = coalesce(
                 (select request from certificates where number = e.subject), e.subject)))))
    from audit_log e
    left join accounts a on a.id = e.actor left join accounts h on h.id = e.hospital
    where ($1::bigint is null or e.id < $1)";

/// The ids that `$3` names. They are found once, so that no entry's names need be looked up.
const NAMED: &str = "
    with people as (
        select id from accounts where strpos(lower(name), $3) > 0 or strpos(username, $3) > 0),
    services as (select id from models where strpos(lower(name), $3) > 0),
    asked as (
        select id from requests
        where patient in (select id from people) or model in (select id from services)),
    subjects as (
        table people union all table services union all table asked
        union all select number from certificates where request in (select id from asked)
        union all select id from queries where model in (select id from services))";

const MATCHES: &str = "
    and (strpos(translate(e.action, '._', '  '), translate($3, '._', '  ')) > 0
         or e.actor in (select id from people) or e.hospital in (select id from people)
         or e.subject in (select id from subjects) or $4 in (e.actor, e.subject))";

/// A member of staff, whose changes the store makes in the hospital's name.
#[derive(Clone, Copy)]
pub(crate) struct Actor {
    pub(crate) person: Uuid,
    pub(crate) hospital: Uuid,
    pub(crate) role: StaffRole,
}

tokio::task_local! {
    static ACTOR: OnceLock<Actor>;
}

impl Actor {
    /// Runs one request, in which [`Self::acts`] may be called.
    pub(crate) async fn scope<T>(request: impl Future<Output = T>) -> T {
        ACTOR.scope(OnceLock::new(), request).await
    }

    /// For the rest of this request, the log names this person where it would name the hospital.
    pub(crate) fn acts(self) {
        ACTOR.with(|actor| _ = actor.set(self));
    }

    fn behind(account: &Account) -> Option<Self> {
        let actor = ACTOR.try_with(|actor| actor.get().copied()).ok()??;
        [actor.person, actor.hospital].contains(&account.id).then_some(actor)
    }
}

impl Store {
    pub(super) async fn record(
        &self,
        db: &mut PgConnection,
        actor: Option<&Account>,
        action: &str,
        subject: Uuid,
    ) -> Result<()> {
        let staff = actor.and_then(Actor::behind);
        sqlx::query(
            "insert into audit_log (at, action, actor, actor_role, subject, hospital, staff_role)
             values ($1, $2, $3, $4, $5, $6, $7)",
        )
        .bind(self.now())
        .bind(action)
        .bind(staff.map(|staff| staff.person).or(actor.map(|actor| actor.id)))
        .bind(actor.map(|actor| word(actor.role)))
        .bind(subject)
        .bind(staff.map(|staff| staff.hospital))
        .bind(staff.map(|staff| word(staff.role)))
        .execute(db)
        .await?;
        Ok(())
    }

    pub(crate) async fn audit(&self, wanted: &AuditSearch) -> Result<Vec<AuditRecord>> {
        let (newest, limit) = ("order by e.id desc limit $2", page(wanted.limit));
        let entries = match sought(wanted.search.as_deref())? {
            None => documents(&[ENTRIES, newest]).bind(wanted.before).bind(limit),
            Some(words) => {
                let words = words.to_lowercase();
                let id = words.parse::<Uuid>().ok();
                let found = documents(&[NAMED, ENTRIES, MATCHES, newest]);
                found.bind(wanted.before).bind(limit).bind(words).bind(id)
            }
        };
        Ok(all(entries.fetch_all(&self.pool).await?))
    }
}
