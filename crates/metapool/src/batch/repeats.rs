//! Whether any key occurs twice, in constant memory.
//!
//! Keys are known by their hashes. Two that share one only cost the saving of streaming.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::hash::BuildHasher;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use hashbrown::{DefaultHashBuilder, HashSet};

/// The hashes that are sorted in memory at a time.
const RUN: usize = 1 << 21;

#[derive(Default)]
pub(super) struct Repeats {
    hasher: DefaultHashBuilder,
    /// The first keys, whose return shows at once that the input goes study by study.
    early: HashSet<u64>,
    recent: Vec<u64>,
    /// Sorted runs, in temporary files.
    runs: Vec<File>,
}

impl Repeats {
    /// Adds a key, and tells whether a repeat is known by now.
    pub(super) fn add(&mut self, key: &str) -> io::Result<bool> {
        let hash = self.hasher.hash_one(key);
        if self.early.contains(&hash) {
            return Ok(true);
        }
        self.early.extend((self.early.len() < 4096).then_some(hash));
        self.recent.push(hash);
        if self.recent.len() == RUN { self.spill() } else { Ok(false) }
    }

    fn sort(&mut self) -> bool {
        self.recent.sort_unstable();
        self.recent.windows(2).any(|pair| pair[0] == pair[1])
    }

    fn spill(&mut self) -> io::Result<bool> {
        let (repeated, mut out) = (self.sort(), BufWriter::new(tempfile::tempfile()?));
        self.recent.drain(..).try_for_each(|hash| out.write_all(&hash.to_le_bytes()))?;
        self.runs.push(out.into_inner()?);
        Ok(repeated)
    }

    /// Whether there is any among all the keys, by merging the runs.
    pub(super) fn any(mut self) -> io::Result<bool> {
        if self.runs.is_empty() {
            return Ok(self.sort());
        }
        self.spill()?;
        let mut runs = self
            .runs
            .into_iter()
            .map(|mut run| run.rewind().map(|()| BufReader::new(run)))
            .collect::<io::Result<Vec<_>>>()?;
        let (mut heads, mut last, count) = (BinaryHeap::new(), None, runs.len());
        let mut next = |run: usize| {
            let mut bytes = [0; 8];
            match runs[run].read_exact(&mut bytes) {
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(None),
                read => read.map(|()| Some(Reverse((u64::from_le_bytes(bytes), run)))),
            }
        };
        (0..count).try_for_each(|run| next(run).map(|head| heads.extend(head)))?;
        while let Some(Reverse((hash, run))) = heads.pop() {
            if last.replace(hash) == Some(hash) {
                return Ok(true);
            }
            heads.extend(next(run)?);
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeat_is_found_across_runs() -> io::Result<()> {
        for (last, repeated) in [("5000", true), ("new", false)] {
            let mut repeats = Repeats::default();
            for key in 0..9000 {
                assert!(!repeats.add(&key.to_string())? && (key % 2000 > 0 || !repeats.spill()?));
            }
            assert!(!repeats.add(last)?);
            assert_eq!(repeats.any()?, repeated);
        }
        Ok(())
    }
}
