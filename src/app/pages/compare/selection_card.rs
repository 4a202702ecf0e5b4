//! The card on the maps, with each side's figures for the selected activity or path.

use egui::{Align, Frame, Key, Label, Layout, Rect, Sense, Sides, Ui, UiBuilder, vec2};

use super::finding_list::test_result;
use super::link_layer::PairLink;
use super::selection::PaneSelection;
use crate::analysis::{Comparison, ComparisonRequest, PaneElement};
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::app::widgets::{buttons, menus};
use crate::support::human::{counted, number, share};

const MAX_WIDTH: f32 = 640.0;
const MARGIN: f32 = 10.0;
const LINE_HEIGHT: f32 = 19.0;
/// A pane lists at most this many counterparts.
const MAX_ELEMENTS_OF_PANE: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum CardAction {
    StartLink,
    AcceptLink,
    DeleteLink,
    Close,
}

/// The card stands at the bottom of the maps, or at their top if it would cover what is selected.
#[derive(Clone, Copy)]
pub(super) struct CardArea {
    pub(super) maps: Rect,
    pub(super) selected: Option<Rect>,
}

struct CardContent {
    title: String,
    button: Option<CardAction>,
    lines: Vec<String>,
}

impl PaneSelection {
    /// Shows the card of the selection, and acts on its buttons and keys.
    pub(super) fn show_card(
        &mut self,
        ui: &mut Ui,
        area: CardArea,
        comparison: &Comparison,
        request: &mut ComparisonRequest,
    ) {
        if matches!(*self, Self::Link(PairLink { pair, link }) if !request.is_linked(pair, link)) {
            *self = Self::Nothing;
        }
        let by_key = action_of_keys(ui);
        match (show(ui, area, *self, comparison, request).or(by_key), *self) {
            (Some(CardAction::StartLink), Self::Element(element)) => *self = Self::Linking(element),
            (Some(CardAction::DeleteLink), Self::Link(PairLink { pair, link })) => {
                request.links[pair].reject(link);
                *self = Self::Nothing;
            }
            (Some(CardAction::AcceptLink), Self::Suggestion(new)) => {
                request.links[new.pair].add(new.link);
                *self = Self::Link(new);
            }
            (Some(CardAction::Close), _) => *self = Self::Nothing,
            _ => {}
        }
    }
}

fn action_of_keys(ui: &Ui) -> Option<CardAction> {
    if menus::are_keys_taken(ui.ctx()) {
        return None;
    }
    let is_pressed = |key: Key| ui.input(|input| input.key_pressed(key));
    if is_pressed(Key::Escape) {
        Some(CardAction::Close)
    } else if is_pressed(Key::Delete) || is_pressed(Key::Backspace) {
        Some(CardAction::DeleteLink)
    } else {
        None
    }
}

fn show(
    ui: &mut Ui,
    area: CardArea,
    selection: PaneSelection,
    comparison: &Comparison,
    request: &ComparisonRequest,
) -> Option<CardAction> {
    let CardArea { maps, selected } = area;
    let content = CardContent::new(selection, comparison, request)?;
    let frame = Frame::popup(ui.style());
    let height =
        ROW_HEIGHT + content.lines.len() as f32 * LINE_HEIGHT + frame.total_margin().sum().y;
    let size = vec2(MAX_WIDTH.min(maps.width() - 2.0 * MARGIN), height);
    let inward = vec2(0.0, MARGIN + height / 2.0);
    let mut rect = Rect::from_center_size(maps.center_bottom() - inward, size);
    if selected.is_some_and(|selected| rect.intersects(selected)) {
        rect = Rect::from_center_size(maps.center_top() + inward, size);
    }
    // A click on the card must not reach the map behind it.
    ui.interact(rect, ui.scope_id().with("selection card"), Sense::click());
    let mut ui = ui.new_child(
        UiBuilder::new()
            .max_rect(rect)
            .layout(Layout::top_down(Align::Min)),
    );
    frame.show(&mut ui, |ui| content.show(ui)).inner
}

