//! What menus, buttons and keys can ask the window to do.

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::PanelSide;
use crate::analysis::export::ExportFormat;
use crate::analysis::workspace::PageSlot;
use crate::app::widgets::menus;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tab {
    Map,
    Compare,
    Variants,
    Cases,
    Statistics,
    Conformance,
    /// The Statistics tab, showing one pane of the comparison.
    PaneStatistics {
        pane: usize,
    },
}

impl Tab {
    /// The tables belong to the Map tab's log, and share its page.
    pub(crate) fn page_slot(self) -> PageSlot {
        match self {
            Self::Compare | Self::PaneStatistics { .. } => PageSlot::Comparison,
            Self::Map | Self::Variants | Self::Cases | Self::Statistics | Self::Conformance => {
                PageSlot::Map
            }
        }
    }

    pub(crate) fn shows_statistics(self) -> bool {
        matches!(self, Self::Statistics | Self::PaneStatistics { .. })
    }

    pub(crate) fn shows_map(self) -> bool {
        matches!(self, Self::Map | Self::Compare)
    }

    pub(crate) fn of_page(slot: PageSlot) -> Self {
        match slot {
            PageSlot::Map => Self::Map,
            PageSlot::Comparison => Self::Compare,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Map => "Map",
            Self::Compare => "Compare",
            Self::Variants => "Variants",
            Self::Cases => "Cases",
            Self::Conformance => "Conformance",
            Self::Statistics | Self::PaneStatistics { .. } => "Statistics",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Open,
    /// Opens a further log, and leaves the others open.
    AddLog,
    OpenFolder,
    OpenPath,
    OpenSample,
    Connect,
    /// Loads the filtered cases of a pane's log from its server.
    BringCases {
        pane: usize,
    },
    OpenRecent {
        index: usize,
    },
    /// The index is among the earlier work that the window has found.
    RestoreWork {
        index: usize,
    },
    DiscardWork {
        index: usize,
    },
    ImportSettings {
        pane: usize,
    },
    DataQuality {
        pane: usize,
    },
    /// Shows the Map tab's object-centric file with the objects of one type as cases, or with no
    /// type as one map. The index is among the file's types.
    Flatten {
        object_type: Option<usize>,
    },
    Save,
    SaveAs,
    Export(ExportFormat),
    ExportReport,
    Project(ProjectCommand),
    CopyPicture,
    SaveTable,
    LoadFilters {
        pane: usize,
    },
    SaveFilters {
        pane: usize,
    },
    /// Loads a whole calendar, or adds the holidays of a file.
    LoadCalendar {
        pane: usize,
    },
    SaveCalendar {
        pane: usize,
    },
    /// Compares a pane's cases with those that one of its filters leaves out, or that any does.
    ExplainCases {
        pane: usize,
        filter: Option<usize>,
    },
    CheckAgainst(ModelSource),
    AddPane,
    LoadLinks {
        pair: usize,
    },
    SaveLinks {
        pair: usize,
    },
    Show(Tab),
    TogglePanel(PanelSide),
    Page(PageCommand),
    Help(HelpPage),
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HelpPage {
    Guide,
    Keys,
}

impl HelpPage {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Guide => "Short guide",
            Self::Keys => "Mouse and keys",
        }
    }
}

/// Where the model comes from that a log is checked against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModelSource {
    File,
    MinedTree,
    TickedVariants,
    Sample,
    /// The model that is compared with the log in this pair of panes, with their links.
    Pair {
        pair: usize,
    },
}

impl ModelSource {
    fn name(self) -> &'static str {
        match self {
            Self::File => "A model file…",
            Self::MinedTree => "The tree mined from this view",
            Self::TickedVariants => "The ticked variants",
            Self::Sample => "The sample's reference model",
            Self::Pair { .. } => "Check the log against the model",
        }
    }

    pub(crate) fn hint(self) -> &'static str {
        match self {
            Self::File => "BPMN, a Petri net (PNML), a process tree (PTML) or an EPC",
            Self::MinedTree => {
                "The usual behaviour of the filtered cases, as the process tree layout shows it"
            }
            Self::TickedVariants => "Only these sequences of activities fit",
            Self::Sample => "How invoices should be handled",
            Self::Pair { .. } => "These links say which activity is which step",
        }
    }
}

