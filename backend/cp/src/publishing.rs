//! A publication: checked, converted with the CSP, then stored.

use pmed_api::binding::SignedVersion;
use pmed_api::{Account, Code, PublishedModel, text};

use crate::app::App;
use crate::error::{Error, Result, off_thread};
use crate::link::{LinkError, ModelRef};
use crate::store::NewVersion;

pub(crate) async fn publish(
    app: &App,
    hospital: &Account,
    mut new: NewVersion,
) -> Result<PublishedModel> {
    new.publication.name = text::line("the listing name", &new.publication.name)?;
    if let Some(repeat) = app.store.admit_version(hospital, &new).await? {
        return Ok(repeat);
    }
    let keys = app.keys.clone();
    let check = move || new.publication.model.check(&keys.system().paillier).map(|()| new);
    let new = off_thread(check).await??;
    let model = &new.publication.model;
    let version = ModelRef { model: new.model, version: new.publication.replaces + 1 };
    let bound = new.publication.bound.as_ref();
    let is_signed = |signed: &SignedVersion| {
        signed.is_signed(version.into(), &model.form) && *signed.cards == model.cards.digest()
    };
    if bound.is_some_and(|bound| !is_signed(&bound.signed)) {
        return Err(Error::new(Code::Invalid, "the hospital's signature is not on this version"));
    }
    let converted = app.link.publish_v2(version, &model.shape, &model.numbers, bound).await;
    app.store.add_version(hospital, &new, &converted.map_err(refusal)?).await
}

fn refusal(error: LinkError) -> Error {
    match error {
        LinkError::Input(error) => error.into(),
        error => {
            tracing::warn!(%error, "could not convert a model");
            let detail = "the second server (CSP) is not available, so nothing was published; \
                          try again shortly";
            Error::new(Code::Unavailable, detail)
        }
    }
}
