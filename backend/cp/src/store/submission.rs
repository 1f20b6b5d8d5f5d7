//! Accepting a query. To store it is to queue it.

use chrono::TimeDelta;
use pmed_api::v2::Submission;
use pmed_api::{Account, Certificate, Code, Query};
use pmed_crypto::SystemKeys;
use pmed_model::v2::ModelShape;
use pmed_server::keys::ServerKeys;
use sqlx::{FromRow, PgConnection};
use uuid::Uuid;

use super::base::{Idempotency, Store, lock_account};
use super::certificates::require_active;
use super::issuing::is_issued;
use super::queries;
use super::sql::{decode, encode, word};
use crate::error::{Error, Result, off_thread};
use crate::format::KnownFormat;
use crate::link::keep_share;

#[derive(FromRow)]
struct EarlierRow {
    patient: Uuid,
    request_digest: Vec<u8>,
}

/// Counts of queries: under way, and sent by one patient in 24 hours.
#[derive(FromRow)]
struct Load {
    own_open: i64,
    all_open: i64,
    today: i64,
}

#[derive(FromRow)]
struct VersionRow {
    #[sqlx(try_from = "i32")]
    version: u32,
    shape: Vec<u8>,
    card_set: Uuid,
}

impl Store {
    /// Also tells whether the query is new, and not a repeat.
    pub(crate) async fn submit(
        &self,
        patient: &Account,
        keys: &ServerKeys,
        idempotency: Idempotency,
        submission: Submission,
        known: KnownFormat,
    ) -> Result<(Query, bool)> {
        let (id, system) = (idempotency.key, keys.system());
        let mut tx = self.pool.begin().await?;
        lock_account(&mut tx, patient).await?;
        let earlier = sqlx::query_as("select patient, request_digest from queries where id = $1");
        let earlier: Option<EarlierRow> = earlier.bind(id).fetch_optional(&mut *tx).await?;
        if let Some(earlier) = earlier {
            if earlier.patient != patient.id {
                return Err(Idempotency::reused());
            }
            idempotency.check_repeat(&earlier.request_digest)?;
            return Ok((queries::read(&mut *tx, patient, id).await?, false));
        }
        let certificate = self.certified(&mut tx, patient, system, &submission).await?;
        self.check_room(&mut tx, patient).await?;
        let (shape, card_set) = newest_version(&mut tx, &submission).await?;
        let format = i16::from(shape.format());
        known.require(format)?;
        let params = system.paillier.clone();
        let check = move || submission.check(&params, &shape).map(|()| submission);
        let Submission { model, query, input, envelope, share, .. } = off_thread(check).await??;
        let share = share.map(|share| keep_share(keys, id, &share));

        sqlx::query(
            "insert into queries (id, patient, certificate, request, model, version, kind, service,
                 hospital, card_set, input, numbers, request_digest, submitted_at, format,
                 envelope, share, status)
             values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16,
                 $17, 'queued')",
        )
        .bind(id)
        .bind(patient.id)
        .bind(certificate.number)
        .bind(certificate.request)
        .bind(model.model)
        .bind(i64::from(model.version))
        .bind(word(certificate.service.kind))
        .bind(certificate.service.name)
        .bind(certificate.service.hospital.name)
        .bind(card_set)
        .bind(&input[..])
        .bind(encode(&query)?)
        .bind(idempotency.digest)
        .bind(self.now())
        .bind(format)
        .bind(envelope.as_deref())
        .bind(share.as_deref())
        .execute(&mut *tx)
        .await?;
        self.record(&mut tx, Some(patient), "query.submitted", id).await?;
        let query = queries::read(&mut *tx, patient, id).await?;
        tx.commit().await?;
        Ok((query, true))
    }

    /// The submission's certificate, if it is genuine, this patient's, for this model and active.
    async fn certified(
        &self,
        db: &mut PgConnection,
        patient: &Account,
        system: &SystemKeys,
        submission: &Submission,
    ) -> Result<Certificate> {
        let invalid = |detail: &str| Error::new(Code::CertificateInvalid, detail);
        let token = &submission.certificate;
        let claims = system.kgc.verify_signature(token).map_err(|why| invalid(&why.to_string()))?;
        if claims.patient != patient.id {
            return Err(invalid("the certificate is for another patient"));
        }
        if claims.model != submission.model.model {
            return Err(invalid("the certificate is for another model"));
        }
        if !is_issued(db, claims.number, token).await? {
            return Err(invalid("this server has no record of the certificate"));
        }
        let certificate = self.read_certificate(db, Some(patient.id), claims.number).await?;
        require_active(&certificate)?;
        Ok(certificate)
    }

    async fn check_room(&self, db: &mut PgConnection, patient: &Account) -> Result<()> {
        let Load { own_open, all_open, today } = sqlx::query_as(
            "select count(*) filter (where patient = $1) as own_open, count(*) as all_open,
                 (select count(*) from queries where patient = $1 and submitted_at > $2) as today
             from queries where ended_at is null",
        )
        .bind(patient.id)
        .bind(self.now() - TimeDelta::days(1))
        .fetch_one(db)
        .await?;
        for (count, limit, what, retry_after) in [
            (own_open, self.limits.open_queries, "of your queries under way", 1),
            (today, self.limits.daily_queries, "queries in 24 hours", 3_600),
            (all_open, self.limits.queue, "queries in the server's queue", 30),
        ] {
            if count >= i64::from(limit) {
                let detail = format!("the limit of {limit} {what} is reached; try again later");
                return Err(Error::too_many(detail, Some(retry_after)));
            }
        }
        Ok(())
    }
}

/// The shape and the cards of the model, if the query was made for its newest version.
async fn newest_version(
    db: &mut PgConnection,
    submission: &Submission,
) -> Result<(ModelShape, Uuid)> {
    let VersionRow { version, shape, card_set } = sqlx::query_as(
        "select v.version, v.shape, v.card_set
         from models m join model_versions v on v.model = m.id and v.version = m.version
         where m.id = $1",
    )
    .bind(submission.model.model)
    .fetch_optional(db)
    .await?
    .ok_or_else(|| Error::not_found("model"))?;
    if version != submission.model.version {
        let detail = "the hospital has published a new version, which may ask for other readings; \
                      open the form again";
        return Err(Error::new(Code::Stale, detail));
    }
    Ok((decode(&shape)?, card_set))
}
