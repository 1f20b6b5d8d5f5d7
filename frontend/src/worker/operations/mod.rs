//! Everything that the page can ask of the worker.

use serde_json::value::RawValue;

use super::failure::Failure;
use super::keeper::Keeper;

/// Makes of each function a stub of the same name for the page, and a branch of the module's `run`,
/// in which the worker runs its body. `run` gives none for another module's operation.
macro_rules! operations {
    ($keeper:ident; $(fn $name:ident($($argument:ident: $kind:ty),*) -> $reply:ty $body:block)*) => {
        use serde_json::value::{RawValue, to_raw_value};

        use crate::worker::failure::Failure;
        use crate::worker::keeper::Keeper;
        use crate::worker::link;

        $(pub(crate) async fn $name($($argument: $kind),*) -> Result<$reply, Failure> {
            let reply = link::call(stringify!($name), to_raw_value(&($($argument,)*))?).await?;
            Ok(serde_json::from_str(reply.get())?)
        })*

        pub(super) async fn run(
            $keeper: Keeper,
            operation: &str,
            arguments: &RawValue,
        ) -> Result<Option<Box<RawValue>>, Failure> {
            match operation {
                $(stringify!($name) => {
                    let ($($argument,)*): ($($kind,)*) = serde_json::from_str(arguments.get())?;
                    let reply: $reply = $body;
                    Ok(Some(to_raw_value(&reply)?))
                })*
                _ => Ok(None),
            }
        }
    };
}

mod account;
mod admin;
mod care;
mod hospital;
mod patient;
mod services;

macro_rules! gather {
    ($($module:ident),*) => {
        $(pub(crate) use $module::*;)*

        pub(super) async fn run(
            keeper: Keeper,
            operation: &str,
            arguments: &RawValue,
        ) -> Result<Box<RawValue>, Failure> {
            $(if let Some(reply) = $module::run(keeper, operation, arguments).await? {
                return Ok(reply);
            })*
            Err("the worker has no such operation".into())
        }
    };
}

gather!(account, admin, care, hospital, patient, services);
