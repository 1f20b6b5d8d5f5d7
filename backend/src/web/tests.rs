use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::*;

fn embedded() -> Site {
    let files = [("index.html", "the page"), ("page.js", "the script")].map(|(name, text)| {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
        gzip.write_all(text.as_bytes()).unwrap();
        pmed_web::Packed { name, gzip: gzip.finish().unwrap().leak(), brotli: b"as brotli" }
    });
    Site::Embedded { version: "v1", files: Vec::from(files).leak() }
}

async fn fetch(site: Site, path: &str, encodings: &str) -> reqwest::Response {
    pmed_server::install_tls_provider();
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}{path}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, serve(site, None)).into_future());
    let client = reqwest::Client::builder().no_proxy().build().unwrap();
    client.get(url).header("accept-encoding", encodings).send().await.unwrap()
}

#[tokio::test]
async fn every_page_address_gets_the_app_under_its_policy() {
    for path in ["/", "/patient/results/7"] {
        let response = fetch(embedded(), path, "identity").await;
        assert_eq!(response.headers()["cache-control"], "no-cache");
        let policy = response.headers()["content-security-policy"].to_str().unwrap();
        assert!(policy.starts_with("default-src 'none';"), "{policy}");
        assert_eq!(response.text().await.unwrap(), "the page");
    }
}

#[tokio::test]
async fn assets_are_kept_and_compressed_only_for_those_who_accept_it() {
    let packed = fetch(embedded(), "/assets/v1/page.js", "deflate, GZIP;q=0.5").await;
    assert_eq!(packed.headers()["content-encoding"], "gzip");
    assert!(packed.headers()["cache-control"].to_str().unwrap().contains("immutable"));
    let smaller = fetch(embedded(), "/assets/v1/page.js", "gzip, br").await;
    assert_eq!(smaller.headers()["content-encoding"], "br");
    assert_eq!(smaller.text().await.unwrap(), "as brotli");
    let plain = fetch(embedded(), "/assets/v1/page.js", "gzip;q=0").await;
    assert_eq!(plain.text().await.unwrap(), "the script");
}

#[tokio::test]
async fn other_builds_missing_files_and_the_api_do_not_get_the_page() {
    for path in ["/assets/v0/page.js", "/assets/v1/none.js", "/api/v1/none", "/demo.json"] {
        assert_eq!(fetch(embedded(), path, "gzip").await.status(), 404, "{path}");
    }
}

#[tokio::test]
async fn a_folder_serves_only_what_is_inside_it() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("site");
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(folder.join("page.js"), "inside").unwrap();
    std::fs::write(parent.path().join("other.js"), "outside").unwrap();
    let site = Site::Folder(folder);
    let inside = fetch(site.clone(), "/assets/current/page.js", "gzip").await;
    assert_eq!(inside.text().await.unwrap(), "inside");
    assert_eq!(fetch(site, "/assets/current/..%2Fother.js", "gzip").await.status(), 404);
}
