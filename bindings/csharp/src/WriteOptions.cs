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

        /// <summary>For <see cref="Threshold"/>: the level that best parts each page's ink from its paper.</summary>
        public const int ThresholdAuto = -1;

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

        /// <summary>Instead of one compression, Group 4 for bilevel images and Deflate for the rest.</summary>
        public bool AutoCompression { get; set; }

        /// <summary>Keep this rectangle of each page as it is shown. Masks, overviews and tags follow.</summary>
        public PixelRegion? Crop { get; set; }

        /// <summary>Then turn clockwise by this multiple of 90 degrees. 360 only stores the page upright.</summary>
        public int Rotation { get; set; }

        /// <summary>Then resample to this width. 0 keeps the proportions.</summary>
        public int Width { get; set; }

        /// <summary>The new height. 0 keeps the proportions.</summary>
        public int Height { get; set; }

        /// <summary>The width and the height are bounds, to which a larger page is reduced in proportion.</summary>
        public bool Fit { get; set; }

        /// <summary>A factor to resample by, instead of a size.</summary>
        public double Scale { get; set; }

        /// <summary>Make pages black and white. Pixels darker than this, from 1 to 255, become black.</summary>
        public int Threshold { get; set; }

        /// <summary>Tile each page, and follow it with overviews.</summary>
        public bool Pyramid { get; set; }

        /// <summary>Write a pyramid as a cloud-optimized GeoTIFF, when copying a file into an empty one.</summary>
        public bool CloudOptimized { get; set; }

        /// <summary>With a CMYK profile, separate each colour page for that press, and embed the profile.</summary>
        public ColorOptions Color { get; set; }

        // The struct points to the colour options, whose memory only a call can lend.
        internal sealed class Unbound
        {
            public FTIFFCopyOptions Native;
            public ColorOptions Color;

            public ref FTIFFCopyOptions For(Call call)
            {
                Native.color = ColorOptions.ToNative(call, Color);
                return ref Native;
            }
        }

        internal static Unbound ToNative(CopyOptions options, out FTIFFCodecOptions codec)
        {
            codec = CodecOptions.ToNative(options?.Codec);
            return new Unbound { Native = (options ?? new CopyOptions()).ToNative(), Color = options?.Color };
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
            flags = Values.Flag(AutoCompression, Native.FTIFF_COPY_AUTO_COMPRESSION)
                | Values.Flag(Pyramid, Native.FTIFF_COPY_PYRAMID)
                | Values.Flag(CloudOptimized, Native.FTIFF_COPY_CLOUD_OPTIMIZED)
                | Values.Flag(Fit, Native.FTIFF_COPY_FIT),
            crop_x = (uint)Crop.GetValueOrDefault().X,
            crop_y = (uint)Crop.GetValueOrDefault().Y,
            crop_width = (uint)Crop.GetValueOrDefault().Width,
            crop_height = (uint)Crop.GetValueOrDefault().Height,
            rotation = Rotation,
            width = Values.Unsigned(Width, nameof(Width)),
            height = Values.Unsigned(Height, nameof(Height)),
            scale = (float)Scale,
            threshold = Threshold == ThresholdAuto
                ? Native.FTIFF_THRESHOLD_AUTO
                : Values.Unsigned(Threshold, nameof(Threshold)),
        };
    }
}
