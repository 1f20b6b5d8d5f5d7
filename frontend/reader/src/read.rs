use crate::file::LocalFile;

pub(crate) fn read(_request: &str, files: Vec<LocalFile>) -> Result<String, String> {
    Err(format!("no reader for {:?}", files.first().map(|file| &file.name)))
}
