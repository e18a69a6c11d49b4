//! Compression 32895: uncompressed lines, each filled up to a multiple of the size that RasterPadding names.

use crate::codec::rows::for_each_row;
use crate::codec::{Decoder, Encoder, Input, Setup, Shape, Shortfall};
use crate::limits::make_room;
use crate::{Error, Result, Warnings};

pub(super) fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Box::new(Padded::new(setup)?))
}

pub(super) fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    Ok(Box::new(Padded::new(setup)?))
}

struct Padded {
    multiple: usize,
    row_bytes: usize,
    fill_bytes: usize,
    line: u32,
}

impl Padded {
    fn new(setup: &Setup) -> Result<Self> {
        match setup.it.raster_padding {
            power @ (0 | 1 | 2 | 9 | 10) => Ok(Self { multiple: 1 << power, row_bytes: 1, fill_bytes: 0, line: 0 }),
            other => Err(Error::format(format!("RasterPadding (34019) is {other}, not 0, 1, 2, 9 or 10"))),
        }
    }

    fn start(&mut self, Shape { row_bytes, .. }: Shape) {
        (self.row_bytes, self.line) = (row_bytes, 0);
        self.fill_bytes = row_bytes.next_multiple_of(self.multiple) - row_bytes;
    }

    /// Passes the next `count` bytes to `take` piece by piece, with the position of each.
    fn take(&self, input: &mut dyn Input, count: usize, mut take: impl FnMut(usize, &[u8])) -> Result<()> {
        let mut done = 0;
        loop {
            let size = input.window().len().min(count - done);
            take(done, &input.window()[..size]);
            input.consume(size);
            done += size;
            if done == count {
                return Ok(());
            }
            if !input.refill()? {
                return Err(Error::format(format!("the padded data ends before line {} is whole", self.line)));
            }
        }
    }
}

impl Decoder for Padded {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.start(shape);
        Ok(())
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], _: &mut Warnings) -> Result<(), Shortfall> {
        for (index, row) in out.chunks_mut(self.row_bytes).enumerate() {
            // A line's padding is skipped when the next line is read, so the last line may lack it.
            self.take(input, if self.line == 0 { 0 } else { self.fill_bytes }, |_, _| {})
                .and_then(|()| self.take(input, row.len(), |at, piece| row[at..][..piece.len()].copy_from_slice(piece)))
                .map_err(|error| Shortfall { produced: index * self.row_bytes, error })?;
            self.line += 1;
        }
        Ok(())
    }
}

impl Encoder for Padded {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.start(shape);
        Ok(())
    }

    fn encode(&mut self, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        for_each_row(rows, self.row_bytes, |row| {
            make_room(out, row.len() + self.fill_bytes, "padded rows")?;
            out.extend_from_slice(row);
            out.resize(out.len() + self.fill_bytes, 0);
            Ok(())
        })
    }

    fn finish(&mut self, _: &mut Vec<u8>) -> Result<()> {
        Ok(())
    }
}
