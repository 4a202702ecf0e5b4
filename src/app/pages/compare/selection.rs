//! What the user has selected in the panes, and the gestures that make and delete links.

use super::link_layer::PairLink;
use crate::analysis::{Comparison, ComparisonRequest, PaneElement};
use crate::compare::Link;
use crate::graph::{GraphElement, NodeId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum PaneSelection {
    #[default]
    Nothing,
    Element(PaneElement),
    /// The next node that is clicked in a neighbouring pane is linked with this one.
    Linking(PaneElement),
    Link(PairLink),
    Suggestion(PairLink),
}

/// What a click on the panes has hit.
pub(super) struct PaneClick {
    pub(super) element: Option<PaneElement>,
    pub(super) link: Option<PairLink>,
    /// Whether Ctrl was held, or Command on a Mac.
    pub(super) asks_for_link: bool,
}

impl PaneSelection {
    /// Returns the elements that stand out: the selected one with its counterparts, or the ends of
    /// the selected link.
    pub(super) fn elements(self, comparison: &Comparison) -> Vec<PaneElement> {
        match self {
            Self::Nothing => Vec::new(),
            Self::Element(element) => comparison.with_counterparts(element),
            Self::Linking(element) => vec![element],
            Self::Link(link) | Self::Suggestion(link) => link.ends().into(),
        }
    }

    /// A plain click only selects, so that looking at a comparison never changes it.
    pub(super) fn handle_click(&mut self, click: &PaneClick, request: &mut ComparisonRequest) {
        let first = match *self {
            Self::Linking(first) => Some(first),
            Self::Element(first) if click.asks_for_link => Some(first),
            _ => None,
        };
        let new_link = first
            .zip(click.element)
            .and_then(|(first, second)| link_between(first, second));
        *self = match (new_link, click.element, click.link) {
            (Some(new), ..) => {
                if !request.is_linked(new.pair, new.link) {
                    request.links[new.pair].add(new.link);
                }
                Self::Link(new)
            }
            (None, Some(element), _) => Self::Element(element),
            (None, None, Some(link)) => Self::Link(link),
            (None, None, None) => Self::Nothing,
        };
    }
}

fn link_between(first: PaneElement, second: PaneElement) -> Option<PairLink> {
    let left = first.min(second);
    let right = first.max(second);
    let link = Link::new(linkable_node(left)?, linkable_node(right)?);
    (left.pane + 1 == right.pane).then_some(PairLink {
        pair: left.pane,
        link,
    })
}

fn linkable_node(PaneElement { element, .. }: PaneElement) -> Option<NodeId> {
    match element {
        GraphElement::Node(node) if node.activity().is_some() => Some(node),
        _ => None,
    }
}
