//! The tags of TIFF 6.0 and its technical notes, each followed by its values.

/// What the page is to the others in the file: `FILETYPE_*` bits.
pub const TIFFTAG_SUBFILETYPE: u32 = 254;
pub const FILETYPE_REDUCEDIMAGE: u32 = 0x1;
pub const FILETYPE_PAGE: u32 = 0x2;
pub const FILETYPE_MASK: u32 = 0x4;

/// The form of SubfileType from before TIFF 5.0.
pub const TIFFTAG_OSUBFILETYPE: u32 = 255;
pub const OFILETYPE_IMAGE: u16 = 1;
pub const OFILETYPE_REDUCEDIMAGE: u16 = 2;
pub const OFILETYPE_PAGE: u16 = 3;

pub const TIFFTAG_IMAGEWIDTH: u32 = 256;
pub const TIFFTAG_IMAGELENGTH: u32 = 257;
/// One value serves every sample.
pub const TIFFTAG_BITSPERSAMPLE: u32 = 258;
/// Setting it also makes the scheme's own tags known.
pub const TIFFTAG_COMPRESSION: u32 = 259;
/// What the samples mean.
pub const TIFFTAG_PHOTOMETRIC: u32 = 262;
pub const PHOTOMETRIC_MINISWHITE: u16 = 0;
pub const PHOTOMETRIC_MINISBLACK: u16 = 1;
pub const PHOTOMETRIC_RGB: u16 = 2;
pub const PHOTOMETRIC_PALETTE: u16 = 3;
pub const PHOTOMETRIC_MASK: u16 = 4;
pub const PHOTOMETRIC_SEPARATED: u16 = 5;
pub const PHOTOMETRIC_YCBCR: u16 = 6;
pub const PHOTOMETRIC_CIELAB: u16 = 8;
pub const PHOTOMETRIC_ICCLAB: u16 = 9;
pub const PHOTOMETRIC_ITULAB: u16 = 10;
pub const PHOTOMETRIC_CFA: u16 = 32803;
pub const PHOTOMETRIC_LOGL: u16 = 32844;
pub const PHOTOMETRIC_LOGLUV: u16 = 32845;

/// How gray became black and white. The spelling is libtiff's.
pub const TIFFTAG_THRESHHOLDING: u32 = 263;
pub const THRESHHOLD_BILEVEL: u16 = 1;
pub const THRESHHOLD_HALFTONE: u16 = 2;
pub const THRESHHOLD_ERRORDIFFUSE: u16 = 3;

/// With CellLength, the size of the dither matrix.
pub const TIFFTAG_CELLWIDTH: u32 = 264;
pub const TIFFTAG_CELLLENGTH: u32 = 265;
/// Which end of a stored byte comes first.
pub const TIFFTAG_FILLORDER: u32 = 266;
pub const FILLORDER_MSB2LSB: u16 = 1;
pub const FILLORDER_LSB2MSB: u16 = 2;

pub const TIFFTAG_DOCUMENTNAME: u32 = 269;
pub const TIFFTAG_IMAGEDESCRIPTION: u32 = 270;
pub const TIFFTAG_MAKE: u32 = 271;
pub const TIFFTAG_MODEL: u32 = 272;
/// Read as a `uint64_t` array, in classic files too.
pub const TIFFTAG_STRIPOFFSETS: u32 = 273;
/// The sides of the picture on which the first row and the first column lie.
pub const TIFFTAG_ORIENTATION: u32 = 274;
pub const ORIENTATION_TOPLEFT: u16 = 1;
pub const ORIENTATION_TOPRIGHT: u16 = 2;
pub const ORIENTATION_BOTRIGHT: u16 = 3;
pub const ORIENTATION_BOTLEFT: u16 = 4;
pub const ORIENTATION_LEFTTOP: u16 = 5;
pub const ORIENTATION_RIGHTTOP: u16 = 6;
pub const ORIENTATION_RIGHTBOT: u16 = 7;
pub const ORIENTATION_LEFTBOT: u16 = 8;

pub const TIFFTAG_SAMPLESPERPIXEL: u32 = 277;
pub const TIFFTAG_ROWSPERSTRIP: u32 = 278;
/// Read as a `uint64_t` array, in classic files too.
pub const TIFFTAG_STRIPBYTECOUNTS: u32 = 279;
pub const TIFFTAG_MINSAMPLEVALUE: u32 = 280;
pub const TIFFTAG_MAXSAMPLEVALUE: u32 = 281;
/// Pixels to a ResolutionUnit: set as `double`, read as `float`.
pub const TIFFTAG_XRESOLUTION: u32 = 282;
pub const TIFFTAG_YRESOLUTION: u32 = 283;
/// Whether a pixel's samples lie together or in planes.
pub const TIFFTAG_PLANARCONFIG: u32 = 284;
pub const PLANARCONFIG_CONTIG: u16 = 1;
pub const PLANARCONFIG_SEPARATE: u16 = 2;

