using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>
    /// The shape of an image's own samples. A pixel's samples are together, however the file keeps them. Those of 8,
    /// 16, 24, 32 and 64 bits are in the machine's byte order; others are packed, highest bit first, and each row
    /// starts on a byte.
    /// </summary>
    public sealed class ImageLayout
    {
        internal ImageLayout(FTIFFLayout layout)
        {
            Width = Values.Int(layout.width);
            Height = Values.Int(layout.height);
            RowBytes = (long)layout.row_bytes;
            Samples = (int)layout.samples;
            Bits = (int)layout.bits;
            PixelBits = (int)layout.pixel_bits;
            ExtraSamples = (int)layout.extra_samples;
            SampleFormat = (TiffSampleFormat)layout.sample_format;
            Photometric = (TiffPhotometric)layout.photometric;
            Compression = (TiffCompression)layout.compression;
            Planes = (int)layout.planes;
            IsTiled = layout.is_tiled != 0;
            SegmentWidth = Values.Int(layout.segment_width);
            SegmentHeight = Values.Int(layout.segment_height);
            SegmentCount = Values.Int(layout.segment_count);
        }

        /// <summary>In pixels.</summary>
        public int Width { get; internal set; }

        /// <summary>In pixels.</summary>
        public int Height { get; internal set; }

        /// <summary>The bytes of one whole row.</summary>
        public long RowBytes { get; internal set; }

        /// <summary>The samples of a pixel.</summary>
        public int Samples { get; internal set; }

        /// <summary>The bits of the widest sample.</summary>
        public int Bits { get; internal set; }

        /// <summary>The bits of all the samples of a pixel.</summary>
        public int PixelBits { get; internal set; }

        /// <summary>How many of the last samples are extra ones, such as alpha.</summary>
        public int ExtraSamples { get; internal set; }

        /// <summary>The kind of number that a sample is.</summary>
        public TiffSampleFormat SampleFormat { get; internal set; }

        /// <summary>What the samples mean. It is RGB where JPEG turns YCbCr into that.</summary>
        public TiffPhotometric Photometric { get; internal set; }

        /// <summary>The codec.</summary>
        public TiffCompression Compression { get; internal set; }

        /// <summary>The sets of segments: <see cref="Samples"/> if the file keeps them apart, else 1.</summary>
        public int Planes { get; internal set; }

        /// <summary>Whether the segments are tiles and not strips.</summary>
        public bool IsTiled { get; internal set; }

        /// <summary>The width of a strip or tile.</summary>
        public int SegmentWidth { get; internal set; }

        /// <summary>The height of a strip or tile.</summary>
        public int SegmentHeight { get; internal set; }

        /// <summary>Segments are numbered across, then down, then through the planes.</summary>
        public int SegmentCount { get; internal set; }
    }
}
