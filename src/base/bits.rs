//! Sets of small numbers as bits.

pub(crate) const WORD_BITS: usize = u64::BITS as usize;

/// The word that holds `position`, and its bit in that word.
pub(crate) fn locate(position: usize) -> (usize, u64) {
    (position / WORD_BITS, 1 << (position % WORD_BITS))
}

/// The positions of a word's set bits, lowest first.
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}

pub(crate) fn members(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    let indexed = words.iter().enumerate();
    indexed.flat_map(|(index, &word)| ones(word).map(move |bit| index * WORD_BITS + bit))
}

pub(crate) fn contains(words: &[u64], position: usize) -> bool {
    let (word, bit) = locate(position);
    words[word] & bit != 0
}

pub(crate) fn insert(words: &mut [u64], position: usize) {
    let (word, bit) = locate(position);
    words[word] |= bit;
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

    pub(crate) fn union_rows(&mut self, target: usize, source: usize) {
        let row = |index: usize| index * self.row_words..(index + 1) * self.row_words;
        if let Ok([target, source]) = self.words.get_disjoint_mut([row(target), row(source)]) {
            union(target, source);
        }
    }
}
