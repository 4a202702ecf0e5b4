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

    #[inline(always)]
    pub(super) fn set(&mut self, row: usize, code: u32) {
        match self {
            Self::U8(rows) if code < u32::from(u8::MAX) => store(rows, row, code as u8 + 1),
            Self::U16(rows) if code < u32::from(u16::MAX) => store(rows, row, code as u16 + 1),
            Self::U32(rows) => store(rows, row, code + 1),
            _ => self.widen_and_set(row, code),
        }
    }

    /// Says whether the column has this many rows, and each has a value.
    pub(super) fn is_full(&self, row_count: usize) -> bool {
        let has_gap = match self {
            Self::U8(rows) => rows.contains(&0),
            Self::U16(rows) => rows.contains(&0),
            Self::U32(rows) => rows.contains(&0),
        };
        self.len() == row_count && !has_gap
    }

    /// Returns `(row, code)` for each row that has a value.
    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, u32)> {
        (0..self.len()).filter_map(|row| Some((row, self.get(row)?)))
    }

    /// Returns the column with each code replaced by its entry in `new_codes`.
    pub(super) fn recoded(&self, new_codes: &[u32]) -> Self {
        let mut recoded = Self::default();
        recoded.append(self, 0, new_codes);
        recoded
    }

    /// Adds the rows of `other` from `first_row` on, which must lie past all rows with a value.
    /// Each code is replaced by its entry in `new_codes`.
    pub(super) fn append(&mut self, other: &Self, first_row: usize, new_codes: &[u32]) {
        if other.len() == 0 {
            return;
        }
        self.widen_for(new_codes.iter().copied().max().unwrap_or(0));
        let mut new_stored = vec![0];
        new_stored.extend(new_codes.iter().map(|code| code + 1));
        match other {
            Self::U8(rows) => self.extend(first_row, translated(rows, &new_stored)),
            Self::U16(rows) => self.extend(first_row, translated(rows, &new_stored)),
            Self::U32(rows) => self.extend(first_row, translated(rows, &new_stored)),
        }
    }

    /// The column must be wide enough for what is stored.
    fn extend(&mut self, first_row: usize, stored: impl Iterator<Item = u32>) {
        match self {
            Self::U8(rows) => extend_from(rows, first_row, stored.map(|wide| wide as u8)),
            Self::U16(rows) => extend_from(rows, first_row, stored.map(|wide| wide as u16)),
            Self::U32(rows) => extend_from(rows, first_row, stored),
        }
    }

    /// A column widens at most twice, so this is kept out of the inlined [`Self::set`].
    #[cold]
    fn widen_and_set(&mut self, row: usize, code: u32) {
        self.widen_for(code);
        self.set(row, code);
    }

    fn widen_for(&mut self, code: u32) {
        if let Self::U8(rows) = self
            && code >= u32::from(u8::MAX)
        {
            *self = Self::U16(rows.iter().map(|&stored| stored.into()).collect());
        }
        if let Self::U16(rows) = self
            && code >= u32::from(u16::MAX)
        {
            *self = Self::U32(rows.iter().map(|&stored| stored.into()).collect());
        }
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

fn translated<T: Copy + Into<u32>>(rows: &[T], new_stored: &[u32]) -> impl Iterator<Item = u32> {
    rows.iter()
        .map(|&stored| new_stored[stored.into() as usize])
}

fn extend_from<T: Copy + Default>(
    rows: &mut Vec<T>,
    first_row: usize,
    stored: impl Iterator<Item = T>,
) {
    rows.resize(first_row, T::default());
    rows.extend(stored);
}

/// Sets a row, and fills any gap before it with "no value".
#[inline(always)]
fn store<T: Copy + Default>(rows: &mut Vec<T>, row: usize, stored: T) {
    if row == rows.len() {
        rows.push(stored);
    } else {
        rows.resize(rows.len().max(row + 1), T::default());
        rows[row] = stored;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn appending_widens_the_column_and_leaves_the_gaps() {
        let mut codes = ValueCodes::from_iter([(0, 7)]);
        codes.append(&ValueCodes::from_iter([(0, 1), (2, 0)]), 3, &[70_000, 2]);
        assert!(codes.iter().eq([(0, 7), (3, 2), (5, 70_000)]));
    }

    #[test]
    fn widening_keeps_every_code_and_every_gap() {
        let rows = [(0, 0), (2, 254), (3, 255), (7, 65_534), (8, 65_535), (9, 1)];
        assert!(rows.into_iter().collect::<ValueCodes>().iter().eq(rows));
    }
}
