//! The legend of the columns layout's edge roles, and of the folded layout's outlines.

use kurbo::{Point, Rect, Size, Vec2};

use super::{CAPTION_Y, column_centre, legend_text};
use crate::layout::{Curve, EdgeRole, OutlineKind};
use crate::scene::Scene;
use crate::scene::shapes::{Shape, clockwise_corners, outline_shape};
use crate::scene::theme::Palette;

/// The samples have their centres this far below the top of the legend.
const KIND_SAMPLE_Y: f64 = 16.0;
const KIND_SAMPLE_SIZE: Size = Size::new(44.0, 16.0);
const ROLE_SAMPLE_THICKNESS: f64 = 2.5;

/// Returns the legend of the scene's edge roles and outlines, which is empty if it has neither.
pub(super) fn of_kinds(scene: &Scene, palette: &Palette, top_left: Point) -> Vec<Shape<'static>> {
    let entries: Vec<&KindEntry> = KIND_ENTRIES
        .iter()
        .filter(|entry| entry.sample.applies_to(scene))
        .collect();
    let mut shapes = Vec::new();
    for (column, entry) in entries.iter().enumerate() {
        let centre = top_left + (column_centre(column, entries.len()), KIND_SAMPLE_Y);
        let rect = Rect::from_center_size(centre, KIND_SAMPLE_SIZE);
        shapes.push(entry.sample.shape(rect, palette));
        let caption_centre = rect.center() + (0.0, CAPTION_Y - KIND_SAMPLE_Y);
        shapes.push(legend_text(caption_centre, entry.caption, palette));
    }
    shapes
}

struct KindEntry {
    sample: KindSample,
    caption: &'static str,
}

const KIND_ENTRIES: [KindEntry; 8] = [
    KindEntry::of_role(EdgeRole::Path, "Path"),
    KindEntry::of_role(EdgeRole::Cross, "Cross"),
    KindEntry::of_role(EdgeRole::Shortcut, "Shortcut"),
    KindEntry::of_role(EdgeRole::Back, "Back"),
    KindEntry::of_outline(OutlineKind::Block, "× one branch, Λ all"),
    KindEntry::of_outline(OutlineKind::Optional, "Optional"),
    KindEntry::of_outline(OutlineKind::Overlap, "At the same time"),
    KindEntry::of_outline(OutlineKind::Spine, "Reading order"),
];

impl KindEntry {
    const fn of_role(role: EdgeRole, caption: &'static str) -> Self {
        let sample = KindSample::Edge(role);
        Self { sample, caption }
    }

    const fn of_outline(outline: OutlineKind, caption: &'static str) -> Self {
        let sample = KindSample::Frame(outline);
        Self { sample, caption }
    }
}

#[derive(Clone, Copy)]
enum KindSample {
    Edge(EdgeRole),
    Frame(OutlineKind),
}

impl KindSample {
    /// All roles are listed as soon as any edge has one, but an outline only if it occurs.
    fn applies_to(self, scene: &Scene) -> bool {
        match self {
            Self::Edge(_) => scene.edges.iter().any(|edge| edge.role.is_some()),
            Self::Frame(kind) => scene
                .frames
                .iter()
                .filter_map(|frame| frame.outline.as_ref())
                .any(|outline| outline.kind == kind),
        }
    }

    fn shape(self, rect: Rect, palette: &Palette) -> Shape<'static> {
        let to_right_end = Vec2::new(KIND_SAMPLE_SIZE.width / 2.0, 0.0);
        let centre_line = [rect.center() - to_right_end, rect.center() + to_right_end];
        match self {
            Self::Edge(role) => {
                let curve = Curve::rounded(&centre_line, 0.0);
                let colour = palette.with_role_hue(palette.edge(0.5), Some(role));
                Shape::solid_line(curve, ROLE_SAMPLE_THICKNESS, colour)
            }
            Self::Frame(kind @ OutlineKind::Spine) => {
                outline_shape(kind, &centre_line, rect, palette)
            }
            Self::Frame(kind) => outline_shape(kind, &clockwise_corners(rect), rect, palette),
        }
    }
}
