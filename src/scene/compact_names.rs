//! The names in the boxes of a map that is zoomed far out.
//!
//! The figures go first. A name then has its whole box, and keeps its size on screen for as long as
//! it fits. Only after that is it shortened.

use std::collections::BTreeMap;

use kurbo::Size;

use super::{Scene, SceneNode};
use crate::graph::NodeId;
use crate::support::abbreviation::{NameToShorten, WORD_SEPARATORS, abbreviate_all};

/// Below this zoom, figures are too small to read.
pub(crate) const MIN_ZOOM_WITH_FIGURES: f64 = 0.55;
/// A whole name gets the first of these sizes on screen at which it fits.
const WHOLE_NAME_SIZES: [f64; 4] = [10.0, 9.0, 8.0, 7.0];
/// A shortened name has this size on screen, if its box is high enough.
const SHORT_NAME_SIZE: f64 = 8.5;
/// A font that is too large for its box shrinks by this factor at a time.
const SHRINK_FACTOR: f64 = 0.93;
/// Shrinking stops here, because a box in a model file can be narrower than its own padding.
const MIN_SHORT_FONT_SIZE: f64 = 0.1;
/// A line is this many times as high as its font.
const LINE_SPACING: f64 = 1.1;
/// Text stays this many of the map's points from the left and the right border of its box.
const SIDE_PADDING: f64 = 4.0;
/// Shortening aims at letters of this width, as a share of the font size, or of the name's own
/// mean width if that is more.
const MIN_LETTER_WIDTH: f64 = 0.58;

/// The text of one box. Its size is in the map's points.
#[derive(Debug)]
pub(crate) struct CompactName {
    pub(super) lines: Vec<String>,
    pub(super) font_size: f64,
}

impl CompactName {
    pub(super) fn line_height(&self) -> f64 {
        LINE_SPACING * self.font_size
    }
}

#[derive(Debug)]
pub(crate) struct CompactNames(BTreeMap<NodeId, CompactName>);

impl CompactNames {
    /// `letter_width` returns the width of a letter as a share of the font size.
    pub(crate) fn new(scene: &Scene, zoom: f64, letter_width: &dyn Fn(char) -> f64) -> Self {
        let mut names = BTreeMap::new();
        let mut too_long = Vec::new();
        for node in &scene.nodes {
            if node.appearance.is_symbol() {
                continue;
            }
            let name_box = NameBox::new(node, letter_width);
            if let Some(name) = name_box.whole_name(zoom) {
                names.insert(node.id, name);
            } else {
                too_long.push(name_box);
            }
        }
        let spaces: Vec<NameToShorten<'_>> = too_long
            .iter()
            .map(|name_box| name_box.space(zoom))
            .collect();
        for (name_box, short) in too_long.iter().zip(abbreviate_all(&spaces)) {
            names.insert(name_box.node, name_box.short_name(&short, zoom));
        }
        Self(names)
    }

    pub(super) fn get(&self, node: NodeId) -> Option<&CompactName> {
        self.0.get(&node)
    }
}

/// A name, and the space that its box has for it.
struct NameBox<'a> {
    node: NodeId,
    name: String,
    size: Size,
    /// The name has this font size at full detail.
    usual_font_size: f64,
    letter_width: &'a dyn Fn(char) -> f64,
}

impl<'a> NameBox<'a> {
    fn new(node: &SceneNode, letter_width: &'a dyn Fn(char) -> f64) -> Self {
        let appearance = &node.appearance;
        Self {
            node: node.id,
            name: appearance.title(),
            size: appearance.size - Size::new(2.0 * SIDE_PADDING, 0.0),
            usual_font_size: appearance.font.size,
            letter_width,
        }
    }

    fn whole_name(&self, zoom: f64) -> Option<CompactName> {
        WHOLE_NAME_SIZES.into_iter().find_map(|size_on_screen| {
            let font_size = self.usual_font_size.max(size_on_screen / zoom);
            let lines = self.wrap(&self.name, font_size);
            let name = CompactName { lines, font_size };
            self.has_space_for(&name).then_some(name)
        })
    }

    fn short_font_size(&self, zoom: f64) -> f64 {
        (SHORT_NAME_SIZE / zoom).min(self.size.height / LINE_SPACING)
    }

    fn space(&self, zoom: f64) -> NameToShorten<'_> {
        let font_size = self.short_font_size(zoom);
        let mean_width = self.width_of(&self.name) / self.name.chars().count().max(1) as f64;
        let line_length = self.size.width / (font_size * mean_width.max(MIN_LETTER_WIDTH));
        let line_count = (self.size.height / (LINE_SPACING * font_size)) as usize;
        // Lines break between words, which leaves about two letters of each line unused.
        let unused = 2 * line_count.saturating_sub(1);
        NameToShorten {
            name: &self.name,
            max_chars: (line_count.max(1) * line_length as usize).saturating_sub(unused),
        }
    }

    /// A short form can be longer than asked for, so that it differs from the others. Its font then
    /// shrinks.
    fn short_name(&self, short: &str, zoom: f64) -> CompactName {
        let mut font_size = self.short_font_size(zoom);
        loop {
            let lines = self.wrap(short, font_size);
            let name = CompactName { lines, font_size };
            if self.has_space_for(&name) || font_size < MIN_SHORT_FONT_SIZE {
                return name;
            }
            font_size *= SHRINK_FACTOR;
        }
    }

    fn has_space_for(&self, name: &CompactName) -> bool {
        let widths = name.lines.iter().map(|line| self.width_of(line));
        let width = name.font_size * widths.fold(0.0, f64::max);
        let height = name.line_height() * name.lines.len() as f64;
        width <= self.size.width && height <= self.size.height
    }

    /// A line with one long word can be too wide.
    fn wrap(&self, text: &str, font_size: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in words_of(text) {
            let has_space = |line: &str| {
                font_size * (self.width_of(line) + self.width_of(word.trim_end()))
                    <= self.size.width
            };
            match lines.last_mut() {
                Some(line) if has_space(line) => line.push_str(word),
                _ => lines.push(word.to_owned()),
            }
        }
        for line in &mut lines {
            line.truncate(line.trim_end().len());
        }
        lines
    }

    /// Returns the width of a text as a multiple of the font size.
    fn width_of(&self, text: &str) -> f64 {
        text.chars().map(self.letter_width).sum()
    }
}

/// Splits a text after its spaces and punctuation, and before a capital that follows a small letter.
/// A short form marks its words only in that way.
fn words_of(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut word_start = 0;
    for (previous, (index, letter)) in text.chars().zip(text.char_indices().skip(1)) {
        let is_after_separator = previous == ' ' || WORD_SEPARATORS.contains(previous);
        if is_after_separator || (previous.is_lowercase() && letter.is_uppercase()) {
            words.push(&text[word_start..index]);
            word_start = index;
        }
    }
    words.push(&text[word_start..]);
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_that_is_narrower_than_its_padding_still_gets_a_name() {
        let name_box = NameBox {
            node: NodeId::START,
            name: "Pay".to_owned(),
            size: Size::new(-3.0, 40.0),
            usual_font_size: 14.0,
            letter_width: &|_| 0.5,
        };
        assert_eq!(name_box.short_name("P", 0.3).lines, ["P"]);
    }
}
