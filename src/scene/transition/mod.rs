//! Animates from one scene to another in three phases: what leaves fades out, what stays moves,
//! and what is new fades in.

mod interpolation;
mod morph;
mod renumbering;

use std::sync::Arc;

use keyframe::functions::{EaseInOutCubic, EaseInOutQuad};
use keyframe::{EasingFunction, ease_with_scaled_time};

use self::interpolation::Animatable;
pub(crate) use self::renumbering::NodeSuccessors;
use super::{Scene, SceneEdge, SceneFrame, SceneNode};

const FADE_SECONDS: f64 = 0.17;
const MOVE_SECONDS: f64 = 0.36;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TransitionPhase {
    FadeOut,
    Move,
    FadeIn,
}

#[derive(Debug)]
pub(crate) struct SceneTransition {
    target: Arc<Scene>,
    nodes: Vec<ElementChange<SceneNode>>,
    edges: Vec<ElementChange<SceneEdge>>,
    frames: Vec<ElementChange<SceneFrame>>,
    fade_out: PhaseTiming,
    movement: PhaseTiming,
    fade_in: PhaseTiming,
    elapsed_seconds: f64,
}

impl SceneTransition {
    /// `from` is what is on the screen, which may be the middle of another transition.
    pub(crate) fn new(from: &Scene, target: Arc<Scene>) -> Self {
        let nodes = changes_between(&from.nodes, &target.nodes);
        let edges = changes_between(&from.edges, &target.edges);
        let frames = changes_between(&from.frames, &target.frames);
        // A phase in which nothing happens takes no time.
        let timing = |phase: TransitionPhase, start: f64, full_duration: f64| {
            let is_needed = nodes.iter().any(|node| node.happens_in(phase))
                || edges.iter().any(|edge| edge.happens_in(phase))
                || frames.iter().any(|frame| frame.happens_in(phase));
            let duration = if is_needed { full_duration } else { 0.0 };
            PhaseTiming { start, duration }
        };
        let fade_out = timing(TransitionPhase::FadeOut, 0.0, FADE_SECONDS);
        let movement = timing(TransitionPhase::Move, fade_out.end(), MOVE_SECONDS);
        let fade_in = timing(TransitionPhase::FadeIn, movement.end(), FADE_SECONDS);
        Self {
            target,
            nodes,
            edges,
            frames,
            fade_out,
            movement,
            fade_in,
            elapsed_seconds: 0.0,
        }
    }

    pub(crate) fn advance(&mut self, seconds: f64) {
        self.elapsed_seconds += seconds;
    }

    /// Returns `None` once the transition is over.
    pub(crate) fn phase(&self) -> Option<TransitionPhase> {
        if self.elapsed_seconds < self.fade_out.end() {
            Some(TransitionPhase::FadeOut)
        } else if self.elapsed_seconds < self.movement.end() {
            Some(TransitionPhase::Move)
        } else if self.elapsed_seconds < self.fade_in.end() {
            Some(TransitionPhase::FadeIn)
        } else {
            None
        }
    }

    /// Returns the scene that is to be shown now.
    pub(crate) fn frame(&self) -> Scene {
        let progress = PhaseProgress {
            fade_out: self.fade_out.progress(self.elapsed_seconds, EaseInOutQuad),
            movement: self.movement.progress(self.elapsed_seconds, EaseInOutCubic),
            fade_in: self.fade_in.progress(self.elapsed_seconds, EaseInOutQuad),
        };
        Scene {
            nodes: visible_elements(&self.nodes, progress),
            edges: visible_elements(&self.edges, progress),
            frames: visible_elements(&self.frames, progress),
            scale: self.target.scale,
            kind: self.target.kind,
            direction: self.target.direction,
            omissions: Vec::new(),
        }
    }
}

/// When a phase runs, in seconds from the start of the transition.
#[derive(Clone, Copy, Debug)]
struct PhaseTiming {
    start: f64,
    duration: f64,
}

impl PhaseTiming {
    fn end(self) -> f64 {
        self.start + self.duration
    }

    /// Returns 0 before the phase, 1 after it, and an eased value during it.
    fn progress(self, elapsed_seconds: f64, easing: impl EasingFunction) -> f64 {
        let time = elapsed_seconds - self.start;
        if time >= self.duration {
            return 1.0;
        }
        ease_with_scaled_time(easing, 0.0, 1.0, time, self.duration.max(1e-9))
    }
}

/// How far each phase has come, from 0 to 1.
#[derive(Clone, Copy)]
struct PhaseProgress {
    fade_out: f64,
    movement: f64,
    fade_in: f64,
}

/// What happens to one node, edge or frame.
#[derive(Debug)]
enum ElementChange<T> {
    Leaves(T),
    Stays { from: T, to: T },
    Enters(T),
}

impl<T: Animatable> ElementChange<T> {
    fn happens_in(&self, phase: TransitionPhase) -> bool {
        match self {
            Self::Leaves(_) => phase == TransitionPhase::FadeOut,
            Self::Stays { from, to } => phase == TransitionPhase::Move && from != to,
            Self::Enters(_) => phase == TransitionPhase::FadeIn,
        }
    }

    /// Returns `None` while the element is invisible.
    fn element_at(&self, progress: PhaseProgress) -> Option<T> {
        match self {
            Self::Leaves(element) => faded(element, 1.0 - progress.fade_out),
            Self::Stays { from, to } => Some(T::interpolate(from, to, progress.movement)),
            Self::Enters(element) => faded(element, progress.fade_in),
        }
    }
}

/// Matches the elements of two lists by their keys. Both lists and the result are sorted by key.
/// Old elements that share a key all turn into the new one.
fn changes_between<T: Animatable>(before: &[T], after: &[T]) -> Vec<ElementChange<T>> {
    let mut changes = Vec::new();
    let mut after = after.iter().peekable();
    for group in before.chunk_by(|a, b| a.key() == b.key()) {
        let key = group[0].key();
        while let Some(new) = after.next_if(|new| new.key() < key) {
            changes.push(ElementChange::Enters(new.clone()));
        }
        let Some(new) = after.next_if(|new| new.key() == key) else {
            changes.extend(group.iter().cloned().map(ElementChange::Leaves));
            continue;
        };
        for old in group {
            let mut from = old.clone();
            let mut to = new.clone();
            T::prepare(&mut from, &mut to);
            changes.push(ElementChange::Stays { from, to });
        }
    }
    changes.extend(after.cloned().map(ElementChange::Enters));
    changes
}

fn visible_elements<T: Animatable>(
    changes: &[ElementChange<T>],
    progress: PhaseProgress,
) -> Vec<T> {
    changes
        .iter()
        .filter_map(|change| change.element_at(progress))
        .collect()
}

fn faded<T: Animatable>(element: &T, visibility: f64) -> Option<T> {
    if visibility <= 0.0 {
        return None;
    }
    let mut element = element.clone();
    *element.opacity_mut() *= visibility as f32;
    Some(element)
}
