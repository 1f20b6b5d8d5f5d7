//! Release 0.1.0's functions, on the types that hold format 1 alone. They bind nothing.

use pmed_api::ModelVersion;
use pmed_api::sealed::{
    Cards, EncryptedModel, EncryptedQuery, FormGrant, SealedResult, SealingError,
};
use pmed_crypto::{PublicParams, SecretKey};
use pmed_model::{Answer, Input, Intake, Model};
use uuid::Uuid;

use super::{form, model, query};

pub fn seal_model(
    params: &PublicParams,
    hospital: &SecretKey,
    id: Uuid,
    model: &Model,
    progress: impl FnMut(usize, usize),
) -> Result<EncryptedModel, SealingError> {
    let (which, model) = (ModelVersion { model: id, version: 1 }, model.clone().into());
    Ok(model::seal_model(params, hospital, which, &model, None, progress)?.0.try_into()?)
}

pub fn open_source(hospital: &SecretKey, id: Uuid, source: &[u8]) -> Result<Model, SealingError> {
    Ok(model::open_source(hospital, id, source)?.try_into()?)
}

pub fn open_form(
    params: &PublicParams,
    result_key: &SecretKey,
    id: Uuid,
    grant: &FormGrant,
    form: &[u8],
) -> Result<Intake, SealingError> {
    Ok(form::open_form(params, result_key, id, grant, form)?.try_into()?)
}

pub fn seal_query(
    params: &PublicParams,
    patient: &SecretKey,
    intake: &Intake,
    input: &Input,
    progress: impl FnMut(usize, usize),
) -> Result<EncryptedQuery, SealingError> {
    let (intake, input) = (intake.clone().into(), input.clone().into());
    Ok(query::seal_query(params, patient, &intake, &input, None, progress)?.query)
}

pub fn open_result(
    result_key: &SecretKey,
    query: Uuid,
    result: &SealedResult,
    cards: &Cards,
) -> Result<Answer, SealingError> {
    read_answer(&result.open(result_key, query)?, cards)
}

pub fn read_answer(rows: &[Vec<u128>], cards: &Cards) -> Result<Answer, SealingError> {
    Ok(query::read_answer(rows, cards, None)?.try_into()?)
}
