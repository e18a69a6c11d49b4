//! The hash in each `pixels.txt`: 64-bit FNV-1a of the samples, high byte first.

pub fn pixel_hash(page: &ferrotiff::Page) -> ferrotiff::Result<String> {
    let mut pixels = page.read_all()?;
    if cfg!(target_endian = "little") && page.layout().bits.is_multiple_of(8) {
        pixels.chunks_mut(usize::from(page.layout().bits / 8)).for_each(<[u8]>::reverse);
    }
    let hash = pixels
        .iter()
        .fold(0xcbf2_9ce4_8422_2325u64, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    Ok(format!("{hash:016x}"))
}
