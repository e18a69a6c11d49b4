use crate::codec::testing::{noise, round_trip, setup, shape};
use crate::tags::Compression;

#[test]
fn noise_survives_each_scheme() {
    for compression in [Compression::CCITT_RLE, Compression::CCITT_RLE_WORD, Compression::GROUP3, Compression::GROUP4] {
        let mut setup = setup(compression, 1, 1);
        setup.options.fax.two_dimensional = true;
        round_trip(&setup, shape(&setup, 200, 40), &noise(1000, 1));
    }
}
