//! JPEG in TIFF (Technical Note 2). It has no numbered clauses, so its headings stand for them.

use super::always;
use super::image::unequal_depths;
use crate::profile::check::rule::{Fault::*, Test::*, *};
use crate::tags::*;

const JPEG: Profiles = ALL & !BASELINE;
const BASIC: &str = "TIFF Technical Note 2, Basic representation";
const TABLES: &str = "TIFF Technical Note 2, JPEGTables field";

rules! {
    Warning "jpeg-old-style", TIFF6, "TIFF Technical Note 2, Overview", "JPEG is Compression 7, which replaces 6",
        |s| s.uses(Compression::OLD_JPEG) => Custom(|_| Some("old-style JPEG has been withdrawn".into()));
    Error "jpeg-color", JPEG, BASIC, "A palette image or a mask is not JPEG",
        |s| s.uses(Compression::JPEG) && s.is(PHOTOMETRIC_INTERPRETATION, &[3, 4])
        => Custom(|_| Some("JPEG is used for a palette image or a mask".into()));
    Error "jpeg-tables", JPEG, TABLES, "JPEGTables is a stream of tables alone", always => Noticed(JpegTables);
    Error "jpeg-ends", JPEG, BASIC, "A segment starts with SOI and ends with EOI", always => Noticed(JpegEnds);
    Error "jpeg-frame", JPEG, BASIC, "A segment has one frame, and scans of it", always => Noticed(JpegFrame);
    Error "jpeg-markers", JPEG, BASIC, "There is no DNL, reserved or malformed marker, and no DAC or RSTn without cause", always => Noticed(JpegMarker);
    Warning "jpeg-noise", JPEG, "TIFF Technical Note 2, Other recommendations", "There is no APPn or COM marker",
        always => Noticed(JpegNoise);
    Error "jpeg-process", JPEG, BASIC, "The process is sequential", always => Noticed(JpegProcess);
    Warning "jpeg-arithmetic", JPEG, "TIFF Technical Note 2, Introduction", "The coding is Huffman, not arithmetic",
        always => Noticed(JpegArithmetic);
    Error "jpeg-uniform", JPEG, BASIC, "All segments have the same process and component identifiers",
        always => Noticed(JpegUniform);
    Error "jpeg-precision", JPEG, BASIC, "The precision is BitsPerSample, and one that the process has",
        always => Noticed(JpegPrecision);
    Error "jpeg-depths", JPEG, BASIC, "Interleaved samples have equal depths",
        |s| s.uses(Compression::JPEG) && s.is(PLANAR_CONFIGURATION, &[1]) => Custom(unequal_depths);
    Error "jpeg-scans", JPEG, BASIC, "Scans take the components in order, within JPEG's bounds on blocks and tables",
        always => Noticed(JpegScan);
    Error "jpeg-color-space", JPEG, "TIFF Technical Note 2, What data is being compressed?",
        "The tags name the colour space that the data is in", always => Noticed(JpegColors);
    Error "jpeg-size", JPEG, BASIC, "A frame has the size of its segment", always => Noticed(JpegSize);
    Error "jpeg-components", JPEG, BASIC, "A frame has a component of its own for each sample",
        always => Noticed(JpegComponents);
    Error "jpeg-sampling", JPEG, BASIC, "The sampling factors are those of the tags", always => Noticed(JpegSampling);
    Error "jpeg-blocks", JPEG, BASIC, "Strips and tiles hold whole blocks", always => Noticed(JpegBlocks);
    Error "jpeg-table-defined", JPEG, BASIC, "A segment's tables are in it or in JPEGTables",
        always => Noticed(JpegMissingTable);
    Error "jpeg-table-redefined", JPEG, TABLES, "A segment does not redefine a table of JPEGTables",
        always => Noticed(JpegRedefinedTable);
}
