//! The lengths of a Huffman code, for schemes that make one for their data.

/// The length of each symbol's code, at most `longest`, and 0 for one that does not occur.
///
/// The code is complete, so at least two symbols get one. There must be between 2 and 2^`longest` counts.
pub(super) fn code_lengths(counts: &[u32], longest: u8) -> Vec<u8> {
    let mut symbols: Vec<usize> = (0..counts.len()).filter(|&symbol| counts[symbol] > 0).collect();
    let missing = 2_usize.saturating_sub(symbols.len());
    symbols.extend((0..counts.len()).filter(|&symbol| counts[symbol] == 0).take(missing));
    symbols.sort_by_key(|&symbol| counts[symbol]);
    let mut least_weight = 1;
    loop {
        let depths = leaf_depths(symbols.iter().map(|&symbol| u64::from(counts[symbol]).max(least_weight)).collect());
        if depths.iter().all(|&depth| depth <= longest) {
            let mut lengths = vec![0; counts.len()];
            symbols.iter().zip(depths).for_each(|(&symbol, depth)| lengths[symbol] = depth);
            return lengths;
        }
        // Making the rarest symbols seem commoner flattens the tree.
        least_weight *= 2;
    }
}

/// `weights` rise. So do those of the inner nodes, which therefore need no heap.
fn leaf_depths(mut weights: Vec<u64>) -> Vec<u8> {
    let leaves = weights.len();
    let root = 2 * leaves - 2;
    let mut parents = vec![root; root];
    let (mut next_leaf, mut next_inner) = (0, leaves);
    for node in leaves..=root {
        let mut weight = 0;
        for _ in 0..2 {
            let leaf_is_lighter =
                next_leaf < leaves && (next_inner == node || weights[next_leaf] <= weights[next_inner]);
            let child = if leaf_is_lighter { &mut next_leaf } else { &mut next_inner };
            parents[*child] = node;
            weight += weights[*child];
            *child += 1;
        }
        weights.push(weight);
    }
    let mut depths = vec![0; root + 1];
    for node in (0..root).rev() {
        depths[node] = depths[parents[node]] + 1;
    }
    depths.truncate(leaves);
    depths
}

#[cfg(test)]
mod tests {
    use super::code_lengths;

    #[test]
    fn codes_are_complete_and_keep_to_the_limit() {
        assert_eq!(code_lengths(&[1, 0, 8, 2, 1], 15), [3, 0, 1, 2, 3]);
        assert_eq!(code_lengths(&[0, 0, 5], 15), [1, 0, 1]);
        let doubling: Vec<u32> = (0..19).map(|power| 1 << power).collect();
        let lengths = code_lengths(&doubling, 7);
        assert_eq!(lengths.iter().map(|&length| 1 << (7 - length)).sum::<u32>(), 1 << 7);
    }
}
