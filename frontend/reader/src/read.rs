use pmed_readings::v2::{ReadRequest, read_file, read_sample};
use serde::Serialize;

use crate::file::LocalFile;

pub(crate) fn read(request: &str, file: LocalFile) -> Result<String, String> {
    match serde_json::from_str(request).map_err(|error| error.to_string())? {
        ReadRequest::Readings { form, choices } => {
            reply(read_file(&file.name.clone(), file, &form, &choices))
        }
        ReadRequest::Sample { form, record } => reply(read_sample(file, &form, record.as_deref())),
        _ => Err("the page and its file reader differ in version; reload the page".into()),
    }
}

fn reply(outcome: Result<impl Serialize, pmed_model::InputError>) -> Result<String, String> {
    let value = outcome.map_err(|error| error.to_string())?;
    serde_json::to_string(&value).map_err(|error| error.to_string())
}
