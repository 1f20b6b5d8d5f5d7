//! The OpenAPI document.

use pmed_api::Problem;
use utoipa::openapi::security::{HttpAuthScheme, HttpBuilder, SecurityScheme};
use utoipa::openapi::{Content, Ref, RefOr, ResponseBuilder};
use utoipa::{OpenApi, openapi};

#[derive(OpenApi)]
#[openapi(
    info(
        title = "P-Med",
        version = "1",
        description = "The cloud platform's API. Clients encrypt before they send; the \
                       pmed-client crate does that. Bytes are unpadded base64url.",
    ),
    security(("access_token" = [])),
    components(schemas(Problem))
)]
struct Frame;

/// Adds what all routes have in common to their own descriptions.
pub(super) fn complete(routes: openapi::OpenApi) -> openapi::OpenApi {
    let mut document = Frame::openapi().merge_from(routes);
    document.info.license = None;
    let bearer = HttpBuilder::new().scheme(HttpAuthScheme::Bearer).bearer_format("JWT").build();
    (document.components.get_or_insert_default())
        .add_security_scheme("access_token", SecurityScheme::Http(bearer));
    let problem = ResponseBuilder::new()
        .description("A refusal or a failure")
        .content("application/problem+json", Content::new(Some(Ref::from_schema_name("Problem"))))
        .build();
    for path in document.paths.paths.values_mut() {
        let operations = [&mut path.get, &mut path.put, &mut path.post, &mut path.delete];
        for operation in operations.into_iter().flatten() {
            let responses = &mut operation.responses.responses;
            for response in responses.values_mut() {
                if let RefOr::T(response) = response {
                    response.description = "Done".into();
                }
            }
            responses.insert("default".into(), problem.clone().into());
        }
    }
    document
}
