//! The colours of a map.

use epaint::Color32;
use serde::{Deserialize, Serialize};

/// The contrast that WCAG asks of text.
const READABLE: f32 = 4.5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Theme {
    #[default]
    Light,
    Dark,
}

#[derive(Debug)]
pub(crate) struct Palette {
    pub(crate) canvas: Color32,
    pub(crate) ink: Color32,
    pub(crate) faint_ink: Color32,
    pub(crate) terminal: Color32,
    pub(crate) highlight: Color32,
    /// From rare to frequent. One hue that only changes in lightness is safe for all colour vision.
    nodes: [Color32; 4],
    edges: [Color32; 2],
}

pub(crate) const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const LIGHT: Palette = Palette {
    canvas: rgb(0xffffff),
    ink: rgb(0x16202e),
    faint_ink: rgb(0x586474),
    terminal: rgb(0xeceff3),
    highlight: rgb(0xd9600a),
    nodes: [rgb(0xf1f6fc), rgb(0xc6dcf3), rgb(0x2e72ba), rgb(0x123a72)],
    edges: [rgb(0xa9b3c0), rgb(0x243449)],
};

const DARK: Palette = Palette {
    canvas: rgb(0x14181f),
    ink: rgb(0xe8edf4),
    faint_ink: rgb(0x9ba7b7),
    terminal: rgb(0x2a313c),
    highlight: rgb(0xffa552),
    nodes: [rgb(0x1c2736), rgb(0x234670), rgb(0x3f7fc4), rgb(0xa3cdf7)],
    edges: [rgb(0x505b6a), rgb(0xd2dcea)],
};

impl Theme {
    pub(crate) fn palette(self) -> &'static Palette {
        match self {
            Self::Light => &LIGHT,
            Self::Dark => &DARK,
        }
    }
}

impl Palette {
    pub(crate) fn node(&self, level: f32) -> Color32 {
        along(&self.nodes, level)
    }

    pub(crate) fn node_border(&self, level: f32) -> Color32 {
        self.node(level + 0.3)
    }

    pub(crate) fn edge(&self, level: f32) -> Color32 {
        along(&self.edges, level)
    }

    pub(crate) fn ink_on(&self, fill: Color32) -> Color32 {
        let inks = [self.ink, self.canvas, Color32::WHITE];
        inks.into_iter().find(|&ink| contrast(ink, fill) >= READABLE).unwrap_or(Color32::BLACK)
    }
}

fn along(stops: &[Color32], level: f32) -> Color32 {
    let position = level.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
    let before = (position as usize).min(stops.len() - 2);
    stops[before].lerp_to_gamma(stops[before + 1], position - before as f32)
}

fn contrast(a: Color32, b: Color32) -> f32 {
    let [a, b] = [a, b].map(epaint::Rgba::from).map(|c| 0.2126 * c.r() + 0.7152 * c.g() + 0.0722 * c.b() + 0.05);
    a.max(b) / a.min(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_keeps_its_contrast_along_the_whole_ramp() {
        assert!((contrast(Color32::BLACK, Color32::WHITE) - 21.0).abs() < 0.01);
        for palette in [&LIGHT, &DARK] {
            assert!(contrast(palette.faint_ink, palette.canvas) >= READABLE);
            for fill in (0..=200_u8).map(|step| palette.node(f32::from(step) / 200.0)) {
                assert!(contrast(palette.ink_on(fill), fill) >= READABLE, "{fill:?}");
            }
        }
    }
}
