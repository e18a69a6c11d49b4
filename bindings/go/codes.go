package ferrotiff

// #include <ferrotiff.h>
import "C"

// Tag is a tag's number. Any number may be used, and FindTag knows every standard tag by name.
type Tag uint16

// The common values of Tag.
const (
	TagNewSubfileType           Tag = C.TIFFTAG_SUBFILETYPE
	TagImageWidth               Tag = C.TIFFTAG_IMAGEWIDTH
	TagImageLength              Tag = C.TIFFTAG_IMAGELENGTH
	TagBitsPerSample            Tag = C.TIFFTAG_BITSPERSAMPLE
	TagCompression              Tag = C.TIFFTAG_COMPRESSION
	TagPhotometric              Tag = C.TIFFTAG_PHOTOMETRIC
	TagFillOrder                Tag = C.TIFFTAG_FILLORDER
	TagDocumentName             Tag = C.TIFFTAG_DOCUMENTNAME
	TagImageDescription         Tag = C.TIFFTAG_IMAGEDESCRIPTION
	TagMake                     Tag = C.TIFFTAG_MAKE
	TagModel                    Tag = C.TIFFTAG_MODEL
	TagStripOffsets             Tag = C.TIFFTAG_STRIPOFFSETS
	TagOrientation              Tag = C.TIFFTAG_ORIENTATION
	TagSamplesPerPixel          Tag = C.TIFFTAG_SAMPLESPERPIXEL
	TagRowsPerStrip             Tag = C.TIFFTAG_ROWSPERSTRIP
	TagStripByteCounts          Tag = C.TIFFTAG_STRIPBYTECOUNTS
	TagXResolution              Tag = C.TIFFTAG_XRESOLUTION
	TagYResolution              Tag = C.TIFFTAG_YRESOLUTION
	TagPlanarConfig             Tag = C.TIFFTAG_PLANARCONFIG
	TagPageName                 Tag = C.TIFFTAG_PAGENAME
	TagXPosition                Tag = C.TIFFTAG_XPOSITION
	TagYPosition                Tag = C.TIFFTAG_YPOSITION
	TagResolutionUnit           Tag = C.TIFFTAG_RESOLUTIONUNIT
	TagPageNumber               Tag = C.TIFFTAG_PAGENUMBER
	TagSoftware                 Tag = C.TIFFTAG_SOFTWARE
	TagDateTime                 Tag = C.TIFFTAG_DATETIME
	TagArtist                   Tag = C.TIFFTAG_ARTIST
	TagHostComputer             Tag = C.TIFFTAG_HOSTCOMPUTER
	TagPredictor                Tag = C.TIFFTAG_PREDICTOR
	TagColorMap                 Tag = C.TIFFTAG_COLORMAP
	TagTileWidth                Tag = C.TIFFTAG_TILEWIDTH
	TagTileLength               Tag = C.TIFFTAG_TILELENGTH
	TagTileOffsets              Tag = C.TIFFTAG_TILEOFFSETS
	TagTileByteCounts           Tag = C.TIFFTAG_TILEBYTECOUNTS
	TagSubIFD                   Tag = C.TIFFTAG_SUBIFD
	TagInkSet                   Tag = C.TIFFTAG_INKSET
	TagInkNames                 Tag = C.TIFFTAG_INKNAMES
	TagDotRange                 Tag = C.TIFFTAG_DOTRANGE
	TagExtraSamples             Tag = C.TIFFTAG_EXTRASAMPLES
	TagSampleFormat             Tag = C.TIFFTAG_SAMPLEFORMAT
	TagYCbCrSubsampling         Tag = C.TIFFTAG_YCBCRSUBSAMPLING
	TagXMLPacket                Tag = C.TIFFTAG_XMLPACKET
	TagCopyright                Tag = C.TIFFTAG_COPYRIGHT
	TagICCProfile               Tag = C.TIFFTAG_ICCPROFILE
	TagExifIFD                  Tag = C.TIFFTAG_EXIFIFD
	TagGPSIFD                   Tag = C.TIFFTAG_GPSIFD
	TagInteroperabilityIFD      Tag = C.TIFFTAG_INTEROPERABILITYIFD
	TagExposureTime             Tag = C.EXIFTAG_EXPOSURETIME
	TagFNumber                  Tag = C.EXIFTAG_FNUMBER
	TagISOSpeedRatings          Tag = C.EXIFTAG_ISOSPEEDRATINGS
	TagDateTimeOriginal         Tag = C.EXIFTAG_DATETIMEORIGINAL
	TagFlash                    Tag = C.EXIFTAG_FLASH
	TagFocalLength              Tag = C.EXIFTAG_FOCALLENGTH
	TagOECF                     Tag = C.TIFFTAG_EP_OECF
	TagSpatialFrequencyResponse Tag = C.TIFFTAG_EP_SPATIALFREQUENCYRESPONSE
	TagNoise                    Tag = C.TIFFTAG_EP_NOISE
)

// FieldType is the type in which a tag's values are stored. TypeAuto is the one that its standard gives it.
type FieldType uint16

