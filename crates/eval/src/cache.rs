//! Results kept from one render to the next: a content-addressed cache with least recently used
//! (LRU) eviction within a budget of bytes. [`keep`](crate::keep) has the admission policy.
//!
//! A key is a hash of a step's settings and of its inputs' keys, so nothing is ever invalidated. An
//! entry holds the rectangles that were last computed, and serves a request that lies within them.
//! The keys of past renders are remembered without their pixels, to tell an edit from a new graph.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use texgraph_node::engine::{Key, Patch};

use crate::area::Area;

/// The stored rectangles of one step.
pub(crate) type Stored = Arc<[Patch]>;

/// The memory of past keys is dropped at this size.
const MOST_SEEN: usize = 1 << 18;

pub(crate) struct Cache {
    pub budget: usize,
    bytes: usize,
    /// With the tick of each one's last use.
    entries: HashMap<Key, (Stored, u64)>,
    by_age: BTreeMap<u64, Key>,
    clock: u64,
    /// The steps of earlier renders, kept or not. A new step beside one of these is an edit.
    seen: HashSet<Key>,
}

pub(crate) fn bytes(stored: &[Patch]) -> usize {
    stored.iter().map(|patch| size_of_val(patch.texture.samples())).sum()
}

impl Cache {
    pub fn new(budget: usize) -> Self {
        let (entries, by_age, seen) = Default::default();
        Self { budget, bytes: 0, entries, by_age, clock: 0, seen }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn get(&mut self, key: Key, area: &Area) -> Option<Stored> {
        let stored = self.entries.get(&key).map(|(stored, _)| stored.clone());
        stored
            .filter(|stored| area.is_within(stored.iter().map(|patch| patch.rect)))
            .inspect(|stored| self.insert(key, stored.clone()))
    }

    /// Adds or renews an entry, and drops the least recently used ones to stay within the budget.
    pub fn insert(&mut self, key: Key, stored: Stored) {
        if bytes(&stored) > self.budget {
            return;
        }
        self.remove(key);
        self.clock += 1;
        self.bytes += bytes(&stored);
        self.entries.insert(key, (stored, self.clock));
        self.by_age.insert(self.clock, key);
        while self.bytes > self.budget
            && let Some((_, &oldest)) = self.by_age.first_key_value()
        {
            self.remove(oldest);
        }
    }

    fn remove(&mut self, key: Key) {
        if let Some((stored, tick)) = self.entries.remove(&key) {
            self.bytes -= bytes(&stored);
            self.by_age.remove(&tick);
        }
    }

    pub fn has_seen(&self, key: Key) -> bool {
        self.seen.contains(&key)
    }

    pub fn see(&mut self, keys: impl Iterator<Item = Key>) {
        if self.seen.len() > MOST_SEEN {
            self.seen.clear();
        }
        if self.budget > 0 {
            self.seen.extend(keys);
        }
    }
}
