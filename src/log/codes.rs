//! A column of dictionary codes, each as narrow as the largest allows.

/// A row holds its code plus one, or 0 for no value. Trailing rows with no value are not stored.
#[derive(Clone, Debug)]
pub(super) enum Codes {
    Narrow(Vec<u8>),
    Middle(Vec<u16>),
    Wide(Vec<u32>),
}

impl Default for Codes {
    fn default() -> Self {
        Self::Narrow(Vec::new())
    }
}

impl Codes {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Narrow(rows) => rows.len(),
            Self::Middle(rows) => rows.len(),
            Self::Wide(rows) => rows.len(),
        }
    }

    #[inline]
    pub(super) fn get(&self, row: usize) -> Option<u32> {
        let stored = match self {
            Self::Narrow(rows) => u32::from(*rows.get(row)?),
            Self::Middle(rows) => u32::from(*rows.get(row)?),
            Self::Wide(rows) => *rows.get(row)?,
        };
        stored.checked_sub(1)
    }

    #[inline]
    pub(super) fn set(&mut self, row: usize, code: u32) {
        match self {
            Self::Narrow(rows) if code < u32::from(u8::MAX) => put(rows, row, code as u8 + 1),
            Self::Middle(rows) if code < u32::from(u16::MAX) => put(rows, row, code as u16 + 1),
            Self::Wide(rows) => put(rows, row, code + 1),
            _ => self.widen_and_set(row, code),
        }
    }

    /// The rows that have a value.
    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, u32)> {
        (0..self.len()).filter_map(|row| Some((row, self.get(row)?)))
    }

    #[cold]
    fn widen_and_set(&mut self, row: usize, code: u32) {
        match self {
            Self::Narrow(rows) => {
                *self = Self::Middle(rows.iter().map(|&stored| stored.into()).collect())
            }
            Self::Middle(rows) => {
                *self = Self::Wide(rows.iter().map(|&stored| stored.into()).collect())
            }
            Self::Wide(_) => {}
        }
        self.set(row, code);
    }
}

impl FromIterator<(usize, u32)> for Codes {
    fn from_iter<I: IntoIterator<Item = (usize, u32)>>(rows: I) -> Self {
        let mut codes = Self::default();
        rows.into_iter()
            .for_each(|(row, code)| codes.set(row, code));
        codes
    }
}

#[inline]
fn put<T: Copy + Default>(rows: &mut Vec<T>, row: usize, stored: T) {
    if row < rows.len() {
        rows[row] = stored;
    } else {
        if row > rows.len() {
            rows.resize(row, T::default());
        }
        rows.push(stored);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widening_keeps_every_code_and_every_gap() {
        let rows = [(0, 0), (2, 254), (3, 255), (7, 65_534), (8, 65_535), (9, 1)];
        assert!(rows.into_iter().collect::<Codes>().iter().eq(rows));
    }
}
