//! What every other folder uses: errors, limits, and a few data structures.

pub(crate) mod bits;
pub(crate) mod blocks;
pub(crate) mod characters;
pub(crate) mod effort;
pub(crate) mod error;
pub(crate) mod graph;
pub(crate) mod limits;
pub(crate) mod lists;
pub(crate) mod natural;
pub(crate) mod normalize;
pub(crate) mod once;
pub(crate) mod pattern;
pub(crate) mod progress;
pub(crate) mod scaled;
pub(crate) mod source;
pub(crate) mod words;

/// Declares a typed `u32` index into flat arrays.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub(crate) u32);

        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}
pub(crate) use id;
