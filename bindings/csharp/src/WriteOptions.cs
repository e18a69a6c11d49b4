using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>
    /// The settings of every codec. Each reads its own. Tags choose the codec and the predictor.
    /// </summary>
    public sealed class CodecOptions
    {
        /// <summary>The level of Deflate and PixarLog (0 to 12), Zstandard (1 to 22) or LZMA (0 to 9).</summary>
        public int? Level { get; set; }

        /// <summary>The quality of JPEG and WebP, 1 to 100. 0 means 75.</summary>
        public int Quality { get; set; }

        /// <summary>Group 3 rows may be coded against the row above.</summary>
        public bool Fax2D { get; set; }

        /// <summary>Group 3 EOL codes end on a byte boundary.</summary>
        public bool FaxFillBits { get; set; }

        /// <summary>The caller's samples are YCbCr where a JPEG page's are. Otherwise they are RGB.</summary>
        public bool JpegYCbCr { get; set; }

        /// <summary>Each JPEG segment has all its tables.</summary>
        public bool JpegOwnTables { get; set; }

        /// <summary>1 to 7 writes lossless JPEG with that predictor.</summary>
        public int JpegLosslessPredictor { get; set; }

        /// <summary>WebP is lossless.</summary>
        public bool WebPLossless { get; set; }

        /// <summary>The caller's SGI Log and PixarLog samples are <c>float</c>.</summary>
        public bool LogFloat { get; set; }

        /// <summary>The largest error that LERC may make in a sample.</summary>
        public double LercMaxError { get; set; }

        /// <summary>A second compression around LERC.</summary>
        public LercWrapper LercWrapper { get; set; }

        internal static FTIFFCodecOptions ToNative(CodecOptions options) => (options ?? new CodecOptions()).ToNative();

        FTIFFCodecOptions ToNative() => new FTIFFCodecOptions
        {
            struct_size = Values.SizeOf<FTIFFCodecOptions>(),
            flags = Values.Flag(Level != null, Native.FTIFF_CODEC_LEVEL)
                | Values.Flag(Fax2D, Native.FTIFF_CODEC_FAX_2D)
                | Values.Flag(FaxFillBits, Native.FTIFF_CODEC_FAX_FILL_BITS)
                | Values.Flag(JpegYCbCr, Native.FTIFF_CODEC_JPEG_YCBCR)
                | Values.Flag(JpegOwnTables, Native.FTIFF_CODEC_JPEG_OWN_TABLES)
                | Values.Flag(WebPLossless, Native.FTIFF_CODEC_WEBP_LOSSLESS)
                | Values.Flag(LogFloat, Native.FTIFF_CODEC_LOG_FLOAT),
            level = Level ?? 0,
            quality = Values.Unsigned(Quality, nameof(Quality)),
            jpeg_lossless_predictor = Values.Unsigned(JpegLosslessPredictor, nameof(JpegLosslessPredictor)),
            lerc_max_error = LercMaxError,
            lerc_wrapper = (uint)LercWrapper,
        };
    }

    /// <summary>What a copy changes, in SubIFDs too. With nothing set, the compressed bytes are copied.</summary>
    public sealed class CopyOptions
    {
        /// <summary>For <see cref="RowsPerStrip"/>: a height that suits the codec.</summary>
        public const int RowsAuto = -1;

        /// <summary>Compress anew, even if it is the page's own.</summary>
        public TiffCompression? Compression { get; set; }

        /// <summary>The new predictor.</summary>
        public TiffPredictor? Predictor { get; set; }

        /// <summary>The new arrangement of samples.</summary>
        public TiffPlanar? Planar { get; set; }

        /// <summary>Cut into strips of this height.</summary>
        public int RowsPerStrip { get; set; }

        /// <summary>Cut into tiles of this width.</summary>
        public int TileWidth { get; set; }

        /// <summary>The tiles' height.</summary>
        public int TileHeight { get; set; }

        /// <summary>The new codec's settings.</summary>
        public CodecOptions Codec { get; set; }

        internal static FTIFFCopyOptions ToNative(CopyOptions options, out FTIFFCodecOptions codec)
        {
            codec = CodecOptions.ToNative(options?.Codec);
            return (options ?? new CopyOptions()).ToNative();
        }

        FTIFFCopyOptions ToNative() => new FTIFFCopyOptions
        {
            struct_size = Values.SizeOf<FTIFFCopyOptions>(),
            compression = (uint)Compression.GetValueOrDefault(),
            predictor = (uint)Predictor.GetValueOrDefault(),
            planar = (uint)Planar.GetValueOrDefault(),
            rows_per_strip =
                RowsPerStrip == RowsAuto ? Native.FTIFF_ROWS_AUTO : Values.Unsigned(RowsPerStrip, nameof(RowsPerStrip)),
            tile_width = Values.Unsigned(TileWidth, nameof(TileWidth)),
            tile_height = Values.Unsigned(TileHeight, nameof(TileHeight)),
        };
    }
}
