//! Finds the UTC offset of a local time, from what is written beside it or from the user's zone.

use jiff::civil::DateTime;
use jiff::tz::{AmbiguousOffset, TimeZone};

use super::parsed::TimeDoubt;

/// Maps the abbreviations of zones to their minutes east of UTC.
const ZONE_MINUTES: [(&str, i32); 22] = [
    ("Z UT UTC GMT WET", 0),
    ("CET MET MEZ WEST WAT", 60),
    ("CEST MEST MESZ EET SAST CAT", 120),
    ("EEST MSK EAT TRT IDT", 180),
    ("PKT", 300),
    ("ICT WIB", 420),
    ("HKT SGT AWST MYT PHT", 480),
    ("JST KST", 540),
    ("ACST", 570),
    ("AEST", 600),
    ("ACDT", 630),
    ("AEDT", 660),
    ("NZST", 720),
    ("NZDT", 780),
    ("BRT ART ADT", -180),
    ("EDT", -240),
    ("EST CDT COT PET", -300),
    ("MDT", -360),
    ("MST PDT", -420),
    ("PST AKDT", -480),
    ("AKST", -540),
    ("HST", -600),
];
/// Each of these names several zones. The offset is that of Britain, North America or India.
const AMBIGUOUS_ZONE_MINUTES: [(&str, i32); 4] =
    [("BST", 60), ("CST", -360), ("IST", 330), ("AST", -240)];

#[derive(Clone, Copy)]
pub(super) struct ZoneOffset {
    /// The seconds east of UTC.
    pub(super) seconds: i32,
    pub(super) doubt: Option<TimeDoubt>,
}

impl ZoneOffset {
    pub(super) fn certain(seconds: i32) -> Self {
        Self {
            seconds,
            doubt: None,
        }
    }

    /// A time that a clock change skips or repeats takes the offset from before the change.
    pub(super) fn in_zone(zone: &TimeZone, local: DateTime) -> Self {
        match zone.to_ambiguous_timestamp(local).offset() {
            AmbiguousOffset::Unambiguous { offset } => Self::certain(offset.seconds()),
            AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => Self {
                seconds: before.seconds(),
                doubt: Some(TimeDoubt::ClockChange),
            },
        }
    }

    /// Returns `None` for an unknown name. The user's zone decides what its own abbreviations mean.
    pub(super) fn of_name(
        name: &str,
        local: DateTime,
        user_zone: Option<&TimeZone>,
    ) -> Option<Self> {
        if let Some(seconds) = user_zone.and_then(|zone| own_abbreviation(zone, name, local)) {
            return Some(Self::certain(seconds));
        }
        if let Some(seconds) = look_up(&ZONE_MINUTES, name) {
            return Some(Self::certain(seconds));
        }
        if let Some(seconds) = look_up(&AMBIGUOUS_ZONE_MINUTES, name) {
            let doubt = Some(TimeDoubt::AmbiguousZone);
            return Some(Self { seconds, doubt });
        }
        let zone = jiff::tz::db().get(name).ok()?;
        (!zone.is_unknown()).then(|| Self::in_zone(&zone, local))
    }
}

fn own_abbreviation(zone: &TimeZone, name: &str, local: DateTime) -> Option<i32> {
    let instants = zone.to_ambiguous_timestamp(local);
    for instant in [instants.earlier().ok()?, instants.later().ok()?] {
        let info = zone.to_offset_info(instant);
        if info.abbreviation() == name {
            return Some(info.offset().seconds());
        }
    }
    None
}

fn look_up(table: &[(&str, i32)], name: &str) -> Option<i32> {
    let is_name = |other: &str| other.eq_ignore_ascii_case(name);
    let (_, minutes) = table
        .iter()
        .find(|(names, _)| names.split(' ').any(is_name))?;
    Some(60 * minutes)
}
