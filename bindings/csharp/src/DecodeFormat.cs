using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>
    /// What to decode a page to. The default is 8-bit RGBA with straight alpha and the rows as stored.
    /// </summary>
    public sealed class DecodeFormat
    {
        /// <summary>The samples of a pixel.</summary>
        public PixelChannels Channels { get; set; }

        /// <summary>The type of a sample.</summary>
        public SampleDepth Depth { get; set; }

        /// <summary>Colours are multiplied by alpha.</summary>
        public bool Premultiplied { get; set; }

        /// <summary>The Orientation tag is applied.</summary>
        public bool Upright { get; set; }

        /// <summary>Colours are converted through the page's ICC profile or its colorimetry tags.</summary>
        public bool Srgb { get; set; }

        internal static FTIFFFormat ToNative(DecodeFormat format) => (format ?? new DecodeFormat()).ToNative();

        FTIFFFormat ToNative() => new FTIFFFormat
        {
            struct_size = Values.SizeOf<FTIFFFormat>(),
            channels = (uint)Channels,
            depth = (uint)Depth,
            flags = Values.Flag(Premultiplied, Native.FTIFF_PREMULTIPLIED) | Values.Flag(Upright, Native.FTIFF_UPRIGHT)
                | Values.Flag(Srgb, Native.FTIFF_SRGB),
        };
    }

    /// <summary>Says which of a page's own samples is alpha.</summary>
    public sealed class AlphaSample
    {
        internal AlphaSample() { }

        /// <summary>The sample's index, counted from 0.</summary>
        public int Index { get; internal set; }

        /// <summary>Whether the stored colours are multiplied by it.</summary>
        public bool Premultiplied { get; internal set; }
    }

    /// <summary>The size of a page in some <see cref="DecodeFormat"/>.</summary>
    public sealed class PictureSize
    {
        internal PictureSize(FTIFFPictureSize size)
        {
            Width = Values.Int(size.width);
            Height = Values.Int(size.height);
            RowBytes = (long)size.row_bytes;
            Channels = (int)size.channels;
            PixelBytes = (int)size.pixel_bytes;
        }

        /// <summary>In pixels. An upright picture's width and height may have changed places.</summary>
        public int Width { get; internal set; }

        /// <summary>In pixels.</summary>
        public int Height { get; internal set; }

        /// <summary>The bytes of one whole row.</summary>
        public long RowBytes { get; internal set; }

        /// <summary>The samples of a pixel.</summary>
        public int Channels { get; internal set; }

        /// <summary>The bytes of a pixel.</summary>
        public int PixelBytes { get; internal set; }
    }
}
