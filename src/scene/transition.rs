//! The phased animation between two scenes: what leaves fades, what stays moves, what is new appears.

use std::sync::Arc;

use keyframe::functions::{EaseInOutCubic, EaseInOutQuad};
use keyframe::{CanTween, ease_with_scaled_time};
use kurbo::Rect;

use super::{Scene, SceneEdge, SceneFrame, SceneNode, Tint, morph};
use crate::layout::Route;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TransitionPhase {
    FadeOut,
    Move,
    FadeIn,
}

/// With their seconds.
const PHASES: [(TransitionPhase, f64); 3] = [
    (TransitionPhase::FadeOut, 0.17),
    (TransitionPhase::Move, 0.36),
    (TransitionPhase::FadeIn, 0.17),
];

#[derive(Debug)]
pub(crate) struct SceneTransition {
    target: Arc<Scene>,
    /// Each mark before and after, in the order of their keys.
    nodes: Vec<Change<SceneNode>>,
    edges: Vec<Change<SceneEdge>>,
    frames: Vec<Change<SceneFrame>>,
    /// Of each of `PHASES`; 0 for one that has nothing to do.
    lengths: [f64; 3],
    elapsed: f64,
}

#[derive(Debug)]
enum Change<T> {
    Leaves(T),
    Stays(T, T),
    Enters(T),
}

trait Mark: Clone + PartialEq {
    type Key: Ord;
    fn key(&self) -> Self::Key;
    fn opacity(&mut self) -> &mut f32;
    /// The two as `between` needs them.
    fn prepared(from: &Self, to: &Self) -> (Self, Self) {
        (from.clone(), to.clone())
    }
    fn between(from: &Self, to: &Self, share: f64) -> Self;
}

impl SceneTransition {
    /// `from` is what is on screen, which may be a frame of another transition.
    pub(crate) fn new(from: &Scene, target: Arc<Scene>) -> Self {
        let (nodes, edges) = (
            changes(&from.nodes, &target.nodes),
            changes(&from.edges, &target.edges),
        );
        let frames = changes(&from.frames, &target.frames);
        let has_work = |phase: TransitionPhase| {
            nodes.iter().any(|node| node.needs(phase))
                || edges.iter().any(|edge| edge.needs(phase))
                || frames.iter().any(|frame| frame.needs(phase))
        };
        let lengths = PHASES.map(|(phase, seconds)| if has_work(phase) { seconds } else { 0.0 });
        Self {
            target,
            nodes,
            edges,
            frames,
            lengths,
            elapsed: 0.0,
        }
    }

    pub(crate) fn advance(&mut self, seconds: f64) {
        self.elapsed += seconds;
    }

    /// `None` once it is over.
    pub(crate) fn phase(&self) -> Option<TransitionPhase> {
        (0..PHASES.len())
            .find(|&index| self.elapsed < self.lengths[..=index].iter().sum())
            .map(|index| PHASES[index].0)
    }

    pub(crate) fn frame(&self) -> Scene {
        let progress = [0, 1, 2].map(|index| {
            let (time, length) = (
                self.elapsed - self.lengths[..index].iter().sum::<f64>(),
                self.lengths[index],
            );
            match PHASES[index].0 {
                _ if time >= length => 1.0,
                TransitionPhase::Move => {
                    ease_with_scaled_time(EaseInOutCubic, 0.0, 1.0, time, length.max(1e-9))
                }
                TransitionPhase::FadeOut | TransitionPhase::FadeIn => {
                    ease_with_scaled_time(EaseInOutQuad, 0.0, 1.0, time, length.max(1e-9))
                }
            }
        });
        Scene {
            nodes: self
                .nodes
                .iter()
                .filter_map(|change| change.at(progress))
                .collect(),
            edges: self
                .edges
                .iter()
                .filter_map(|change| change.at(progress))
                .collect(),
            frames: self
                .frames
                .iter()
                .filter_map(|change| change.at(progress))
                .collect(),
            scale: self.target.scale,
        }
    }
}

fn changes<T: Mark>(from: &[T], to: &[T]) -> Vec<Change<T>> {
    let mut changes = Vec::new();
    let mut to = to.iter().peekable();
    for old in from {
        changes.extend(
            std::iter::from_fn(|| to.next_if(|new| new.key() < old.key()))
                .cloned()
                .map(Change::Enters),
        );
        changes.push(
            match to
                .next_if(|new| new.key() == old.key())
                .map(|new| T::prepared(old, new))
            {
                Some((old, new)) => Change::Stays(old, new),
                None => Change::Leaves(old.clone()),
            },
        );
    }
    changes.extend(to.cloned().map(Change::Enters));
    changes
}

