//! The run-length code of LogL and 32-bit LogLuv. Each row is coded one byte plane at a time, high byte first.

/// A head byte from here up repeats the next byte; one below it counts literal bytes.
const FIRST_RUN_HEAD: u8 = 128;
const SHORTEST_RUN: usize = 2;
const LONGEST_RUN: usize = 129;
const LONGEST_LITERAL: usize = 127;

/// Decodes a row of codes of `planes` bytes. Returns the bytes used, or `None` if `data` ends first.
pub(super) fn unpack(data: &[u8], planes: usize, codes: &mut [u32]) -> Option<usize> {
    codes.fill(0);
    let mut at = 0;
    for shift in (0..planes).rev().map(|plane| 8 * plane) {
        let mut rest = &mut codes[..];
        while !rest.is_empty() {
            let head = *data.get(at)?;
            at += 1;
            let count = match head.checked_sub(FIRST_RUN_HEAD) {
                Some(extra) => {
                    let count = rest.len().min(usize::from(extra) + SHORTEST_RUN);
                    let bits = u32::from(*data.get(at)?) << shift;
                    at += 1;
                    rest[..count].iter_mut().for_each(|code| *code |= bits);
                    count
                }
                None => {
                    let count = rest.len().min(head.into());
                    let bytes = data.get(at..at + count)?;
                    at += count;
                    rest.iter_mut().zip(bytes).for_each(|(code, &byte)| *code |= u32::from(byte) << shift);
                    count
                }
            };
            rest = &mut rest[count..];
        }
    }
    Some(at)
}

/// The most bytes that a row can take. A run saves at least the byte that the literals before it need for their count.
pub(super) fn most_bytes(codes: usize, planes: usize) -> usize {
    (codes + codes / LONGEST_LITERAL + 1).saturating_mul(planes)
}

/// Appends a row of codes of `planes` bytes.
pub(super) fn pack(codes: &[u32], planes: usize, out: &mut Vec<u8>) {
    for shift in (0..planes).rev().map(|plane| 8 * plane) {
        let byte = |code: &u32| (code >> shift) as u8;
        let put_literals = |codes: &[u32], out: &mut Vec<u8>| {
            for piece in codes.chunks(LONGEST_LITERAL) {
                out.push(piece.len() as u8);
                out.extend(piece.iter().map(byte));
            }
        };
        let (mut written, mut at) = (0, 0);
        while let Some(first) = codes.get(at).map(byte) {
            let run = codes[at..].iter().take(LONGEST_RUN).take_while(|code| byte(code) == first).count();
            // A short run pays only if it does not split a literal.
            if run >= 4 || (run >= SHORTEST_RUN && written == at) {
                put_literals(&codes[written..at], out);
                out.extend([FIRST_RUN_HEAD + (run - SHORTEST_RUN) as u8, first]);
                written = at + run;
            }
            at += run;
        }
        put_literals(&codes[written..], out);
    }
}
