//! What the page of an object-centric log has in place of the ordinary controls.

mod area;
mod controls;
mod details;
#[cfg(test)]
mod tests;
mod type_chips;

pub(super) use self::controls::ObjectControls;