impl<T: Mark> Change<T> {
    fn needs(&self, phase: TransitionPhase) -> bool {
        match self {
            Self::Leaves(_) => phase == TransitionPhase::FadeOut,
            Self::Stays(from, to) => phase == TransitionPhase::Move && from != to,
            Self::Enters(_) => phase == TransitionPhase::FadeIn,
        }
    }

    fn at(&self, [faded_out, moved, faded_in]: [f64; 3]) -> Option<T> {
        let (mark, left) = match self {
            Self::Leaves(mark) => (mark, 1.0 - faded_out),
            Self::Stays(from, to) => return Some(T::between(from, to, moved)),
            Self::Enters(mark) => (mark, faded_in),
        };
        (left > 0.0).then(|| {
            let mut mark = mark.clone();
            *mark.opacity() *= left as f32;
            mark
        })
    }
}

fn box_between(from: Rect, to: Rect, share: f64) -> Rect {
    let [x0, y0, x1, y1] = CanTween::ease(
        [from.x0, from.y0, from.x1, from.y1],
        [to.x0, to.y0, to.x1, to.y1],
        share,
    );
    Rect::new(x0, y0, x1, y1)
}

impl CanTween for Tint {
    fn ease(from: Self, to: Self, share: impl keyframe::num_traits::Float) -> Self {
        let [shift, strength, warmth] = CanTween::ease(
            [
                from.difference,
                from.difference_weight,
                from.duration_weight,
            ],
            [to.difference, to.difference_weight, to.duration_weight],
            share,
        );
        Self {
            difference: shift,
            difference_weight: strength,
            duration_weight: warmth,
            ..if share.to_f64() < Some(0.5) { from } else { to }
        }
    }
}

impl Mark for SceneFrame {
    type Key = usize;

    fn key(&self) -> usize {
        self.key
    }

    fn opacity(&mut self) -> &mut f32 {
        &mut self.opacity
    }

    fn between(from: &Self, to: &Self, share: f64) -> Self {
        Self {
            rect: box_between(from.rect, to.rect, share),
            opacity: CanTween::ease(from.opacity, to.opacity, share),
            outline: match (&from.outline, &to.outline) {
                (Some((_, old)), Some((kind, new))) if old.len() == new.len() => Some((
                    *kind,
                    old.iter()
                        .zip(new)
                        .map(|(old, new)| old.lerp(*new, share))
                        .collect(),
                )),
                _ => if share < 0.5 { from } else { to }.outline.clone(),
            },
            ..to.clone()
        }
    }
}

impl Mark for SceneNode {
    type Key = crate::graph::NodeId;

    fn key(&self) -> Self::Key {
        self.id
    }

    fn opacity(&mut self) -> &mut f32 {
        &mut self.opacity
    }

    fn between(from: &Self, to: &Self, share: f64) -> Self {
        Self {
            rect: box_between(from.rect, to.rect, share),
            intensity: CanTween::ease(from.intensity, to.intensity, share),
            tint: CanTween::ease(from.tint, to.tint, share),
            opacity: CanTween::ease(from.opacity, to.opacity, share),
            // A figure is never one that neither view has.
            ..if share < 0.5 { from } else { to }.clone()
        }
    }
}

impl Mark for SceneEdge {
    type Key = crate::graph::EdgeId;

    fn key(&self) -> Self::Key {
        self.id
    }

    fn opacity(&mut self) -> &mut f32 {
        &mut self.opacity
    }

    fn prepared(from: &Self, to: &Self) -> (Self, Self) {
        let mut pair = (from.clone(), to.clone());
        if from != to {
            (pair.0.route.curve, pair.1.route.curve) =
                morph::matched(&from.route.curve, &to.route.curve);
        }
        pair
    }

    fn between(from: &Self, to: &Self, share: f64) -> Self {
        let nearer = if share < 0.5 { from } else { to };
        Self {
            id: to.id,
            kind: to.kind,
            role: nearer.role,
            route: Route {
                curve: morph::blend(&from.route.curve, &to.route.curve, share),
                tip: from.route.tip.lerp(to.route.tip, share),
                label: box_between(from.route.label, to.route.label, share),
            },
            frequency: nearer.frequency,
            metric_label: nearer.metric_label.clone(),
            intensity: CanTween::ease(from.intensity, to.intensity, share),
            tint: CanTween::ease(from.tint, to.tint, share),
            opacity: CanTween::ease(from.opacity, to.opacity, share),
        }
    }
}
