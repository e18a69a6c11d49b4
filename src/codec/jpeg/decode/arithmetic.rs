//! The statistical models of arithmetic coding, for sequential and progressive scans (T.81, F.1.4.4, F.2.4 and G.1.3).

use crate::codec::jpeg::batch::Block;
use crate::codec::jpeg::frame::Scan;
use crate::codec::jpeg::tables::{Class, Tables, ZIGZAG};
use crate::codec::qm_coder::{Estimate, QmDecoder, Registers};

/// The conditioning of DC differences without a DAC marker: U is 1 (high half) and L is 0.
const DEFAULT_DC_BOUNDS: u8 = 0x10;
/// The last coefficient that counts as low-frequency without a DAC marker (Kx).
const DEFAULT_LAST_LOW: u8 = 5;

/// The data holds a magnitude or a run of zeros that no encoder writes.
#[derive(Clone, Copy)]
pub(super) struct Overflow;

/// The contexts of magnitudes over 2, indexed by the number in the standard's names.
#[derive(Clone, Copy)]
struct MagnitudeContexts {
    /// X2 to X15 tell whether the magnitude has more bits.
    is_longer: [Estimate; 16],
    /// M2 to M15 give the bits below the top one.
    bits: [Estimate; 16],
}

/// The contexts of one DC table (Table F.4).
#[derive(Clone, Copy)]
struct DcContexts {
    /// By the class of the previous difference: zero, small positive, small negative, large positive, large negative.
    by_class: [DifferenceContexts; 5],
    /// X1.
    is_over_two: Estimate,
    magnitudes: MagnitudeContexts,
}

#[derive(Clone, Copy)]
struct DifferenceContexts {
    is_nonzero: Estimate,
    is_negative: Estimate,
    /// For positive and for negative differences.
    is_over_one: [Estimate; 2],
}

/// The contexts of one AC table (Tables F.5 and G.2).
#[derive(Clone, Copy)]
struct AcContexts {
    /// In the order of coding.
    by_place: [CoefficientContexts; 64],
    /// For low and for high frequencies.
    magnitudes: [MagnitudeContexts; 2],
}

#[derive(Clone, Copy)]
struct CoefficientContexts {
    is_end: Estimate,
    is_nonzero: Estimate,
    /// This tells whether a magnitude is over 1, and then whether it is over 2.
    /// In a refining scan it gives the new bit.
    is_larger: Estimate,
}

/// What one component of the scan uses and remembers.
#[derive(Clone, Copy, Default)]
struct ComponentModel {
    /// Indexes into the decoder's contexts. Components that name the same table share its contexts.
    dc_contexts: usize,
    ac_contexts: usize,
    /// A difference up to the first bound is classed as zero, and one over the second as large.
    dc_bounds: (u16, u16),
    last_low: usize,
    prediction: i16,
    previous_class: usize,
}

/// Decodes the blocks of one restart interval. `component` is always a place among the scan's components.
pub(super) struct IntervalDecoder<'a> {
    decisions: Decisions<'a>,
    components: [ComponentModel; 4],
    dc: [DcContexts; 4],
    ac: [AcContexts; 4],
}

impl<'a> IntervalDecoder<'a> {
    /// `data` has no stuffed bytes.
    pub fn new(data: &'a [u8], scan: &Scan, tables: &Tables) -> Self {
        let mut components = [ComponentModel::default(); 4];
        for (model, own) in components.iter_mut().zip(&scan.components) {
            let bounds = tables.conditioning(Class::Dc, own.dc_table).unwrap_or(DEFAULT_DC_BOUNDS);
            model.dc_bounds = (1 << (bounds & 15) >> 1, 1 << (bounds >> 4));
            model.last_low = tables.conditioning(Class::Ac, own.ac_table).unwrap_or(DEFAULT_LAST_LOW).into();
            model.dc_contexts = scan.components.iter().take_while(|other| other.dc_table != own.dc_table).count();
            model.ac_contexts = scan.components.iter().take_while(|other| other.ac_table != own.ac_table).count();
        }
        let initial = Estimate::INITIAL;
        let magnitudes = MagnitudeContexts { is_longer: [initial; 16], bits: [initial; 16] };
        let difference = DifferenceContexts { is_nonzero: initial, is_negative: initial, is_over_one: [initial; 2] };
        let coefficient = CoefficientContexts { is_end: initial, is_nonzero: initial, is_larger: initial };
        Self {
            decisions: Decisions(QmDecoder::resume(data, Registers::start())),
            components,
            dc: [DcContexts { by_class: [difference; 5], is_over_two: initial, magnitudes }; 4],
            ac: [AcContexts { by_place: [coefficient; 64], magnitudes: [magnitudes; 2] }; 4],
        }
    }

    /// Reads a block of a sequential scan.
    pub fn whole_block(&mut self, component: usize, block: &mut Block) -> Result<(), Overflow> {
        self.first_dc(component, 0, block)?;
        self.first_band(component, (1, 63), 0, block)
    }

