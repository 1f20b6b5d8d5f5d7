use std::fmt;
use std::ops::{Add, Mul, Sub};

use pmed_model::v2::Position;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// The same direction at length 1. No direction counts as down.
    pub(crate) fn unit(self) -> Self {
        if self.length() < 1e-6 { Self::new(0.0, 1.0) } else { self * self.length().recip() }
    }

    pub(crate) fn turned(self) -> Self {
        Self::new(self.y, -self.x)
    }

    /// The nearest point of the grid that keeps dragged states in line.
    pub(crate) fn snapped(self) -> Self {
        Self::new((self.x / 10.0).round() * 10.0, (self.y / 10.0).round() * 10.0)
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// As SVG writes a point.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

impl From<Position> for Point {
    fn from(Position { x, y }: Position) -> Self {
        Self { x, y }
    }
}

impl From<Point> for Position {
    fn from(Point { x, y }: Point) -> Self {
        Self { x, y }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub centre: Point,
    pub size: Point,
}

impl Rect {
    /// The least rectangle that holds the points.
    pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        let (low, high) = points.fold((first, first), |(low, high), Point { x, y }| {
            (Point::new(low.x.min(x), low.y.min(y)), Point::new(high.x.max(x), high.y.max(y)))
        });
        Self { centre: (low + high) * 0.5, size: high - low }
    }

    /// The top left corner, then the bottom right.
    pub fn corners(self) -> [Point; 2] {
        [self.centre - self.size * 0.5, self.centre + self.size * 0.5]
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { size: self.size + Point::new(margin, margin) * 2.0, ..self }
    }

    pub fn contains(self, point: Point) -> bool {
        self.overlaps(Self { centre: point, size: Point::default() })
    }

    pub fn overlaps(self, other: Self) -> bool {
        let (gap, reach) = (self.centre - other.centre, (self.size + other.size) * 0.5);
        gap.x.abs() < reach.x && gap.y.abs() < reach.y
    }
}

/// A cubic Bézier curve.
pub(crate) type Curve = [Point; 4];

pub(crate) fn at([start, first, second, end]: Curve, t: f64) -> Point {
    let s = 1.0 - t;
    start * (s * s * s) + first * (3.0 * s * s * t) + second * (3.0 * s * t * t) + end * (t * t * t)
}

pub(crate) fn points(curve: Curve, step: f64) -> impl Iterator<Item = Point> {
    let length: f64 = curve.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
    let count = (length / step).ceil().clamp(2.0, 600.0);
    (0..=count as u32).map(move |index| at(curve, f64::from(index) / count))
}

/// Which part of the drawing is on screen: a point is shown at `point * zoom + offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub offset: Point,
    pub zoom: f64,
}

impl Viewport {
    const LEAST_ZOOM: f64 = 0.02;
    const READABLE_ZOOM: f64 = 0.85;

    /// Shows all of `bounds` on a screen of this size, at no more than life size.
    pub fn fitting(bounds: Rect, screen: Point) -> Self {
        let size = bounds.grown(36.0).size;
        let zoom = (screen.x / size.x).min(screen.y / size.y).clamp(Self::LEAST_ZOOM, 1.0);
        Self::centred(bounds.centre, zoom, screen)
    }

    /// What a pathway opens on: all of it if that can be read, or else the part round `start`.
    pub fn opening(bounds: Rect, start: Point, screen: Point) -> Self {
        let whole = Self::fitting(bounds, screen);
        if whole.zoom >= Self::READABLE_ZOOM {
            return whole;
        }
        // As near to the start as leaves no room empty beyond the drawing's edge.
        let slack = (bounds.grown(36.0).size - screen * Self::READABLE_ZOOM.recip()) * 0.5;
        let held = |off: f64, slack: f64| off.clamp(-slack.max(0.0), slack.max(0.0));
        let off = start - bounds.centre;
        let centre = bounds.centre + Point::new(held(off.x, slack.x), held(off.y, slack.y));
        Self::centred(centre, Self::READABLE_ZOOM, screen)
    }

    pub fn shows(self, rect: Rect, screen: Point) -> bool {
        rect.corners().into_iter().all(|corner| self.visible(screen).contains(corner))
    }

    pub fn centred(point: Point, zoom: f64, screen: Point) -> Self {
        Self { offset: screen * 0.5 - point * zoom, zoom }
    }

    /// Brings `rect` on screen at a readable size, and stays put if it already is.
    pub fn revealing(self, rect: Rect, screen: Point) -> Self {
        if self.shows(rect, screen) && self.zoom >= Self::READABLE_ZOOM / 2.0 {
            return self;
        }
        Self::centred(rect.centre, self.zoom.max(Self::READABLE_ZOOM), screen)
    }

    /// The part of the drawing that a screen of this size shows.
    pub fn visible(self, screen: Point) -> Rect {
        Rect::around([Point::default(), screen].map(|corner| self.to_drawing(corner)))
    }

    pub fn to_drawing(self, on_screen: Point) -> Point {
        (on_screen - self.offset) * self.zoom.recip()
    }

    /// Zooms, keeping still whatever is under `anchor` on the screen.
    pub fn zoomed(self, factor: f64, anchor: Point) -> Self {
        let zoom = (self.zoom * factor).clamp(Self::LEAST_ZOOM, 2.5);
        Self { offset: anchor - self.to_drawing(anchor) * zoom, zoom }
    }

    pub fn panned(self, by: Point) -> Self {
        Self { offset: self.offset + by, ..self }
    }

    /// Follows two fingers, of which one has moved.
    pub fn pinched(self, still: Point, before: Point, after: Point) -> Self {
        self.zoomed((after - still).length() / (before - still).length().max(1.0), still)
    }
}
