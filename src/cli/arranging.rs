//! The flags that choose a layout.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use crate::analysis::{ColumnSource, LayoutKind, LayoutOptions};
use crate::support::saved::{self, SavedFileError};

#[derive(Clone, Copy, Debug, ValueEnum)]
enum LayoutName {
    /// From top to bottom, and steady under filters
    Stable,
    /// Each path of the process is one straight column
    Columns,
    /// One line that snakes to fill a slide
    Folded,
}

#[derive(Debug, Args)]
pub(super) struct LayoutArguments {
    /// How a map or a model is laid out [default: stable]
    #[arg(long, value_name = "NAME", value_enum)]
    layout: Option<LayoutName>,
    /// Where columns come from; a FILE has one path on each line, with commas, tabs or -> between its activities
    #[arg(long, value_name = "variants|fewest|FILE")]
    columns: Option<String>,
    /// Leave out the edges that skip part of a column
    #[arg(long)]
    hide_shortcuts: bool,
    /// The shape that a folded picture fills: 16:9, 1.5, a4 or a4-landscape [default: 16:9]
    #[arg(long, value_name = "RATIO", value_parser = aspect)]
    aspect: Option<f64>,
}

impl LayoutArguments {
    pub(super) fn file(&self) -> Option<PathBuf> {
        self.columns
            .as_ref()
            .filter(|columns| !["variants", "fewest"].contains(&columns.as_str()))
            .map(PathBuf::from)
    }

    /// Each with whether it was given.
    pub(super) fn of_maps_only(&self) -> [(&'static str, bool); 3] {
        let is_other = matches!(self.layout, Some(LayoutName::Stable | LayoutName::Columns));
        [
            ("--layout", is_other),
            ("--columns", self.columns.is_some()),
            ("--hide-shortcuts", self.hide_shortcuts),
        ]
    }

    pub(super) fn arrangement(&self) -> Result<LayoutOptions, SavedFileError> {
        let columns = match self.columns.as_deref() {
            None => None,
            Some("variants") => Some(ColumnSource::Variants),
            Some("fewest") => Some(ColumnSource::Fewest),
            Some(file) => Some(ColumnSource::Own(read_paths(Path::new(file))?)),
        };
        // A flag of one layout speaks for that layout.
        let implied = (columns.is_some() || self.hide_shortcuts)
            .then_some(LayoutName::Columns)
            .or(self.aspect.map(|_| LayoutName::Folded));
        let layout = self.layout.or(implied).map(|name| match name {
            LayoutName::Stable => LayoutKind::Stable,
            LayoutName::Columns => LayoutKind::Columns,
            LayoutName::Folded => LayoutKind::Folded,
        });
        let usual = LayoutOptions::default();
        Ok(LayoutOptions {
            kind: layout,
            columns,
            hides_shortcuts: self.hide_shortcuts,
            aspect: self.aspect.unwrap_or(usual.aspect),
            ..usual
        })
    }
}

/// Lines of names, or a JSON list of lists.
fn read_paths(path: &Path) -> Result<Vec<Vec<String>>, SavedFileError> {
    let text = saved::read_text(path).map_err(|error| SavedFileError::new(path, error))?;
    if let Ok(paths) = serde_json::from_str(&text) {
        return Ok(paths);
    }
    let names = |line: &str| -> Vec<String> {
        let Some(mark) = ["→", "->", "\t"]
            .into_iter()
            .find(|mark| line.contains(mark))
        else {
            let mut cells = csv::ReaderBuilder::new()
                .has_headers(false)
                .from_reader(line.as_bytes());
            return cells
                .records()
                .flatten()
                .flat_map(|record| Vec::from_iter(record.iter().map(|name| name.trim().to_owned())))
                .collect();
        };
        line.split(mark)
            .map(|name| name.trim().to_owned())
            .collect()
    };
    let paths = text.lines().map(|line| {
        names(line)
            .into_iter()
            .filter(|name| !name.is_empty())
            .collect::<Vec<String>>()
    });
    Ok(paths.filter(|path| !path.is_empty()).collect())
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
        .filter(|ratio| (0.01..=100.0).contains(ratio))
        .ok_or("write a width and a height, as in 16:9, or a4")
}
