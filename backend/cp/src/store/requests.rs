use pmed_api::v2::NewRequest;
use pmed_api::{
    Account, CertificateStatus, Code, KeyedRequest, Problem, RequestStatus, Role, Search, Service,
    ServiceRequest,
};
use sqlx::{FromRow, PgConnection};
use uuid::Uuid;

use super::base::{Store, lock_account, own_side, scope};
use super::sql::{Most, all, decode, documents, encode, joined, searching, word};
use crate::error::{Error, Result};

/// The model `m` of the hospital `h`, for the viewer whose [`scope`] is `$1`.
pub(super) const SERVICE: &str = "
    jsonb_build_object('model', m.id, 'name', m.name, 'kind', m.kind,
        'hospital', jsonb_build_object('id', h.id, 'name', h.name,
            'username', case when $1::uuid is null then h.username end))";
pub(super) const PATIENT: &str =
    "jsonb_build_object('id', p.id, 'name', p.name, 'username', p.username)";
/// Joins the request `r` to its parties, and leaves out what is beyond the [`scope`] `$1`.
pub(super) const IN_SCOPE: &str = "
    join models m on m.id = r.model
    join accounts h on h.id = m.hospital
    join accounts p on p.id = r.patient
    where ($1::uuid is null or r.patient = $1 or m.hospital = $1)";
/// Whether the request `r` matches the search text `$2`.
pub(super) const MATCHES: &str = "
    and ($2::text is null or strpos(
        lower(concat_ws(E'\\n', r.id, p.name, p.username, h.name, m.name)), lower($2)) > 0)";
pub(super) const LISTED: &str = "
    from models m join accounts h on h.id = m.hospital where not m.retired and h.status = 'active'";

#[derive(FromRow)]
struct KeyedRow {
    #[sqlx(json)]
    request: ServiceRequest,
    result_key: Vec<u8>,
}

#[derive(FromRow)]
struct OpenRow {
    id: Uuid,
    certificate: Option<Uuid>,
    /// Whether a query is under way.
    is_in_use: bool,
}

/// Selects requests, then `columns`.
pub(super) fn select(columns: &'static str, rest: &'static str) -> [&'static str; 9] {
    [
        "select jsonb_build_object('id', r.id, 'status', r.status, 'created_at', r.created_at,
             'certificate', r.certificate,
             'terms', case when r.quota is not null then jsonb_build_object(
                 'not_before', r.not_before, 'expires', r.expires, 'quota', r.quota) end,
             'service',",
        SERVICE,
        ", 'patient',",
        PATIENT,
        ") as request",
        columns,
        "from requests r",
        IN_SCOPE,
        rest,
    ]
}

/// Reads a request and holds it until the transaction ends.
pub(super) async fn lock(
    db: &mut PgConnection,
    viewer: &Account,
    id: Uuid,
) -> Result<KeyedRequest> {
    let sql = joined(&select(", r.result_key", "and r.id = $2 for no key update of r"));
    let KeyedRow { request, result_key } = sqlx::query_as(sql)
        .bind(scope(viewer))
        .bind(id)
        .fetch_optional(db)
        .await?
        .ok_or_else(|| Error::not_found("request"))?;
    Ok(KeyedRequest { request, result_key: decode(&result_key)? })
}

pub(super) fn wrong_status(status: RequestStatus) -> Error {
    let detail = match status {
        RequestStatus::Waiting => "the hospital has not approved this request yet",
        RequestStatus::Approved => "this request has no certificate yet",
        RequestStatus::Certified => "this request already has a certificate",
        RequestStatus::Declined => "this request was declined; the patient can ask again",
        RequestStatus::Ended => "this service has been ended; the patient can ask again",
    };
    Error::new(Code::Conflict, detail)
}

impl Store {
    pub(crate) async fn services(&self, viewer: &Account, search: &Search) -> Result<Vec<Service>> {
        let rest = "and ($2::text is null or strpos(lower(m.name || ' ' || h.name), lower($2)) > 0)
             order by h.name, m.name, m.id limit $3 offset $4";
        let services = documents(&["select", SERVICE, LISTED, rest]).bind(scope(viewer));
        Ok(all(searching(services, search, Most::All)?.fetch_all(&self.pool).await?))
    }

    pub(crate) async fn requests(
        &self,
        viewer: &Account,
        status: Option<RequestStatus>,
        search: &Search,
    ) -> Result<Vec<ServiceRequest>> {
        let wanted = if status.is_some() { "and r.status = $5" } else { "" };
        let order =
            "order by r.status <> 'waiting', r.status <> 'approved', r.created_at desc, r.id
             limit $3 offset $4";
        let sql = [&select("", own_side(viewer))[..], &[MATCHES, wanted, order]].concat();
        let requests = searching(documents(&sql).bind(scope(viewer)), search, Most::All)?;
        Ok(all(requests.bind(status.map(word)).fetch_all(&self.pool).await?))
    }

    pub(crate) async fn request(&self, viewer: &Account, id: Uuid) -> Result<KeyedRequest> {
        lock(&mut *self.pool.acquire().await?, viewer, id).await
    }

