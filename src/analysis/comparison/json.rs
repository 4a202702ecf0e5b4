//! A comparison as `plumbline-comparison/1`.

use serde::Serialize;

use super::Comparison;
use crate::compare::Link;
use crate::compare::differences::DifferenceMeasure;
use crate::scene::json::DrawingJson;

#[derive(Serialize)]
pub(in crate::analysis) struct ComparisonJson<'a> {
    format: &'static str,
    panes: Vec<DrawingJson<'a>>,
    links: Vec<LinkJson>,
    suggestions: Vec<SuggestionJson>,
    differences: Vec<DifferenceJson>,
}

/// A link joins node `from` of `pane` and node `to` of the next pane.
#[derive(Serialize)]
struct LinkEndsJson {
    pane: usize,
    from: usize,
    to: usize,
}

#[derive(Serialize)]
struct LinkJson {
    #[serde(flatten)]
    ends: LinkEndsJson,
    aligned: bool,
}

#[derive(Serialize)]
struct SuggestionJson {
    #[serde(flatten)]
    ends: LinkEndsJson,
    similarity: f64,
}

#[derive(Serialize)]
struct DifferenceJson {
    pane: usize,
    name: String,
    measure: DifferenceMeasure,
    left: f64,
    right: f64,
    p: Option<f64>,
    significant: bool,
}

impl<'a> ComparisonJson<'a> {
    pub(in crate::analysis) fn new(comparison: &'a Comparison) -> Self {
        let panes = &comparison.scene.panes;
        let ends = |pane: usize,
                    Link {
                        left: from,
                        right: to,
                    }: Link| {
            Some(LinkEndsJson {
                pane,
                from: panes[pane].scene.node_index(from)?,
                to: panes[pane + 1].scene.node_index(to)?,
            })
        };
        let links = comparison.scene.links.iter().filter_map(|link| {
            Some(LinkJson {
                ends: ends(link.pair, link.ends)?,
                aligned: link.is_aligned,
            })
        });
        let suggestions =
            comparison
                .suggestions
                .iter()
                .enumerate()
                .flat_map(|(pane, suggestions)| {
                    suggestions.iter().filter_map(move |suggestion| {
                        Some(SuggestionJson {
                            ends: ends(pane, suggestion.link)?,
                            similarity: suggestion.similarity,
                        })
                    })
                });
        let differences = comparison
            .differences
            .iter()
            .map(|difference| DifferenceJson {
                pane: difference.pair,
                name: comparison.name_of(difference),
                measure: comparison.request.measure,
                left: difference.values.left,
                right: difference.values.right,
                p: difference.p_value,
                significant: difference.is_significant(),
            });
        Self {
            format: "plumbline-comparison/1",
            panes: panes.iter().map(DrawingJson::new).collect(),
            links: links.collect(),
            suggestions: suggestions.collect(),
            differences: differences.collect(),
        }
    }
}
