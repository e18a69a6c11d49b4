//! Frame and scan headers (T.81, B.2.2 and B.2.3).

use super::markers::{self, Marker, Markers, SOF0, SOS};
use crate::{Error, Result};

/// The coding process that a frame's marker names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Process {
    #[default]
    Baseline,
    Extended,
    Progressive,
    Lossless,
}

/// One component of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Component {
    pub id: u8,
    /// The sampling factors, across then down, each 1 to 4.
    pub sampling: (u8, u8),
    pub quantization_table: u8,
}

/// A frame header. It has at least one component.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Frame {
    pub process: Process,
    pub is_arithmetic: bool,
    /// Whether this is a differential frame of the hierarchical mode.
    pub is_differential: bool,
    pub precision: u8,
    pub width: u16,
    /// This is 0 if a DNL marker gives the height.
    pub height: u16,
    pub components: Vec<Component>,
}

/// The header of the first frame in `stream`, which may be cut anywhere after that header.
pub(crate) fn peek_frame(stream: &[u8]) -> Option<Frame> {
    let marker = Markers::new(stream).take_while(|marker| marker.code != SOS).find(Marker::is_frame)?;
    Frame::parse(&marker).ok()
}

impl Frame {
    pub fn parse(marker: &Marker) -> Result<Self> {
        let malformed = || Error::format("the JPEG frame header is malformed");
        let (&[precision, height @ .., width_high, width_low, count], rest) =
            marker.payload.split_first_chunk::<6>().ok_or_else(malformed)?;
        let listed = rest.as_chunks().0.get(..count.into()).filter(|_| count > 0).ok_or_else(malformed)?;
        let component = |&[id, factors, quantization_table]: &[u8; 3]| match (factors >> 4, factors & 15) {
            sampling @ (1..=4, 1..=4) => Ok(Component { id, sampling, quantization_table }),
            (across, down) => Err(Error::format(format!("JPEG sampling factors {across}x{down} are not 1 to 4"))),
        };
        let processes = [Process::Baseline, Process::Extended, Process::Progressive, Process::Lossless];
        Ok(Self {
            process: processes[usize::from(marker.code & 3)],
            is_arithmetic: marker.code & 8 != 0,
            is_differential: marker.code & 4 != 0,
            precision,
            width: u16::from_be_bytes([width_high, width_low]),
            height: u16::from_be_bytes(height),
            components: listed.iter().map(component).collect::<Result<_>>()?,
        })
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        let code = SOF0 | self.process as u8 | u8::from(self.is_differential) << 2 | u8::from(self.is_arithmetic) << 3;
        markers::write(out, code, |out| {
            out.push(self.precision);
            out.extend(self.height.to_be_bytes());
            out.extend(self.width.to_be_bytes());
            out.push(self.components.len() as u8);
            for &Component { id, sampling: (across, down), quantization_table } in &self.components {
                out.extend([id, across << 4 | down, quantization_table]);
            }
        });
    }

    /// The data units of a component in one MCU, across and down. A lone component has one, whatever it declares.
    pub fn units(&self, component: usize) -> (usize, usize) {
        let (across, down) = if self.components.len() == 1 { (1, 1) } else { self.components[component].sampling };
        (across.into(), down.into())
    }

    /// The most data units that any component has in one MCU, across and down.
    pub fn max_units(&self) -> (usize, usize) {
        (0..self.components.len()).map(|index| self.units(index)).fold((1, 1), |a, b| (a.0.max(b.0), a.1.max(b.1)))
    }

    /// The side of a data unit, in samples.
    pub fn unit_side(&self) -> usize {
        if self.process == Process::Lossless { 1 } else { 8 }
    }

    /// The pixels that one MCU covers, across and down.
    pub fn mcu_size(&self) -> (usize, usize) {
        let (across, down) = self.max_units();
        (across * self.unit_side(), down * self.unit_side())
    }

    /// The MCUs of an interleaved scan, across and down.
    pub fn mcu_count(&self) -> (usize, usize) {
        let (across, down) = self.mcu_size();
        (usize::from(self.width).div_ceil(across), usize::from(self.height).div_ceil(down))
    }

    /// The samples of a component without padding, across and down (T.81, A.1.1).
    pub fn component_size(&self, component: usize) -> (usize, usize) {
        let (units, most) = (self.units(component), self.max_units());
        ((usize::from(self.width) * units.0).div_ceil(most.0), (usize::from(self.height) * units.1).div_ceil(most.1))
    }
}

/// One component of a scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ScanComponent {
    /// The component's index in the frame.
    pub index: usize,
    pub dc_table: u8,
    pub ac_table: u8,
}

/// A scan header. It has one to four different components.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scan {
    pub components: Vec<ScanComponent>,
    /// The first coefficient, or the predictor of the lossless process.
    pub first: u8,
    pub last: u8,
    /// The lowest bit of the scan that this one refines, or 0.
    pub previous_shift: u8,
    /// The point transform.
    pub shift: u8,
}

impl Scan {
    /// A scan of all of a sequential frame, where `table` picks the Huffman tables of each component.
    pub fn whole(frame: &Frame, table: impl Fn(usize) -> u8) -> Self {
        let component = |index| ScanComponent { index, dc_table: table(index), ac_table: table(index) };
        let components = (0..frame.components.len()).map(component).collect();
        Self { components, first: 0, last: 63, previous_shift: 0, shift: 0 }
    }

    pub fn parse(payload: &[u8], frame: &Frame) -> Result<Self> {
        let malformed = || Error::format("the JPEG scan header is malformed");
        let (&count, rest) = payload.split_first().ok_or_else(malformed)?;
        let (listed, rest) = rest.split_at_checked(2 * usize::from(count)).ok_or_else(malformed)?;
        let (1..=4, &[first, last, shifts, ..]) = (count, rest) else { return Err(malformed()) };
        let mut components = Vec::<ScanComponent>::with_capacity(count.into());
        for &[id, tables] in listed.as_chunks().0 {
            // Some writers give all components the same identifier. They are then taken in order.
            let is_next = |&index: &usize| {
                frame.components[index].id == id && components.iter().all(|earlier| earlier.index != index)
            };
            let index = (0..frame.components.len())
                .find(is_next)
                .ok_or_else(|| Error::format(format!("a JPEG scan names component {id}, which its frame lacks")))?;
            components.push(ScanComponent { index, dc_table: tables >> 4, ac_table: tables & 15 });
        }
        Ok(Self { components, first, last, previous_shift: shifts >> 4, shift: shifts & 15 })
    }

    pub fn write(&self, frame: &Frame, out: &mut Vec<u8>) {
        markers::write(out, SOS, |out| {
            out.push(self.components.len() as u8);
            for component in &self.components {
                out.extend([frame.components[component.index].id, component.dc_table << 4 | component.ac_table]);
            }
            out.extend([self.first, self.last, self.previous_shift << 4 | self.shift]);
        });
    }

    /// The data units of one of this scan's components in one of its MCUs, across and down (T.81, A.2).
    pub fn units(&self, frame: &Frame, component: usize) -> (usize, usize) {
        if self.components.len() == 1 { (1, 1) } else { frame.units(component) }
    }

    /// This scan's MCUs, across and down, within the top `frame_rows` rows of an interleaved scan's MCUs.
    pub fn mcu_count(&self, frame: &Frame, frame_rows: usize) -> (usize, usize) {
        let [only] = self.components[..] else { return (frame.mcu_count().0, frame_rows) };
        let ((width, height), side) = (frame.component_size(only.index), frame.unit_side());
        (width.div_ceil(side), height.div_ceil(side).min(frame_rows * frame.units(only.index).1))
    }
}
