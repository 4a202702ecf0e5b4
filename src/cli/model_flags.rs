//! The flags that name a model to check against, and keep cases by the result.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;

use super::console;
use super::error::CliError;
use crate::analysis::reference::{self, ModelCheck};
use crate::conformance::ConformanceCondition;
use crate::filter::Filter;
use crate::support::job::Job;

#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Checking against a model")]
pub(super) struct ModelArguments {
    /// The model that cases should follow: BPMN, PNML, PTML or an EPC
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// Which activity is which step, in the Alignment format [default: equal names]
    #[arg(long = "links", id = MODEL_LINKS, value_name = "FILE", requires = "model")]
    links: Option<PathBuf>,
    /// Which diagram of the model's file counts, from 1
    #[arg(long, value_name = "N", requires = "model")]
    model_diagram: Option<NonZeroUsize>,
    /// A step that the log does not record, by its name or id; a case needs no event for it
    #[arg(long, value_name = "STEP", requires = "model")]
    unrecorded: Vec<String>,
    /// Keep cases that fit the model
    #[arg(long, conflicts_with = "deviating")]
    fitting: bool,
    /// Keep cases that deviate from the model
    #[arg(long)]
    deviating: bool,
}

/// The id of `--links`, which `compare` has to give another name.
pub(super) const MODEL_LINKS: &str = "model_links";

impl ModelArguments {
    pub(super) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.model.iter().chain(&self.links)
    }

    /// Reads the model, and returns it as a filter.
    pub(super) fn model_step(&self) -> Result<Option<Filter>, CliError> {
        let Some(path) = &self.model else {
            return Ok(None);
        };
        let job = Job::default();
        let diagram = self.model_diagram.map_or(0, |number| number.get() - 1);
        let mut model = reference::read_reference(path, diagram, &job)?;
        if let Some(links) = &self.links {
            let warnings = reference::add_links_of_file(&mut model, links, &job)?;
            console::warn_about_file(links, &warnings);
        }
        if !self.unrecorded.is_empty() {
            reference::mark_unrecorded(&mut model, &self.unrecorded, &job)?;
        }
        let model = Arc::new(model);
        Ok(Some(Filter::Model { model }))
    }

    pub(super) fn condition(&self) -> Option<Filter> {
        let condition = match (self.fitting, self.deviating) {
            (true, _) => ConformanceCondition::Fits,
            (_, true) => ConformanceCondition::Deviates,
            _ => return None,
        };
        Some(Filter::Conformance { condition })
    }
}

/// Prints what the check ignores, and the causes of deviations that don't lie in the cases.
pub(super) fn print_remarks(check: &ModelCheck, shows_notes: bool) {
    if shows_notes {
        for note in &check.notes {
            console::print_line(format_args!("note: {note}"));
        }
    }
    for warning in &check.warnings {
        console::warn(warning);
    }
}
