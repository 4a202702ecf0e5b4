//! A comparison as `plumbline-comparison/1`.

use std::collections::BTreeSet;

use kurbo::Point;
use serde::Serialize;

use super::{Comparison, ComparisonRequest};
use crate::analysis::RequestError;
use crate::compare::Link;
use crate::compare::attributes::{AttributeDifference, ValueCondition};
use crate::compare::differences::{Difference, DifferenceMeasure};
use crate::compare::suggestions::Suggestion;
use crate::graph::LinkStrength;
use crate::layout::FlowDirection;
use crate::scene::comparison::{ComparisonScene, GroupCurves, RoutedGroup, SceneLink};
use crate::scene::json::{DrawingJson, serialize_points};
use crate::support::job::Job;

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
    one_sided_durations: Vec<OneSidedDurationJson>,
    attribute_differences: Vec<AttributeDifferenceJson>,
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
    /// The right side may have another name for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    right_name: Option<String>,
    measure: DifferenceMeasure,
    left: f64,
    right: f64,
    p: Option<f64>,
    significant: bool,
}

/// The pane is the one that has the activity or path, and `other_pane` is its neighbour without it.
#[derive(Serialize)]
struct OneSidedDurationJson {
    pane: usize,
    other_pane: usize,
    name: String,
    median_seconds: f64,
    share: f64,
}

#[derive(Serialize)]
struct AttributeDifferenceJson {
    pane: usize,
    name: String,
    key: String,
    #[serde(flatten)]
    condition: ConditionJson,
    #[serde(skip_serializing_if = "Option::is_none")]
    recorded_at: Option<BTreeSet<String>>,
    left: f64,
    right: f64,
    effect: f64,
    p: Option<f64>,
    significant: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum ConditionJson {
    /// The value is null for the cases that have none.
    Value(Option<String>),
    AtLeast(f64),
}

impl<'a> ComparisonJson<'a> {
    pub(in crate::analysis) fn new(comparison: &'a Comparison) -> Result<Self, RequestError> {
        let scene = &comparison.scene;
        let groups = scene.groups_of_all_links();
        let arrangement = scene.arrangement(&groups);
        let placed_panes = scene.panes.iter().zip(&arrangement.panes);
        let panes = placed_panes.map(|(pane, placement)| PaneJson {
            drawing: DrawingJson::new(pane),
            offset: placement.offset.x,
            offset_y: placement.offset.y,
        });
        let curves = Vec::from_iter(groups.iter().map(|group| arrangement.curves_of(group)));
        let links = scene
            .links
            .iter()
            .filter_map(|link| LinkJson::new(scene, link, &groups, &curves));
        let merged_map = scene.merged_map.as_ref();
        let differences = comparison.differences.iter();
        Ok(Self {
            format: "plumbline-comparison/1",
            direction: scene.direction,
            panes: panes.collect(),
            merged_map: merged_map.map(|merged| DrawingJson::of_scene(&merged.scene)),
            links: links.collect(),
            suggestions: SuggestionJson::all_of(comparison),
            differences: differences
                .map(|difference| DifferenceJson::new(comparison, difference))
                .collect(),
            one_sided_durations: OneSidedDurationJson::all_of(comparison),
            attribute_differences: AttributeDifferenceJson::all_of(&comparison.request)?,
        })
    }
}

impl LinkEndsJson {
    /// Returns `None` unless both nodes are shown.
    fn new(scene: &ComparisonScene, pane: usize, link: Link) -> Option<Self> {
        Some(Self {
            pane,
            from: scene.panes[pane].scene.node_index(link.left)?,
            to: scene.panes[pane + 1].scene.node_index(link.right)?,
        })
    }
}

impl LinkJson {
    fn new(
        scene: &ComparisonScene,
        link: &SceneLink,
        groups: &[RoutedGroup],
        curves: &[GroupCurves],
    ) -> Option<Self> {
        let members_in = |group: &RoutedGroup| group.members_of(link.pair, link.ends);
        let number = groups
            .iter()
            .position(|group| members_in(group).is_some())?;
        let curve = curves[number].curve(members_in(&groups[number])?);
        Some(Self {
            ends: LinkEndsJson::new(scene, link.pair, link.ends)?,
            aligned: link.is_aligned,
            strength: link.strength,
            group: (!groups[number].is_single_link()).then_some(number),
            drawn: link.is_drawn,
            curve: curve.points().to_vec(),
        })
    }
}

impl SuggestionJson {
    fn all_of(comparison: &Comparison) -> Vec<Self> {
        let mut all = Vec::new();
        for (pane, suggestions) in comparison.suggestions.iter().enumerate() {
            for &Suggestion { link, similarity } in suggestions {
                if let Some(ends) = LinkEndsJson::new(&comparison.scene, pane, link) {
                    all.push(Self { ends, similarity });
                }
            }
        }
        all
    }
}

impl DifferenceJson {
    fn new(comparison: &Comparison, difference: &Difference) -> Self {
        let name = comparison.name_of(difference);
        Self {
            pane: difference.pair,
            right_name: comparison
                .names_of(difference)
                .right
                .filter(|right| *right != name),
            name,
            measure: comparison.request.measure,
            left: difference.values.left,
            right: difference.values.right,
            p: difference.p_value,
            significant: difference.is_significant(),
        }
    }
}

impl OneSidedDurationJson {
    fn all_of(comparison: &Comparison) -> Vec<Self> {
        let durations = comparison.one_sided_durations.iter();
        durations
            .map(|&own| Self {
                pane: own.side.pane_of(own.pair),
                other_pane: own.side.opposite().pane_of(own.pair),
                name: comparison.title_of(own.into()),
                median_seconds: own.median_seconds,
                share: own.share,
            })
            .collect()
    }
}

impl AttributeDifferenceJson {
    fn all_of(request: &ComparisonRequest) -> Result<Vec<Self>, RequestError> {
        let mut all = Vec::new();
        for pane in 0..request.links.len() {
            let findings = request.attribute_request(pane).answer(&Job::default())?;
            all.extend(
                findings
                    .differences
                    .into_iter()
                    .map(|difference| Self::new(pane, difference)),
            );
        }
        Ok(all)
    }

    fn new(pane: usize, difference: AttributeDifference) -> Self {
        Self {
            pane,
            name: difference.name(),
            left: difference.shares.left,
            right: difference.shares.right,
            effect: difference.change(),
            p: difference.p_value,
            significant: difference.is_significant(),
            key: difference.key,
            recorded_at: difference.recorded_at,
            condition: match difference.condition {
                ValueCondition::Equals(value) => ConditionJson::Value(Some(value)),
                ValueCondition::HasNoValue => ConditionJson::Value(None),
                ValueCondition::AtLeast(amount) => ConditionJson::AtLeast(amount),
            },
        }
    }
}
