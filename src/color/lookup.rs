//! Converting pixels of 1, 2, 4 or 8 bits through a table, a whole byte of them at a time.

use fearless_simd::{Level, dispatch};

/// For each of the 256 bytes, the converted pixels that it holds.
#[derive(Clone, Debug)]
pub(super) struct Lookup {
    table: Vec<u8>,
    pixel_bytes: usize,
    per_byte: usize,
}

impl Lookup {
    pub fn takes(bits: u16) -> bool {
        matches!(bits, 1 | 2 | 4 | 8)
    }

    /// `pixels` holds the converted pixel of each of the 2^`bits` values.
    pub fn new(bits: u16, pixels: &[u8]) -> Self {
        let bits = usize::from(bits);
        let (pixel_bytes, per_byte) = (pixels.len() >> bits, 8 / bits);
        let mut table = Vec::with_capacity(256 * per_byte * pixel_bytes);
        for byte in 0..256 {
            for place in (0..per_byte).rev() {
                let value = (byte >> (place * bits)) & ((1 << bits) - 1);
                table.extend_from_slice(&pixels[value * pixel_bytes..][..pixel_bytes]);
            }
        }
        Self { table, pixel_bytes, per_byte }
    }

    /// Fills `out` from the pixels of `row` that start at column `first`.
    pub fn convert(&self, row: &[u8], first: usize, mut out: &mut [u8]) {
        let entry_bytes = self.per_byte * self.pixel_bytes;
        let entry = |byte: u8| &self.table[usize::from(byte) * entry_bytes..][..entry_bytes];
        let mut row = &row[first / self.per_byte..];
        let skipped = first % self.per_byte * self.pixel_bytes;
        if skipped > 0 && !out.is_empty() {
            let head;
            (head, out) = out.split_at_mut((entry_bytes - skipped).min(out.len()));
            head.copy_from_slice(&entry(row[0])[skipped..][..head.len()]);
            row = &row[1..];
        }
        let whole = out.len() / entry_bytes;
        let (body, tail) = out.split_at_mut(whole * entry_bytes);
        match entry_bytes {
            1 => copy_entries::<1>(&self.table, row, body),
            2 => copy_entries::<2>(&self.table, row, body),
            3 => copy_entries::<3>(&self.table, row, body),
            4 => copy_entries::<4>(&self.table, row, body),
            6 => copy_entries::<6>(&self.table, row, body),
            8 => copy_entries::<8>(&self.table, row, body),
            16 => copy_entries::<16>(&self.table, row, body),
            24 => copy_entries::<24>(&self.table, row, body),
            32 => copy_entries::<32>(&self.table, row, body),
            _ => body.chunks_exact_mut(entry_bytes).zip(row).for_each(|(to, &byte)| to.copy_from_slice(entry(byte))),
        }
        if !tail.is_empty() {
            tail.copy_from_slice(&entry(row[whole])[..tail.len()]);
        }
    }
}

fn copy_entries<const BYTES: usize>(table: &[u8], row: &[u8], out: &mut [u8]) {
    let table = &table.as_chunks::<BYTES>().0[..256];
    dispatch!(Level::new(), _ => {
        for (to, &byte) in out.as_chunks_mut().0.iter_mut().zip(row) {
            *to = table[usize::from(byte)];
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_span_of_a_row_matches_a_look_up_of_each_pixel() {
        let row: Vec<u8> = (0..24u8).map(|index| index.wrapping_mul(151) ^ 0x5A).collect();
        for (bits, pixel_bytes) in [1, 2, 4, 8].into_iter().flat_map(|bits| [1, 3, 4, 12].map(|bytes| (bits, bytes))) {
            let pixels: Vec<u8> = (0..pixel_bytes << bits).map(|index: usize| (index * 7 % 251) as u8).collect();
            let lookup = Lookup::new(bits as u16, &pixels);
            for (first, width) in (0..9).flat_map(|first| (0..16).map(move |width| (first, width))) {
                let mut out = vec![0; width * pixel_bytes];
                lookup.convert(&row, first, &mut out);
                for (x, pixel) in (first..).zip(out.chunks(pixel_bytes)) {
                    let value = usize::from(row[x * bits / 8] << (x * bits % 8) >> (8 - bits));
                    assert_eq!(pixel, &pixels[value * pixel_bytes..][..pixel_bytes]);
                }
            }
        }
    }
}
