//! One measurement over time, with alerts and changes of state marked.

use chrono::NaiveDate;
use pmed_diary::Mark;
use pmed_model::v2::{Level, Number};
use yew::prelude::*;

use crate::ui::set;
use crate::words::{day, short_day};

const WIDTH: f64 = 320.0;
const HEIGHT: f64 = 132.0;
/// The plot's edges. Marks stand above it, and dates below.
const LEFT: f64 = 40.0;
const RIGHT: f64 = WIDTH - 8.0;
const TOP: f64 = 24.0;
const BOTTOM: f64 = HEIGHT - 22.0;
/// With more days than this, dots would run into each other.
const DOTTED_DAYS: usize = 45;

/// A day's value, and how far apart its readings were.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Point {
    pub date: NaiveDate,
    pub value: Number,
    pub lowest: Number,
    pub highest: Number,
}

#[derive(PartialEq, Properties)]
pub(crate) struct ChartProps {
    pub label: AttrValue,
    pub unit: AttrValue,
    /// Oldest first, and rounded for showing.
    pub points: Vec<Point>,
    #[prop_or_default]
    pub marks: Vec<Mark>,
    /// The first and the last day. By default, those of the points and the marks.
    #[prop_or_default]
    pub period: Option<(NaiveDate, NaiveDate)>,
    /// Leave it out only where the page has its own table of the same.
    #[prop_or(true)]
    pub has_table: bool,
}

#[component]
pub(crate) fn Chart(props: &ChartProps) -> Html {
    let ChartProps { label, unit, points, marks, period, has_table } = props;
    let shows_table = use_state(|| false);
    let (low, high) = (points.iter().map(|it| it.lowest), points.iter().map(|it| it.highest));
    let (Some(newest), Some(low), Some(high)) = (points.last(), low.min(), high.max()) else {
        return Html::default();
    };
    let dates = points.iter().map(|it| it.date).chain(marks.iter().map(|it| it.date));
    let (first, last) = period.unwrap_or((
        dates.clone().min().unwrap_or(newest.date),
        dates.max().unwrap_or(newest.date),
    ));
    let frame = Frame::new(first, last, low, high);
    let about =
        format!("{label} from {} to {}: between {low} and {high} {unit}", day(first), day(last));
    let short = |date: NaiveDate| match (last - first).num_days() {
        ..300 => short_day(date),
        _ => day(date),
    };
    let levels = if low == high { vec![low] } else { vec![low, high] };
    html! {
        <figure class="chart">
            <figcaption>
                <span class="label">{ label }</span>
                <span class="hint numeric">
                    { format!("{} {unit} on {}", newest.value, short(newest.date)) }
                </span>
            </figcaption>
            <svg viewBox={format!("0 0 {WIDTH} {HEIGHT}")} role="img" aria-label={about}>
                for level in levels {
                    <path class="chart-grid" d={format!("M{LEFT} {:.1}H{RIGHT}", frame.y(level))} />
                    <text x={(LEFT - 6.0).to_string()} y={format!("{:.1}", frame.y(level) + 3.5)}
                        text-anchor="end">{ level.to_string() }</text>
                }
                { frame.marks(marks) }
                { frame.curve(points) }
                <text x={LEFT.to_string()} y={(HEIGHT - 3.0).to_string()}>{ short(first) }</text>
                <text x={RIGHT.to_string()} y={(HEIGHT - 3.0).to_string()} text-anchor="end">
                    { short(last) }
                </text>
            </svg>
            if *has_table {
                <details class="screen-only" ontoggle={set(&shows_table).reform(|_| true)}>
                    <summary class="small">{ format!("{label} as a table") }</summary>
                    if *shows_table { { table(props) } }
                </details>
            }
        </figure>
    }
}

struct Frame {
    first: NaiveDate,
    last: NaiveDate,
    middle: f64,
    span: f64,
}

fn float(number: Number) -> f64 {
    f64::try_from(number.0).unwrap_or(0.0)
}

impl Frame {
    fn new(first: NaiveDate, last: NaiveDate, low: Number, high: Number) -> Self {
        let (low, high) = (float(low), float(high));
        let middle = (low + high) / 2.0;
        // A change of a tenth of a degree must not look like a cliff.
        Self { first, last, middle, span: (high - low).max(middle.abs() / 20.0).max(1e-6) }
    }

