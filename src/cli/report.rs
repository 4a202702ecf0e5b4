//! `plumbline report`.

use std::path::PathBuf;

use clap::Args;

use super::console;
use super::error::CliError;
use crate::analysis::export::{self, ExportFormat};
use crate::analysis::report;
use crate::analysis::workspace::OpenedWorkspace;
use crate::scene::theme::Theme;
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Debug, Args)]
pub(super) struct ReportArguments {
    /// A workspace with named views, as the window saves it
    #[arg(value_name = "WORKSPACE")]
    workspace: PathBuf,
    /// The file to write; it ends in .pdf
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Let a workspace connect to this server without asking
    #[arg(long, value_name = "HOST:PORT")]
    connect: Vec<String>,
    /// The colour theme
    #[arg(long, value_enum, default_value_t)]
    theme: Theme,
}

pub(super) fn run(arguments: &ReportArguments, timings: &mut Timings) -> Result<(), CliError> {
    let path = &arguments.workspace;
    ExportFormat::from_path(&arguments.output, &[ExportFormat::Pdf])?;
    let job = Job::default();
    let OpenedWorkspace {
        workspace,
        warnings,
    } = super::connecting::open_workspace(path, &arguments.connect, &job, timings)?;
    console::warn_about_file(path, &warnings);
    if workspace.views.is_empty() {
        let help = "keep some views in the window, or draw its map with plumbline map";
        return Err(CliError::new(
            format!("{} has no named views", path.display()),
            Some(help.to_owned()),
        ));
    }
    let inputs = Vec::from_iter(workspace.files.iter().flat_map(|file| file.input_files()));
    export::refuse_to_overwrite_inputs(&arguments.output, inputs.iter().chain([path]))?;
    Ok(report::write(
        &arguments.output,
        &workspace.views,
        arguments.theme,
        &job,
        timings,
    )?)
}