    pub(crate) async fn ask(&self, patient: &Account, new: &NewRequest) -> Result<ServiceRequest> {
        let mut tx = self.pool.begin().await?;
        lock_account(&mut tx, patient).await?;
        let made =
            sqlx::query("select from requests where id = $1 and patient = $2 and model = $3");
        let made = made.bind(new.id).bind(patient.id).bind(new.model);
        if made.fetch_optional(&mut *tx).await?.is_some() {
            return Ok(lock(&mut tx, patient, new.id).await?.request);
        }
        self.make_way(&mut tx, patient, new.model, false).await?;
        let waiting: i64 = sqlx::query_scalar(
            "select count(*) from requests where patient = $1 and status = 'waiting'",
        )
        .bind(patient.id)
        .fetch_one(&mut *tx)
        .await?;
        let limit = self.limits.waiting_requests;
        if waiting >= i64::from(limit) {
            let detail = format!("the limit of {limit} waiting requests is reached; withdraw one");
            return Err(Error::too_many(detail, None));
        }
        let made = self.add_request(&mut tx, patient, new).await?;
        tx.commit().await?;
        Ok(made)
    }

    pub(super) async fn add_request(
        &self,
        db: &mut PgConnection,
        patient: &Account,
        new: &NewRequest,
    ) -> Result<ServiceRequest> {
        sqlx::query(
            "insert into requests (id, patient, model, status, result_key, created_at, binds)
             values ($1, $2, $3, 'waiting', $4, $5, $6)",
        )
        .bind(new.id)
        .bind(patient.id)
        .bind(new.model)
        .bind(encode(&new.result_key)?)
        .bind(self.now())
        .bind(new.binds)
        .execute(&mut *db)
        .await?;
        self.record(db, Some(patient), "request.made", new.id).await?;
        Ok(lock(db, patient, new.id).await?.request)
    }

    /// A patient has one open request for a service. One whose certificate is spent gives way, and
    /// so does one with none, to an invitation.
    pub(super) async fn make_way(
        &self,
        db: &mut PgConnection,
        patient: &Account,
        model: Uuid,
        is_invited: bool,
    ) -> Result<()> {
        let listed = sqlx::query(joined(&["select", LISTED, "and m.id = $1"])).bind(model);
        listed.fetch_optional(&mut *db).await?.ok_or_else(|| Error::not_found("service"))?;
        let open: Option<OpenRow> = sqlx::query_as(
            "select id, certificate, exists (
                 select from queries q where q.certificate = r.certificate and q.ended_at is null
             ) as is_in_use
             from requests r
             where patient = $1 and model = $2 and status in ('waiting', 'approved', 'certified')
             for no key update",
        )
        .bind(patient.id)
        .bind(model)
        .fetch_optional(&mut *db)
        .await?;
        let Some(OpenRow { id: request, certificate, is_in_use }) = open else { return Ok(()) };
        let Some(number) = certificate else {
            if is_invited {
                return self.close(db, patient, request, RequestStatus::Ended).await;
            }
            let detail = "you have already asked for this service, and the request is still open";
            return Err(Error::new(Code::Conflict, detail));
        };
        use CertificateStatus::{Expired, Revoked, UsedUp};
        let status = self.read_certificate(db, scope(patient), number).await?.status;
        if is_in_use || !matches!(status, Expired | Revoked | UsedUp) {
            let detail = "you already have a certificate for this service";
            return Err(Error::new(Code::Conflict, detail));
        }
        self.close(db, patient, request, RequestStatus::Ended).await
    }

    /// Declines a request that has no certificate, or ends any open one.
    pub(crate) async fn close_request(
        &self,
        actor: &Account,
        id: Uuid,
        outcome: RequestStatus,
    ) -> Result<ServiceRequest> {
        use RequestStatus::{Approved, Certified, Ended, Waiting};
        let mut tx = self.pool.begin().await?;
        let mut request = lock(&mut tx, actor, id).await?.request;
        match (request.status, outcome) {
            (status, _) if status == outcome => return Ok(request),
            (Waiting | Approved, _) | (Certified, Ended) => {}
            (status, _) => return Err(wrong_status(status)),
        }
        self.close(&mut tx, actor, id, outcome).await?;
        tx.commit().await?;
        request.status = outcome;
        Ok(request)
    }

    async fn close(
        &self,
        db: &mut PgConnection,
        actor: &Account,
        id: Uuid,
        outcome: RequestStatus,
    ) -> Result<()> {
        let outcome = word(outcome);
        let update = sqlx::query("update requests set status = $2, renewal = null where id = $1");
        update.bind(id).bind(&outcome).execute(&mut *db).await?;
        self.record(db, Some(actor), &format!("request.{outcome}"), id).await?;
        let who = if actor.role == Role::Patient { "you" } else { "the hospital" };
        let detail = format!("{who} ended this service before the query was answered");
        self.fail_open_queries(db, id, &Problem::new(Code::ServiceEnded, detail)).await
    }
}
