//! Fits a scene's names to the zoom with the window's fonts, and keeps them from frame to frame.

use std::sync::Arc;

use egui::{FontId, Id, Ui};

use crate::scene::Scene;
use crate::scene::compact_names::{CompactNames, MIN_ZOOM_WITH_FIGURES};
use crate::scene::text::{FontWeight, MEASURING_SIZE};

/// The zoom is rounded down to a power of this factor, so that names do not flicker while it changes.
const ZOOM_STEP: f64 = 1.08;
/// Below this zoom, not even the highest box has space for a letter.
const MIN_ZOOM_WITH_NAMES: f64 = 0.04;

#[derive(Clone)]
struct CachedNames {
    /// The hash of the zoom and of the boxes that the names were made for.
    key: Id,
    names: Arc<CompactNames>,
}

/// Returns `None` if the scene keeps its usual text at this zoom. `area` is the id of its canvas.
pub(super) fn at_zoom(ui: &Ui, area: Id, scene: &Scene, zoom: f64) -> Option<Arc<CompactNames>> {
    if !(MIN_ZOOM_WITH_NAMES..MIN_ZOOM_WITH_FIGURES).contains(&zoom) {
        return None;
    }
    let step = zoom.log(ZOOM_STEP).floor() as i32;
    let mut key = area.with(step);
    for node in &scene.nodes {
        key = key.with((
            node.id,
            &node.appearance.name,
            node.appearance.size.width.to_bits(),
        ));
    }
    if let Some(cached) = ui.data(|data| data.get_temp::<CachedNames>(area))
        && cached.key == key
    {
        return Some(cached.names);
    }
    let font = FontId::new(MEASURING_SIZE, FontWeight::Semibold.family());
    let letter_width = |letter: char| {
        let width = ui.fonts_mut(|fonts| fonts.glyph_width(&font, letter));
        f64::from(width / MEASURING_SIZE)
    };
    let names = Arc::new(CompactNames::new(
        scene,
        ZOOM_STEP.powi(step),
        &letter_width,
    ));
    let cached = CachedNames {
        key,
        names: Arc::clone(&names),
    };
    ui.data_mut(|data| data.insert_temp(area, cached));
    Some(names)
}