pub const TIFFTAG_PAGENAME: u32 = 285;
/// With YPosition, where the image lies on the page, in ResolutionUnits.
pub const TIFFTAG_XPOSITION: u32 = 286;
pub const TIFFTAG_YPOSITION: u32 = 287;
pub const TIFFTAG_FREEOFFSETS: u32 = 288;
pub const TIFFTAG_FREEBYTECOUNTS: u32 = 289;
/// The fraction of optical density that GrayResponseCurve counts in.
pub const TIFFTAG_GRAYRESPONSEUNIT: u32 = 290;
pub const GRAYRESPONSEUNIT_10S: u16 = 1;
pub const GRAYRESPONSEUNIT_100S: u16 = 2;
pub const GRAYRESPONSEUNIT_1000S: u16 = 3;
pub const GRAYRESPONSEUNIT_10000S: u16 = 4;
pub const GRAYRESPONSEUNIT_100000S: u16 = 5;

pub const TIFFTAG_GRAYRESPONSECURVE: u32 = 291;
/// `GROUP3OPT_*` bits.
pub const TIFFTAG_GROUP3OPTIONS: u32 = 292;
pub const TIFFTAG_T4OPTIONS: u32 = 292;
pub const GROUP3OPT_2DENCODING: u32 = 0x1;
pub const GROUP3OPT_UNCOMPRESSED: u32 = 0x2;
pub const GROUP3OPT_FILLBITS: u32 = 0x4;

/// `GROUP4OPT_*` bits.
pub const TIFFTAG_GROUP4OPTIONS: u32 = 293;
pub const TIFFTAG_T6OPTIONS: u32 = 293;
pub const GROUP4OPT_UNCOMPRESSED: u32 = 0x2;

pub const TIFFTAG_RESOLUTIONUNIT: u32 = 296;
pub const RESUNIT_NONE: u16 = 1;
pub const RESUNIT_INCH: u16 = 2;
pub const RESUNIT_CENTIMETER: u16 = 3;

/// Two arguments: this page, counted from 0, and the total.
pub const TIFFTAG_PAGENUMBER: u32 = 297;
pub const TIFFTAG_COLORRESPONSEUNIT: u32 = 300;
pub const COLORRESPONSEUNIT_10S: u16 = 1;
pub const COLORRESPONSEUNIT_100S: u16 = 2;
pub const COLORRESPONSEUNIT_1000S: u16 = 3;
pub const COLORRESPONSEUNIT_10000S: u16 = 4;
pub const COLORRESPONSEUNIT_100000S: u16 = 5;

/// One table, or three where there are several colour samples.
pub const TIFFTAG_TRANSFERFUNCTION: u32 = 301;
pub const TIFFTAG_SOFTWARE: u32 = 305;
/// Written `YYYY:MM:DD HH:MM:SS`.
pub const TIFFTAG_DATETIME: u32 = 306;
pub const TIFFTAG_ARTIST: u32 = 315;
pub const TIFFTAG_HOSTCOMPUTER: u32 = 316;
/// Known only under a scheme that takes one.
pub const TIFFTAG_PREDICTOR: u32 = 317;
pub const PREDICTOR_NONE: u16 = 1;
pub const PREDICTOR_HORIZONTAL: u16 = 2;
pub const PREDICTOR_FLOATINGPOINT: u16 = 3;

pub const TIFFTAG_WHITEPOINT: u32 = 318;
pub const TIFFTAG_PRIMARYCHROMATICITIES: u32 = 319;
/// Three arguments: the red, green and blue tables of 16-bit values.
pub const TIFFTAG_COLORMAP: u32 = 320;
/// Two arguments: highlight and shadow.
pub const TIFFTAG_HALFTONEHINTS: u32 = 321;
/// A multiple of 16, as is TileLength.
pub const TIFFTAG_TILEWIDTH: u32 = 322;
pub const TIFFTAG_TILELENGTH: u32 = 323;
pub const TIFFTAG_TILEOFFSETS: u32 = 324;
pub const TIFFTAG_TILEBYTECOUNTS: u32 = 325;
pub const TIFFTAG_BADFAXLINES: u32 = 326;
/// Whether rows were received damaged, and whether they were mended.
pub const TIFFTAG_CLEANFAXDATA: u32 = 327;
pub const CLEANFAXDATA_CLEAN: u16 = 0;
pub const CLEANFAXDATA_REGENERATED: u16 = 1;
pub const CLEANFAXDATA_UNCLEAN: u16 = 2;

pub const TIFFTAG_CONSECUTIVEBADFAXLINES: u32 = 328;
/// A `uint16_t` count and the `uint64_t` offsets of child directories.
pub const TIFFTAG_SUBIFD: u32 = 330;
pub const TIFFTAG_INKSET: u32 = 332;
pub const INKSET_CMYK: u16 = 1;
pub const INKSET_MULTIINK: u16 = 2;

