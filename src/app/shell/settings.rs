//! What the window remembers from one run to the next.

use std::path::{Path, PathBuf};

use egui::ThemePreference;
use serde::{Deserialize, Serialize};

use crate::app::dialogs::ServerFields;
use crate::app::files::RememberedImports;
use crate::app::state::OpenPanels;
use crate::support::paths;

const MAX_RECENT_FILES: usize = 10;

/// The saved field names never change. A field that an earlier release did not write takes its
/// default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Settings {
    pub(super) theme: ThemePreference,
    pub(super) animate: bool,
    pub(super) panels: OpenPanels,
    #[serde(rename = "habits")]
    pub(super) remembered_imports: RememberedImports,
    /// The latest file comes first.
    pub(super) recent: Vec<PathBuf>,
    pub(super) last_server: ServerFields,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            theme: ThemePreference::System,
            animate: true,
            panels: OpenPanels::default(),
            remembered_imports: RememberedImports::default(),
            recent: Vec::new(),
            last_server: ServerFields::default(),
        }
    }
}

impl Settings {
    pub(super) fn load(storage: Option<&dyn eframe::Storage>) -> Self {
        storage
            .and_then(|storage| eframe::get_value(storage, eframe::APP_KEY))
            .unwrap_or_default()
    }

    pub(super) fn save(&self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, self);
    }

    /// A pipe can't be opened again, and a path that is not Unicode can't be saved, so neither
    /// counts.
    pub(super) fn add_recent_file(&mut self, path: &Path) {
        let Ok(path) = paths::resolved(path) else {
            return;
        };
        if (path.is_file() || path.is_dir()) && path.to_str().is_some() {
            self.recent.retain(|other| *other != path);
            self.recent.insert(0, path);
            self.recent.truncate(MAX_RECENT_FILES);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use eframe::Storage;

    use super::*;
    use crate::log::Lifecycle;

    const VERSION_1: &str = include_str!("../../../tests/fixtures/saved/window-settings-v1.ron");

    #[derive(Default)]
    struct MemoryStorage(BTreeMap<String, String>);

    impl Storage for MemoryStorage {
        fn get_string(&self, key: &str) -> Option<String> {
            self.0.get(key).cloned()
        }

        fn set_string(&mut self, key: &str, value: String) {
            self.0.insert(key.to_owned(), value);
        }

        fn remove_string(&mut self, key: &str) {
            self.0.remove(key);
        }

        fn flush(&mut self) {}
    }

    #[test]
    fn the_settings_of_the_first_release_open_whole_and_survive_saving() {
        let mut storage = MemoryStorage::default();
        storage.set_string("app", VERSION_1.to_owned());
        let settings = Settings::load(Some(&storage));
        assert_eq!(settings.theme, ThemePreference::Dark);
        assert!(!settings.animate);
        assert!(settings.panels.left && settings.panels.right);
        assert_eq!(settings.recent, [Path::new("/data/tickets.csv")]);
        let header = ["Ticket", "Step", "Team", "When"].map(str::to_owned);
        let options = settings.remembered_imports.for_header(&header).unwrap();
        assert_eq!(options.time_format.as_deref(), Some("%d/%m/%Y"));
        assert_eq!(options.lifecycle, Lifecycle::Events);

        let mut saved = MemoryStorage::default();
        settings.save(&mut saved);
        assert_eq!(Settings::load(Some(&saved)), settings);
    }
}