/// A command on the open logs or the named views, which it gives by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProjectCommand {
    ShowLog {
        index: usize,
    },
    CloseLog,
    CloseComparison,
    /// Compares the Map tab's log with another open one.
    CompareWithLog {
        index: usize,
    },
    KeepView,
    ShowView {
        index: usize,
    },
    EditView {
        index: usize,
    },
    /// Replaces the view with what is on screen.
    UpdateView {
        index: usize,
    },
    MoveView {
        from: usize,
        to: usize,
    },
    DeleteView {
        index: usize,
    },
    RestoreView,
    CompareViews {
        left: usize,
        right: usize,
    },
}

/// A command that the page in front carries out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PageCommand {
    Undo,
    Redo,
    ClearFilters,
    SwitchWorkingTime,
    Fit,
    ZoomIn,
    ZoomOut,
    Find,
}

pub(crate) struct Shortcut {
    pub(crate) command: Command,
    keys: KeyboardShortcut,
}

const fn shortcut(command: Command, modifiers: Modifiers, key: Key) -> Shortcut {
    Shortcut {
        command,
        keys: KeyboardShortcut::new(modifiers, key),
    }
}

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);

/// A shortcut with Shift comes before the same one without, which would match it too.
pub(crate) const SHORTCUTS: &[Shortcut] = &[
    shortcut(Command::SaveAs, CTRL_SHIFT, Key::S),
    shortcut(Command::Save, CTRL, Key::S),
    shortcut(Command::AddLog, CTRL_SHIFT, Key::O),
    shortcut(Command::Open, CTRL, Key::O),
    shortcut(Command::Project(ProjectCommand::KeepView), CTRL, Key::D),
    shortcut(Command::OpenPath, CTRL, Key::L),
    shortcut(Command::Export(ExportFormat::Svg), CTRL_SHIFT, Key::E),
    shortcut(Command::Export(ExportFormat::Png), CTRL, Key::E),
    shortcut(Command::Page(PageCommand::Redo), CTRL_SHIFT, Key::Z),
    shortcut(Command::Page(PageCommand::Redo), CTRL, Key::Y),
    shortcut(Command::Page(PageCommand::Undo), CTRL, Key::Z),
    shortcut(Command::CopyPicture, CTRL, Key::K),
    shortcut(Command::Page(PageCommand::SwitchWorkingTime), CTRL, Key::T),
    shortcut(Command::Page(PageCommand::Find), CTRL, Key::F),
    shortcut(Command::Page(PageCommand::Fit), Modifiers::NONE, Key::F),
    shortcut(
        Command::Page(PageCommand::ZoomIn),
        Modifiers::NONE,
        Key::Plus,
    ),
    shortcut(
        Command::Page(PageCommand::ZoomIn),
        Modifiers::NONE,
        Key::Equals,
    ),
    shortcut(
        Command::Page(PageCommand::ZoomOut),
        Modifiers::NONE,
        Key::Minus,
    ),
    shortcut(Command::TogglePanel(PanelSide::Right), CTRL_SHIFT, Key::B),
    shortcut(Command::TogglePanel(PanelSide::Left), CTRL, Key::B),
    shortcut(Command::Show(Tab::Map), CTRL, Key::Num1),
    shortcut(Command::Show(Tab::Compare), CTRL, Key::Num2),
    shortcut(Command::Show(Tab::Variants), CTRL, Key::Num3),
    shortcut(Command::Show(Tab::Cases), CTRL, Key::Num4),
    shortcut(Command::Show(Tab::Statistics), CTRL, Key::Num5),
    shortcut(Command::Show(Tab::Conformance), CTRL, Key::Num6),
    shortcut(Command::Help(HelpPage::Keys), Modifiers::SHIFT, Key::F1),
    shortcut(Command::Help(HelpPage::Guide), Modifiers::NONE, Key::F1),
    shortcut(Command::Quit, CTRL, Key::Q),
];