/// Names one after another, each ending in NUL.
pub const TIFFTAG_INKNAMES: u32 = 333;
pub const TIFFTAG_NUMBEROFINKS: u32 = 334;
/// Two arguments: the values for no ink and for solid ink.
pub const TIFFTAG_DOTRANGE: u32 = 336;
pub const TIFFTAG_TARGETPRINTER: u32 = 337;
/// A `uint16_t` count and the meaning of each sample beyond the colour ones.
pub const TIFFTAG_EXTRASAMPLES: u32 = 338;
pub const EXTRASAMPLE_UNSPECIFIED: u16 = 0;
pub const EXTRASAMPLE_ASSOCALPHA: u16 = 1;
pub const EXTRASAMPLE_UNASSALPHA: u16 = 2;

pub const TIFFTAG_SAMPLEFORMAT: u32 = 339;
pub const SAMPLEFORMAT_UINT: u16 = 1;
pub const SAMPLEFORMAT_INT: u16 = 2;
pub const SAMPLEFORMAT_IEEEFP: u16 = 3;
pub const SAMPLEFORMAT_VOID: u16 = 4;
pub const SAMPLEFORMAT_COMPLEXINT: u16 = 5;
pub const SAMPLEFORMAT_COMPLEXIEEEFP: u16 = 6;

/// A `double`, or an array under `PERSAMPLE_MULTI`. So is SMaxSampleValue.
pub const TIFFTAG_SMINSAMPLEVALUE: u32 = 340;
pub const TIFFTAG_SMAXSAMPLEVALUE: u32 = 341;
pub const TIFFTAG_CLIPPATH: u32 = 343;
pub const TIFFTAG_XCLIPPATHUNITS: u32 = 344;
pub const TIFFTAG_YCLIPPATHUNITS: u32 = 345;
pub const TIFFTAG_INDEXED: u32 = 346;
/// The tables that a page's JPEG segments share.
pub const TIFFTAG_JPEGTABLES: u32 = 347;
pub const TIFFTAG_OPIPROXY: u32 = 351;
/// From here to T82Options: Internet fax (TIFF-FX).
pub const TIFFTAG_GLOBALPARAMETERSIFD: u32 = 400;
pub const TIFFTAG_PROFILETYPE: u32 = 401;
pub const PROFILETYPE_UNSPECIFIED: u32 = 0;
pub const PROFILETYPE_G3_FAX: u32 = 1;

pub const TIFFTAG_FAXPROFILE: u32 = 402;
pub const FAXPROFILE_S: u16 = 1;
pub const FAXPROFILE_F: u16 = 2;
pub const FAXPROFILE_J: u16 = 3;
pub const FAXPROFILE_C: u16 = 4;
pub const FAXPROFILE_L: u16 = 5;
pub const FAXPROFILE_M: u16 = 6;

pub const TIFFTAG_CODINGMETHODS: u32 = 403;
pub const CODINGMETHODS_T4_1D: u32 = 1 << 1;
pub const CODINGMETHODS_T4_2D: u32 = 1 << 2;
pub const CODINGMETHODS_T6: u32 = 1 << 3;
pub const CODINGMETHODS_T85: u32 = 1 << 4;
pub const CODINGMETHODS_T42: u32 = 1 << 5;
pub const CODINGMETHODS_T43: u32 = 1 << 6;

pub const TIFFTAG_VERSIONYEAR: u32 = 404;
pub const TIFFTAG_MODENUMBER: u32 = 405;
pub const TIFFTAG_DECODE: u32 = 433;
pub const TIFFTAG_IMAGEBASECOLOR: u32 = 434;
pub const TIFFTAG_T82OPTIONS: u32 = 435;
/// From here to JPEGACTables: old-style JPEG.
pub const TIFFTAG_JPEGPROC: u32 = 512;
pub const JPEGPROC_BASELINE: u16 = 1;
pub const JPEGPROC_LOSSLESS: u16 = 14;

pub const TIFFTAG_JPEGIFOFFSET: u32 = 513;
pub const TIFFTAG_JPEGIFBYTECOUNT: u32 = 514;
pub const TIFFTAG_JPEGRESTARTINTERVAL: u32 = 515;
pub const TIFFTAG_JPEGLOSSLESSPREDICTORS: u32 = 517;
pub const TIFFTAG_JPEGPOINTTRANSFORM: u32 = 518;
pub const TIFFTAG_JPEGQTABLES: u32 = 519;
pub const TIFFTAG_JPEGDCTABLES: u32 = 520;
pub const TIFFTAG_JPEGACTABLES: u32 = 521;
pub const TIFFTAG_YCBCRCOEFFICIENTS: u32 = 529;
/// Two arguments: the horizontal and the vertical factor.
pub const TIFFTAG_YCBCRSUBSAMPLING: u32 = 530;
pub const TIFFTAG_YCBCRPOSITIONING: u32 = 531;
pub const YCBCRPOSITION_CENTERED: u16 = 1;
pub const YCBCRPOSITION_COSITED: u16 = 2;

pub const TIFFTAG_REFERENCEBLACKWHITE: u32 = 532;
pub const TIFFTAG_STRIPROWCOUNTS: u32 = 559;
/// XMP metadata.
pub const TIFFTAG_XMLPACKET: u32 = 700;
