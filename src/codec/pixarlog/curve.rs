//! PixarLog's 11-bit code: linear near black, then a constant ratio between steps up to about 24.2.

use std::sync::LazyLock;

pub(super) const CODES: usize = 2048;
/// The code of 1.0.
const ONE: f64 = 1250.0;
/// The codes in the linear part. As many codes of the logarithmic part make a factor of e.
const LINEAR_CODES: usize = 250;

pub(super) static CURVE: LazyLock<Curve> = LazyLock::new(Curve::new);

pub(super) struct Curve {
    pub to_float: [f32; CODES],
    pub to_16_bits: [u16; CODES],
    pub to_8_bits: [u8; CODES],
    pub to_picio: [u16; CODES],
    pub from_8_bits: [u16; 256],
    from_14_bits: [u16; 1 << 14],
    /// The codes of evenly spaced values from 0 to 2.
    from_small_float: Vec<u16>,
    /// Scales a value so that its logarithm is 0 at code 0.
    log_scale: f32,
}

impl Curve {
    fn new() -> Self {
        let rate = 1.0 / LINEAR_CODES as f64;
        let base = (-rate * ONE).exp();
        let linear_step = base * rate * 1.0_f64.exp();
        let to_float: [f32; CODES] = std::array::from_fn(|code| {
            (if code < LINEAR_CODES { code as f64 * linear_step } else { base * (rate * code as f64).exp() }) as f32
        });
        // Two codes meet at their geometric mean.
        let squared_limits: Vec<f64> = to_float.windows(2).map(|pair| f64::from(pair[0] * pair[1])).collect();
        let nearest = |value: f64| squared_limits.partition_point(|&limit| value * value > limit) as u16;
        Self {
            to_float,
            to_16_bits: to_float.map(|value| (f64::from(value) * 65535.0 + 0.5) as u16),
            to_8_bits: to_float.map(|value| (f64::from(value) * 255.0 + 0.5) as u8),
            to_picio: to_float.map(|value| ((value * 2048.0) as u16).min(3071)),
            from_8_bits: std::array::from_fn(|value| nearest(value as f64 / 255.0)),
            from_14_bits: std::array::from_fn(|value| nearest(value as f64 / 16383.0)),
            from_small_float: (0..=(2.0 / linear_step) as usize)
                .map(|step| nearest(step as f64 * linear_step))
                .collect(),
            log_scale: (1.0 / base) as f32,
        }
    }

    pub fn code_of_16_bits(&self, value: u16) -> u16 {
        self.from_14_bits[usize::from(value >> 2)]
    }

    pub fn code_of_float(&self, value: f32) -> u16 {
        if value >= 2.0 {
            let code = LINEAR_CODES as f64 * f64::from(value * self.log_scale).ln() + 0.5;
            return (code as u16).min(CODES as u16 - 1);
        }
        let table = &self.from_small_float;
        table[((value * (table.len() / 2) as f32) as usize).min(table.len() - 1)]
    }
}
