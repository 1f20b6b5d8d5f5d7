//! Figures as Markdown tables, which read well in a terminal too.

/// One part of the benchmark, for people and for programs.
pub(super) struct Section {
    pub(super) text: String,
    pub(super) json: serde_json::Value,
}

impl Section {
    pub(super) fn new(
        title: &str,
        tables: &[String],
        figures: impl serde::Serialize,
    ) -> anyhow::Result<Self> {
        Ok(Self {
            text: format!("## {title}\n\n{}", tables.join("\n")),
            json: serde_json::to_value(figures)?,
        })
    }
}

/// The first column is aligned left, and the others right.
pub(super) fn table<const N: usize>(
    headings: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let mut lines = Vec::from_iter([headings.map(String::from)].into_iter().chain(rows));
    let width =
        |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    lines.insert(1, widths.map(|width| "-".repeat(width)));
    let line = |line: &[String; N]| {
        let cells = line.iter().zip(widths).enumerate().map(|(column, (cell, width))| {
            if column == 0 { format!("| {cell:width$} |") } else { format!(" {cell:>width$} |") }
        });
        cells.collect::<String>() + "\n"
    };
    lines.iter().map(line).collect()
}

pub(super) fn time(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{:.0} µs", seconds * 1e6),
        ..0.1 => format!("{:.1} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        ..100.0 => format!("{seconds:.2} s"),
        _ => format!("{:.1} min", seconds / 60.0),
    }
}

pub(super) fn megabytes(megabytes: f64) -> String {
    format!("{megabytes:.0$} MB", if megabytes < 20.0 { 2 } else { 0 })
}

pub(super) fn or_dash<T>(figure: Option<T>, show: impl FnOnce(T) -> String) -> String {
    figure.map_or_else(|| "-".into(), show)
}

/// The value that this share of the samples do not exceed.
pub(super) fn quantile(mut samples: Vec<f64>, share: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[((samples.len() - 1) as f64 * share).round() as usize]
}
