//! The main figures as a bar chart, on a logarithmic scale.

use serde_json::Value;

use super::table::time;

const PAPER: &str = "#9aa5ab";
const PAILLIER: &str = "#c98a2b";
const GARBLED: &str = "#0f766e";

/// A label, where its seconds are in the report, and a colour.
const BARS: [(&str, &str, &str); 8] = [
    ("100 paths: the paper, on other hardware", "/pathways/0/paper_seconds", PAPER),
    ("100 paths: Paillier engine", "/paillier/paillier/1/query_seconds", PAILLIER),
    ("100 paths", "/pathways/0/query_seconds", GARBLED),
    ("1,000 paths", "/pathways/1/query_seconds", GARBLED),
    ("10,000 paths", "/pathways/2/query_seconds", GARBLED),
    ("DNA, 60 bases: the paper, on other hardware", "/gene/14/paper_seconds", PAPER),
    ("DNA, 60 bases", "/gene/14/query_seconds", GARBLED),
    ("DNA, 29,903 bases", "/gene/15/query_seconds", GARBLED),
];
const TICKS: [(f64, &str); 6] = [
    (0.01, "10 ms"),
    (0.1, "0.1 s"),
    (1.0, "1 s"),
    (10.0, "10 s"),
    (60.0, "1 min"),
    (3600.0, "1 hour"),
];

const LEFT: f64 = 310.0;
const TOP: usize = 44;
const ROW: usize = 30;

/// Leaves out the bars of parts that were not run.
pub(super) fn svg(report: &Value) -> String {
    let x = |seconds: f64| LEFT + (seconds / TICKS[0].0).log10().max(0.0) * 80.0;
    let bars = BARS
        .iter()
        .filter_map(|&(label, at, colour)| Some((label, report.pointer(at)?.as_f64()?, colour)));
    let bars: Vec<_> = bars.collect();
    let bottom = TOP + ROW * bars.len();
    let mut shapes = vec![
        r#"<rect width="100%" height="100%" rx="8" fill="white"/>"#.to_owned(),
        r#"<text x="16" y="26" font-weight="bold">Time for one query (logarithmic)</text>"#
            .to_owned(),
    ];
    for (seconds, label) in TICKS {
        let (x, y) = (x(seconds), bottom + 18);
        shapes.push(format!(r##"<path d="M{x:.0} {TOP}V{bottom}" stroke="#e3e8ea"/>"##));
        shapes.push(format!(r#"<text x="{x:.0}" y="{y}" text-anchor="middle">{label}</text>"#));
    }
    for (top, (label, seconds, colour)) in (TOP + 5..).step_by(ROW).zip(bars) {
        let (end, y) = (x(seconds), top + 15);
        shapes
            .push(format!(r#"<text x="{}" y="{y}" text-anchor="end">{label}</text>"#, LEFT - 10.0));
        shapes.push(format!(
            r#"<rect x="{LEFT}" y="{top}" width="{:.0}" height="20" fill="{colour}"/>"#,
            end - LEFT
        ));
        shapes.push(format!(r#"<text x="{:.0}" y="{y}">{}</text>"#, end + 6.0, time(seconds)));
    }
    let style = r##"font-family="sans-serif" font-size="13" fill="#1f2d33""##;
    let (height, shapes) = (bottom + 32, shapes.join("\n"));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"830\" height=\"{height}\" {style}>\n{shapes}\n</svg>\n"
    )
}
