//! A meta-analysis for each key of files of any length.
//!
//! A first pass over the keys finds out whether each group's rows lie together. If so, the second
//! streams in constant memory. Otherwise it gathers every row's numbers first.

mod evaluate;
mod gather;
mod repeats;

use std::io;
use std::path::{Path, PathBuf};

use evaluate::Evaluator;
use gather::Gathered;
use metapool_core::Warning;
use metapool_core::table::Provenance;
use metapool_effects::EffectSizes;
use metapool_io::TableReader;
use metapool_io::stream::{KEY_SEPARATOR, RowStream};
use metapool_pool::{GroupSummary, PoolSettings, Pooling};
use rayon::prelude::*;
use repeats::Repeats;

use crate::Error;

/// The groups of one task, and the tasks between two writes.
const CHUNK: usize = 512;
const CHUNKS: usize = 32;

/// Pools the rows that share a key, from one long table or from a file for each study.
#[derive(Debug, Clone, PartialEq, Default)]
#[must_use]
pub struct FileBatch {
    keys: Vec<String>,
    files: Vec<(PathBuf, String)>,
    reader: TableReader,
    sizes: EffectSizes,
    pooling: Pooling,
}

/// What came of one group.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct GroupResult<'a> {
    key: &'a str,
    /// Its results, or why it has none.
    pub summary: Result<GroupSummary, String>,
    /// The number of its rows that lack a value or give no effect.
    pub excluded: usize,
    /// What a reader should know about its fit.
    pub warnings: Vec<Warning>,
}

/// What a whole run did.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct BatchTotals {
    /// The number of groups.
    pub groups: usize,
    /// Those that have an error.
    pub failed: usize,
    /// The rows that were left out of the others.
    pub excluded: usize,
    /// The choices that the first group with a result was pooled by.
    pub settings: Option<PoolSettings>,
    /// How the first file's headings were read.
    pub provenance: Provenance,
}

impl<'a> GroupResult<'a> {
    /// Its value in each column of the key.
    pub fn key(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.key.split(KEY_SEPARATOR)
    }
}

impl FileBatch {
    /// Groups the rows by these columns.
    pub fn by(keys: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { keys: keys.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// Adds a file, which errors call `name`. It is read twice, so it must not be a pipe.
    pub fn file(mut self, path: impl AsRef<Path>, name: impl Into<String>) -> Self {
        self.files.push((path.as_ref().to_owned(), name.into()));
        self
    }

    /// The separator, the decimal mark and the mapping of headings.
    pub fn reader(self, reader: TableReader) -> Self {
        Self { reader, ..self }
    }

    /// How rows become effects.
    pub fn sizes(self, sizes: EffectSizes) -> Self {
        Self { sizes, ..self }
    }

    /// How each group is pooled.
    pub fn pooling(self, pooling: Pooling) -> Self {
        Self { pooling, ..self }
    }

    fn streams(&self) -> impl Iterator<Item = Result<RowStream, Error>> {
        self.files.iter().map(|(path, name)| Ok(self.reader.stream(path, name, &self.keys)?))
    }

    /// Whether no key comes back after another has come between.
    fn is_contiguous(&self, mut advance: impl FnMut(u64)) -> Result<bool, Error> {
        let (mut repeats, mut last, mut before) = (Repeats::default(), None::<String>, 0);
        for stream in self.streams() {
            let mut stream = stream?;
            while let pieces @ [_, ..] = &stream.next_rows(&[])?[..] {
                for (key, _) in pieces.iter().flat_map(|rows| rows.iter()) {
                    if last.as_deref() != Some(key) {
                        key.clone_into(last.get_or_insert_default());
                        if repeats.add(key)? {
                            return Ok(false);
                        }
                    }
                }
                advance(before + stream.consumed());
            }
            before += stream.consumed();
        }
        Ok(!repeats.any()?)
    }

    /// Pools every group, in the order of their first rows. Some hundreds of results at a time go to
    /// `render`, on any thread, and what that makes of them to `write`, in order. `progress` gets the
    /// work done so far, and in all.
    ///
    /// # Errors
    /// If a file is damaged or lacks columns, the options do not go together, or `write` fails. A bad group is no error.
    pub fn run<T: Send>(
        &self,
        render: impl Fn(&[GroupResult<'_>]) -> T + Sync,
        mut write: impl FnMut(T) -> io::Result<()>,
        progress: impl Fn(u64, u64),
    ) -> Result<BatchTotals, Error> {
        let evaluator = Evaluator::new(self)?;
        // Reading a byte counts for 1 in the first pass, for 2 in the second, and pooling it for 3.
        let bytes: u64 =
            self.files.iter().map(|file| file.0.metadata().map_or(0, |about| about.len())).sum();
        let contiguous = self.is_contiguous(|done| progress(done, 6 * bytes))?;
        let mut totals =
            BatchTotals { provenance: evaluator.provenance.clone(), ..BatchTotals::default() };
        let mut flush = |gathered: &mut Gathered, advance: &dyn Fn(f64)| -> Result<(), Error> {
            let groups = gathered.sorted();
            let chunk = |first: usize| {
                let (results, settings) =
                    evaluator.evaluate(&groups, first..groups.len().min(first + CHUNK));
                let (failed, excluded) = results.iter().fold((0, 0), |sum, group| {
                    (sum.0 + usize::from(group.summary.is_err()), sum.1 + group.excluded)
                });
                (render(&results), failed, excluded, settings)
            };
            for first in (0..groups.len()).step_by(CHUNK * CHUNKS) {
                let firsts = (first..groups.len().min(first + CHUNK * CHUNKS))
                    .into_par_iter()
                    .step_by(CHUNK);
                for (rendered, failed, excluded, settings) in firsts.map(chunk).collect::<Vec<_>>()
                {
                    write(rendered)?;
                    (totals.failed, totals.excluded, totals.settings) = (
                        totals.failed + failed,
                        totals.excluded + excluded,
                        totals.settings.or(settings),
                    );
                }
                advance(first as f64 / groups.len() as f64);
            }
            totals.groups += groups.len();
            gathered.clear();
            Ok(())
        };
        let (mut gathered, mut before) = (Gathered::new(evaluator.columns.len(), contiguous), 0);
        for (file, stream) in self.streams().enumerate() {
            let mut stream = stream?;
            while let pieces @ [_, ..] = &stream.next_rows(&evaluator.columns)?[..] {
                for rows in pieces {
                    let mut faults = rows.faults().iter().peekable();
                    for (place, (key, numbers)) in rows.iter().enumerate() {
                        if gathered.is_full_before(key) {
                            flush(&mut gathered, &|_| ())?;
                        }
                        gathered.add(key, file, numbers);
                        while let Some((_, fault)) = faults.next_if(|fault| fault.0 == place) {
                            gathered.spoil(|| format!("{}, {fault}", self.files[file].1));
                        }
                    }
                }
                progress(
                    bytes + (before + stream.consumed()) * if contiguous { 5 } else { 2 },
                    6 * bytes,
                );
            }
            before += stream.consumed();
        }
        flush(&mut gathered, &|share| {
            progress(
                if contiguous { 6 * bytes } else { (3.0 * (1.0 + share) * bytes as f64) as u64 },
                6 * bytes,
            )
        })?;
        Ok(totals)
    }
}