// The common values of FieldType.
const (
	TypeAuto      FieldType = C.FTIFF_TYPE_AUTO
	TypeByte      FieldType = C.TIFF_BYTE
	TypeASCII     FieldType = C.TIFF_ASCII
	TypeShort     FieldType = C.TIFF_SHORT
	TypeLong      FieldType = C.TIFF_LONG
	TypeRational  FieldType = C.TIFF_RATIONAL
	TypeSByte     FieldType = C.TIFF_SBYTE
	TypeUndefined FieldType = C.TIFF_UNDEFINED
	TypeSShort    FieldType = C.TIFF_SSHORT
	TypeSLong     FieldType = C.TIFF_SLONG
	TypeSRational FieldType = C.TIFF_SRATIONAL
	TypeFloat     FieldType = C.TIFF_FLOAT
	TypeDouble    FieldType = C.TIFF_DOUBLE
	TypeIFD       FieldType = C.TIFF_IFD
	TypeLong8     FieldType = C.TIFF_LONG8
	TypeSLong8    FieldType = C.TIFF_SLONG8
	TypeIFD8      FieldType = C.TIFF_IFD8
)

// Compression is a value of TagCompression.
type Compression uint16

// The common values of Compression.
const (
	CompressionNone     Compression = C.COMPRESSION_NONE
	CompressionCCITTRLE Compression = C.COMPRESSION_CCITTRLE
	CompressionGroup3   Compression = C.COMPRESSION_CCITTFAX3
	CompressionGroup4   Compression = C.COMPRESSION_CCITTFAX4
	CompressionLZW      Compression = C.COMPRESSION_LZW
	CompressionOldJPEG  Compression = C.COMPRESSION_OJPEG
	CompressionJPEG     Compression = C.COMPRESSION_JPEG
	CompressionDeflate  Compression = C.COMPRESSION_ADOBE_DEFLATE
	CompressionPackBits Compression = C.COMPRESSION_PACKBITS
	CompressionIT8CTPad Compression = C.COMPRESSION_IT8CTPAD
	CompressionIT8LW    Compression = C.COMPRESSION_IT8LW
	CompressionIT8MP    Compression = C.COMPRESSION_IT8MP
	CompressionIT8BL    Compression = C.COMPRESSION_IT8BL
	CompressionJBIG     Compression = C.COMPRESSION_JBIG
	CompressionPixarLog Compression = C.COMPRESSION_PIXARLOG
	CompressionSGILog   Compression = C.COMPRESSION_SGILOG
	CompressionSGILog24 Compression = C.COMPRESSION_SGILOG24
	CompressionLERC     Compression = C.COMPRESSION_LERC
	CompressionLZMA     Compression = C.COMPRESSION_LZMA
	CompressionZstd     Compression = C.COMPRESSION_ZSTD
	CompressionWebP     Compression = C.COMPRESSION_WEBP
)

// Photometric is a value of TagPhotometric: what the samples mean.
type Photometric uint16

// The common values of Photometric.
const (
	PhotometricMinIsWhite Photometric = C.PHOTOMETRIC_MINISWHITE
	PhotometricMinIsBlack Photometric = C.PHOTOMETRIC_MINISBLACK
	PhotometricRGB        Photometric = C.PHOTOMETRIC_RGB
	PhotometricPalette    Photometric = C.PHOTOMETRIC_PALETTE
	PhotometricMask       Photometric = C.PHOTOMETRIC_MASK
	PhotometricSeparated  Photometric = C.PHOTOMETRIC_SEPARATED
	PhotometricYCbCr      Photometric = C.PHOTOMETRIC_YCBCR
	PhotometricCIELab     Photometric = C.PHOTOMETRIC_CIELAB
	PhotometricICCLab     Photometric = C.PHOTOMETRIC_ICCLAB
	PhotometricITULab     Photometric = C.PHOTOMETRIC_ITULAB
	PhotometricCFA        Photometric = C.PHOTOMETRIC_CFA
	PhotometricLogL       Photometric = C.PHOTOMETRIC_LOGL
	PhotometricLogLuv     Photometric = C.PHOTOMETRIC_LOGLUV
)

// Predictor is a value of TagPredictor.
type Predictor uint16

// The common values of Predictor.
const (
	PredictorNone          Predictor = C.PREDICTOR_NONE
	PredictorHorizontal    Predictor = C.PREDICTOR_HORIZONTAL
	PredictorFloatingPoint Predictor = C.PREDICTOR_FLOATINGPOINT
)

// Planar is a value of TagPlanarConfig. PlanarLine is TIFF/IT's interleave by line.
type Planar uint16

// The common values of Planar.
const (
	PlanarContig   Planar = C.PLANARCONFIG_CONTIG
	PlanarSeparate Planar = C.PLANARCONFIG_SEPARATE
	PlanarLine     Planar = 32768
)

// SampleFormat is a value of TagSampleFormat.
type SampleFormat uint16

// The common values of SampleFormat.
const (
	SampleFormatUint         SampleFormat = C.SAMPLEFORMAT_UINT
	SampleFormatInt          SampleFormat = C.SAMPLEFORMAT_INT
	SampleFormatFloat        SampleFormat = C.SAMPLEFORMAT_IEEEFP
	SampleFormatVoid         SampleFormat = C.SAMPLEFORMAT_VOID
	SampleFormatComplexInt   SampleFormat = C.SAMPLEFORMAT_COMPLEXINT
	SampleFormatComplexFloat SampleFormat = C.SAMPLEFORMAT_COMPLEXIEEEFP
)