impl CardContent {
    fn new(
        selection: PaneSelection,
        comparison: &Comparison,
        request: &ComparisonRequest,
    ) -> Option<Self> {
        Some(match selection {
            PaneSelection::Nothing => return None,
            PaneSelection::Element(element) => {
                let can_link = !element.element.is_edge() && comparison.scene.merged_map.is_none();
                Self {
                    title: comparison.title_of(element),
                    button: can_link.then_some(CardAction::StartLink),
                    lines: figure_lines(comparison, element),
                }
            }
            PaneSelection::Linking(element) => Self {
                title: format!(
                    "Click a node in the neighbouring pane to link it with “{}”.",
                    comparison.title_of(element)
                ),
                button: None,
                lines: Vec::new(),
            },
            PaneSelection::Suggestion(suggested) => {
                let [left, right] = suggested.ends().map(|end| comparison.title_of(end));
                Self {
                    title: format!("Link “{left}”"),
                    button: Some(CardAction::AcceptLink),
                    lines: vec![format!("with “{right}”?")],
                }
            }
            PaneSelection::Link(selected @ PairLink { pair, link }) => {
                let [left, right] = selected.ends().map(|end| comparison.title_of(end));
                let phrase = request.links[pair].strength(link).phrase();
                Self {
                    title: format!("“{left}”"),
                    button: Some(CardAction::DeleteLink),
                    lines: vec![format!("{phrase} “{right}”.")],
                }
            }
        })
    }

    fn show(&self, ui: &mut Ui) -> Option<CardAction> {
        ui.spacing_mut().item_spacing.y = 0.0;
        let title = Label::new(style::strong(style::display_text(&self.title))).truncate();
        let sides = Sides::new().height(ROW_HEIGHT).shrink_left();
        let (_, action) = sides.show(ui, |ui| ui.add(title), |ui| self.show_buttons(ui));
        for line in &self.lines {
            let size = vec2(ui.available_width(), LINE_HEIGHT);
            ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(style::display_text(line)).truncate())
            });
        }
        action
    }

    fn show_buttons(&self, ui: &mut Ui) -> Option<CardAction> {
        if buttons::close(ui, "Clear the selection").clicked() {
            return Some(CardAction::Close);
        }
        let action = self.button?;
        let button = match action {
            CardAction::StartLink => ui.button("Link to…").on_hover_text(style::with_system_keys(
                "Or hold Ctrl and click a node in the neighbouring pane",
            )),
            CardAction::AcceptLink => ui.button("Add link"),
            CardAction::DeleteLink | CardAction::Close => ui.button("Delete link"),
        };
        button.clicked().then_some(action)
    }
}

/// Returns a line for each counterpart, and one for the test if exactly two sides have one each.
fn figure_lines(comparison: &Comparison, selected: PaneElement) -> Vec<String> {
    let elements = comparison.with_counterparts(selected);
    let mut lines = Vec::new();
    for pane in 0..comparison.request.panes.len() {
        let pane_name = comparison.scene.pane_name(pane);
        let own: Vec<&PaneElement> = elements.iter().filter(|other| other.pane == pane).collect();
        if own.is_empty() {
            lines.push(format!("{pane_name}: nothing is linked to it"));
        }
        for &&element in own.iter().take(MAX_ELEMENTS_OF_PANE) {
            let mut parts = Vec::from_iter(figures_text(comparison, element));
            let title = comparison.title_of(element);
            if parts.is_empty() || title != comparison.title_of(selected) {
                parts.push(format!("“{title}”"));
            }
            lines.push(format!("{pane_name}: {}", parts.join(" · ")));
        }
        if own.len() > MAX_ELEMENTS_OF_PANE {
            lines.push(format!(
                "{pane_name}: and {} more",
                own.len() - MAX_ELEMENTS_OF_PANE
            ));
        }
    }
    if let &[left, right] = elements.as_slice()
        && let Some(difference) = comparison.difference_between(left, right)
    {
        let change = comparison
            .request
            .difference_unit()
            .change_text(difference.change());
        lines.push(format!(
            "Change: {change} · {}",
            test_result(difference.p_value, difference.is_significant())
        ));
    }
    lines
}

/// Returns `None` for a model, which has no figures.
fn figures_text(comparison: &Comparison, element: PaneElement) -> Option<String> {
    let all_cases = comparison.summaries[element.pane].as_ref()?.cases();
    let figures = comparison.figures_of(element);
    let mut text = format!(
        "{} of {} ({}), {}",
        number(figures.cases),
        counted(all_cases, "case"),
        share(figures.cases, all_cases),
        counted(figures.count, "time")
    );
    if element.element.is_edge() {
        text += " directly";
    }
    if let Some(seconds) = figures.median_seconds {
        let basis = comparison.request.panes[element.pane]
            .view
            .filters
            .time_basis();
        text += &format!(", median {}", basis.format(seconds));
    }
    if figures.cases > 0 && comparison.drawn_element(element).is_none() {
        text += ", hidden by the sliders";
    }
    Some(text)
}
