//! Rows collected by their keys.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

/// Contiguous input is pooled after about this many rows or groups.
const FULL: (usize, usize) = (1 << 17, 1 << 14);
/// A row's place is its file's times this, plus its line's number.
const FILE: f64 = (1_u64 << 36) as f64;

pub(super) struct Gathered {
    width: usize,
    contiguous: bool,
    keys: String,
    /// Where each group's key begins, and the last one ends.
    bounds: Vec<usize>,
    /// The groups by their keys, unless they are contiguous.
    index: HashTable<u32>,
    hasher: DefaultHashBuilder,
    /// Each row's group, and its place followed by its values.
    groups: Vec<u32>,
    numbers: Vec<f64>,
    faults: HashMap<u32, String>,
}

/// The same with each group's rows together.
pub(super) struct Sorted<'a> {
    all: &'a Gathered,
    starts: Vec<usize>,
    order: Vec<usize>,
}

impl Gathered {
    pub(super) fn new(columns: usize, contiguous: bool) -> Self {
        Self {
            width: columns + 1,
            contiguous,
            keys: String::new(),
            bounds: vec![0],
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            groups: Vec::new(),
            numbers: Vec::new(),
            faults: HashMap::new(),
        }
    }

    pub(super) fn clear(&mut self) {
        self.keys.clear();
        self.bounds.truncate(1);
        self.groups.clear();
        self.numbers.clear();
        (self.index, self.faults) = Default::default();
    }

    #[inline]
    fn key(&self, group: u32) -> Option<&str> {
        self.bounds.get(group as usize..group as usize + 2).map(|ends| &self.keys[ends[0]..ends[1]])
    }

    #[inline]
    pub(super) fn is_full_before(&self, key: &str) -> bool {
        self.contiguous
            && (self.groups.len() >= FULL.0 || self.bounds.len() > FULL.1)
            && self.groups.last().and_then(|&last| self.key(last)) != Some(key)
    }

    #[inline]
    pub(super) fn add(&mut self, key: &str, file: usize, numbers: &[f64]) {
        let (last, count) =
            (self.groups.last().copied().unwrap_or(0), self.bounds.len() as u32 - 1);
        // A row is mostly of the last group, or, in files of the same order, of the next.
        let guesses = if self.contiguous { [last, last] } else { [last + 1, last] };
        let guess = guesses.into_iter().find(|&group| self.key(group) == Some(key));
        let group = guess.unwrap_or_else(|| {
            if self.contiguous {
                return count;
            }
            let of = |&group: &u32| {
                &self.keys[self.bounds[group as usize]..self.bounds[group as usize + 1]]
            };
            *self
                .index
                .entry(
                    self.hasher.hash_one(key),
                    |group| of(group) == key,
                    |group| self.hasher.hash_one(of(group)),
                )
                .or_insert(count)
                .get()
        });
        if group == count {
            self.keys.push_str(key);
            self.bounds.push(self.keys.len());
        }
        self.groups.push(group);
        self.numbers.push(file as f64 * FILE + numbers[0]);
        self.numbers.extend(numbers[1..].iter().copied());
    }

    /// Notes a bad cell of the last row, unless its group has one already.
    pub(super) fn spoil(&mut self, fault: impl FnOnce() -> String) {
        self.faults.entry(self.groups.last().copied().unwrap_or(0)).or_insert_with(fault);
    }

    pub(super) fn sorted(&self) -> Sorted<'_> {
        let (mut starts, mut order) = (vec![0; self.bounds.len() + 1], vec![0; self.groups.len()]);
        self.groups.iter().for_each(|&group| starts[group as usize + 2] += 1);
        (1..starts.len()).for_each(|place| starts[place] += starts[place - 1]);
        for (row, &group) in self.groups.iter().enumerate() {
            order[starts[group as usize + 1]] = row;
            starts[group as usize + 1] += 1;
        }
        Sorted { all: self, starts, order }
    }
}

impl<'a> Sorted<'a> {
    pub(super) fn len(&self) -> usize {
        self.all.bounds.len() - 1
    }

    pub(super) fn key(&self, group: usize) -> &'a str {
        self.all.key(group as u32).unwrap_or_default()
    }

    pub(super) fn fault(&self, group: usize) -> Option<&'a String> {
        self.all.faults.get(&(group as u32))
    }

    /// Each row's file and line, and its values.
    pub(super) fn rows(
        &self,
        group: usize,
    ) -> impl ExactSizeIterator<Item = ((usize, usize), &'a [f64])> {
        self.order[self.starts[group]..self.starts[group + 1]].iter().map(|&row| {
            let numbers = &self.all.numbers[row * self.all.width..][..self.all.width];
            let place = numbers[0] as u64;
            (((place / FILE as u64) as usize, (place % FILE as u64) as usize), &numbers[1..])
        })
    }
}
