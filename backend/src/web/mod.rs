//! Serves the web app.

mod site;
#[cfg(test)]
mod tests;

use axum::Router;
use axum::extract::{Path, State};
use axum::http::header::{self, HeaderMap, HeaderValue};
use axum::http::{Method, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

use self::site::{File, Site};
use crate::cp::Cp;

/// The page holds secrets, so it may load nothing from elsewhere and send nothing there.
const SECURITY_HEADERS: [(&str, &str); 7] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; \
         img-src 'self'; font-src 'self'; connect-src 'self'; worker-src 'self'; \
         manifest-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("permissions-policy", "camera=(), geolocation=(), microphone=()"),
    ("referrer-policy", "no-referrer"),
    ("x-content-type-options", "nosniff"),
    ("x-frame-options", "DENY"),
];

/// The app's files, and its page at every other address. Use it as the CP's fallback.
///
/// `PMED_WEB_DIR` names a folder to serve in place of the embedded files.
pub fn router() -> Router {
    serve(site(), None)
}

/// As [`router`], for one of several replicas, which may be of different builds.
pub(crate) async fn shared_router(cp: &Cp) -> anyhow::Result<Router> {
    if let Site::Embedded { version, files } = site() {
        let files: Vec<_> = files.iter().map(|file| (file.name, file.gzip)).collect();
        cp.share_web_files(version, &files).await?;
    }
    Ok(serve(site(), Some(cp.clone())))
}

fn site() -> Site {
    let folder = std::env::var_os("PMED_WEB_DIR").filter(|folder| !folder.is_empty());
    folder.map_or(Site::BUILT_IN, |folder| Site::Folder(folder.into()))
}

fn serve(site: Site, cp: Option<Cp>) -> Router {
    let assets = get(asset).with_state((site.clone(), cp));
    Router::new().route("/assets/{version}/{*name}", assets).fallback(page).with_state(site)
}

async fn asset(
    State((site, cp)): State<(Site, Option<Cp>)>,
    Path((version, name)): Path<(String, String)>,
    headers: HeaderMap,
) -> Response {
    // A page gets the files of its own build, and never another's worker.
    let is_immutable = site.is_immutable(&version);
    let file = match (is_immutable, cp) {
        (Some(_), _) => site.file(&name, |encoding| accepts(&headers, encoding)).await,
        (None, Some(cp)) => match cp.web_file(&version, &name).await {
            Ok(Some(gzip)) => File::from_gzip(gzip.into(), accepts(&headers, "gzip")).await,
            Ok(None) => None,
            Err(error) => {
                tracing::warn!(%error, "could not read a file of another build");
                return StatusCode::SERVICE_UNAVAILABLE.into_response();
            }
        },
        (None, None) => None,
    };
    file.map_or_else(not_found, |file| respond(&name, file, is_immutable.unwrap_or(true)))
}

async fn page(State(site): State<Site>, method: Method, uri: Uri, headers: HeaderMap) -> Response {
    // No page has a dot in its address, and a program that asks for a file must not get HTML.
    let path = uri.path();
    let is_page = !path.contains('.') && !path.starts_with("/api/") && path != "/metrics";
    if !is_page || ![Method::GET, Method::HEAD].contains(&method) {
        return not_found();
    }
    match site.file("index.html", |encoding| accepts(&headers, encoding)).await {
        Some(file) => respond("index.html", file, false),
        None => {
            let reason = "This server has no web app: it was built with PMED_SKIP_WEB=1, or \
                          PMED_WEB_DIR holds no index.html.\n";
            (StatusCode::NOT_FOUND, reason).into_response()
        }
    }
}

fn not_found() -> Response {
    (StatusCode::NOT_FOUND, "There is nothing at this address.\n").into_response()
}

fn respond(name: &str, file: File, is_immutable: bool) -> Response {
    let cache = if is_immutable { "public, max-age=31536000, immutable" } else { "no-cache" };
    let own =
        [("content-type", media_type(name)), ("cache-control", cache), ("vary", "accept-encoding")];
    let mut response = (SECURITY_HEADERS, own, file.bytes).into_response();
    if let Some(encoding) = file.encoding {
        response.headers_mut().insert(header::CONTENT_ENCODING, HeaderValue::from_static(encoding));
    }
    response
}

fn accepts(headers: &HeaderMap, encoding: &str) -> bool {
    let lists = headers.get_all(header::ACCEPT_ENCODING).iter().flat_map(HeaderValue::to_str);
    lists.flat_map(|list| list.split(',')).any(|offer| {
        let mut parts = offer.split(';').map(str::trim);
        let is_refusal = |part: &str| part.strip_prefix("q=").is_some_and(|q| q.parse() == Ok(0.0));
        parts.next().is_some_and(|name| name.eq_ignore_ascii_case(encoding))
            && !parts.any(is_refusal)
    })
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("png") => "image/png",
        Some("svg") => "image/svg+xml",
        Some("txt") => "text/plain; charset=utf-8",
        Some("wasm") => "application/wasm",
        Some("webmanifest") => "application/manifest+json",
        Some("woff2") => "font/woff2",
        _ => "application/octet-stream",
    }
}
