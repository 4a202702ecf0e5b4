//! What the cameras do when a filter or a slider changes the maps.

use kurbo::{Point, Vec2};

use super::cameras::{CameraGoal, PaneCameras, ScrollMode};
use super::pane_content::PaneContent;
use crate::analysis::FlowDirection;
use crate::app::canvas::anchor::{AnchorNode, UserFocus};
use crate::compare::scrolling::ScrollMapping;
use crate::graph::GraphElement;
use crate::scene::Scene;

/// One pane's map as it is on screen, and the map that takes its place.
pub(crate) struct MapChange<'a> {
    pub(crate) shown: &'a Scene,
    pub(crate) next: &'a Scene,
    pub(crate) selected: Option<GraphElement>,
    /// The centres of the nodes that adaptive scrolling goes by.
    pub(crate) linked_centres: Vec<Point>,
}

/// What fitted cameras do when the maps become smaller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RefitMode {
    Closely,
    /// They keep their zoom, so that the periods of a sweep can be compared.
    OnlyOutward,
}

impl MapChange<'_> {
    fn content(&self, direction: FlowDirection) -> PaneContent {
        let nodes = self.next.nodes.iter();
        PaneContent {
            nodes: nodes
                .map(|node| direction.oriented_rect(node.rect))
                .collect(),
            linked_centres: self
                .linked_centres
                .iter()
                .map(|&centre| direction.oriented(centre))
                .collect(),
        }
    }
}

impl PaneCameras {
    /// Takes a change for each pane. Fitted maps stay fitted, and the node that the user is looking
    /// at stays where it is for as long as [`Self::follow_anchor`] is called in every frame.
    pub(crate) fn set_maps(
        &mut self,
        changes: &[MapChange<'_>],
        scroll_mapping: ScrollMapping,
        refit: RefitMode,
    ) {
        let direction = FlowDirection::shared(changes.iter().map(|change| change.next.direction));
        let has_turned = direction != self.direction;
        let is_fitted = self.settle_opening();
        self.anchor = if has_turned {
            None
        } else {
            self.choose_anchor(changes)
        };
        self.bounds = changes.iter().map(|change| change.next.bounds()).collect();
        self.contents = changes
            .iter()
            .map(|change| change.content(direction))
            .collect();
        self.direction = direction;
        self.scroll_mapping = scroll_mapping;
        if is_fitted {
            self.refit(
                changes,
                if has_turned {
                    RefitMode::Closely
                } else {
                    refit
                },
            );
        } else if has_turned {
            self.reopen();
        } else if self.scroll_mode != ScrollMode::Coupled {
            self.move_other_panes(changes);
        }
    }

    /// Only coupled panes follow the anchor's pane. Any others are sent to their new places at once.
    fn move_other_panes(&mut self, changes: &[MapChange<'_>]) {
        let (Some(anchor), CameraGoal::Stay(before)) = (self.anchor, &self.goal) else {
            self.realign();
            return;
        };
        let mut after = before.clone();
        for (pane, (camera, change)) in after.iter_mut().zip(changes).enumerate() {
            if let Some(mut own) = self.anchor_in(pane, changes) {
                *camera = camera.following(own.track(change.next));
            }
        }
        let mut after = self.aligned_with(anchor.pane, &after);
        after[anchor.pane] = before[anchor.pane];
        self.goal = CameraGoal::Stay(after);
    }

    /// Moves the cameras along with the anchor. `scene` is what the pane shows in this frame.
    pub(crate) fn follow_anchor(&mut self, pane: usize, scene: &Scene) {
        let Some(anchor) = self.anchor.as_mut().filter(|anchor| anchor.pane == pane) else {
            return;
        };
        let (CameraGoal::Stay(goals) | CameraGoal::FitAround(goals)) = &mut self.goal else {
            return;
        };
        let shift = anchor.track(scene);
        for cameras in [goals, &mut self.current] {
            for (index, camera) in cameras.iter_mut().enumerate() {
                if index == pane {
                    *camera = camera.following(shift);
                } else if self.scroll_mode == ScrollMode::Coupled {
                    let along = Vec2::new(0.0, self.direction.along(shift.to_point()));
                    *camera = camera.following(self.direction.oriented_vector(along));
                }
            }
        }
    }

    /// Turns the opening view into a fitted or a fixed one, and returns whether the maps are fitted.
    pub(crate) fn settle_opening(&mut self) -> bool {
        if matches!(self.goal, CameraGoal::Opening) && !self.current.is_empty() {
            let maps = self.maps_in_view(&self.bounds);
            self.goal = if maps.opening_zoom() == maps.whole_zoom() {
                CameraGoal::Fit(self.bounds.clone())
            } else {
                CameraGoal::Stay(self.goal_cameras())
            };
        }
        matches!(self.goal, CameraGoal::Fit(_) | CameraGoal::FitAround(_))
    }

    /// A pane with a selection comes before the one that was moved last.
    fn choose_anchor(&self, changes: &[MapChange<'_>]) -> Option<AnchorNode> {
        let with_selection = changes.iter().position(|change| change.selected.is_some());
        self.anchor_in(with_selection.unwrap_or(self.leader), changes)
    }

    /// An alignment can move a whole map far, so a comparison keeps its middle even if the user has
    /// not moved it.
    fn anchor_in(&self, pane: usize, changes: &[MapChange<'_>]) -> Option<AnchorNode> {
        let change = changes.get(pane)?;
        let middle = (changes.len() > 1).then(|| self.centre());
        let focus = UserFocus {
            camera: self.camera(pane)?,
            viewport: self.viewport,
            selected: change.selected,
            point: self.focus.or(middle),
        };
        AnchorNode::choose(pane, focus, change.shown, change.next)
    }

    fn refit(&mut self, changes: &[MapChange<'_>], mode: RefitMode) {
        if let ([change], &[camera], Some(anchor)) = (changes, self.current.as_slice(), self.anchor)
            && let Some(node) = change.next.node(anchor.node)
        {
            let position = camera.to_screen(anchor.position);
            let maps = self.maps_in_view(&self.bounds);
            let mut zoom = maps.whole_zoom_around(node.rect.center(), position);
            if mode == RefitMode::OnlyOutward {
                zoom = zoom.min(camera.zoom);
            }
            self.goal = CameraGoal::FitAround(vec![camera.zoomed(zoom / camera.zoom, position)]);
        } else if let (CameraGoal::Fit(fitted), RefitMode::OnlyOutward) = (&mut self.goal, mode)
            && fitted.len() == self.bounds.len()
        {
            for (fitted, &bounds) in fitted.iter_mut().zip(&self.bounds) {
                *fitted = fitted.union(bounds);
            }
        } else {
            self.fit();
        }
    }
}
