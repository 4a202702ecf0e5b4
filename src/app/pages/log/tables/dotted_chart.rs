//! The dotted chart, on which a drag makes a filter.

use std::sync::Arc;

use egui::accesskit::Role;
use egui::{
    Align2, Color32, ColorImage, Key, Label, Pos2, Rect, Response, Sense, Stroke, StrokeKind,
    TextStyle, TextWrapMode, TextureHandle, TextureOptions, Ui, Vec2, WidgetInfo, WidgetText, pos2,
    vec2,
};

use crate::analysis::Document;
use crate::analysis::document::dotted_chart::{
    CaseOrder, CellArea, ChartCell, DottedChart, DottedChartRequest,
};
use crate::app::tasks::LatestResponse;
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::{overlays, style};
use crate::filter::{Filter, Filters};
use crate::scene::chart::DOT_COLOURS;
use crate::support::human::{counted, named_id, shortened};

/// The side of a cell, in points.
const CELL_SIZE: f32 = 3.0;
const SWATCH_SIZE: f32 = 10.0;
const AXIS_HEIGHT: f32 = 20.0;
/// No label of a tick is wider than twice this.
const HALF_LABEL_WIDTH: f32 = 38.0;
const MAX_NAME_CHARS: usize = 28;
const ORDERS: [Segment<CaseOrder>; 2] = [
    Segment::new(
        CaseOrder::Start,
        "By start",
        "The earliest case is at the top, and the axis is the calendar",
    ),
    Segment::new(
        CaseOrder::Duration,
        "By duration",
        "The shortest case is at the top, and the axis is the time since its start",
    ),
];

#[derive(Default)]
pub(super) struct DottedChartView {
    pub(super) order: CaseOrder,
    chart: LatestResponse<DottedChartRequest>,
    texture: Option<TextureHandle>,
    /// Where the drag that is under way began.
    drag_origin: Option<Pos2>,
}

/// A chart at its place on the screen.
#[derive(Clone, Copy)]
struct PlacedChart<'a> {
    chart: &'a DottedChart,
    rect: Rect,
}

impl DottedChartView {
    /// Returns the filters that a drag has just made.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        filters: &Filters,
    ) -> Vec<Filter> {
        if let Some(chart) = self.chart.poll() {
            let load = |chart| {
                ui.ctx()
                    .load_texture("dotted chart", image_of(chart), TextureOptions::NEAREST)
            };
            self.texture = chart.as_ref().map(load);
        }
        self.show_heading(ui, document);
        let size = (ui.available_size() - vec2(0.0, AXIS_HEIGHT)).max(Vec2::splat(CELL_SIZE));
        let cells = (size / CELL_SIZE).floor();
        let request = DottedChartRequest {
            filters: filters.clone(),
            order: self.order,
            columns: cells.x as usize,
            rows: cells.y as usize,
        };
        self.chart.ask(ui.ctx(), document, request);
        let (rect, response) =
            ui.allocate_exact_size(cells * CELL_SIZE, Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Dots of the events"));
        ui.painter()
            .rect_filled(rect, 0.0, ui.visuals().extreme_bg_color);
        if let Some(error) = self.chart.error() {
            ui.put(
                rect,
                Label::new(style::capitalised(error)).selectable(false),
            );
        } else if let Some(None) = self.chart.value() {
            let text = "The filters leave no case that has times";
            ui.put(rect, Label::new(style::caption(text)).selectable(false));
        }
        let (Some(Some(chart)), Some(texture)) = (self.chart.value(), &self.texture) else {
            return Vec::new();
        };
        let placed = PlacedChart { chart, rect };
        placed.paint_axis(ui);
        let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        ui.painter()
            .image(texture.id(), rect, whole, Color32::WHITE);

        if response.drag_started() {
            self.drag_origin = ui.input(|input| input.pointer.press_origin());
        }
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            self.drag_origin = None;
        }
        let Some((origin, pointer)) = self.drag_origin.zip(response.interact_pointer_pos()) else {
            placed.show_tooltip(response);
            return Vec::new();
        };
        let area = placed.area_between(origin, pointer);
        placed.paint_brush(ui, &area);
        if !response.drag_stopped() {
            return Vec::new();
        }
        self.drag_origin = None;
        chart.filters_for(&area)
    }

    fn show_heading(&mut self, ui: &mut Ui, document: &Document) {
        let chart = self.chart.value().and_then(Option::as_ref);
        ui.horizontal(|ui| {
            choices::segmented(ui, &mut self.order, &ORDERS);
            overlays::updating_note(ui, self.chart.is_working());
            if let Some(chart) = chart {
                ui.add(Label::new(style::caption(describe(chart, document))).truncate());
            }
        });
        ui.horizontal_wrapped(|ui| {
            let names = chart.map_or(&[][..], |chart| &chart.colour_names);
            ui.spacing_mut().item_spacing = vec2(12.0, 0.0);
            for (name, colour) in names.iter().zip(DOT_COLOURS) {
                show_colour(ui, name, colour);
            }
        });
    }
}

