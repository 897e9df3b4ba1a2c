//! Sets of characters, and the disjoint blocks into which overlapping sets fall.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

use indexmap::IndexMap;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::FxBuildHasher;

use super::error::Result;
use super::limits::{Limit, Limits};
use super::words::is_unprintable;

/// The code points that are no characters.
const SURROGATES: RangeInclusive<u32> = 0xD800..=0xDFFF;
/// Where an example is looked for, most readable first.
const EXAMPLE_RANGES: [RangeInclusive<char>; 7] = [
    'a'..='z',
    '0'..='9',
    'A'..='Z',
    '!'..='~',
    ' '..=' ',
    '\u{c0}'..=char::MAX,
    '\n'..='\n',
];

/// A class such as `[a-z_]`. It displays as in a regular expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CharSet(ClassUnicode);

impl Default for CharSet {
    fn default() -> Self {
        Self(ClassUnicode::empty())
    }
}

impl From<ClassUnicode> for CharSet {
    fn from(class: ClassUnicode) -> Self {
        Self(class)
    }
}

impl FromIterator<RangeInclusive<char>> for CharSet {
    fn from_iter<I: IntoIterator<Item = RangeInclusive<char>>>(ranges: I) -> Self {
        let ranges = ranges.into_iter().filter(|range| !range.is_empty());
        Self(ClassUnicode::new(ranges.map(|range| {
            ClassUnicodeRange::new(*range.start(), *range.end())
        })))
    }
}

impl CharSet {
    pub(crate) fn of(c: char) -> Self {
        Self::from_iter([c..=c])
    }

    pub(crate) fn everything() -> Self {
        Self::default().negated()
    }

    /// The characters among some code points.
    pub(crate) fn of_codes(codes: RangeInclusive<u32>) -> Self {
        characters_among(codes).into_iter().collect()
    }

    pub(crate) fn negated(mut self) -> Self {
        self.0.negate();
        self
    }

    pub(crate) fn ranges(&self) -> impl Iterator<Item = RangeInclusive<char>> + '_ {
        self.0.iter().map(|range| range.start()..=range.end())
    }

    pub(crate) fn len(&self) -> usize {
        self.ranges().map(|range| range.size_hint().0).sum()
    }

    pub(crate) fn contains(&self, c: char) -> bool {
        let ranges = self.0.ranges();
        let candidate = ranges.get(ranges.partition_point(|range| range.end() < c));
        candidate.is_some_and(|range| range.start() <= c)
    }

    /// Its member, if it has just one.
    pub(crate) fn only(&self) -> Option<char> {
        match self.0.ranges() {
            [range] if range.start() == range.end() => Some(range.start()),
            _ => None,
        }
    }

    /// The member that is easiest to read and to type.
    pub(crate) fn example(&self) -> Option<char> {
        let first_within = |wanted: &RangeInclusive<char>| {
            let own = self.ranges().find(|own| own.end() >= wanted.start())?;
            Some(*own.start().max(wanted.start())).filter(|first| wanted.contains(first))
        };
        let readable = EXAMPLE_RANGES.iter().find_map(first_within);
        readable.or_else(|| self.ranges().flatten().next())
    }

    /// A class is shorter to write by what it lacks if it reaches to both ends of Unicode.
    pub(crate) fn complement_if_shorter(&self) -> Option<Self> {
        let complement = self.clone().negated();
        let is_shorter = (1..self.0.ranges().len()).contains(&complement.0.ranges().len());
        (is_shorter || complement.only().is_some()).then_some(complement)
    }
}

impl fmt::Display for CharSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let escaped = |c: char| match c {
            '\n' | '\r' | '\t' => c.escape_default().to_string(),
            '\\' | '[' | ']' | '^' | '-' | '/' | '&' | '~' => format!("\\{c}"),
            _ if is_unprintable(c) || !c.is_ascii() => format!("\\u{{{:x}}}", u32::from(c)),
            _ => c.to_string(),
        };
        let complement = self.complement_if_shorter();
        out.write_str(if complement.is_some() { "[^" } else { "[" })?;
        for range in complement.as_ref().unwrap_or(self).ranges() {
            out.write_str(&escaped(*range.start()))?;
            if range.end() != range.start() {
                write!(out, "-{}", escaped(*range.end()))?;
            }
        }
        out.write_str("]")
    }
}

fn characters_among(codes: RangeInclusive<u32>) -> Option<RangeInclusive<char>> {
    let (mut first, mut last) = codes.into_inner();
    if SURROGATES.contains(&first) {
        first = SURROGATES.end() + 1;
    }
    if SURROGATES.contains(&last) {
        last = SURROGATES.start() - 1;
    }
    Some(char::from_u32(first)?..=char::from_u32(last).unwrap_or(char::MAX))
}

/// The fewest disjoint blocks such that each of some sets is a union of blocks.
///
/// ```text
///     [a-m]    |-------------|
///     [h-z]           |-------------|
///     blocks   | a-g  | h-m  | n-z  |
/// ```
pub(crate) struct Partition {
    pub(crate) blocks: Vec<CharSet>,
    /// For each set, the numbers of its blocks.
    pub(crate) blocks_of: Vec<Vec<usize>>,
}

impl Partition {
    pub(crate) fn new(sets: &[&CharSet], limits: Limits) -> Result<Self> {
        let bounds = |range: RangeInclusive<char>| [*range.start() as u32, *range.end() as u32 + 1];
        let all_ranges = sets.iter().flat_map(|set| set.ranges());
        let mut cuts: Vec<u32> = all_ranges.flat_map(bounds).collect();
        cuts.sort_unstable();
        cuts.dedup();

        // For the interval that starts at each cut, the sets that have it.
        let mut owners = vec![Vec::new(); cuts.len()];
        let mut size = 0;
        for (number, set) in sets.iter().enumerate() {
            for range in set.ranges() {
                let [first, end] = bounds(range).map(|at| cuts.partition_point(|&cut| cut < at));
                size += end - first;
                limits.check(Limit::Nodes, size, "telling the classes apart")?;
                for interval in &mut owners[first..end] {
                    interval.push(number);
                }
            }
        }
        let mut by_owners: IndexMap<Vec<usize>, Vec<_>, FxBuildHasher> = IndexMap::default();
        for (owners, &[first, end]) in owners.into_iter().zip(cuts.array_windows()) {
            if let Some(range) = characters_among(first..=end - 1)
                && !range.is_empty()
                && !owners.is_empty()
            {
                by_owners.entry(owners).or_default().push(range);
            }
        }
        let mut blocks_of = vec![Vec::new(); sets.len()];
        for (block, owners) in by_owners.keys().enumerate() {
            for &owner in owners {
                blocks_of[owner].push(block);
            }
        }
        let blocks = by_owners.into_values().map(CharSet::from_iter).collect();
        Ok(Self { blocks, blocks_of })
    }
}

/// The character that is all of `text`.
pub(crate) fn only_character(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none())
}

/// A character as a string, for answers that lend out the names of their terminals.
pub(crate) fn as_str(c: char) -> &'static str {
    const PAGE: usize = 1024;
    const PAGES: usize = char::MAX as usize / PAGE + 1;
    static STRINGS: [OnceLock<Box<[String]>>; PAGES] = [const { OnceLock::new() }; PAGES];
    let page = c as usize / PAGE;
    let fill = || {
        let codes = page * PAGE..(page + 1) * PAGE;
        let string = |code| char::from_u32(code as u32).map_or(String::new(), String::from);
        codes.map(string).collect()
    };
    &STRINGS[page].get_or_init(fill)[c as usize % PAGE]
}
