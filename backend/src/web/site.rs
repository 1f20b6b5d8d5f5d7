//! Where the app's files come from.

use std::io::Read;
use std::path::PathBuf;

use bytes::Bytes;
use flate2::read::GzDecoder;
use pmed_web::{FILES, Packed, VERSION};

#[derive(Clone)]
pub(super) enum Site {
    /// Files under a version that changes when any of them does.
    Embedded { version: &'static str, files: &'static [Packed] },
    /// For development: files are read on each request.
    Folder(PathBuf),
}

pub(super) struct File {
    pub bytes: Bytes,
    pub encoding: Option<&'static str>,
}

impl File {
    pub(super) async fn from_gzip(gzip: Bytes, is_accepted: bool) -> Option<Self> {
        if is_accepted {
            return Some(Self { bytes: gzip, encoding: Some("gzip") });
        }
        let unpack = tokio::task::spawn_blocking(move || {
            let mut bytes = Vec::new();
            GzDecoder::new(&*gzip).read_to_end(&mut bytes).map(|_| bytes)
        });
        Some(Self { bytes: unpack.await.ok()?.ok()?.into(), encoding: None })
    }
}

impl Site {
    pub(super) const BUILT_IN: Self = Self::Embedded { version: VERSION, files: FILES };

    /// Whether files under this version exist, and if so, whether they can ever change.
    pub(super) fn is_immutable(&self, asked: &str) -> Option<bool> {
        match self {
            Self::Embedded { version, .. } if asked == *version => Some(true),
            _ => (asked == "current").then_some(false),
        }
    }

    pub(super) async fn file(&self, name: &str, accepts: impl Fn(&str) -> bool) -> Option<File> {
        match self {
            Self::Embedded { files, .. } => {
                let packed = files.iter().find(|file| file.name == name)?;
                if accepts("br") {
                    return Some(File { bytes: packed.brotli.into(), encoding: Some("br") });
                }
                File::from_gzip(packed.gzip.into(), accepts("gzip")).await
            }
            Self::Folder(folder) => {
                let is_plain = |part: &str| !part.is_empty() && !part.starts_with('.');
                if !name.split(['/', '\\']).all(is_plain) {
                    return None;
                }
                let bytes = tokio::fs::read(folder.join(name)).await.ok()?;
                Some(File { bytes: bytes.into(), encoding: None })
            }
        }
    }
}
