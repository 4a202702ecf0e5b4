//! The short guide, which leads from a log to a report.

use egui::text::LayoutJob;
use egui::{Align, FontSelection, Label, RichText, Ui, vec2};

use crate::app::widgets::style;

const TITLE_WIDTH: f32 = 130.0;

struct GuideSection {
    title: &'static str,
    /// The name of a control stands between two asterisks.
    text: &'static str,
}

const SECTIONS: [GuideSection; 8] = [
    GuideSection {
        title: "Open a log",
        text: "Choose *File › Open*, or drop a file on the window. A table needs a case id and an \
               activity in each row, and usually a time. If a column is guessed wrong, correct it \
               in *File › Import settings*. To practise, choose *File › Open the sample*.",
    },
    GuideSection {
        title: "Read the map",
        text: "Boxes are activities, and an arrow says that one directly follows another. A \
               straight line of arrows is the main path. Rare activities and paths may be hidden: the \
               sliders at the right say how many, and bring them back. A beaded or dotted arrow \
               passes through hidden activities.",
    },
    GuideSection {
        title: "Filter the cases",
        text: "Tick variants or values at the left, or click an activity and then *Keep cases*. \
               The button *+ Filter* has the other filters. Each one stands above the map and \
               applies to the tables too. *Edit › Undo* takes a filter back.",
    },
    GuideSection {
        title: "Find the delays",
        text: "Set *Metric* to *Median duration*. Boxes then show how long an activity takes, and \
               arrows how long a case waits. To leave out nights and weekends, choose *Working \
               time* under *+ Filter*.",
    },
    GuideSection {
        title: "Look closer",
        text: "The tabs *Variants*, *Cases* and *Statistics* list what the filters keep. Below the \
               map, *Sweep* steps through the years or months, and *Replay* shows where cases queue.",
    },
    GuideSection {
        title: "Compare",
        text: "*Compare with* puts two years, two groups or two files side by side. Set *Colour* to \
               *Share* to see what differs. A star marks a difference that is unlikely to be chance.",
    },
    GuideSection {
        title: "Check the rules",
        text: "The tab *Conformance* checks the cases against a model, such as a BPMN file. It lists \
               each deviation, and a click keeps the cases that have it.",
    },
    GuideSection {
        title: "Share and save",
        text: "*Export* writes the picture as PNG, SVG or PDF. *View › Keep this view* collects pages \
               for a PDF report. *File › Save the workspace* keeps all your settings but no events, \
               so move the log along with it.",
    },
];

pub(super) fn show(ui: &mut Ui) {
    for section in &SECTIONS {
        ui.horizontal_top(|ui| {
            ui.allocate_ui(vec2(TITLE_WIDTH, 0.0), |ui| {
                ui.set_width(TITLE_WIDTH);
                ui.label(style::strong(section.title).color(style::accent(ui)));
            });
            ui.add(Label::new(with_bold_names(ui, section.text)).wrap());
        });
    }
}

fn with_bold_names(ui: &Ui, text: &str) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (index, part) in text.split('*').enumerate() {
        let is_name = index % 2 == 1;
        let part = if is_name {
            style::strong(part)
        } else {
            RichText::new(part)
        };
        part.append_to(&mut job, ui.style(), FontSelection::Default, Align::Min);
    }
    job
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::state::{Command, PageCommand, ProjectCommand};

    #[test]
    fn every_menu_item_in_the_guide_has_the_name_that_its_menu_gives_it() {
        let names = [
            Command::Open,
            Command::ImportSettings { pane: 0 },
            Command::OpenSample,
            Command::Page(PageCommand::Undo),
            Command::Project(ProjectCommand::KeepView),
            Command::Save,
        ]
        .map(Command::name);
        let mentions = SECTIONS
            .iter()
            .flat_map(|section| section.text.split("› ").skip(1));
        let mentions = Vec::from_iter(mentions);
        assert_eq!(mentions.len(), names.len());
        for (mention, name) in mentions.into_iter().zip(names) {
            assert_eq!(mention.split('*').next(), Some(name.trim_end_matches('…')));
        }
    }
}
