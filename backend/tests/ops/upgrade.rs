//! Replicas of two builds, side by side.

use std::io::Write;
use std::sync::Arc;

use flate2::write::GzEncoder;
use pmed::cp::{self, Cp, Settings};
use pmed::keys::{CP_FILE, Role, ServerKeys, ShortKeys};
use pmed::link::Link;

use crate::site::Site;
use crate::support::http;

#[tokio::test]
async fn a_replica_serves_the_files_of_another_build_unless_they_were_altered() {
    let site = Site::new().await;
    let (replica, csp) = site.start_both(&[]).await;
    let keys = Arc::new(ServerKeys::load(&site.path(CP_FILE), Role::Cp, ShortKeys::Allow).unwrap());
    let pool = cp::connect(&site.database, 4).await.unwrap();
    let link = Link::new(keys.clone(), &csp.url, http());
    let other = Cp::start(pool.clone(), keys, link, Settings::default()).await.unwrap();
    for version in ["v1", "v2", "v3", "v4", "v5"] {
        let mut gzip = GzEncoder::new(Vec::new(), Default::default());
        gzip.write_all(version.as_bytes()).unwrap();
        other.share_web_files(version, &[("page.js", &gzip.finish().unwrap())]).await.unwrap();
    }

    let get =
        async |path| http().get(format!("{}/assets/{path}", replica.url)).send().await.unwrap();
    let file = get("v2/page.js").await;
    assert_eq!(file.headers()["content-type"], "text/javascript; charset=utf-8");
    assert_eq!(file.text().await.unwrap(), "v2");
    for path in ["v1/page.js", "v2/other.js", "v2/%00"] {
        assert_eq!(get(path).await.status(), 404, "{path}");
    }
    let swap = "update web_files set sealed = (select sealed from web_files where version = 'v5')";
    sqlx::query(swap).execute(&pool).await.unwrap();
    assert_eq!(get("v2/page.js").await.status(), 503);
}
