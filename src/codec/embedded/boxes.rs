//! The boxes in which JPEG 2000 and JPEG XL files wrap their codestreams.

/// Gives the type and the contents of each box. One that is cut short has what is left.
pub(in crate::codec) fn boxes(mut rest: &[u8]) -> impl Iterator<Item = (&[u8; 4], &[u8])> {
    std::iter::from_fn(move || {
        let (length, after) = rest.split_first_chunk()?;
        let (kind, mut after) = after.split_first_chunk()?;
        let length = match u32::from_be_bytes(*length) {
            0 => u64::MAX,
            1 => u64::from_be_bytes(*after.split_off(..8)?.first_chunk()?).checked_sub(16)?,
            length => u64::from(length).checked_sub(8)?,
        };
        let contents;
        (contents, rest) = after.split_at(length.min(after.len() as u64) as usize);
        Some((kind, contents))
    })
}
