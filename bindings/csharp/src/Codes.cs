namespace Ferrotiff
{
    /// <summary>The type in which a tag's values are stored.</summary>
    public enum TiffFieldType
    {
        /// <summary>The type that the tag's standard gives it: <c>FTIFF_TYPE_AUTO</c>.</summary>
        Auto = 0,
        /// <summary><c>TIFF_BYTE</c>.</summary>
        Byte = 1,
        /// <summary><c>TIFF_ASCII</c>.</summary>
        Ascii = 2,
        /// <summary><c>TIFF_SHORT</c>.</summary>
        Short = 3,
        /// <summary><c>TIFF_LONG</c>.</summary>
        Long = 4,
        /// <summary><c>TIFF_RATIONAL</c>.</summary>
        Rational = 5,
        /// <summary><c>TIFF_SBYTE</c>.</summary>
        SByte = 6,
        /// <summary><c>TIFF_UNDEFINED</c>.</summary>
        Undefined = 7,
        /// <summary><c>TIFF_SSHORT</c>.</summary>
        SShort = 8,
        /// <summary><c>TIFF_SLONG</c>.</summary>
        SLong = 9,
        /// <summary><c>TIFF_SRATIONAL</c>.</summary>
        SRational = 10,
        /// <summary><c>TIFF_FLOAT</c>.</summary>
        Float = 11,
        /// <summary><c>TIFF_DOUBLE</c>.</summary>
        Double = 12,
        /// <summary><c>TIFF_IFD</c>.</summary>
        Ifd = 13,
        /// <summary><c>TIFF_LONG8</c>.</summary>
        Long8 = 16,
        /// <summary><c>TIFF_SLONG8</c>.</summary>
        SLong8 = 17,
        /// <summary><c>TIFF_IFD8</c>.</summary>
        Ifd8 = 18,
    }

    /// <summary>A value of the Compression tag.</summary>
    public enum TiffCompression
    {
        /// <summary><c>COMPRESSION_NONE</c>.</summary>
        None = 1,
        /// <summary><c>COMPRESSION_CCITTRLE</c>.</summary>
        CcittRle = 2,
        /// <summary><c>COMPRESSION_CCITTFAX3</c>.</summary>
        Group3 = 3,
        /// <summary><c>COMPRESSION_CCITTFAX4</c>.</summary>
        Group4 = 4,
        /// <summary><c>COMPRESSION_LZW</c>.</summary>
        Lzw = 5,
        /// <summary><c>COMPRESSION_OJPEG</c>.</summary>
        OldJpeg = 6,
        /// <summary><c>COMPRESSION_JPEG</c>.</summary>
        Jpeg = 7,
        /// <summary><c>COMPRESSION_ADOBE_DEFLATE</c>.</summary>
        Deflate = 8,
        /// <summary><c>COMPRESSION_PACKBITS</c>.</summary>
        PackBits = 32773,
        /// <summary><c>COMPRESSION_IT8CTPAD</c>.</summary>
        IT8CTPad = 32895,
        /// <summary><c>COMPRESSION_IT8LW</c>.</summary>
        IT8LW = 32896,
        /// <summary><c>COMPRESSION_IT8MP</c>.</summary>
        IT8MP = 32897,
        /// <summary><c>COMPRESSION_IT8BL</c>.</summary>
        IT8BL = 32898,
        /// <summary><c>COMPRESSION_PIXARLOG</c>.</summary>
        PixarLog = 32909,
        /// <summary><c>COMPRESSION_SGILOG</c>.</summary>
        SgiLog = 34676,
        /// <summary><c>COMPRESSION_SGILOG24</c>.</summary>
        SgiLog24 = 34677,
        /// <summary><c>COMPRESSION_LERC</c>.</summary>
        Lerc = 34887,
        /// <summary><c>COMPRESSION_LZMA</c>.</summary>
        Lzma = 34925,
        /// <summary><c>COMPRESSION_ZSTD</c>.</summary>
        Zstd = 50000,
        /// <summary><c>COMPRESSION_WEBP</c>.</summary>
        WebP = 50001,
    }

    /// <summary>A value of the Photometric tag: what the samples mean.</summary>
    public enum TiffPhotometric
    {
        /// <summary><c>PHOTOMETRIC_MINISWHITE</c>.</summary>
        MinIsWhite = 0,
        /// <summary><c>PHOTOMETRIC_MINISBLACK</c>.</summary>
        MinIsBlack = 1,
        /// <summary><c>PHOTOMETRIC_RGB</c>.</summary>
        Rgb = 2,
        /// <summary><c>PHOTOMETRIC_PALETTE</c>.</summary>
        Palette = 3,
        /// <summary><c>PHOTOMETRIC_MASK</c>.</summary>
        Mask = 4,
        /// <summary><c>PHOTOMETRIC_SEPARATED</c>.</summary>
        Separated = 5,
        /// <summary><c>PHOTOMETRIC_YCBCR</c>.</summary>
        YCbCr = 6,
        /// <summary><c>PHOTOMETRIC_CIELAB</c>.</summary>
        CieLab = 8,
        /// <summary><c>PHOTOMETRIC_ICCLAB</c>.</summary>
        IccLab = 9,
        /// <summary><c>PHOTOMETRIC_ITULAB</c>.</summary>
        ItuLab = 10,
        /// <summary><c>PHOTOMETRIC_CFA</c>.</summary>
        Cfa = 32803,
        /// <summary><c>PHOTOMETRIC_LOGL</c>.</summary>
        LogL = 32844,
        /// <summary><c>PHOTOMETRIC_LOGLUV</c>.</summary>
        LogLuv = 32845,
    }

    /// <summary>A value of the Predictor tag.</summary>
    public enum TiffPredictor
    {
        /// <summary><c>PREDICTOR_NONE</c>.</summary>
        None = 1,
        /// <summary><c>PREDICTOR_HORIZONTAL</c>.</summary>
        Horizontal = 2,
        /// <summary><c>PREDICTOR_FLOATINGPOINT</c>.</summary>
        FloatingPoint = 3,
    }

    /// <summary>A value of the PlanarConfig tag.</summary>
    public enum TiffPlanar
    {
        /// <summary><c>PLANARCONFIG_CONTIG</c>.</summary>
        Contig = 1,
        /// <summary><c>PLANARCONFIG_SEPARATE</c>.</summary>
        Separate = 2,
        /// <summary>TIFF/IT's interleave by line.</summary>
        Line = 32768,
    }

    /// <summary>A value of the SampleFormat tag.</summary>
    public enum TiffSampleFormat
    {
        /// <summary><c>SAMPLEFORMAT_UINT</c>.</summary>
        UInt = 1,
        /// <summary><c>SAMPLEFORMAT_INT</c>.</summary>
        Int = 2,
        /// <summary><c>SAMPLEFORMAT_IEEEFP</c>.</summary>
        Float = 3,
        /// <summary><c>SAMPLEFORMAT_VOID</c>.</summary>
        Void = 4,
        /// <summary><c>SAMPLEFORMAT_COMPLEXINT</c>.</summary>
        ComplexInt = 5,
        /// <summary><c>SAMPLEFORMAT_COMPLEXIEEEFP</c>.</summary>
        ComplexFloat = 6,
    }
}
