//! A comparison as `plumbline-comparison/1`.

use kurbo::Point;
use serde::Serialize;

use super::Comparison;
use crate::compare::Link;
use crate::compare::differences::DifferenceMeasure;
use crate::graph::LinkStrength;
use crate::layout::FlowDirection;
use crate::scene::json::{DrawingJson, serialize_points};

#[derive(Serialize)]
pub(in crate::analysis) struct ComparisonJson<'a> {
    format: &'static str,
    /// Panes that flow to the right are stacked.
    direction: FlowDirection,
    panes: Vec<PaneJson<'a>>,
    /// Its values are the differences, right minus left.
    #[serde(skip_serializing_if = "Option::is_none")]
    merged_map: Option<DrawingJson<'a>>,
    links: Vec<LinkJson>,
    suggestions: Vec<SuggestionJson>,
    differences: Vec<DifferenceJson>,
}

#[derive(Serialize)]
struct PaneJson<'a> {
    #[serde(flatten)]
    drawing: DrawingJson<'a>,
    /// Adding these to the drawing's x and y gives those of the whole picture.
    offset: f64,
    offset_y: f64,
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
    #[serde(flatten)]
    strength: LinkStrength,
    /// Links with the same number are drawn as one group. A link on its own has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<usize>,
    /// Whether the picture has the link.
    drawn: bool,
    #[serde(serialize_with = "serialize_points")]
    curve: Vec<Point>,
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
        let groups = comparison.scene.groups_of_all_links();
        let arrangement = comparison.scene.arrangement(&groups);
        let curves = Vec::from_iter(groups.iter().map(|group| arrangement.curves_of(group)));
        let links = comparison.scene.links.iter().filter_map(|link| {
            let mut numbered = groups.iter().enumerate();
            let (number, members) = numbered.find_map(|(number, group)| {
                Some((number, group.members_of(link.pair, link.ends)?))
            })?;
            Some(LinkJson {
                ends: ends(link.pair, link.ends)?,
                aligned: link.is_aligned,
                strength: link.strength,
                group: (!groups[number].is_single_link()).then_some(number),
                drawn: link.is_drawn,
                curve: curves[number].curve(members).points().to_vec(),
            })
        });
        let placed_panes = panes
            .iter()
            .zip(&arrangement.panes)
            .map(|(pane, placement)| PaneJson {
                drawing: DrawingJson::new(pane),
                offset: placement.offset.x,
                offset_y: placement.offset.y,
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
        let merged_map = comparison.scene.merged_map.as_ref();
        Self {
            format: "plumbline-comparison/1",
            direction: comparison.scene.direction,
            panes: placed_panes.collect(),
            merged_map: merged_map.map(|merged| DrawingJson::of_scene(&merged.scene)),
            links: links.collect(),
            suggestions: suggestions.collect(),
            differences: differences.collect(),
        }
    }
}
