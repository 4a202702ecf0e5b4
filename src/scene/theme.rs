//! The colours of a map.

use epaint::Color32;
use serde::{Deserialize, Serialize};

use super::Tint;
use crate::compare::{BySide, Side};
use crate::graph::ObjectTypeId;
use crate::layout::EdgeRole;

/// The contrast that WCAG asks of text.
const MIN_TEXT_CONTRAST: f32 = 4.5;
/// The border of an activity is this much further along the ramp than its fill.
const BORDER_INTENSITY_OFFSET: f32 = 0.3;
/// A fill on which no text can be read moves toward black by this share at a time.
const DARKENING_STEP: f32 = 0.015;
const MAX_DARKENING_STEPS: u8 = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Theme {
    #[default]
    Light,
    Dark,
}

#[derive(Debug)]
pub(crate) struct Palette {
    pub(crate) background: Color32,
    pub(crate) text: Color32,
    pub(crate) weak_text: Color32,
    pub(crate) terminal: Color32,
    pub(crate) highlight: Color32,

    pub(crate) task: NodeColours,
    pub(crate) epc_event: NodeColours,
    pub(crate) link: Color32,
    pub(crate) unaligned_link: Color32,
    pub(crate) one_sided: Color32,
    /// What leaves the model is also marked by words, so the colour is never needed.
    pub(crate) deviation: Color32,
    /// This ramp runs from more on the left to more on the right. Blue against orange is safe for
    /// all colour vision.
    diverging: [Color32; 5],
    /// This ramp runs from rare to frequent. One hue that changes only in lightness is safe for all
    /// colour vision.
    nodes: [Color32; 4],
    edges: [Color32; 2],
    /// This ramp runs from quick to slow.
    duration_nodes: [Color32; 4],
    duration_edges: [Color32; 3],
    /// All kinds of colour vision tell these apart, also as thin lines on the background. The first
    /// three are from the palette of Okabe and Ito.
    object_types: [Color32; 8],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeColours {
    pub(crate) fill: Color32,
    pub(crate) border: Color32,
}

pub(crate) const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const LIGHT: Palette = Palette {
    background: rgb(0xffffff),
    text: rgb(0x16202e),
    weak_text: rgb(0x586474),
    terminal: rgb(0xeceff3),
    highlight: rgb(0xd81b7a),
    task: NodeColours {
        fill: rgb(0xdbe9f8),
        border: rgb(0x3f7dc0),
    },
    epc_event: NodeColours {
        fill: rgb(0xfdf0d9),
        border: rgb(0xc48a2c),
    },
    link: rgb(0x0f9d84),
    unaligned_link: rgb(0x8a7a66),
    one_sided: rgb(0xa0309c),
    deviation: rgb(0xc0281c),
    diverging: [
        rgb(0x17549c),
        rgb(0x9cc3e6),
        rgb(0xf1f2f4),
        rgb(0xf7c38a),
        rgb(0xa64a00),
    ],
    nodes: [rgb(0xf1f6fc), rgb(0xc6dcf3), rgb(0x2e72ba), rgb(0x123a72)],
    edges: [rgb(0xa9b3c0), rgb(0x243449)],
    duration_nodes: [rgb(0xfdf6ee), rgb(0xfbd9b0), rgb(0xe98a35), rgb(0x8a3504)],
    duration_edges: [rgb(0xb9b2aa), rgb(0xd9873c), rgb(0x8a3504)],
    object_types: [
        rgb(0x0072b2),
        rgb(0xd55e00),
        rgb(0x009e73),
        rgb(0xa578ff),
        rgb(0x00002d),
        rgb(0xa51e69),
        rgb(0x692d0f),
        rgb(0x1e0096),
    ],
};

const DARK: Palette = Palette {
    background: rgb(0x14181f),
    text: rgb(0xe8edf4),
    weak_text: rgb(0x9ba7b7),
    terminal: rgb(0x2a313c),
    highlight: rgb(0xff6fb5),
    task: NodeColours {
        fill: rgb(0x223c5e),
        border: rgb(0x5f9be0),
    },
    epc_event: NodeColours {
        fill: rgb(0x43351c),
        border: rgb(0xc79a4a),
    },
    link: rgb(0x3fd6b8),
    unaligned_link: rgb(0xc2b199),
    one_sided: rgb(0xee8fe8),
    deviation: rgb(0xff8a7a),
    diverging: [
        rgb(0x8fc1f7),
        rgb(0x2a5587),
        rgb(0x2a303a),
        rgb(0x84501c),
        rgb(0xffb562),
    ],
    nodes: [rgb(0x1c2736), rgb(0x234670), rgb(0x3f7fc4), rgb(0xa3cdf7)],
    edges: [rgb(0x505b6a), rgb(0xd2dcea)],
    duration_nodes: [rgb(0x2b251f), rgb(0x5c3c1b), rgb(0xc0722a), rgb(0xffcf96)],
    duration_edges: [rgb(0x625c55), rgb(0xc0722a), rgb(0xffcf96)],
    object_types: [
        rgb(0x56b4e9),
        rgb(0xe69f00),
        rgb(0x009e73),
        rgb(0xa569ff),
        rgb(0xffffb4),
        rgb(0xff5aa5),
        rgb(0x00f0ff),
        rgb(0x962dd2),
    ],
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
    /// Returns an activity's fill and border.
    pub(crate) fn activity(&self, intensity: f32, tint: Tint) -> NodeColours {
        let metric_colour = |intensity: f32| {
            let by_frequency = ramp_colour(&self.nodes, intensity);
            let by_duration = ramp_colour(&self.duration_nodes, intensity);
            by_frequency.lerp_to_gamma(by_duration, tint.duration_weight)
        };
        let by_difference = ramp_colour(&self.diverging, f32::midpoint(tint.difference, 1.0));
        let fill = metric_colour(intensity).lerp_to_gamma(by_difference, tint.difference_weight);
        let border = metric_colour(intensity + BORDER_INTENSITY_OFFSET)
            .lerp_to_gamma(self.tinted_edge_colour(0.0, tint), tint.difference_weight);
        // Neither text colour can be read on a narrow band of middle tones, so those are darkened.
        let fill = (0..MAX_DARKENING_STEPS)
            .map(|step| fill.lerp_to_gamma(Color32::BLACK, DARKENING_STEP * f32::from(step)))
            .find(|&darker| is_readable(self.text_colour_on(darker), darker))
            .unwrap_or(fill);
        NodeColours { fill, border }
    }

    /// Returns an edge's colour. Lines are too thin for the pale middle of the diverging ramp, so
    /// they go from grey straight to its ends.
    pub(crate) fn tinted_edge_colour(&self, intensity: f32, tint: Tint) -> Color32 {
        let [more_on_left, .., more_on_right] = self.diverging;
        let [grey, _] = self.edges;
        let by_difference = ramp_colour(
            &[more_on_left, grey, more_on_right],
            f32::midpoint(tint.difference, 1.0),
        );
        self.edge(intensity)
            .lerp_to_gamma(
                ramp_colour(&self.duration_edges, intensity),
                tint.duration_weight,
            )
            .lerp_to_gamma(by_difference, tint.difference_weight)
            // The colour of a duration has to stay what the legend says.
            .lerp_to_gamma(
                self.deviation,
                tint.deviation_weight * (1.0 - tint.duration_weight),
            )
    }

    /// An edge keeps its darkness, and takes on the hue of its role.
    pub(crate) fn with_role_hue(&self, colour: Color32, role: Option<EdgeRole>) -> Color32 {
        match role {
            None | Some(EdgeRole::Path) => colour,
            Some(EdgeRole::Cross) => colour.lerp_to_gamma(self.link, 0.6),
            Some(EdgeRole::Shortcut) => colour.lerp_to_gamma(self.one_sided, 0.55),
            Some(EdgeRole::Back | EdgeRole::Loop) => {
                colour.lerp_to_gamma(self.epc_event.border, 0.7)
            }
        }
    }

    /// Types beyond the palette's own get other shades of its colours.
    pub(crate) fn object_type(&self, id: ObjectTypeId) -> Color32 {
        let count = self.object_types.len();
        let colour = self.object_types[id.index() % count];
        match id.index() / count % 3 {
            0 => colour,
            1 => colour.lerp_to_gamma(self.weak_text, 0.5),
            _ => colour.lerp_to_gamma(self.text, 0.45),
        }
    }

    /// Returns the colours of an activity among object types. It has no hue, since every hue stands
    /// for a type.
    pub(crate) fn shared_activity(&self) -> NodeColours {
        NodeColours {
            fill: self.terminal,
            border: self.edge(0.45),
        }
    }

    /// Returns the colour of what this side has much more of.
    pub(crate) fn side_colour(&self, side: Side) -> Color32 {
        let [left, .., right] = self.diverging;
        BySide { left, right }[side]
    }

    pub(crate) fn edge(&self, intensity: f32) -> Color32 {
        ramp_colour(&self.edges, intensity)
    }

    pub(crate) fn text_colour_on(&self, fill: Color32) -> Color32 {
        [self.text, self.background]
            .into_iter()
            .find(|&text| is_readable(text, fill))
            .unwrap_or(Color32::WHITE)
    }

    /// The colour of a type can't give way to its text, as the fill of a node does.
    pub(crate) fn text_colour_on_type(&self, fill: Color32) -> Color32 {
        let usual = self.text_colour_on(fill);
        if is_readable(usual, fill) {
            usual
        } else {
            Color32::BLACK
        }
    }
}

fn ramp_colour(stops: &[Color32], intensity: f32) -> Color32 {
    let position = intensity.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
    let before = (position as usize).min(stops.len() - 2);
    stops[before].lerp_to_gamma(stops[before + 1], position - before as f32)
}

fn is_readable(text: Color32, fill: Color32) -> bool {
    contrast(text, fill) >= MIN_TEXT_CONTRAST
}

/// Returns the contrast ratio as WCAG defines it.
fn contrast(first: Color32, second: Color32) -> f32 {
    let first = luminance(first) + 0.05;
    let second = luminance(second) + 0.05;
    first.max(second) / first.min(second)
}

fn luminance(colour: Color32) -> f32 {
    let linear = epaint::Rgba::from(colour);
    0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Linear red, green and blue as seen with normal vision, and without each kind of cone
    /// (Machado, Oliveira and Fernandes 2009).
    const VISIONS: [[[f32; 3]; 3]; 4] = [
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        [
            [0.152, 1.053, -0.205],
            [0.115, 0.786, 0.099],
            [-0.004, -0.048, 1.052],
        ],
        [
            [0.367, 0.861, -0.228],
            [0.280, 0.673, 0.047],
            [-0.012, 0.043, 0.969],
        ],
        [
            [1.256, -0.077, -0.179],
            [-0.078, 0.931, 0.148],
            [0.005, 0.691, 0.304],
        ],
    ];

    fn oklab_as_seen(colour: Color32, vision: [[f32; 3]; 3]) -> [f32; 3] {
        let apply = |matrix: [[f32; 3]; 3], [x, y, z]: [f32; 3]| {
            matrix.map(|[a, b, c]| a * x + b * y + c * z)
        };
        let linear = epaint::Rgba::from(colour);
        let seen =
            apply(vision, [linear.r(), linear.g(), linear.b()]).map(|part| part.clamp(0.0, 1.0));
        let to_cones = [
            [0.412, 0.536, 0.051],
            [0.212, 0.681, 0.107],
            [0.088, 0.282, 0.630],
        ];
        let to_oklab = [
            [0.210, 0.794, -0.004],
            [1.978, -2.429, 0.451],
            [0.026, 0.783, -0.809],
        ];
        apply(to_oklab, apply(to_cones, seen).map(f32::cbrt))
    }

    #[test]
    fn the_colours_of_object_types_differ_for_every_kind_of_colour_vision() {
        for palette in [&LIGHT, &DARK] {
            for (index, &colour) in palette.object_types.iter().enumerate() {
                assert!(contrast(colour, palette.background) >= 3.0, "{colour:?}");
                assert!(
                    is_readable(palette.text_colour_on_type(colour), colour),
                    "{colour:?}"
                );
                for &other in &palette.object_types[..index] {
                    for vision in VISIONS {
                        let parts = oklab_as_seen(colour, vision)
                            .into_iter()
                            .zip(oklab_as_seen(other, vision));
                        let distance = parts.map(|(a, b)| (a - b).powi(2)).sum::<f32>().sqrt();
                        // About 0.02 is the smallest difference that can be noticed.
                        assert!(distance > 0.08, "{colour:?} and {other:?}: {distance}");
                    }
                }
            }
        }
    }

    #[test]
    fn text_keeps_its_contrast_along_the_whole_ramp() {
        assert!((contrast(Color32::BLACK, Color32::WHITE) - 21.0).abs() < 0.01);
        for palette in [&LIGHT, &DARK] {
            assert!(contrast(palette.weak_text, palette.background) >= MIN_TEXT_CONTRAST);
            assert!(contrast(palette.deviation, palette.background) >= MIN_TEXT_CONTRAST);
            let mut fills = vec![palette.task.fill, palette.epc_event.fill];
            for step in 0..=200_u8 {
                let intensity = f32::from(step) / 200.0;
                let frequency = Tint::default();
                let duration = Tint {
                    duration_weight: 1.0,
                    ..frequency
                };
                let difference = Tint {
                    difference: 2.0 * intensity - 1.0,
                    difference_weight: 1.0,
                    ..frequency
                };
                for tint in [frequency, duration, difference] {
                    fills.push(palette.activity(intensity, tint).fill);
                }
            }
            for fill in fills {
                assert!(
                    contrast(palette.text_colour_on(fill), fill) >= MIN_TEXT_CONTRAST,
                    "{fill:?}"
                );
            }
        }
    }
}
