//! From a file's bytes to its text: gzip, size limits and encodings.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use pmed_model::InputError;

pub(crate) const MEGABYTE: u64 = 1_000_000;

/// A stream whose first bytes can be looked at before it is read.
pub(crate) struct Stream<'a> {
    pub(crate) head: Vec<u8>,
    rest: Box<dyn Read + 'a>,
}

impl<'a> Stream<'a> {
    /// Unpacks gzip, if that is what `source` holds.
    pub(crate) fn open(source: impl Read + 'a) -> Result<Self, InputError> {
        let stream = Self::peek(Box::new(source))?;
        if stream.head.starts_with(&[0x1F, 0x8B]) {
            return Self::peek(Box::new(MultiGzDecoder::new(stream.into_reader())));
        }
        Ok(stream)
    }

    fn peek(mut rest: Box<dyn Read + 'a>) -> Result<Self, InputError> {
        let mut head = Vec::new();
        rest.by_ref().take(4096).read_to_end(&mut head).map_err(unreadable)?;
        Ok(Self { head, rest })
    }

    fn into_reader(self) -> impl Read + 'a {
        Cursor::new(self.head).chain(self.rest)
    }

    /// The first characters that are not white space.
    pub(crate) fn opening(&self) -> String {
        marked_encoding(&self.head).unwrap_or(UTF_8).decode(&self.head).0.trim_start().to_owned()
    }

    /// All the bytes. `advice` says what to do about a file of more than `limit`.
    pub(crate) fn into_bytes(self, limit: u64, advice: &str) -> Result<Vec<u8>, InputError> {
        let mut bytes = Vec::new();
        self.into_reader().take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 > limit {
            return Err(too_large(limit, advice));
        }
        Ok(bytes)
    }

    /// The text as a stream of UTF-8, for a file that is in UTF-8 or UTF-16.
    pub(crate) fn into_utf8(self) -> impl BufRead + 'a {
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(Some(marked_encoding(&self.head).unwrap_or(UTF_8)))
            .strip_bom(true)
            .build(self.into_reader());
        BufReader::with_capacity(1 << 16, decoder)
    }
}

pub(crate) fn unreadable(error: io::Error) -> InputError {
    InputError::Syntax(format!("the file is damaged or cannot be read: {error}"))
}

pub(crate) fn too_large(limit: u64, advice: &str) -> InputError {
    InputError::Limit(format!(
        "unpacked, the file is larger than the limit of {} MB; {advice}",
        limit / MEGABYTE
    ))
}

fn marked_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => Encoding::for_bom(bytes).map(|(encoding, _)| encoding),
    }
}

/// Decodes text in any encoding, and ends every line with `\n`.
///
/// A code page has to be guessed, but a wrong guess changes only letters, never digits.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, InputError> {
    let encoding = marked_encoding(bytes).unwrap_or_else(|| guess_encoding(bytes));
    let text = encoding.decode(bytes).0;
    let opening = text.chars().take(2000);
    let controls = opening.clone().filter(|&c| c.is_control() && !c.is_whitespace()).count();
    let kind = match bytes {
        [b'%', b'P', b'D', b'F', ..] => "a PDF document",
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] => "a picture",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an old or password-protected Office file (.xls, .doc)",
        [b'P', b'K', 3, 4, ..] => "a zip archive or an Office file",
        [b'{', b'\\', b'r', b't', b'f', ..] => "rich text (.rtf)",
        _ if controls > 2 && controls * 16 > opening.count() => "binary data",
        _ if text.trim().is_empty() => return Err(InputError::Syntax("the file is empty".into())),
        _ => return Ok(text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "")),
    };
    Err(InputError::Syntax(format!(
        "this is {kind}, which cannot be read; export it as plain text"
    )))
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let (mut wide, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        wide += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    if stray <= wide {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(1 << 16)], false);
    detector.guess(None, Utf8Detection::Deny)
}

/// Empties the lines of a code fence, which text copied from a chat comes with.
pub(crate) fn without_fence(text: String) -> String {
    if !text.trim_start().starts_with("```") {
        return text;
    }
    let lines = text.lines().map(|line| if line.trim().starts_with("```") { "" } else { line });
    lines.collect::<Vec<_>>().join("\n")
}
