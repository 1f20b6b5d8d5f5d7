//! The most that a pathway, a pattern or a query may hold.

pub const STATES: usize = 256;
pub const TRANSITIONS: usize = 1_024;
/// In format 1.
pub const CASES_PER_STATE: usize = 8;
/// In format 1.
pub const MEASUREMENTS: usize = 32;
pub const FINDINGS: usize = 64;
/// The largest `max_states`.
pub const PATH_LENGTH: usize = 64;
/// No limit: a pathway with at most this many paths is spared the next two.
pub const PATHS: usize = 10_000;
/// Edges of the smallest graph that spells all paths.
pub const PATH_STEPS: usize = 20_000;
/// Runs of as many states as a query has days, counted on each of those edges.
pub const STATE_RUNS: usize = 1_000_000;
/// Steps from a measurement's `min` to its `max`: 16 bits, less the value that means "missing".
pub const MEASUREMENT_STEPS: u32 = 65_534;
pub const DECIMALS: u32 = 6;
pub const WEIGHT: u32 = 65_535;

pub const CASES_V2: usize = 16;
/// Formulas count too.
pub const MEASUREMENTS_V2: usize = 64;
pub const SCORES: usize = 8;
pub const SCORE_ITEMS: usize = 64;
pub const POINTS: u32 = 255;
pub const ALERTS: usize = 16;
pub const TESTS: usize = 200;
/// All cases × (measurements + scores). The size of an encrypted pathway follows it.
pub const RANGES: usize = 65_536;
/// How far back a formula can look.
pub const FORMULA_DAYS: usize = 366;
pub const FORMULA_CHARS: usize = 500;

/// Characters in an id, a unit or a LOINC code.
pub const ID_CHARS: usize = 64;
/// Characters in a title or a label.
pub const LABEL_CHARS: usize = 200;
/// Characters in a treatment or a state's advice.
pub const TEXT_CHARS: usize = 1_000;

pub const REPORTS: usize = 14;
pub const TOP: usize = 10;

pub const PATTERN_BASES: usize = 128;
pub const PATTERN_ERRORS: usize = 16;
pub const SAMPLE_BASES: usize = 50_000;
/// Pattern length × (`max_errors` + 1) × strands × sample length.
pub const GENE_CELLS: usize = 20_000_000;
