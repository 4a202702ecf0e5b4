//! One map, and its animation from the map before.

use std::borrow::Cow;
use std::sync::Arc;

use egui::Ui;
use kurbo::Rect;

use super::input;
use crate::scene::Scene;
use crate::scene::transition::{NodeSuccessors, SceneTransition, TransitionPhase};

#[derive(Default)]
pub(crate) struct AnimatedScene {
    target: Arc<Scene>,
    target_bounds: Rect,
    transition: Option<SceneTransition>,
}

impl AnimatedScene {
    /// The animation starts from what is on screen, even in the middle of another.
    pub(crate) fn set_target(&mut self, scene: Arc<Scene>, animate: bool) {
        self.transition = if animate {
            let transition = SceneTransition::new(&self.current_frame(), Arc::clone(&scene));
            transition.phase().is_some().then_some(transition)
        } else {
            None
        };
        self.target_bounds = scene.bounds();
        self.target = scene;
    }

    /// Gives what is on screen the ids of `next`, whose nodes are others. Call this before
    /// [`Self::set_target`].
    pub(crate) fn renumber(&mut self, successors: &NodeSuccessors, next: &Scene) {
        self.target = Arc::new(self.current_frame().renumbered(successors, next));
        self.transition = None;
    }

    /// Returns the map as it is once the animation has ended.
    pub(crate) fn target(&self) -> &Scene {
        &self.target
    }

    pub(crate) fn bounds(&self) -> Rect {
        self.target_bounds
    }

    pub(crate) fn current_frame(&self) -> Cow<'_, Scene> {
        match &self.transition {
            Some(transition) => Cow::Owned(transition.frame()),
            None => Cow::Borrowed(&self.target),
        }
    }

    /// Returns `None` while nothing moves.
    pub(crate) fn phase(&self) -> Option<TransitionPhase> {
        self.transition.as_ref()?.phase()
    }

    pub(crate) fn advance(&mut self, ui: &Ui) {
        let Some(transition) = &mut self.transition else {
            return;
        };
        transition.advance(input::frame_seconds(ui));
        ui.ctx().request_repaint();
        if transition.phase().is_none() {
            self.transition = None;
        }
    }
}
