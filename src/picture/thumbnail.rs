//! A small picture of a page in one call.

use super::{Picture, PictureOptions};
use crate::{Channels, Depth, PixelBuffer, Progress, Reader, Result, heartbeat};

impl Reader {
    /// Makes a picture of page `index` that is no wider and no higher than `max_size`, as RGBA with straight alpha.
    ///
    /// It reads only the smallest overview that is large enough. [`Picture`] offers other formats.
    ///
    /// ```
    /// use ferrotiff::{Writer, io::Memory, pixel::GrayAlpha};
    ///
    /// let mut file = Writer::new(Memory::default(), &Default::default())?;
    /// file.new_image::<GrayAlpha<u8>>(2, 1).write(&[200, 254, 0, 0])?;
    /// assert_eq!(file.reader().thumbnail(0, (1, 1), &mut |_| true)?.samples, [200, 200, 200, 127]);
    /// # Ok::<(), ferrotiff::Error>(())
    /// ```
    pub fn thumbnail(&self, index: u32, max_size: (u32, u32), progress: &mut Progress) -> Result<PixelBuffer<u8>> {
        let (channels, depth, max_size) = (Some(Channels::Rgba), Some(Depth::U8), Some(max_size));
        let options = PictureOptions { channels, depth, max_size, use_overviews: true, ..PictureOptions::default() };
        heartbeat::watched(progress, |progress| {
            let mut picture = Picture::new(self, index, &options, progress)?;
            Ok(PixelBuffer { samples: picture.read_all(progress)?, width: picture.width(), height: picture.height() })
        })
    }
}
