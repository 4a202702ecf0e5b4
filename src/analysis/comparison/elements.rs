//! What a comparison knows about one activity or path: its counterparts and its figures.

use std::collections::BTreeSet;

use super::Comparison;
use crate::compare::differences::{self, Difference, OneSidedDuration};
use crate::compare::{BySide, Side};
use crate::graph::GraphElement;

/// A node or an edge of one pane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PaneElement {
    pub(crate) pane: usize,
    pub(crate) element: GraphElement,
}

/// The figures count the filtered cases, whatever the sliders hide.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ElementFigures {
    pub(crate) cases: u64,
    pub(crate) count: u64,
    /// The median is known only while durations are compared.
    pub(crate) median_seconds: Option<f64>,
}

impl From<OneSidedDuration> for PaneElement {
    fn from(duration: OneSidedDuration) -> Self {
        Self {
            pane: duration.side.pane_of(duration.pair),
            element: duration.element,
        }
    }
}

impl Comparison {
    pub(crate) fn title_of(&self, PaneElement { pane, element }: PaneElement) -> String {
        self.request.panes[pane]
            .subject
            .appearances()
            .title_of(element)
    }

    /// Returns the name of a difference's activity or path on each side that has it.
    pub(crate) fn names_of(&self, difference: &Difference) -> BySide<Option<String>> {
        BySide::from_fn(|side| {
            let pane = side.pane_of(difference.pair);
            Some(self.title_of(PaneElement {
                pane,
                element: difference.elements[side]?,
            }))
        })
    }

    /// Returns the name as the left side has it, if it does.
    pub(crate) fn name_of(&self, difference: &Difference) -> String {
        let names = self.names_of(difference);
        names.left.or(names.right).unwrap_or_default()
    }

    pub(crate) fn figures_of(&self, PaneElement { pane, element }: PaneElement) -> ElementFigures {
        let figures = self
            .figures
            .get(pane)
            .and_then(|figures| figures.get(&element));
        figures.copied().unwrap_or_default()
    }

    pub(crate) fn difference_between(
        &self,
        left: PaneElement,
        right: PaneElement,
    ) -> Option<&Difference> {
        let elements = BySide::new(Some(left.element), Some(right.element));
        let mut differences = self.differences.iter();
        differences
            .find(|difference| difference.pair == left.pane && difference.elements == elements)
    }

    /// Returns the element and all that links lead to from it, from the first pane to the last.
    pub(crate) fn with_counterparts(&self, own: PaneElement) -> Vec<PaneElement> {
        let mut found = BTreeSet::from([own]);
        for pair in own.pane..self.links.len() {
            found.extend(self.counterparts_in(pair, Side::Left, &found));
        }
        for pair in (0..own.pane).rev() {
            found.extend(self.counterparts_in(pair, Side::Right, &found));
        }
        Vec::from_iter(found)
    }

    fn counterparts_in(
        &self,
        pair: usize,
        side: Side,
        known: &BTreeSet<PaneElement>,
    ) -> Vec<PaneElement> {
        let partners = differences::partners(&self.links[pair], side);
        let pane = side.opposite().pane_of(pair);
        let mut found = Vec::new();
        for own in known.iter().filter(|own| own.pane == side.pane_of(pair)) {
            let elements = differences::counterparts(own.element, &partners);
            found.extend(
                elements
                    .into_iter()
                    .map(|element| PaneElement { pane, element }),
            );
        }
        // A log has a figure for any path, if only 0. A model has a flow or has none.
        if self.summaries[pane].is_none() {
            found.retain(|other| !other.element.is_edge() || self.drawn_element(*other).is_some());
        }
        found
    }

    /// Returns the element of the map on screen that stands for a pane's, unless it is hidden.
    pub(crate) fn drawn_element(&self, own: PaneElement) -> Option<PaneElement> {
        let drawn = match &self.scene.merged_map {
            Some(merged) => PaneElement {
                pane: 0,
                element: merged.ids.element(own.pane, own.element),
            },
            None => own,
        };
        self.scene.drawn_scenes()[drawn.pane]
            .has(drawn.element)
            .then_some(drawn)
    }

    pub(crate) fn drawn_elements(&self, elements: &[PaneElement]) -> Vec<PaneElement> {
        elements
            .iter()
            .filter_map(|&own| self.drawn_element(own))
            .collect()
    }

    /// Returns a pane's element that an element of the map on screen stands for.
    pub(crate) fn element_of_map(&self, drawn: PaneElement) -> Option<PaneElement> {
        let Some(merged) = &self.scene.merged_map else {
            return Some(drawn);
        };
        (0..self.scene.panes.len()).find_map(|pane| {
            let element = merged.ids.origin(pane, drawn.element)?;
            Some(PaneElement { pane, element })
        })
    }
}
