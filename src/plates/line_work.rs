//! Plates to TIFF/IT line work.

use std::collections::HashMap;

use super::set::PlateSet;
use crate::codec::it::for_each_run;
use crate::profile::it::{Color, ImageSpec, Runs};
use crate::tags::COLOR_TABLE;
use crate::{Directory, Error, Progress, Result, Writer};

/// The number 0 is bare paper.
const MOST_COLORS: usize = 256;

/// The cause of the error for plates that line work cannot hold.
#[derive(Debug, thiserror::Error)]
#[error("the plates have more than 255 mixtures of inks, which line work cannot hold; a final page can")]
pub(super) struct TooManyColors;

/// The mixtures of inks met so far.
struct Table {
    colors: Vec<Color>,
    numbers: HashMap<[u8; Color::MOST_INKS], u8>,
}

impl Table {
    fn number_of(&mut self, tints: [u8; Color::MOST_INKS]) -> Result<u8> {
        if let Some(&number) = self.numbers.get(&tints) {
            return Ok(number);
        } else if self.colors.len() == MOST_COLORS {
            return Err(Error::usage(TooManyColors.to_string()).caused_by(TooManyColors));
        }
        let number = self.colors.len() as u8;
        self.colors.push(Color::opaque(&tints));
        self.numbers.insert(tints, number);
        Ok(number)
    }
}

/// Writes the runs of `set`, whose plate `n` is ink `places[n]` of `spec`.
pub(super) fn write(
    set: &PlateSet,
    (mut spec, places): (ImageSpec, &[usize]),
    writer: &Writer,
    progress: &mut Progress,
) -> Result<Directory> {
    // Where no ink prints, whatever a final page puts beneath may show.
    let mut table = Table { colors: vec![Color::CLEAR], numbers: HashMap::from([(Color::CLEAR.tints, 0)]) };
    spec.colors.table = vec![Color::CLEAR; MOST_COLORS];
    let mut image = writer.image(spec.directory()?, &Default::default())?;
    let (mut ends, mut lengths, mut pixels) = (Vec::new(), Vec::new(), Vec::new());
    set.each_band((8, 1), progress, |region, reader| {
        for y in 0..region.height as usize {
            // A run of the line ends wherever a run of any plate does.
            ends.clear();
            for row in reader.rows(y) {
                let mut end = 0;
                for_each_run(row, 1, |length, _| {
                    end += length;
                    ends.push(end);
                    Ok(())
                })?;
            }
            ends.sort();
            ends.dedup();
            (_, _) = (lengths.clear(), pixels.clear());
            for (start, &end) in [0].into_iter().chain(ends.iter().copied()).zip(&ends) {
                let mut tints = Color::CLEAR.tints;
                reader.rows(y).zip(places).for_each(|(row, &ink)| tints[ink] = row[start as usize]);
                lengths.push(end - start);
                pixels.push(table.number_of(tints)?);
            }
            image.write_runs(Runs { lengths: &lengths, pixels: &pixels })?;
        }
        Ok(())
    })?;
    spec.colors.table = table.colors;
    let mut directory = image.finish()?;
    spec.directory()?.get(COLOR_TABLE).inspect(|&colors| _ = directory.set(COLOR_TABLE, colors.clone()));
    Ok(directory)
}
