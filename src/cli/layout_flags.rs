//! The flags that choose a layout.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::console;
use crate::analysis::{ColumnSource, FlowDirection, LayoutKind, LayoutOptions};
use crate::support::saved::{self, SavedFileError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum LayoutName {
    /// In layers, and BPMN in swim lanes; filters never make nodes swap places
    Stable,
    /// Each path of the process is one straight column
    Columns,
    /// One line, folded into rows to fill a slide
    Folded,
    /// A model as its author drew it, from the positions in its file
    Author,
}

#[derive(Debug, Args)]
pub(super) struct LayoutArguments {
    /// How a map or a model is laid out [default: stable]
    #[arg(long, value_name = "NAME", value_enum)]
    layout: Option<LayoutName>,
    /// Which way the stable layout flows [default: down]
    #[arg(
        long,
        value_name = "down|right",
        value_enum,
        hide_possible_values = true
    )]
    direction: Option<FlowDirection>,
    /// Where columns come from; a FILE has one path on each line, with commas, tabs or -> between
    /// its activities
    #[arg(long, value_name = "variants|fewest|FILE")]
    columns: Option<String>,
    /// Leave out the edges that skip part of a column
    #[arg(long)]
    hide_shortcuts: bool,
    /// The shape that a folded picture fills: 16:9, 1.5, a4 or a4-landscape [default: 16:9]
    #[arg(long, value_name = "RATIO", value_parser = aspect)]
    aspect: Option<f64>,
    /// Collapse the BPMN sub-process with this id or name, or "all"; repeat it for several
    #[arg(long, value_name = "SUB-PROCESS")]
    collapse: Vec<String>,
}

impl LayoutArguments {
    /// Returns the file of `--columns`, if that flag names one.
    pub(super) fn columns_file(&self) -> Option<PathBuf> {
        self.columns
            .as_ref()
            .filter(|columns| !["variants", "fewest"].contains(&columns.as_str()))
            .map(PathBuf::from)
    }

    /// Returns the flags that were given and that apply to neither a tree nor a timeline.
    pub(super) fn map_only_flags(&self) -> Vec<&'static str> {
        let mut given = Vec::new();
        if self.layout.is_some_and(|name| name != LayoutName::Folded) {
            given.push("--layout");
        }
        if self.direction.is_some() {
            given.push("--direction");
        }
        if self.columns.is_some() {
            given.push("--columns");
        }
        if self.hide_shortcuts {
            given.push("--hide-shortcuts");
        }
        if !self.collapse.is_empty() {
            given.push("--collapse");
        }
        given
    }

    pub(super) fn to_options(&self) -> Result<LayoutOptions, SavedFileError> {
        let columns = match self.columns.as_deref() {
            None => None,
            Some("variants") => Some(ColumnSource::Variants),
            Some("fewest") => Some(ColumnSource::Fewest),
            Some(file) => Some(ColumnSource::Custom(read_columns(Path::new(file))?)),
        };
        let flows_right = self.direction == Some(FlowDirection::Right);
        let kind = match self.layout {
            Some(LayoutName::Stable) => Some(LayoutKind::Stable),
            Some(LayoutName::Columns) => Some(LayoutKind::Columns),
            Some(LayoutName::Folded) => Some(LayoutKind::Folded),
            Some(LayoutName::Author) => Some(LayoutKind::Author),
            // A flag that belongs to one layout implies that layout.
            None if columns.is_some() || self.hide_shortcuts => Some(LayoutKind::Columns),
            None if self.aspect.is_some() => Some(LayoutKind::Folded),
            None if flows_right => Some(LayoutKind::Stable),
            None => None,
        };
        if flows_right && kind != Some(LayoutKind::Stable) {
            console::warn("--direction has no effect on any layout but the stable one");
        }
        let defaults = LayoutOptions::default();
        Ok(LayoutOptions {
            kind,
            direction: self.direction.unwrap_or_default(),
            columns,
            hides_shortcuts: self.hide_shortcuts,
            aspect: self.aspect.unwrap_or(defaults.aspect),
            collapsed: self.collapse.iter().cloned().collect(),
            ..defaults
        })
    }
}

/// The file has one column of names on each line, or is a JSON list of lists.
fn read_columns(path: &Path) -> Result<Vec<Vec<String>>, SavedFileError> {
    let text = saved::read_text(path).map_err(|error| SavedFileError::new(path, error))?;
    if let Ok(columns) = serde_json::from_str(&text) {
        return Ok(columns);
    }
    Ok(text
        .lines()
        .map(names_on_line)
        .filter(|names| !names.is_empty())
        .collect())
}

fn names_on_line(line: &str) -> Vec<String> {
    let fields = match ["→", "->", "\t"]
        .into_iter()
        .find(|separator| line.contains(separator))
    {
        Some(separator) => line.split(separator).collect(),
        None => {
            let mut reader = csv::ReaderBuilder::new()
                .has_headers(false)
                .from_reader(line.as_bytes());
            let mut fields = csv::StringRecord::new();
            for record in reader.records().flatten() {
                fields.extend(&record);
            }
            fields
        }
    };
    fields
        .iter()
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .map(str::to_owned)
        .collect()
}

fn aspect(text: &str) -> Result<f64, &'static str> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let ratio = match (
        text.to_lowercase().as_str(),
        text.split_once([':', 'x', '/']),
    ) {
        ("a4", _) => Some(std::f64::consts::FRAC_1_SQRT_2),
        ("a4-landscape", _) => Some(std::f64::consts::SQRT_2),
        (_, Some((width, height))) => number(width)
            .zip(number(height))
            .map(|(width, height)| width / height),
        (_, None) => number(text),
    };
    ratio
        .filter(|ratio| (LayoutOptions::MIN_ASPECT..=LayoutOptions::MAX_ASPECT).contains(ratio))
        .ok_or("write a width and a height, as in 16:9, or a4")
}
