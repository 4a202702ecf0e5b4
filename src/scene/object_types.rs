//! How the types of an object-centric log are told apart: by a colour, and by a letter.
//!
//! The letter stands in a badge before the figure of every path, and in the type's start and end. So
//! a map can be read without its colours.

use std::collections::BTreeSet;

use kurbo::{Point, Rect, Size};

use super::shapes::Shape;
use super::text::{Font, TextMeasurer};
use super::theme::Palette;
use crate::graph::ObjectTypeId;
use crate::support::human;

const BADGE_FONT: Font = Font::semibold(9.5);
const BADGE_HEIGHT: f64 = 12.0;
const BADGE_PADDING: f64 = 2.0;
const BADGE_RADIUS: f64 = 3.0;
/// The distance between a badge and the text after it.
pub(super) const BADGE_GAP: f64 = 2.5;
const MAX_TITLE_CHARS: usize = 28;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TypeStyle {
    pub(crate) id: ObjectTypeId,
    pub(crate) name: String,
    /// No other type of the log has this.
    pub(crate) symbol: String,
    pub(crate) badge: Size,
}

impl TypeStyle {
    /// The earlier types get the shorter symbols.
    pub(super) fn all_of<'a>(
        names: impl Iterator<Item = &'a str>,
        measurer: &mut TextMeasurer,
    ) -> Vec<Self> {
        let mut taken = BTreeSet::new();
        let mut styles = Vec::new();
        for (index, name) in names.enumerate() {
            let symbol = symbols_for(name).find(|symbol| !taken.contains(symbol));
            let symbol = symbol.unwrap_or_else(|| format!("#{}", index + 1));
            taken.insert(symbol.clone());
            let width = measurer.width(&symbol, BADGE_FONT) + 2.0 * BADGE_PADDING;
            styles.push(Self {
                id: ObjectTypeId::new(index),
                name: name.to_owned(),
                symbol,
                badge: Size::new(width.ceil().max(BADGE_HEIGHT), BADGE_HEIGHT),
            });
        }
        styles
    }

    /// Returns the name as a map or a chip shows it.
    pub(crate) fn title(&self) -> String {
        human::printable(&human::shortened(&self.name, MAX_TITLE_CHARS))
    }

    /// Returns the badge, with the middle of its left side at `left`.
    pub(crate) fn badge_shapes(&self, left: Point, palette: &Palette) -> [Shape<'static>; 2] {
        let fill = palette.object_type(self.id);
        let text = palette.text_colour_on_type(fill);
        let centre = left + (self.badge.width / 2.0, 0.0);
        let rect = Rect::from_center_size(centre, self.badge);
        [
            Shape::rounded_box(rect, BADGE_RADIUS, fill, None),
            Shape::text(centre, self.symbol.clone(), BADGE_FONT, text),
        ]
    }
}

/// Returns the first letter of a name, and then that with the initial of a later word, or with a
/// later letter.
fn symbols_for(name: &str) -> impl Iterator<Item = String> {
    let words = || name.split(|character: char| !character.is_alphabetic());
    let mut letters = words().flat_map(str::chars);
    let first: String = letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .collect();
    let initials = words().filter_map(|word| word.chars().next()).skip(1);
    let alone = Some(first.clone()).filter(|first| !first.is_empty());
    let pairs = initials
        .chain(letters)
        .map(move |next| format!("{first}{}", next.to_lowercase()));
    alone.into_iter().chain(pairs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_type_gets_a_symbol_of_its_own() {
        let names = [
            "packages",
            "products",
            "Purchase order",
            "items",
            "p",
            "42",
            "注文",
        ];
        let styles = TypeStyle::all_of(names.into_iter(), &mut TextMeasurer::new());
        let symbols = Vec::from_iter(styles.iter().map(|style| style.symbol.as_str()));
        assert_eq!(symbols, ["P", "Pr", "Po", "I", "#5", "#6", "注"]);
    }
}
