//! The window's icon, painted from the same SVG that a desktop installs.

use resvg::{tiny_skia, usvg};

const SOURCE: &str = include_str!("../../../assets/plumbline.svg");

pub(super) fn paint() -> Option<egui::IconData> {
    let tree = usvg::Tree::from_str(SOURCE, &usvg::Options::default()).ok()?;
    let (width, height) = tree.size().to_int_size().dimensions();
    let mut pixels = tiny_skia::Pixmap::new(width, height)?;
    resvg::render(
        &tree,
        tiny_skia::Transform::identity(),
        &mut pixels.as_mut(),
    );
    Some(egui::IconData {
        rgba: pixels.take_demultiplied(),
        width,
        height,
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_icon_is_opaque_in_its_middle_and_clear_in_its_corner() {
        let icon = super::paint().unwrap();
        let alpha = |x: u32, y: u32| icon.rgba[(4 * (y * icon.width + x) + 3) as usize];
        assert_eq!(
            (alpha(0, 0), alpha(icon.width / 2, icon.height / 2)),
            (0, 255)
        );
    }
}
