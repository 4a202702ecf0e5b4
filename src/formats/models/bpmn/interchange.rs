//! Reads the positions in a `<BPMNDiagram>`, which BPMN calls Diagram Interchange.

use kurbo::{Rect, Size};

use super::process::strip_prefix;
use crate::formats::element::XmlElement;
use crate::formats::models::builder::FilePositions;
use crate::formats::models::positions::{bounds_of, point_of};
use crate::graph::{AuthorRoute, AuthorShape};

pub(super) fn read_positions(diagram: &XmlElement) -> FilePositions {
    let mut positions = FilePositions::default();
    for element in diagram.subtree() {
        let id = strip_prefix(element.attribute("bpmnElement")).to_owned();
        let label = element.child("BPMNLabel").and_then(own_bounds);
        let label_centre = label.map(|label| label.center());
        if element.name == "BPMNShape"
            && let Some(bounds) = own_bounds(element)
        {
            let shape = AuthorShape {
                bounds,
                label_centre,
                is_collapsed: element.flag("isExpanded") == Some(false),
                is_horizontal: element.flag("isHorizontal"),
            };
            positions.shapes.entry(id).or_insert(shape);
        } else if element.name == "BPMNEdge" {
            let waypoints = element
                .children_named("waypoint")
                .filter_map(point_of)
                .collect();
            positions
                .routes
                .entry(id)
                .or_insert(AuthorRoute::Waypoints {
                    waypoints,
                    label_centre,
                });
        }
    }
    positions
}

/// Some editors give every label empty bounds.
fn own_bounds(element: &XmlElement) -> Option<Rect> {
    let bounds = bounds_of(element.child("Bounds")?, Size::ZERO)?;
    (bounds.area() > 0.0).then_some(bounds)
}
