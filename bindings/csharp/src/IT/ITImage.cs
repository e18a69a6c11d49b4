using System;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>A TIFF/IT image that is to be written. What is not set gives the plainest image of the type.</summary>
    public sealed class ITSpec
    {
        /// <summary>Any type but FP.</summary>
        public ITFileType Type { get; set; }

        /// <summary>The level of TIFF/IT that it must meet.</summary>
        public TiffProfile Level { get; set; }

        /// <summary>In pixels.</summary>
        public int Width { get; set; }

        /// <summary>In pixels.</summary>
        public int Height { get; set; }

        /// <summary>Pixels an inch.</summary>
        public double XResolution { get; set; }

        /// <summary>0 means the same.</summary>
        public double YResolution { get; set; }

        /// <summary>CT and MP may have 16.</summary>
        public int Bits { get; set; }

        /// <summary>CT may be RGB, CIE Lab, or YCbCr in JPEG.</summary>
        public TiffPhotometric? Photometric { get; set; }

        /// <summary>CT and MP may be JPEG or Deflate; BP and SD Group 4 or Deflate.</summary>
        public TiffCompression? Compression { get; set; }

        /// <summary>CT may be interleaved by plane or by line.</summary>
        public TiffPlanar? Planar { get; set; }

        /// <summary>Uncompressed CT and MP lines are padded to 2 to this power in bytes.</summary>
        public int RasterPadding { get; set; }

        internal FTIFFITSpec ToNative() => new FTIFFITSpec
        {
            struct_size = Values.SizeOf<FTIFFITSpec>(),
            file_type = (uint)Type,
            level = (uint)Level,
            width = Values.Unsigned(Width, nameof(Width)),
            height = Values.Unsigned(Height, nameof(Height)),
            x_resolution = XResolution,
            y_resolution = YResolution,
            bits = Values.Unsigned(Bits, nameof(Bits)),
            photometric = (uint)Photometric.GetValueOrDefault(),
            compression = (uint)Compression.GetValueOrDefault(),
            planar = (uint)Planar.GetValueOrDefault(),
            raster_padding = Values.Unsigned(RasterPadding, nameof(RasterPadding)),
        };
    }

    /// <summary>One line of an LW or HC image.</summary>
    public sealed class LineRuns
    {
        /// <summary>The runs of these lengths and pixels.</summary>
        public LineRuns(int[] lengths, byte[] pixels)
        {
            Lengths = Values.NotNull(lengths, nameof(lengths));
            Pixels = Values.NotNull(pixels, nameof(pixels));
        }

        /// <summary>The length of each run. They add up to the width.</summary>
        public int[] Lengths { get; }

        /// <summary>For each run, a colour number in LW, and a byte for each ink in HC.</summary>
        public byte[] Pixels { get; }
    }

    public sealed partial class TiffTags
    {
        /// <summary>
        /// The tags of a TIFF/IT image, with the process inks unless colours are given. It refuses what the type or the
        /// level forbids.
        /// </summary>
        public static TiffTags ForITImage(ITSpec spec, ITColors colors = null) =>
            new TiffTags((Call call, out IntPtr tags) =>
            {
                var nativeSpec = Values.NotNull(spec, nameof(spec)).ToNative();
                var nativeColors = (colors ?? new ITColors()).ToNative(call);
                return Native.FTIFFNewITTags(ref nativeSpec, ref nativeColors, out tags);
            });
    }

    public sealed partial class TiffPage
    {
        /// <summary>The inks and colours of a TIFF/IT page, with DotRange applied.</summary>
        public ITColors GetITColors() => Call.Get(call =>
        {
            var colors = new FTIFFITColors { struct_size = Values.SizeOf<FTIFFITColors>() };
            call.Check(Native.FTIFFGetITColors(call.Use(Handle), ref colors));
            return ITColors.FromNative(colors);
        });

        /// <summary>A line of an LW or HC page as runs. Lines that are read in order are decoded once.</summary>
        public LineRuns ReadRuns(int y)
        {
            var width = (ulong)Layout.Width;
            var pixelBytes = (Layout.PixelBits + 7) / 8;
            var lengths = Values.Allocate<int>(width, Handle.File.MaxAllocation / sizeof(int));
            var pixels = Values.Allocate<byte>(width * (uint)pixelBytes, Handle.File.MaxAllocation);
            var count = UIntPtr.Zero;
            Call.Run(call => Native.FTIFFReadRuns(
                call.Use(Handle), Values.Unsigned(y, nameof(y)), call.Pin(pixels), Values.Length(pixels),
                call.Pin(lengths), Values.Length(lengths), out count));
            Array.Resize(ref lengths, (int)count);
            Array.Resize(ref pixels, (int)count * pixelBytes);
            return new LineRuns(lengths, pixels);
        }
    }

    public sealed partial class TiffFile
    {
        /// <summary>
        /// The TIFF/IT type that the file's tags indicate, or null, and the strictest level that its tags meet, if any.
        /// A plain CMYK image is a CT.
        /// </summary>
        public ITFileType? IdentifyIT(out TiffProfile? level)
        {
            level = null;
            using (var call = new Call())
            {
                var status = Native.FTIFFIdentifyIT(call.Use(Handle), out var type, out var strictest);
                if (status == (int)TiffErrorKind.NotFound) return null;
                call.Check(status);
                if (strictest != 0) level = (TiffProfile)strictest;
                return (ITFileType)type;
            }
        }
    }
}
