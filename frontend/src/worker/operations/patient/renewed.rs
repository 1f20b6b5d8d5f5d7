//! Going on with a certificate's successor, since a renewal can come while a page is open.

use pmed_client::api::{CertificateStatus, Code};
use pmed_client::v2::OpenedForm;
use pmed_model::v2::Input;
use uuid::Uuid;

use crate::worker::failure::Failure;
use crate::worker::keeper::Keeper;

pub(super) async fn open_form(keeper: Keeper, number: Uuid) -> Result<OpenedForm, Failure> {
    let session = keeper.session()?;
    match session.v2().open_form(number).await {
        Err(error) if error.code() == Some(Code::CertificateRenewed) => {
            let request = session.certificate(number).await?.request;
            let mut all = keeper.all_certificates().await?.into_iter();
            let active =
                all.find(|it| it.request == request && it.status == CertificateStatus::Active);
            Ok(session.v2().open_form(active.ok_or(error)?.number).await?)
        }
        opened => Ok(opened?),
    }
}

pub(super) async fn submit(
    keeper: Keeper,
    form: &OpenedForm,
    input: &Input,
) -> Result<Uuid, Failure> {
    match keeper.submit(form, input).await {
        Err(failure) if failure.code == Some(Code::CertificateRenewed) => {
            let renewed = open_form(keeper, form.certificate.number).await?;
            if renewed.intake != form.intake {
                return Err(failure);
            }
            keeper.submit(&renewed, input).await
        }
        outcome => outcome,
    }
}