impl Command {
    /// Consumes the keys of a shortcut that was pressed in this frame, and returns its command.
    pub(crate) fn from_keys(ctx: &Context) -> Option<Self> {
        let is_typing = ctx.text_edit_focused();
        let are_plain_keys_taken = menus::are_keys_taken(ctx);
        for Shortcut { command, keys } in SHORTCUTS {
            // While text is typed, keys such as F and Ctrl+Z belong to the text.
            let is_free = match command {
                Self::Page(_) if keys.modifiers.is_none() => !are_plain_keys_taken,
                Self::Page(_) => !is_typing,
                _ => true,
            };
            if is_free && ctx.input_mut(|input| input.consume_shortcut(keys)) {
                return Some(*command);
            }
        }
        None
    }

    /// Returns the command's keys as a menu shows them, or an empty text if it has none.
    pub(crate) fn shortcut_text(self, ctx: &Context) -> String {
        let shortcut = SHORTCUTS.iter().find(|shortcut| shortcut.command == self);
        shortcut
            .map(|shortcut| ctx.format_shortcut(&shortcut.keys))
            .unwrap_or_default()
    }

    pub(crate) fn name(self) -> String {
        let name = match self {
            Self::Open => "Open…",
            Self::AddLog => "Add another log…",
            Self::ExportReport => "Export the views as a PDF report…",
            Self::Project(command) => command.name(),
            Self::OpenFolder => "Open a folder as one log…",
            Self::OpenPath => "Open by path…",
            Self::DataQuality { .. } => "Data quality…",
            Self::RestoreWork { .. } => "Restore",
            Self::DiscardWork { .. } => "Discard",
            Self::OpenSample => "Open the sample",
            Self::Connect => "Connect to a server…",
            Self::BringCases { .. } => "Bring these cases here",
            Self::OpenRecent { .. } => "Open recent",
            Self::ImportSettings { .. } => "Import settings…",
            Self::Flatten {
                object_type: Some(_),
            } => "Open one type as cases",
            Self::Flatten { object_type: None } => "Show all object types",
            Self::Save => "Save the workspace",
            Self::SaveAs => "Save the workspace as…",
            Self::Export(format) => {
                let object = if format.is_tree() {
                    " the tree"
                } else if format.is_log() {
                    " the cases"
                } else {
                    ""
                };
                return format!("Export{object} as {}…", format.extension().to_uppercase());
            }
            Self::CopyPicture => "Copy the picture",
            Self::SaveTable => "Save as CSV…",
            Self::LoadFilters { .. } => "Load filters…",
            Self::SaveFilters { .. } => "Save filters…",
            Self::ExplainCases { .. } => "Why these cases?",
            Self::LoadCalendar { .. } => "Load holidays or a calendar…",
            Self::SaveCalendar { .. } => "Save the calendar…",
            Self::CheckAgainst(source) => source.name(),
            Self::AddPane => "Add a pane…",
            Self::LoadLinks { .. } => "Load…",
            Self::SaveLinks { .. } => "Save…",
            Self::Show(tab) => tab.name(),
            Self::Page(PageCommand::Undo) => "Undo",
            Self::Page(PageCommand::Redo) => "Redo",
            Self::Page(PageCommand::ClearFilters) => "Clear all filters",
            Self::Page(PageCommand::SwitchWorkingTime) => "Switch between clock and working time",
            Self::Page(PageCommand::Fit) => "Fit the map",
            Self::Page(PageCommand::ZoomIn) => "Zoom in",
            Self::Page(PageCommand::ZoomOut) => "Zoom out",
            Self::Page(PageCommand::Find) => "Find on the map",
            Self::TogglePanel(PanelSide::Left) => "Show or hide the left panel",
            Self::TogglePanel(PanelSide::Right) => "Show or hide the right panel",
            Self::Help(page) => page.name(),
            Self::Quit => "Quit",
        };
        name.to_owned()
    }
}

impl ProjectCommand {
    fn name(self) -> &'static str {
        match self {
            Self::ShowLog { .. } | Self::ShowView { .. } => "Show",
            Self::CloseComparison => "Close the comparison",
            Self::CloseLog => "Close this log",
            Self::CompareWithLog { .. } | Self::CompareViews { .. } => "Compare with",
            Self::KeepView => "Keep this view…",
            Self::EditView { .. } => "Edit its name and note…",
            Self::UpdateView { .. } => "Replace it with what is shown",
            Self::MoveView { from, to } if to < from => "Move it left",
            Self::MoveView { .. } => "Move it right",
            Self::DeleteView { .. } => "Delete it",
            Self::RestoreView => "Undo the last change of the views",
        }
    }
}