/// The swatch and its name are one widget, so that no line ends between them.
fn show_colour(ui: &mut Ui, name: &str, colour: Color32) {
    let name = style::caption(style::display_text(&shortened(name, MAX_NAME_CHARS)));
    let galley = WidgetText::from(name).into_galley(
        ui,
        Some(TextWrapMode::Extend),
        f32::INFINITY,
        TextStyle::Small,
    );
    let (rect, _) =
        ui.allocate_exact_size(galley.size() + vec2(1.5 * SWATCH_SIZE, 0.0), Sense::hover());
    let swatch = Rect::from_center_size(
        rect.left_center() + vec2(SWATCH_SIZE / 2.0, 0.0),
        Vec2::splat(SWATCH_SIZE),
    );
    ui.painter().rect_filled(swatch, 2.0, colour);
    ui.painter().galley(
        rect.right_top() - vec2(galley.size().x, 0.0),
        galley,
        ui.visuals().weak_text_color(),
    );
}

fn describe(chart: &DottedChart, document: &Document) -> String {
    let mut text = chart.describe_counts();
    text += &match chart.axis.order {
        CaseOrder::Start => format!(
            ", in {}. Drag over dots to keep their cases.",
            document.time_display().zone
        ),
        CaseOrder::Duration => ". Drag over rows to keep their cases.".to_owned(),
    };
    for note in chart.notes() {
        text += &format!(" {note}");
    }
    text
}

fn image_of(chart: &DottedChart) -> ColorImage {
    let colour_of = |cell: &ChartCell| match cell.events {
        0 => Color32::TRANSPARENT,
        _ => DOT_COLOURS[usize::from(cell.colour)],
    };
    ColorImage::new(
        [chart.axis.columns, chart.rows.len()],
        chart.cells.iter().map(colour_of).collect(),
    )
}

impl PlacedChart<'_> {
    fn cell_size(self) -> Vec2 {
        self.rect.size() / vec2(self.chart.axis.columns as f32, self.chart.rows.len() as f32)
    }

    fn column_at(self, position: Pos2) -> usize {
        (((position.x - self.rect.left()) / self.cell_size().x) as usize)
            .min(self.chart.axis.columns - 1)
    }

    fn row_at(self, position: Pos2) -> usize {
        (((position.y - self.rect.top()) / self.cell_size().y) as usize)
            .min(self.chart.rows.len() - 1)
    }

    fn area_between(self, one: Pos2, other: Pos2) -> CellArea {
        let Rect { min, max } = Rect::from_two_pos(one, other);
        CellArea {
            columns: match self.chart.axis.order {
                CaseOrder::Start => self.column_at(min)..self.column_at(max) + 1,
                CaseOrder::Duration => 0..self.chart.axis.columns,
            },
            rows: self.row_at(min)..self.row_at(max) + 1,
        }
    }

    fn paint_axis(self, ui: &Ui) {
        let line = ui.visuals().widgets.noninteractive.bg_stroke;
        let font = TextStyle::Small.resolve(ui.style());
        for tick in &self.chart.axis.ticks {
            let x = self.rect.left() + self.rect.width() * tick.share as f32;
            ui.painter()
                .vline(x, self.rect.top()..=self.rect.bottom() + 4.0, line);
            let anchor = match x {
                _ if x - self.rect.left() < HALF_LABEL_WIDTH => Align2::LEFT_TOP,
                _ if self.rect.right() - x < HALF_LABEL_WIDTH => Align2::RIGHT_TOP,
                _ => Align2::CENTER_TOP,
            };
            ui.painter().text(
                pos2(x, self.rect.bottom() + 5.0),
                anchor,
                &tick.label,
                font.clone(),
                ui.visuals().weak_text_color(),
            );
        }
        ui.painter()
            .rect_stroke(self.rect, 0.0, line, StrokeKind::Outside);
    }

    fn paint_brush(self, ui: &Ui, area: &CellArea) {
        let corner = |column: usize, row: usize| {
            self.rect.min + self.cell_size() * vec2(column as f32, row as f32)
        };
        let rect = Rect::from_min_max(
            corner(area.columns.start, area.rows.start),
            corner(area.columns.end, area.rows.end),
        );
        let accent = style::accent(ui);
        ui.painter().rect(
            rect,
            0.0,
            accent.gamma_multiply(0.15),
            Stroke::new(1.0, accent),
            StrokeKind::Inside,
        );
    }

    fn show_tooltip(self, response: Response) {
        let Some(pointer) = response.hover_pos() else {
            return;
        };
        let column = self.column_at(pointer);
        let row = self.row_at(pointer);
        let mut lines = vec![self.chart.axis.describe(column)];
        let cases = &self.chart.rows[row];
        match cases.cases {
            0 => {}
            1 => lines.push(named_id("Case", &cases.first_id)),
            count => lines.push(format!(
                "{} and {}",
                named_id("Case", &cases.first_id),
                counted(count - 1, "other")
            )),
        }
        let cell = self.chart.cells[row * self.chart.axis.columns + column];
        if let Some(name) = self.chart.colour_names.get(usize::from(cell.colour)) {
            match cell.events {
                0 => {}
                1 => lines.push(name.clone()),
                count => lines.push(format!(
                    "{}, most often {name}",
                    counted(count.into(), "event")
                )),
            }
        }
        let lines = Vec::from_iter(lines.iter().map(|line| style::display_text(line)));
        response.on_hover_text_at_pointer(lines.join("\n"));
    }
}
