//! A column of dictionary codes, stored in the narrowest integer type that holds them all.

/// A row holds its code plus one, or 0 for no value. Trailing rows with no value are not stored.
#[derive(Clone, Debug)]
pub(super) enum ValueCodes {
    U8(Vec<u8>),
    U16(Vec<u16>),
    U32(Vec<u32>),
}

impl Default for ValueCodes {
    fn default() -> Self {
        Self::U8(Vec::new())
    }
}

impl ValueCodes {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::U8(rows) => rows.len(),
            Self::U16(rows) => rows.len(),
            Self::U32(rows) => rows.len(),
        }
    }

    #[inline]
    pub(super) fn get(&self, row: usize) -> Option<u32> {
        let stored = match self {
            Self::U8(rows) => u32::from(*rows.get(row)?),
            Self::U16(rows) => u32::from(*rows.get(row)?),
            Self::U32(rows) => *rows.get(row)?,
        };
        stored.checked_sub(1)
    }

    #[inline]
    pub(super) fn set(&mut self, row: usize, code: u32) {
        match self {
            Self::U8(rows) if code < u32::from(u8::MAX) => store(rows, row, code as u8 + 1),
            Self::U16(rows) if code < u32::from(u16::MAX) => store(rows, row, code as u16 + 1),
            Self::U32(rows) => store(rows, row, code + 1),
            _ => self.widen_and_set(row, code),
        }
    }

    /// Returns `(row, code)` for each row that has a value.
    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, u32)> {
        (0..self.len()).filter_map(|row| Some((row, self.get(row)?)))
    }

    /// Returns the column with each code replaced by its entry in `new_codes`.
    pub(super) fn recoded(&self, new_codes: &[u32]) -> Self {
        self.iter()
            .map(|(row, code)| (row, new_codes[code as usize]))
            .collect()
    }

    /// A column widens at most twice, so this is kept out of the inlined [`Self::set`].
    #[cold]
    fn widen_and_set(&mut self, row: usize, code: u32) {
        match self {
            Self::U8(rows) => *self = Self::U16(rows.iter().map(|&stored| stored.into()).collect()),
            Self::U16(rows) => {
                *self = Self::U32(rows.iter().map(|&stored| stored.into()).collect())
            }
            Self::U32(_) => {}
        }
        self.set(row, code);
    }
}

impl FromIterator<(usize, u32)> for ValueCodes {
    fn from_iter<I: IntoIterator<Item = (usize, u32)>>(rows: I) -> Self {
        let mut codes = Self::default();
        for (row, code) in rows {
            codes.set(row, code);
        }
        codes
    }
}

/// Sets a row, and fills any gap before it with "no value".
#[inline]
fn store<T: Copy + Default>(rows: &mut Vec<T>, row: usize, stored: T) {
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
        assert!(rows.into_iter().collect::<ValueCodes>().iter().eq(rows));
    }
}
