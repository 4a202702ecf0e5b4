//! Writing named views as one PDF, a page for each.

use std::path::Path;

use super::export::{self, ExportError};
use super::workspace::NamedView;
use super::{LayoutKind, PaneRequest, RequestError};
use crate::scene::comparison::PaneScene;
use crate::scene::report::{self, ReportPage, SourceDescription};
use crate::scene::theme::Theme;
use crate::support::human::counted;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Nothing is written unless every view can be drawn.
pub(crate) fn write(
    path: &Path,
    views: &[NamedView],
    theme: Theme,
    job: &Job,
    timings: &mut Timings,
) -> Result<(), ExportError> {
    let mut pages = Vec::new();
    for view in views {
        let page = page_of(view, job, timings);
        pages.push(page.map_err(|cause| ExportError::View {
            name: view.name.clone(),
            cause,
        })?);
    }
    let bytes = timings.measure("export", || report::write(&pages, theme.palette()))?;
    export::write_with(path, |out| out.write_all(&bytes))
}

fn page_of(view: &NamedView, job: &Job, timings: &mut Timings) -> Result<ReportPage, RequestError> {
    let comparison = view.request.clone().compare(job, timings)?;
    let mut scene = comparison.scene;
    let mut sources = Vec::new();
    for (index, (request, pane)) in comparison
        .request
        .panes
        .iter()
        .zip(&scene.panes)
        .enumerate()
    {
        let mut source = describe(request, pane, job)?;
        if scene.panes.len() > 1 {
            source.title = format!("{}: {}", scene.pane_name(index), source.title);
        }
        sources.push(source);
    }
    // The page says all this in a size that can be read. Compared panes keep what tells them apart.
    let is_single = scene.panes.len() == 1;
    for pane in &mut scene.panes {
        pane.figures = None;
        pane.omissions.clear();
        pane.cases.clear();
        if is_single {
            pane.title.clear();
            pane.filters.clear();
        }
    }
    Ok(ReportPage {
        title: view.name.clone(),
        note: view.note.clone(),
        sources,
        scene,
    })
}

fn describe(
    request: &PaneRequest,
    pane: &PaneScene,
    job: &Job,
) -> Result<SourceDescription, RequestError> {
    let mut source = SourceDescription {
        title: pane.title.clone(),
        remarks: pane.omissions.clone(),
        figures: None,
    };
    let Some(document) = request.subject.document() else {
        return Ok(source);
    };
    let filters = &request.view.filters;
    let mut texts = pane.filters.clone();
    // A timeline is of one case or variant, so the figures of all filtered cases are not its own.
    if !matches!(request.view.layout.kind, Some(LayoutKind::Timeline(_))) {
        let display = filters.time_display();
        let enabled = filters.iter().filter(|filter| filter.is_on());
        texts = enabled.map(|filter| filter.describe(&display)).collect();
        // An object-centric log has no cases, and so no variants or durations of cases.
        if !document.is_object_centric() {
            source.figures = Some(document.key_figures(filters, job)?);
        }
    }
    if !pane.cases.is_empty() {
        source.title += &format!(", {}", pane.cases);
    }
    let filter_text = if texts.is_empty() {
        "none".to_owned()
    } else {
        texts.join(" · ")
    };
    source.remarks.insert(0, format!("Filters: {filter_text}"));
    match document.report.warnings.len() as u64 {
        0 => {}
        count => source
            .remarks
            .push(format!("The log has {}", counted(count, "data warning"))),
    }
    Ok(source)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::{ComparisonRequest, FileOrigin, OpenFile, ViewRequest};
    use crate::formats::ImportOptions;

    fn has_figures_of_cases(asset: &str) -> bool {
        let job = &Job::default();
        let timings = &mut Timings::default();
        let origin = FileOrigin::File(Path::new("assets").join(asset));
        let file = OpenFile::read(origin, ImportOptions::default(), None, job, timings).unwrap();
        let view = NamedView {
            name: "All".to_owned(),
            note: String::new(),
            request: ComparisonRequest::new(vec![PaneRequest {
                title: asset.to_owned(),
                subject: file.subjects[0].clone(),
                view: ViewRequest::default(),
            }]),
        };
        let page = page_of(&view, job, timings).unwrap();
        page.sources[0].figures.is_some()
    }

    #[test]
    fn only_a_log_of_cases_has_figures_of_cases() {
        assert!(has_figures_of_cases("invoices.csv.gz"));
        assert!(!has_figures_of_cases("order-to-cash.json.gz"));
    }
}
