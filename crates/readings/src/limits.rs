//! The most that a patient's file may hold. Sizes are those after unpacking.

use crate::bytes::MEGABYTE;

/// An Apple Health export, which is streamed.
pub const APPLE_BYTES: u64 = 8_000 * MEGABYTE;
/// A table, a workbook or a FHIR file, which is held in memory.
pub const FILE_BYTES: u64 = 100 * MEGABYTE;
/// The files in a zip archive that are opened.
pub const ARCHIVE_FILES: usize = 200;
pub const TABLE_CELLS: usize = 10_000_000;
pub const TABLE_COLUMNS: usize = 1_000;
/// The readings that are kept of one file. Its older days make room for the newer.
pub const READINGS: usize = 1_300_000;
/// In format 2, days older than a query needs are kept for the diary, up to so many readings and days.
pub const HISTORY_READINGS: usize = 150_000;
pub const HISTORY_DAYS: usize = 20_000;

pub const SAMPLE_FILE_BYTES: u64 = 50 * MEGABYTE;
/// How many of a DNA file's records are offered. Any other can be picked by its number or id.
pub const LISTED_RECORDS: usize = 50;
