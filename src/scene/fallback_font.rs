//! Finds any installed font that has a character, when the system suggests none.
//!
//! Windows suggests fonts from a fixed list of names, and misses one that the user has installed.
//! PNG and PDF search all installed fonts, so the window and the measuring of text must do so too.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use epaint::text::{FallbackRequest, FontData, FontInsert};
use resvg::usvg::fontdb::{self, Database, Style, Weight};
use skrifa::{FontRef, MetadataProvider};

/// Reading every font takes a moment, so it waits until a character needs it.
static INSTALLED: LazyLock<InstalledFonts> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    InstalledFonts::new(database)
});

struct InstalledFonts {
    database: Database,
    face_of_character: BTreeMap<u32, fontdb::ID>,
}

/// This function is a font provider for epaint.
pub(crate) fn any_installed_font(request: &FallbackRequest<'_>) -> Option<FontInsert> {
    INSTALLED.font_with(request.cluster.chars().next()?)
}

impl InstalledFonts {
    fn new(database: Database) -> Self {
        let mut faces = Vec::from_iter(database.faces());
        faces.sort_by_key(|face| {
            let is_slanted = face.style != Style::Normal;
            let boldness = face.weight.0.abs_diff(Weight::NORMAL.0);
            (is_slanted, boldness, &face.post_script_name)
        });
        let mut face_of_character = BTreeMap::new();
        for face in faces {
            let characters = database.with_face_data(face.id, characters_of);
            for character in characters.unwrap_or_default() {
                face_of_character.entry(character).or_insert(face.id);
            }
        }
        Self {
            database,
            face_of_character,
        }
    }

    fn font_with(&self, character: char) -> Option<FontInsert> {
        let id = *self.face_of_character.get(&u32::from(character))?;
        let copy = |bytes: &[u8], index: u32| FontData {
            index,
            ..FontData::from_owned(bytes.to_vec())
        };
        Some(FontInsert {
            name: format!("installed:{id}"),
            data: self.database.with_face_data(id, copy)?,
            families: Vec::new(),
        })
    }
}

/// A font of bitmaps has no characters here, because it can't be drawn at every size.
fn characters_of(bytes: &[u8], index: u32) -> Vec<u32> {
    match FontRef::from_index(bytes, index) {
        Ok(font) if font.outline_glyphs().format().is_some() => {
            Vec::from_iter(font.charmap().mappings().map(|(character, _)| character))
        }
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::text::{REGULAR_TTF, SEMIBOLD_TTF};

    #[test]
    fn the_regular_face_that_has_the_character_is_found() {
        let mut database = Database::new();
        database.load_font_data(SEMIBOLD_TTF.to_vec());
        database.load_font_data(REGULAR_TTF.to_vec());
        let fonts = InstalledFonts::new(database);
        assert!(fonts.font_with('Ж').unwrap().data.bytes() == REGULAR_TTF);
        assert!(fonts.font_with('注').is_none());
    }
}
