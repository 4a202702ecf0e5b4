//! Chooses a file in a zip archive, and mentions those that it leaves out.

use std::io::{self, Cursor, Write};

use bytes::Bytes;
use zip::ZipArchive;
use zip::result::ZipError;

use super::{ByteStream, MemberChoice};
use crate::formats::{EXTENSIONS, OCEL_EXTENSIONS, ReadError};
use crate::log::ImportReport;
use crate::support::human::{listed, quoted};

/// Files with these extensions, or whose names start with these words, describe a log.
const DOCUMENT_EXTENSIONS: &str =
    "md rst pdf doc docx odt rtf ppt pptx htm html png jpg jpeg gif svg ini plumbline";
const DOCUMENT_NAMES: &str = "readme read_me read-me liesmich leesmij license licence copying \
                              notice citation changelog manifest description thumbs.db";

pub(super) struct Archive {
    zip: ZipArchive<Cursor<Bytes>>,
    paths: Vec<String>,
}

impl Archive {
    pub(super) fn open(bytes: Bytes) -> Result<Self, ReadError> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(zip_error)?;
        // PowerShell 5 writes backslashes, although the format asks for slashes.
        let paths = zip
            .file_names()
            .map(|name| name.map(|name| name.replace('\\', "/")));
        let paths = paths.collect::<Result<_, _>>().map_err(zip_error)?;
        Ok(Self { zip, paths })
    }

    pub(super) fn is_workbook(&self) -> bool {
        self.paths
            .iter()
            .any(|path| path.starts_with("xl/") || path == "content.xml")
    }

    pub(super) fn is_binary_workbook(&self) -> bool {
        self.paths.iter().any(|path| path == "xl/workbook.bin")
    }

    pub(super) fn entry_count(&self) -> usize {
        self.paths.len()
    }

    /// Returns the paths of the files that may hold data.
    pub(super) fn members(&self) -> Vec<String> {
        let paths = self.visible_indices().map(|index| &self.paths[index]);
        paths.filter(|path| !is_document(path)).cloned().collect()
    }

    /// Returns a file's content, and the size that the archive claims for it.
    pub(super) fn open_member(&mut self, index: usize) -> Result<(ByteStream<'_>, u64), ReadError> {
        let file = self.zip.by_index(index).map_err(zip_error)?;
        let size = file.size();
        Ok((Box::new(file), size))
    }

    fn visible_indices(&self) -> impl Iterator<Item = usize> {
        (0..self.paths.len()).filter(|&index| !is_folder_or_hidden(&self.paths[index]))
    }

    /// Returns the index of the named file, or else of the only file that could be meant.
    /// What is left of a name that has picked a file applies inside that file.
    pub(super) fn choose_member(
        &self,
        choice: &mut MemberChoice<'_>,
        report: &mut ImportReport,
    ) -> Result<usize, ReadError> {
        if let MemberChoice::Named(name) = *choice {
            if let Some(index) = self.find(name) {
                *choice = MemberChoice::Automatic;
                return Ok(index);
            }
            if let Some((file, sheet)) = name.rsplit_once('/')
                && let Some(index) = self.find(file)
            {
                *choice = MemberChoice::Named(sheet);
                return Ok(index);
            }
        }
        let mut candidates: Vec<usize> = self.visible_indices().collect();
        for is_likely in [
            |path: &str| !is_document(path),
            has_readable_extension,
            has_ocel_extension,
        ] {
            if candidates
                .iter()
                .any(|&index| is_likely(&self.paths[index]))
            {
                candidates.retain(|&index| is_likely(&self.paths[index]));
            }
        }
        match candidates[..] {
            [] => Err(ReadError::new("the zip archive is empty")),
            [only] => {
                self.report_choice(only, report);
                Ok(only)
            }
            _ => Err(ReadError::new(format!(
                "the zip archive holds several files: {}",
                listed(&self.members())
            ))
            .with_option_help(
                "pass --sheet with the name of one, or --fix all-sheets to read them as one log",
                "Choose one as the sheet, or all of them.",
            )),
        }
    }

    /// A whole path wins over a file's name in some folder.
    fn find(&self, name: &str) -> Option<usize> {
        let name = &*name.replace('\\', "/");
        let has_name = |&index: &usize| self.paths[index].rsplit('/').next() == Some(name);
        let exact = self
            .visible_indices()
            .find(|&index| self.paths[index] == name);
        exact.or_else(|| self.visible_indices().find(has_name))
    }

    fn report_choice(&self, chosen: usize, report: &mut ImportReport) {
        let name = quoted(&self.paths[chosen]);
        let others = self.visible_indices().filter(|&index| index != chosen);
        let mut left_out: Vec<String> = others.map(|index| self.paths[index].clone()).collect();
        if left_out.is_empty() {
            return;
        }
        report.guess("file", format!("{name}, and not {}", listed(&left_out)));
        left_out.retain(|path| !is_document(path));
        if !left_out.is_empty() {
            report.warn_in_general(format!(
                "read {name} of the archive's several files, and left out {}; the sheet setting (--sheet) picks another",
                listed(&left_out)
            ));
        }
    }
}

fn has_ocel_extension(path: &str) -> bool {
    let (_, extension) = path.rsplit_once('.').unwrap_or_default();
    OCEL_EXTENSIONS.contains(&extension.to_lowercase().as_str())
}

/// Discards what is written to it, and notes whether a word was among that.
pub(super) struct WordSearch {
    word: &'static [u8],
    /// The end of the previous write, in which the word may have begun, and then the current one.
    window: Vec<u8>,
    pub(super) is_found: bool,
}

impl WordSearch {
    pub(super) fn new(word: &'static [u8]) -> Self {
        Self {
            word,
            window: Vec::new(),
            is_found: false,
        }
    }
}

impl Write for WordSearch {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.window
            .drain(..self.window.len().saturating_sub(self.word.len()));
        self.window.extend(bytes);
        self.is_found |= memchr::memmem::find(&self.window, self.word).is_some();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn zip_error(error: ZipError) -> ReadError {
    match error {
        ZipError::UnsupportedArchive(reason) => ReadError::new(format!(
            "Plumbline can't unpack this zip archive ({reason})"
        ))
        .with_help("unpack it first"),
        other => ReadError::damaged("zip archive or workbook", other),
    }
}

fn is_folder_or_hidden(path: &str) -> bool {
    let is_hidden = |part: &str| part == "__MACOSX" || (part.starts_with('.') && part != ".");
    path.ends_with('/') || path.split('/').any(is_hidden)
}

fn extension_of(path: &str) -> String {
    path.rsplit('.').next().unwrap_or_default().to_lowercase()
}

/// A `.txt` file doesn't count, because beside other files it is usually a description.
pub(in crate::formats) fn has_readable_extension(path: &str) -> bool {
    let extension = extension_of(path);
    extension != "txt" && EXTENSIONS.contains(&extension.as_str())
}

/// Whether a file is evidently for people to read, such as a readme or a picture.
pub(in crate::formats) fn is_document(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or_default().to_lowercase();
    let extension = extension_of(&name);
    let has_document_name = DOCUMENT_NAMES
        .split(' ')
        .any(|start| name.starts_with(start));
    DOCUMENT_EXTENSIONS
        .split(' ')
        .any(|other| other == extension)
        || (has_document_name && !has_readable_extension(&name))
}
