//! The folder that a dialog suggests for a new file.

use std::env;
use std::path::{Path, PathBuf};

/// Returns the folder that Plumbline was started in, or the user's documents if a desktop chose it.
pub(crate) fn default_save_folder() -> PathBuf {
    let program = env::current_exe().unwrap_or_default();
    let windows = env::var_os("SystemRoot").map(PathBuf::from);
    let is_suitable =
        |folder: &PathBuf| !is_chosen_by_desktop(folder, &program, windows.as_deref());
    env::current_dir()
        .ok()
        .filter(is_suitable)
        .or_else(dirs::document_dir)
        .or_else(env::home_dir)
        .unwrap_or_else(env::temp_dir)
}

/// The Finder starts a program in `/`, and Windows starts it in its own folder or in `System32`.
fn is_chosen_by_desktop(folder: &Path, program: &Path, windows: Option<&Path>) -> bool {
    let in_lower_case = |path: &Path| PathBuf::from(path.as_os_str().to_ascii_lowercase());
    folder.parent().is_none()
        || program.parent() == Some(folder)
        || windows.is_some_and(|windows| in_lower_case(folder).starts_with(in_lower_case(windows)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_root_and_the_folders_of_the_program_and_the_system_are_not_suggested() {
        let program = Path::new("/apps/plumbline/plumbline");
        let windows = Some(Path::new("/WINDOWS"));
        let is_refused = |folder| is_chosen_by_desktop(Path::new(folder), program, windows);
        assert!(is_refused("/"));
        assert!(is_refused("/apps/plumbline"));
        assert!(is_refused("/Windows/System32"));
        assert!(!is_refused("/home/audit"));
    }
}
