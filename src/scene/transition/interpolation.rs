//! Interpolates between two states of a node, an edge or a frame.

use keyframe::CanTween;
use kurbo::Rect;

use super::morph;
use crate::graph::{EdgeId, NodeId};
use crate::layout::{DrawnOutline, Route};
use crate::scene::{SceneEdge, SceneFrame, SceneNode, Tint};

/// An element of a scene that can fade and move.
pub(super) trait Animatable: Clone + PartialEq {
    type Key: Ord;

    /// Returns what identifies the element in both scenes.
    fn key(&self) -> Self::Key;

    fn opacity_mut(&mut self) -> &mut f32;

    /// Puts the two states into the form that `interpolate` needs, without changing how they look.
    fn prepare(_from: &mut Self, _to: &mut Self) {}

    /// Returns the state at `progress`, which runs from 0 at `from` to 1 at `to`.
    fn interpolate(from: &Self, to: &Self, progress: f64) -> Self;
}

impl Animatable for SceneNode {
    type Key = NodeId;

    fn key(&self) -> NodeId {
        self.id
    }

    fn opacity_mut(&mut self) -> &mut f32 {
        &mut self.opacity
    }

    fn interpolate(from: &Self, to: &Self, progress: f64) -> Self {
        Self {
            rect: lerp_rect(from.rect, to.rect, progress),
            caption_offset: from.caption_offset.lerp(to.caption_offset, progress),
            intensity: lerp(from.intensity, to.intensity, progress),
            tint: lerp_tint(from.tint, to.tint, progress),
            opacity: lerp(from.opacity, to.opacity, progress),
            // Metrics are not interpolated, so a label never shows a value that neither view has.
            ..nearer(from, to, progress).clone()
        }
    }
}

impl Animatable for SceneEdge {
    type Key = EdgeId;

    fn key(&self) -> EdgeId {
        self.id
    }

    fn opacity_mut(&mut self) -> &mut f32 {
        &mut self.opacity
    }

    fn prepare(from: &mut Self, to: &mut Self) {
        if from != to {
            morph::match_piece_counts(&mut from.route.curve, &mut to.route.curve);
        }
    }

    fn interpolate(from: &Self, to: &Self, progress: f64) -> Self {
        let nearer = nearer(from, to, progress);
        Self {
            id: to.id,
            kind: to.kind,
            role: nearer.role,
            object_type: to.object_type.clone(),
            route: Route {
                curve: morph::lerp_curve(&from.route.curve, &to.route.curve, progress),
                tip: from.route.tip.lerp(to.route.tip, progress),
                label: lerp_rect(from.route.label, to.route.label, progress),
            },
            frequency: nearer.frequency,
            indirect: nearer.indirect.clone(),
            deviation: nearer.deviation.clone(),
            weight: lerp(from.weight, to.weight, progress),
            metric_label: nearer.metric_label.clone(),
            intensity: lerp(from.intensity, to.intensity, progress),
            tint: lerp_tint(from.tint, to.tint, progress),
            opacity: lerp(from.opacity, to.opacity, progress),
        }
    }
}

impl Animatable for SceneFrame {
    type Key = usize;

    fn key(&self) -> usize {
        self.key
    }

    fn opacity_mut(&mut self) -> &mut f32 {
        &mut self.opacity
    }

    fn interpolate(from: &Self, to: &Self, progress: f64) -> Self {
        let outline = if let Some(old) = &from.outline
            && let Some(new) = &to.outline
            && old.corners.len() == new.corners.len()
        {
            Some(lerp_outline(old, new, progress))
        } else {
            nearer(from, to, progress).outline.clone()
        };
        Self {
            key: to.key,
            title: to.title.clone(),
            style: nearer(from, to, progress).style,
            outline,
            rect: lerp_rect(from.rect, to.rect, progress),
            opacity: lerp(from.opacity, to.opacity, progress),
        }
    }
}

/// What cannot be interpolated switches from one state to the other halfway.
fn nearer<T>(from: T, to: T, progress: f64) -> T {
    if progress < 0.5 { from } else { to }
}

fn lerp<T: CanTween>(from: T, to: T, progress: f64) -> T {
    T::ease(from, to, progress)
}

fn lerp_rect(from: Rect, to: Rect, progress: f64) -> Rect {
    Rect {
        x0: lerp(from.x0, to.x0, progress),
        y0: lerp(from.y0, to.y0, progress),
        x1: lerp(from.x1, to.x1, progress),
        y1: lerp(from.y1, to.y1, progress),
    }
}

fn lerp_tint(from: Tint, to: Tint, progress: f64) -> Tint {
    Tint {
        difference: lerp(from.difference, to.difference, progress),
        difference_weight: lerp(from.difference_weight, to.difference_weight, progress),
        duration_weight: lerp(from.duration_weight, to.duration_weight, progress),
        deviation_weight: lerp(from.deviation_weight, to.deviation_weight, progress),
        is_one_sided: nearer(from, to, progress).is_one_sided,
        has_hidden_counterpart: nearer(from, to, progress).has_hidden_counterpart,
    }
}

/// The two outlines must have the same number of corners.
fn lerp_outline(from: &DrawnOutline, to: &DrawnOutline, progress: f64) -> DrawnOutline {
    let corner_pairs = from.corners.iter().zip(&to.corners);
    DrawnOutline {
        kind: to.kind,
        corners: corner_pairs
            .map(|(old, new)| old.lerp(*new, progress))
            .collect(),
    }
}
