use std::io::{self, Read, Seek, SeekFrom};

use js_sys::{Function, Uint8Array};
use wasm_bindgen::JsValue;
use web_sys::{File, FileReaderSync};

/// Each call into the browser is slow, so it fetches this much.
const CHUNK: u64 = 1 << 20;

/// A file on the patient's device, read a chunk at a time however large it is.
pub(crate) struct LocalFile {
    pub(crate) name: String,
    file: File,
    position: u64,
    chunk: Vec<u8>,
    chunk_start: u64,
    progress: Function,
}

impl LocalFile {
    pub(crate) fn open(file: File, progress: Function) -> Self {
        Self { name: file.name(), file, position: 0, chunk: Vec::new(), chunk_start: 0, progress }
    }

    fn size(&self) -> u64 {
        self.file.size() as u64
    }

    fn fetch(&mut self) -> Result<(), JsValue> {
        let start = self.position as f64;
        let slice = self.file.slice_with_f64_and_f64(start, start + CHUNK as f64)?;
        let bytes = FileReaderSync::new()?.read_as_array_buffer(&slice)?;
        self.chunk = Uint8Array::new(&bytes).to_vec();
        self.chunk_start = self.position;
        let fetched = start + self.chunk.len() as f64;
        self.progress.call1(&JsValue::NULL, &(fetched / self.file.size()).into())?;
        Ok(())
    }
}

impl Read for LocalFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !(self.chunk_start..self.chunk_start + self.chunk.len() as u64).contains(&self.position)
        {
            if self.position >= self.size() {
                return Ok(0);
            }
            self.fetch().map_err(|_| {
                io::Error::other("the file was moved or changed, or is a folder; choose it again")
            })?;
        }
        let count = (&self.chunk[(self.position - self.chunk_start) as usize..]).read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for LocalFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
            SeekFrom::End(offset) => self.size().checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