    fn x(&self, date: NaiveDate) -> f64 {
        let share = match (self.last - self.first).num_days() {
            0 => 1.0,
            days => (date - self.first).num_days() as f64 / days as f64,
        };
        LEFT + share * (RIGHT - LEFT)
    }

    fn y(&self, value: Number) -> f64 {
        BOTTOM - (0.5 + (float(value) - self.middle) / self.span) * (BOTTOM - TOP)
    }

    /// Time runs to scale, and the line is dashed across days with no value.
    fn curve(&self, points: &[Point]) -> Html {
        let at = |it: &Point, value| format!("{:.1} {:.1}", self.x(it.date), self.y(value));
        let line = |is_gap: bool| -> String {
            let pairs = points.windows(2);
            let pairs =
                pairs.filter(|pair| ((pair[1].date - pair[0].date).num_days() > 1) == is_gap);
            pairs
                .map(|it| format!("M{}L{}", at(&it[0], it[0].value), at(&it[1], it[1].value)))
                .collect()
        };
        let spread = points.iter().filter(|it| it.lowest != it.highest);
        let spread: String =
            spread.map(|it| format!("M{}L{}", at(it, it.lowest), at(it, it.highest))).collect();
        let dots: String = points.iter().map(|it| format!("M{}h0", at(it, it.value))).collect();
        html! {<>
            <path class="chart-spread" d={spread} />
            <path class="chart-line" d={line(false)} />
            <path class="chart-line gap" d={line(true)} />
            <path class={classes!("chart-dots", (points.len() > DOTTED_DAYS).then_some("many"))} d={dots} />
        </>}
    }

    /// The gravest is drawn last, so that nothing hides it.
    fn marks(&self, marks: &[Mark]) -> Html {
        let mut marks: Vec<&Mark> =
            marks.iter().filter(|it| (self.first..=self.last).contains(&it.date)).collect();
        marks.sort_by_key(|it| it.level.map(std::cmp::Reverse));
        html! {
            for mark in marks {
                <g class={mark_class(mark.level)} transform={format!("translate({:.1} 9)", self.x(mark.date))}>
                    <path class="chart-stem" d={format!("M0 6V{}", BOTTOM - 4.0)} />
                    <path d={shape(mark.level)} />
                </g>
            }
        }
    }
}

/// Marks differ by shape as well as by colour, which paper may not have.
fn shape(level: Option<Level>) -> &'static str {
    match level {
        Some(Level::Emergency) => "M-6-6H6V6H-6z",
        Some(Level::Notice) => "M-4 0a4 4 0 1 0 8 0 4 4 0 1 0-8 0",
        Some(_) => "M0-6 6 5H-6z",
        None => "M0-5 5 0 0 5-5 0z",
    }
}

fn mark_class(level: Option<Level>) -> Classes {
    classes!("chart-mark", level.map_or("state".into(), |level| format!("level-{}", level.name())))
}

/// A mark's shape on the charts, and what it says.
pub(crate) fn mark_words(mark: &Mark) -> Html {
    html! {<>
        <svg class="icon" viewBox="-8 -8 16 16" aria-hidden="true">
            <path class={mark_class(mark.level)} d={shape(mark.level)} />
        </svg>
        { " " }<strong>{ mark.level.map_or("State", Level::words) }{ ": " }</strong>{ &mark.label }
    </>}
}

fn table(ChartProps { label, unit, points, marks, .. }: &ChartProps) -> Html {
    let dates = points.iter().map(|it| it.date).chain(marks.iter().map(|it| it.date));
    let dates: std::collections::BTreeSet<NaiveDate> = dates.collect();
    let words = |it: &Point| match it.lowest == it.highest {
        true => format!("{} {unit}", it.value),
        false => format!("{} {unit} ({} to {})", it.value, it.lowest, it.highest),
    };
    html! {
        <table class="table compact">
            <thead><tr><th scope="col">{ "Day" }</th><th scope="col">{ label }</th></tr></thead>
            <tbody>
                for date in dates.into_iter().rev() {
                    <tr>
                        <th scope="row">{ day(date) }</th>
                        <td>
                            { points.iter().find(|it| it.date == date).map(words) }
                            for mark in marks.iter().filter(|it| it.date == date) {
                                <div>{ mark_words(mark) }</div>
                            }
                        </td>
                    </tr>
                }
            </tbody>
        </table>
    }
}
