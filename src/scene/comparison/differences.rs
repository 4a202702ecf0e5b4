//! How differences are coloured and written.

use crate::compare::BySide;
use crate::compare::differences::OneSidedDuration;
use crate::scene::Tint;
use crate::support::durations::TimeBasis;
use crate::support::human;

/// What the figures of differences are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum DifferenceUnit {
    #[default]
    Share,
    Duration(TimeBasis),
}

/// The scale of colours that show differences.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct DifferenceScale {
    pub(crate) unit: DifferenceUnit,
    /// The change that gets the strongest colour, either way.
    pub(crate) max_change: f64,
}

impl DifferenceScale {
    /// Returns a change's position on the diverging ramp, from -1 to 1. It takes the same square
    /// root as the scale of frequencies.
    fn shift(self, change: f64) -> f32 {
        if self.max_change > 0.0 {
            (change.signum() * (change.abs() / self.max_change).sqrt().min(1.0)) as f32
        } else {
            0.0
        }
    }

    /// Colours an element by its change from left to right, and keeps its other marks.
    pub(crate) fn tint(self, own: Tint, change: f64) -> Tint {
        Tint {
            difference: self.shift(change),
            difference_weight: 1.0,
            ..own
        }
    }
}

/// Returns what follows the figures of a difference.
pub(crate) fn significance_mark(is_significant: bool) -> &'static str {
    if is_significant { " *" } else { "" }
}

impl OneSidedDuration {
    /// The side that never has the element gets a dash, since 0 would say that it is quick there.
    pub(crate) fn value_texts(self, unit: DifferenceUnit) -> BySide<String> {
        let own = unit.value_text(self.median_seconds);
        BySide::seen_from(self.side, own, "–".to_owned())
    }
}

impl DifferenceUnit {
    pub(crate) fn value_text(self, value: f64) -> String {
        match self {
            Self::Share => human::share((value * 1e12).ceil() as u64, 1_000_000_000_000),
            Self::Duration(basis) => basis.format(value),
        }
    }

    /// Formats a change with its sign. Shares differ by percentage points.
    pub(crate) fn change_text(self, change: f64) -> String {
        let sign = if change < 0.0 {
            "−"
        } else if change > 0.0 {
            "+"
        } else {
            ""
        };
        match self {
            Self::Share => format!("{sign}{:.1} pp", 100.0 * change.abs()),
            Self::Duration(basis) => format!("{sign}{}", basis.format(change.abs())),
        }
    }
}
