//! What an exported chart shows: plots of bars, or the cells of a dotted chart.

use epaint::Color32;

use super::comparison::PaneHeading;
use super::theme::rgb;

/// The most frequent nodes of a dotted chart get a colour each, and all others share one more.
pub(crate) const NAMED_COLOURS: usize = 8;
/// These show on a light and on a dark background. The last is for all other nodes.
pub(crate) const DOT_COLOURS: [Color32; NAMED_COLOURS + 1] = [
    rgb(0x2f7ed8),
    rgb(0xe69f00),
    rgb(0x009e73),
    rgb(0xd1352b),
    rgb(0x8e5bd0),
    rgb(0x56c4e9),
    rgb(0xe377c2),
    rgb(0x8c6239),
    rgb(0x9aa3ad),
];

pub(crate) struct ChartScene {
    pub(crate) heading: PaneHeading,
    /// The plots stand one below the other.
    pub(crate) plots: Vec<ChartPlot>,
}

pub(crate) struct ChartPlot {
    pub(crate) title: String,
    /// These sentences say how to read the plot, and what it leaves out.
    pub(crate) notes: Vec<String>,
    pub(crate) ticks: Vec<ChartTick>,
    pub(crate) marks: PlotMarks,
}

/// A labelled place on the horizontal axis.
#[derive(Debug)]
pub(crate) struct ChartTick {
    /// The share of the axis that lies before the tick.
    pub(crate) share: f64,
    pub(crate) label: String,
}

pub(crate) enum PlotMarks {
    /// Each bar has one count.
    Bars(Vec<u64>),
    Dots(DotGrid),
}

pub(crate) struct DotGrid {
    /// Each cell has the index of its colour in [`DOT_COLOURS`], if it has a dot.
    pub(crate) rows: Vec<Vec<Option<u8>>>,
    pub(crate) colour_names: Vec<String>,
}