    /// Reads the DC coefficient from bit `shift` up (F.2.4.1).
    pub fn first_dc(&mut self, component: usize, shift: u8, block: &mut Block) -> Result<(), Overflow> {
        let (decisions, model) = (&mut self.decisions, &mut self.components[component]);
        let DcContexts { by_class, is_over_two, magnitudes } = &mut self.dc[model.dc_contexts];
        let contexts = &mut by_class[std::mem::take(&mut model.previous_class)];
        if decisions.next(&mut contexts.is_nonzero) {
            let is_negative = decisions.next(&mut contexts.is_negative);
            let magnitude = match decisions.next(&mut contexts.is_over_one[usize::from(is_negative)]) {
                true => decisions.magnitude_over_one(is_over_two, magnitudes)?,
                false => 1,
            };
            if magnitude > model.dc_bounds.0 {
                model.previous_class = if magnitude > model.dc_bounds.1 { 3 } else { 1 } + usize::from(is_negative);
            }
            model.prediction = model.prediction.wrapping_add(with_sign(magnitude, is_negative));
        }
        block[0] = model.prediction << shift;
        Ok(())
    }

    /// Reads bit `shift` of the DC coefficient (G.1.3.1).
    pub fn refine_dc(&mut self, shift: u8, block: &mut Block) {
        block[0] |= i16::from(self.decisions.next_unmodelled()) << shift;
    }

    /// Reads the AC coefficients from the first place to the last, from bit `shift` up (F.2.4.2 and G.1.3.2).
    pub fn first_band(
        &mut self,
        component: usize,
        (mut place, last): (usize, usize),
        shift: u8,
        block: &mut Block,
    ) -> Result<(), Overflow> {
        let (decisions, model) = (&mut self.decisions, &self.components[component]);
        let AcContexts { by_place, magnitudes } = &mut self.ac[model.ac_contexts];
        while place <= last && !decisions.next(&mut by_place[place].is_end) {
            place = (place..last + 1).find(|&place| decisions.next(&mut by_place[place].is_nonzero)).ok_or(Overflow)?;
            let is_negative = decisions.next_unmodelled();
            let (is_larger, is_high) = (&mut by_place[place].is_larger, place > model.last_low);
            let magnitude = match decisions.next(is_larger) {
                true => decisions.magnitude_over_one(is_larger, &mut magnitudes[usize::from(is_high)])?,
                false => 1,
            };
            block[usize::from(ZIGZAG[place])] = with_sign(magnitude, is_negative) << shift;
            place += 1;
        }
        Ok(())
    }

    /// Reads bit `shift` of the AC coefficients from the first place to the last (G.1.3.3). The scan has one component.
    pub fn refine_band(&mut self, (first, last): (usize, usize), shift: u8, block: &mut Block) -> Result<(), Overflow> {
        let (decisions, bit) = (&mut self.decisions, 1 << shift);
        // The block cannot end among the coefficients that earlier scans found, nor directly after a zero.
        let known = ZIGZAG[..=last].iter().rposition(|&index| block[usize::from(index)] != 0).unwrap_or(0);
        let mut follows_zero = false;
        for (place, contexts) in (first..).zip(&mut self.ac[0].by_place[first..=last]) {
            if place > known && !follows_zero && decisions.next(&mut contexts.is_end) {
                break;
            }
            let value = &mut block[usize::from(ZIGZAG[place])];
            follows_zero = false;
            if *value != 0 {
                let correction = if decisions.next(&mut contexts.is_larger) { bit } else { 0 };
                *value = value.wrapping_add(with_sign(correction, *value < 0));
            } else if decisions.next(&mut contexts.is_nonzero) {
                *value = with_sign(bit, decisions.next_unmodelled());
            } else {
                follows_zero = true;
            }
        }
        if follows_zero { Err(Overflow) } else { Ok(()) }
    }
}

fn with_sign(magnitude: u16, is_negative: bool) -> i16 {
    (if is_negative { magnitude.wrapping_neg() } else { magnitude }) as i16
}

/// The binary decisions of the coded data.
struct Decisions<'a>(QmDecoder<'a, false>);

impl Decisions<'_> {
    #[inline(always)]
    fn next(&mut self, context: &mut Estimate) -> bool {
        self.0.decode(context) == 1
    }

    /// Decodes with the fixed probability of one half.
    #[inline(always)]
    fn next_unmodelled(&mut self) -> bool {
        self.next(&mut { Estimate::INITIAL })
    }

    /// Decodes the rest of a magnitude of 2 to 32,768. It is coded less one: its bit count in unary, and then its bits.
    #[inline(always)]
    fn magnitude_over_one(
        &mut self,
        is_over_two: &mut Estimate,
        contexts: &mut MagnitudeContexts,
    ) -> Result<u16, Overflow> {
        if !self.next(is_over_two) {
            return Ok(2);
        }
        let bit_count = (2..16).find(|&count| !self.next(&mut contexts.is_longer[count])).ok_or(Overflow)?;
        let mut less_one = 1;
        for _ in 1..bit_count {
            less_one = less_one << 1 | u16::from(self.next(&mut contexts.bits[bit_count]));
        }
        Ok(less_one + 1)
    }
}
