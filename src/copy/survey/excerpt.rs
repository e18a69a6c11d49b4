//! Narrows the survey of a file to the blocks that some of its pages lead to.

use std::collections::HashSet;

use super::owners::{children, unless_damaged};
use super::{Survey, merged, possible_offsets};
use crate::Result;
use crate::container::Container;

impl Survey {
    /// The same survey without what only pages other than those at `roots` lead to.
    pub fn of_pages(&self, source: &Container, mut roots: Vec<u64>) -> Result<Self> {
        let (mut seen, mut values, mut reached) = (HashSet::new(), HashSet::new(), Vec::new());
        let has_blocks = !self.anchored.is_empty() || !self.pointer_tags.is_empty();
        while let Some(offset) = roots.pop().filter(|_| has_blocks) {
            let Some(stored) = unless_damaged(source.read_stored(offset))?.filter(|_| seen.insert(offset)) else {
                continue;
            };
            roots.extend(children(source, &stored)?.into_iter().map(|child| child.0));
            values.extend(stored.entries.iter().filter_map(|entry| entry.value_offset));
            for entry in stored.entries.iter().filter(|entry| self.pointer_tags.contains(&entry.tag)) {
                if let Some(value) = unless_damaged(source.read_value(entry))? {
                    reached.extend(possible_offsets(&value).map(|offset| offset..offset.saturating_add(1)));
                }
            }
        }
        let anchored: Vec<_> =
            self.anchored.iter().filter(|value| values.contains(&value.range.start)).cloned().collect();
        reached.extend(anchored.iter().flat_map(|value| value.ranges()));
        let reached = merged(reached);
        let gaps = self.gaps.filtered(|gap| {
            let next = reached.get(reached.partition_point(|range| range.end <= gap.range.start));
            gap.holders.is_empty() || next.is_some_and(|range| range.start < gap.range.end)
        });
        Ok(Self {
            gaps,
            anchored,
            anchored_tags: self.anchored_tags.clone(),
            pointer_tags: self.pointer_tags.clone(),
            inner_hits: self.inner_hits.clone(),
            first_segment: self.first_segment,
            failure: self.failure.clone(),
            ..Self::default()
        })
    }
}
