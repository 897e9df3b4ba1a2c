//! Sets of small numbers as bits.

pub(crate) const WORD_BITS: usize = u64::BITS as usize;

/// The word that holds `position`, and its bit in that word.
pub(crate) fn locate(position: usize) -> (usize, u64) {
    (position / WORD_BITS, 1 << (position % WORD_BITS))
}

/// The positions of a word's set bits, lowest first.
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let bit = word.trailing_zeros() as usize;
        // This clears the lowest set bit.
        word &= word - 1;
        Some(bit)
    })
}

/// The numbers in a set, lowest first.
pub(crate) fn members(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    let indexed = words.iter().enumerate();
    indexed.flat_map(|(index, &word)| ones(word).map(move |bit| index * WORD_BITS + bit))
}

pub(crate) fn is_empty(words: &[u64]) -> bool {
    words.iter().all(|&word| word == 0)
}

pub(crate) fn count(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

pub(crate) fn contains(words: &[u64], position: usize) -> bool {
    let (word, bit) = locate(position);
    words[word] & bit != 0
}

pub(crate) fn insert(words: &mut [u64], position: usize) {
    let (word, bit) = locate(position);
    words[word] |= bit;
}

pub(crate) fn remove(words: &mut [u64], position: usize) {
    let (word, bit) = locate(position);
    words[word] &= !bit;
}

/// Adds `source` to `target`, and tells whether `target` grew.
pub(crate) fn union(target: &mut [u64], source: &[u64]) -> bool {
    let mut added = 0;
    for (target, source) in target.iter_mut().zip(source) {
        added |= source & !*target;
        *target |= source;
    }
    added != 0
}

pub(crate) fn intersects(first: &[u64], second: &[u64]) -> bool {
    first.iter().zip(second).any(|(a, b)| a & b != 0)
}

pub(crate) fn intersection(first: &[u64], second: &[u64]) -> Vec<u64> {
    first.iter().zip(second).map(|(a, b)| a & b).collect()
}

/// Sets of one size, a row each.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct BitMatrix {
    row_words: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    pub(crate) fn new(rows: usize, columns: usize) -> Self {
        let row_words = columns.div_ceil(WORD_BITS);
        let words = vec![0; rows * row_words];
        Self { row_words, words }
    }

    pub(crate) fn row_words(&self) -> usize {
        self.row_words
    }

    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.row_words..][..self.row_words]
    }

    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.row_words..][..self.row_words]
    }

    pub(crate) fn insert(&mut self, row: usize, column: usize) {
        insert(self.row_mut(row), column);
    }

    /// Adds the row `source` to the row `target`.
    pub(crate) fn union_rows(&mut self, target: usize, source: usize) {
        let row = |index: usize| index * self.row_words..(index + 1) * self.row_words;
        // This fails when the rows are the same, and then there is nothing to add.
        if let Ok([target, source]) = self.words.get_disjoint_mut([row(target), row(source)]) {
            union(target, source);
        }
    }
}
