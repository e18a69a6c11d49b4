//! Finds the stretches of pixels that are cheaper as a copy of earlier ones.

use super::{NEARBY_CODES, Pixel};
use crate::heartbeat;

const LONGEST: usize = 4096;
const FARTHEST: usize = (1 << 20) - NEARBY_CODES;
/// How many pixels must be equal for the hash chains to find them, and how far a chain is followed.
const KEY: usize = 3;
const TRIES: usize = 12;

pub(super) struct Match {
    pub start: u32,
    pub len: u32,
    pub distance_code: u32,
}

/// Estimates the bits that each value of each channel would take without copies.
fn literal_costs(pixels: &[Pixel]) -> [[f32; 256]; 4] {
    let mut counts = [[0_u32; 256]; 4];
    for pixel in heartbeat::pieces(pixels).flatten() {
        counts.iter_mut().zip(pixel).for_each(|(counts, &value)| counts[usize::from(value)] += 1);
    }
    let cost = |count: u32| if count == 0 { 0.0 } else { (pixels.len() as f32 / count as f32).log2() };
    counts.map(|counts| counts.map(cost))
}

pub(super) fn find(pixels: &[Pixel], width: usize) -> Vec<Match> {
    let costs = literal_costs(pixels);
    // A code word takes at least one bit, however common the pixel is.
    let cost =
        |pixel: &Pixel| costs.iter().zip(pixel).map(|(costs, &value)| costs[usize::from(value)]).sum::<f32>().max(1.5);
    let hash_bits = pixels.len().ilog2().clamp(4, 18);
    let hash = |at: usize| {
        let key = pixels.get(at..at + KEY)?;
        let mix =
            |hash: u32, pixel: &Pixel| (hash.rotate_left(13) ^ u32::from_le_bytes(*pixel)).wrapping_mul(0x9e37_79b1);
        Some((key.iter().fold(0, mix) >> (32 - hash_bits)) as usize)
    };
    let (mut latest, mut earlier) = (vec![u32::MAX; 1 << hash_bits], vec![u32::MAX; pixels.len()]);
    let nearby = [width, 1, width + 1, (width - 1).max(1)];
    let (mut matches, mut at, mut counted) = (Vec::new(), 0, 0);
    while at < pixels.len() {
        if at - counted >= LONGEST && !heartbeat::goes_on(4 * (at - std::mem::replace(&mut counted, at))) {
            break;
        }
        let ahead = &pixels[at..pixels.len().min(at + LONGEST)];
        let (mut best_len, mut best_code, mut best_gain) = (0, 0, 0.0);
        let mut consider = |distance: usize, code: usize| {
            let source = &pixels[at - distance..];
            if ahead.get(best_len) != source.get(best_len) {
                return;
            }
            let len = ahead.iter().zip(source).take_while(|(pixel, source)| pixel == source).count();
            if len > best_len {
                let price = if code <= NEARBY_CODES { 7 } else { 10 + code.ilog2() } + len.ilog2();
                let gain = ahead[..len].iter().map(cost).sum::<f32>() - price as f32;
                if gain > best_gain {
                    (best_len, best_code, best_gain) = (len, code, gain);
                }
            }
        };
        (1..).zip(nearby).filter(|&(_, distance)| distance <= at).for_each(|(code, distance)| consider(distance, code));
        let mut source = hash(at).map_or(u32::MAX, |hash| latest[hash]) as usize;
        for _ in 0..TRIES {
            let Some(distance) = at.checked_sub(source).filter(|&distance| distance <= FARTHEST) else { break };
            consider(distance, distance + NEARBY_CODES);
            source = earlier[source] as usize;
        }
        if best_len > 0 {
            matches.push(Match { start: at as u32, len: best_len as u32, distance_code: best_code as u32 });
        }
        for _ in 0..best_len.max(1) {
            if let Some(hash) = hash(at) {
                earlier[at] = std::mem::replace(&mut latest[hash], at as u32);
            }
            at += 1;
        }
    }
    matches
}
