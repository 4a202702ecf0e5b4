//! Paths as users read them, and as a saved file carries them from one system to another.

use std::io;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

/// Returns the absolute path, with symbolic links resolved if the file exists.
pub(crate) fn resolved(path: &Path) -> io::Result<PathBuf> {
    let Ok(canonical) = path.canonicalize() else {
        return std::path::absolute(path);
    };
    // A few names, such as one that ends in a dot, lead to another file without the prefix.
    let is_same = |plain: &PathBuf| plain.canonicalize().is_ok_and(|path| path == canonical);
    let plain = canonical.to_str().and_then(without_verbatim_prefix);
    Ok(plain
        .map(PathBuf::from)
        .filter(is_same)
        .unwrap_or(canonical))
}

/// Returns a value that is equal for two paths to one file, which need not exist yet.
pub(crate) fn identity(path: &Path) -> io::Result<PathBuf> {
    let mut path = resolved(path)?;
    if let (Some(folder), Some(name)) = (path.parent(), path.file_name()) {
        path = resolved(folder)?.join(name);
    }
    if cfg!(any(windows, target_os = "macos")) {
        path = path.to_string_lossy().to_lowercase().into();
    }
    Ok(path)
}

/// Windows starts a canonical path with `\\?\`, which users don't know and many programs refuse.
fn without_verbatim_prefix(path: &str) -> Option<String> {
    let rest = path.strip_prefix(r"\\?\")?;
    match rest.strip_prefix(r"UNC\") {
        Some(share) => Some(format!(r"\\{share}")),
        None => starts_with_drive(rest).then(|| rest.to_owned()),
    }
}

fn starts_with_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', b'/' | b'\\', ..] if letter.is_ascii_alphabetic())
}

/// Returns how a file in `folder` names `path`: relative, and with `/` on every system.
///
/// `folder` must be [`resolved`]. A file on another drive keeps its absolute path.
pub(crate) fn to_saved(path: &Path, folder: &Path) -> io::Result<String> {
    let absolute = resolved(path)?;
    let is_on_same_drive = absolute.components().next() == folder.components().next();
    let relative = pathdiff::diff_paths(&absolute, folder).filter(|_| is_on_same_drive);
    let saved = relative.unwrap_or(absolute);
    let Some(text) = saved.to_str() else {
        let cause = format!("the name of {} is not valid Unicode", path.display());
        return Err(io::Error::other(cause));
    };
    Ok(text.replace(MAIN_SEPARATOR, "/"))
}

/// Returns where a path leads that a file in `folder` names, whichever system has saved it.
///
/// `folder` must be [`resolved`].
pub(crate) fn from_saved(saved: &Path, folder: &Path) -> PathBuf {
    let text = saved.to_string_lossy();
    let text = without_verbatim_prefix(&text).unwrap_or_else(|| text.into_owned());
    if starts_with_drive(&text) || text.starts_with(r"\\") {
        // Another system has no such place, but can then tell the file's name and look for that.
        return text
            .replace(['\\', '/'], std::path::MAIN_SEPARATOR_STR)
            .into();
    }
    let mut path = folder.to_owned();
    for component in saved.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                path.pop();
            }
            _ => path.push(component),
        }
    }
    path
}

/// Replaces the characters that some system does not allow in the name of a file.
pub(crate) fn as_file_name(text: &str) -> String {
    let is_forbidden = |letter: char| letter.is_control() || r#"<>:"/\|?*"#.contains(letter);
    text.replace(is_forbidden, "-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drive_and_a_share_lose_their_verbatim_prefix_and_a_volume_keeps_it() {
        let plain = without_verbatim_prefix;
        assert_eq!(plain(r"\\?\D:\Logs\a.csv").unwrap(), r"D:\Logs\a.csv");
        assert_eq!(
            plain(r"\\?\UNC\nas\logs\a.csv").unwrap(),
            r"\\nas\logs\a.csv"
        );
        assert_eq!(plain(r"\\?\Volume{1234}\a.csv"), None);
        assert_eq!(plain("/data/a.csv"), None);
    }

    #[test]
    fn a_saved_path_is_relative_has_slashes_and_leads_back_to_its_file() {
        let home = tempfile::tempdir().unwrap();
        let home = resolved(home.path()).unwrap();
        assert!(!home.to_str().unwrap().contains('?'));
        let log = home.join("Prüfung").join("注文.csv");
        let folder = home.join("work");
        let saved = to_saved(&log, &folder).unwrap();
        assert_eq!(saved, "../Prüfung/注文.csv");
        let found = from_saved(Path::new(&saved), &folder);
        assert_eq!(found.to_str(), log.to_str());
    }

    #[test]
    fn every_system_can_tell_the_name_in_a_path_from_windows() {
        for saved in [
            "D:/Logs/a.csv",
            r"D:\Logs\a.csv",
            r"\\?\D:\Logs\a.csv",
            r"\\?\UNC\nas\logs\a.csv",
            "//nas/logs/a.csv",
        ] {
            let path = from_saved(Path::new(saved), Path::new("work"));
            assert_eq!(path.file_name().unwrap(), "a.csv", "{saved}");
            assert!(!path.starts_with("work"), "{saved}");
        }
    }

    #[test]
    fn two_paths_to_a_new_file_have_one_identity() {
        let identity_of = |path: &str| identity(Path::new(path)).unwrap();
        assert_eq!(identity_of("new.svg"), identity_of("src/../new.svg"));
        assert_ne!(identity_of("new.svg"), identity_of("src/new.svg"));
    }

    #[test]
    fn a_file_name_has_no_separator_and_no_colon() {
        assert_eq!(as_file_name("sales/2025: Q1"), "sales-2025- Q1");
    }
}
