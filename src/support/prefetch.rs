//! Brings memory into the processor's cache before it is needed.

/// Reads both ends and the middle of a short slice.
///
/// In a loop that does only this, no load waits for another, so the processor fetches many slices
/// at once. A loop that works on each would wait for them one by one.
#[inline(always)]
pub(crate) fn prefetch<T: Copy>(values: &[T]) {
    if let Some(&middle) = values.get(values.len() / 2) {
        std::hint::black_box([values[0], middle, values[values.len() - 1]]);
    }
}
