//! Holds what the CP says that it is running against what the records' owners sealed.
//!
//! Every refusal here depends only on what the CP sent, so it tells the CP nothing new.

use pmed_api::Code;
use pmed_api::binding::{model_record, query_record, split_record};
use pmed_crypto::{Context, Engines, Pad, PublicKey, VerifyingKey};
use pmed_link::messages::{ModelRef, Question};
use pmed_link::stored::{OwnersTerms, Stored};
use pmed_model::v2::ModelShape;
use pmed_protocol::{Program, Source};

use crate::refusal::{Refusal, Result};
use crate::state::Csp;

pub(crate) struct Checked {
    /// From the certificate: the result goes to no other key.
    pub(crate) result_key: PublicKey,
    pub(crate) stored: Stored,
    pub(crate) program: Program,
    /// Of a bound query.
    pub(crate) pad: Option<(Pad, Engines)>,
}

impl Csp {
    pub(crate) fn check(&self, question: &Question) -> Result<Checked> {
        let &Question { query, ref certificate, model, shape, .. } = question;
        let certified = self.admit(certificate, model.model)?;
        let stored = Stored::open(&self.keys, model, &question.model_share)?;
        if let Some((named, terms)) = certified.hospital_key.as_ref().zip(stored.terms.as_ref())
            && *named != terms.hospital_key
        {
            let reason = "the certificate names another hospital's key than the model does";
            return Err(Refusal::new(Code::CertificateInvalid, reason));
        }
        let program = Program::new(stored.model.clone(), shape)?;
        let widths = program.widths(Source::Query);
        let record = query_record(query, model.into(), shape, widths, certificate);
        let record = if question.is_split { split_record(&record) } else { record };
        let pad = question.envelope.as_ref().map(|sealed| self.pad(&record, sealed)).transpose()?;
        Ok(Checked { result_key: certified.claims.result_key, stored, program, pad })
    }

    pub(crate) fn open_model_envelope(
        &self,
        id: ModelRef,
        shape: &ModelShape,
        envelope: &[u8],
        hospital_key: VerifyingKey,
    ) -> Result<(Pad, OwnersTerms)> {
        let (pad, engines) = self.pad(&model_record(id.into(), shape, &hospital_key), envelope)?;
        let kept = (engines == Engines::GarbledOrPaillier).then(|| pad.clone());
        Ok((pad, OwnersTerms { hospital_key, pad: kept }))
    }

    fn pad(&self, record: &Context, envelope: &[u8]) -> Result<(Pad, Engines)> {
        Pad::open(&self.envelope_key, record, envelope).map_err(|_| {
            Refusal::new(Code::Invalid, "the envelope is not for this record, or not for this CSP")
        })
    }
}
