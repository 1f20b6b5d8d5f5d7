//! What the general reader cannot see for itself in vendors' exports.

use crate::beyond::Device;
use crate::catalogue::same_unit;
use crate::vocabulary::Vocabulary;
use crate::words::{among, key};

/// A column, by its heading's key or, where headings are translated, by its position from zero.
#[derive(Clone, Copy)]
pub(super) enum At {
    Named(&'static str),
    /// Any heading that starts with this key.
    Starting(&'static str),
    Position(usize),
    /// A position whose heading has a unit of glucose.
    GlucoseUnit(usize),
}
use At::*;

pub(super) struct Vendor {
    pub(super) name: &'static str,
    /// The columns that the export is known by.
    marks: &'static [At],
    /// The column that gives each row's type.
    pub(super) row_type: Option<At>,
    /// The only columns with glucose, each with the type of row in which it is a reading.
    pub(super) glucose: &'static [(At, &'static str)],
    pub(super) device: Option<Device>,
    /// The keys of headings that look like a vital's and are not.
    misleading: &'static str,
}

const PLAIN: Vendor =
    Vendor { name: "", marks: &[], row_type: None, glucose: &[], device: None, misleading: "" };
const DEXCOM: Vendor = Vendor { name: "Dexcom Clarity", device: Some(Device::Dexcom), ..PLAIN };
/// A cuff's temperature is the room's.
const OMRON: Vendor = Vendor {
    name: "Omron",
    misleading: "temperature temperaturec temperaturef temp tempc tempf",
    ..PLAIN
};

static VENDORS: &[Vendor] = &[
    Vendor {
        name: "LibreView",
        marks: &[GlucoseUnit(4), GlucoseUnit(5), GlucoseUnit(14), GlucoseUnit(15)],
        row_type: Some(Position(3)),
        glucose: &[(Position(4), "0"), (Position(5), "1"), (Position(14), "2")],
        device: Some(Device::Libre),
        ..PLAIN
    },
    Vendor {
        marks: &[Named("eventtype"), Starting("glucosevalue")],
        row_type: Some(Named("eventtype")),
        glucose: &[(Starting("glucosevalue"), "egv")],
        ..DEXCOM
    },
    Vendor {
        marks: &[Named("index"), GlucoseUnit(7), Position(12)],
        row_type: Some(Position(2)),
        glucose: &[(Position(7), "egv")],
        ..DEXCOM
    },
    Vendor { marks: &[Named("truread")], ..OMRON },
    Vendor { marks: &[Starting("irregularheartbeat"), Starting("sys")], ..OMRON },
    Vendor { marks: &[Named("measurementdate"), Named("timezone"), Starting("sys")], ..OMRON },
    Vendor {
        name: "Withings",
        marks: &[Named("heartrate"), Named("systolic"), Named("diastolic"), Named("comments")],
        ..PLAIN
    },
    Vendor { name: "mySugr", marks: &[Starting("bloodsugarmeasurement"), Named("tags")], ..PLAIN },
];

impl Vendor {
    pub(super) fn of(headings: &[&str], vocabulary: &Vocabulary) -> Option<&'static Self> {
        let fits =
            |vendor: &&Self| vendor.marks.iter().all(|at| at.find(headings, vocabulary).is_some());
        VENDORS.iter().find(fits)
    }

    pub(super) fn is_misleading(&self, heading: &str) -> bool {
        among(self.misleading, &key(heading))
    }
}

impl At {
    pub(super) fn find(self, headings: &[&str], vocabulary: &Vocabulary) -> Option<usize> {
        match self {
            Named(name) => headings.iter().position(|heading| key(heading) == name),
            Starting(name) => headings.iter().position(|heading| key(heading).starts_with(name)),
            Position(at) => headings.get(at).map(|_| at),
            GlucoseUnit(at) => {
                let unit = vocabulary.split_unit(headings.get(at)?).1?;
                (same_unit(&unit, "mg/dL") || same_unit(&unit, "mmol/L")).then_some(at)
            }
        }
    }
}
