using System;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>Which of an ICC profile's mappings of colours to use.</summary>
    public enum RenderingIntent
    {
        /// <summary>Squeezes all colours into the gamut, as suits photographs.</summary>
        Perceptual = 0,
        /// <summary>Keeps the colours within the gamut, relative to the paper's white.</summary>
        RelativeColorimetric = 1,
        /// <summary>Keeps colours vivid.</summary>
        Saturation = 2,
        /// <summary>Like the relative one, but the paper's own colour shows.</summary>
        AbsoluteColorimetric = 3,
    }

    /// <summary>Which of a page's images a picture shows.</summary>
    public enum ImageChoice
    {
        /// <summary>The page's own, but for a thumbnail its main image, and for a final page the composed page.</summary>
        Main = 0,
        /// <summary>The page's own, whatever it is.</summary>
        Own = 1,
        /// <summary>The one that <see cref="PictureOptions.SubImage"/> counts.</summary>
        Sub = 2,
    }

    /// <summary>How colours go through ICC profiles.</summary>
    public sealed class ColorOptions
    {
        /// <summary>
        /// The ICC profile of a press. Colours that become CMYK are separated for it, and CMYK without a profile of
        /// its own is taken to be for it.
        /// </summary>
        public byte[] CmykProfile { get; set; }

        /// <summary>The rendering intent.</summary>
        public RenderingIntent Intent { get; set; }

        /// <summary>The darkest neutral of one profile becomes that of the other.</summary>
        public bool BlackPointCompensation { get; set; }

        internal static IntPtr ToNative(Call call, ColorOptions options) =>
            options == null ? IntPtr.Zero : call.Structs(new FTIFFColorOptions
            {
                struct_size = Values.SizeOf<FTIFFColorOptions>(),
                cmyk_profile = options.CmykProfile == null ? IntPtr.Zero : call.Pin(options.CmykProfile),
                cmyk_profile_size = (UIntPtr)(options.CmykProfile?.Length ?? 0),
                intent = (uint)options.Intent,
                flags = Values.Flag(options.BlackPointCompensation, Native.FTIFF_COLOR_BLACK_POINT),
            });
    }

    /// <summary>How to make the picture of a page.</summary>
    public sealed class PictureOptions
    {
        /// <summary>Which image to show.</summary>
        public ImageChoice Image { get; set; }

        /// <summary>With <see cref="ImageChoice.Sub"/>: which SubIFD, counted from 0.</summary>
        public int SubImage { get; set; }

        /// <summary>Null means gray or RGB, with alpha if the page has any, or a mask.</summary>
        public PixelChannels? Channels { get; set; }

        /// <summary>Null means 16 bits if the page has more than 8.</summary>
        public SampleDepth? Depth { get; set; }

        /// <summary>Put the picture on white paper, so that it needs no alpha.</summary>
        public bool Opaque { get; set; }

        /// <summary>Reduce the picture, in proportion, until it is no wider than this. 0 means no limit.</summary>
        public int MaxWidth { get; set; }

        /// <summary>The same for the height.</summary>
        public int MaxHeight { get; set; }

        /// <summary>Leave pixels that are not square as they are.</summary>
        public bool StoredAspect { get; set; }

        /// <summary>
        /// Show measurements from <see cref="Black"/> to <see cref="White"/>, or from the least to the greatest if
        /// both are 0. Pixels without data become transparent.
        /// </summary>
        public bool Stretch { get; set; }

        /// <summary>The value that is stretched to black.</summary>
        public double Black { get; set; }

        /// <summary>The value that is stretched to white.</summary>
        public double White { get; set; }

        /// <summary>The rendering intent, and the profile for CMYK.</summary>
        public ColorOptions Color { get; set; }

        /// <summary>Make warnings of damaged data and of missing components.</summary>
        public bool KeepGoing { get; set; }

        /// <summary>Where the components of a final page are. Null: beside the file.</summary>
        public string Folder { get; set; }

        internal FTIFFPictureOptions ToNative(Call call) => new FTIFFPictureOptions
        {
            struct_size = Values.SizeOf<FTIFFPictureOptions>(),
            folder = Folder == null ? IntPtr.Zero : call.Text(Folder, nameof(Folder)),
            color = ColorOptions.ToNative(call, Color),
            sub_image = (UIntPtr)Values.Unsigned(SubImage, nameof(SubImage)),
            black = Black,
            white = White,
            image = (uint)Image,
            channels = (uint)Channels.GetValueOrDefault(),
            depth = (uint)Depth.GetValueOrDefault(),
            max_width = Values.Unsigned(MaxWidth, nameof(MaxWidth)),
            max_height = Values.Unsigned(MaxHeight, nameof(MaxHeight)),
            flags = Values.Flag(Channels != null, Native.FTIFF_PICTURE_CHANNELS)
                | Values.Flag(Depth != null, Native.FTIFF_PICTURE_DEPTH)
                | Values.Flag(Opaque, Native.FTIFF_PICTURE_OPAQUE)
                | Values.Flag(StoredAspect, Native.FTIFF_PICTURE_STORED_ASPECT)
                | Values.Flag(Stretch, Native.FTIFF_PICTURE_STRETCH)
                | Values.Flag(KeepGoing, Native.FTIFF_PICTURE_KEEP_GOING),
        };
    }

    /// <summary>
    /// A page as it is meant to be seen: its main image, upright, in sRGB, with square pixels and its mask as alpha.
    /// The rows come once, from the top. It takes one call at a time.
    /// </summary>
    public sealed class TiffPicture : IDisposable
    {
        readonly Handle handle;
        readonly FTIFFPictureInfo info = new FTIFFPictureInfo { struct_size = Values.SizeOf<FTIFFPictureInfo>() };

        /// <summary>Prepares the picture of a page. Only stretching to the extremes reads pixels here.</summary>
        public TiffPicture(
            TiffFile file, int index, PictureOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            Values.NotNull(file, nameof(file));
            Maker make = (Call call, out IntPtr picture) =>
            {
                var native = (options ?? new PictureOptions()).ToNative(call);
                return Native.FTIFFNewPicture(
                    call.Use(file.Handle), Values.Unsigned(index, nameof(index)), ref native, Reporter.Callback,
                    call.Progress(progress, cancellation), out picture);
            };
            handle = new Handle(make, nameof(TiffPicture), Native.FTIFFFreePicture, file.Handle);
            using (var call = new Call())
                call.Check(Native.FTIFFGetPictureInfo(call.Use(handle, exclusive: true), ref info));
        }

        /// <summary>In pixels.</summary>
        public int Width => Values.Int(info.width);

        /// <summary>In pixels.</summary>
        public int Height => Values.Int(info.height);

        /// <summary>The bytes of one whole row.</summary>
        public long RowBytes => (long)info.row_bytes;

        /// <summary>The samples of a pixel. Alpha is straight.</summary>
        public PixelChannels Channels => (PixelChannels)info.channels;

        /// <summary>The type of a sample.</summary>
        public SampleDepth Depth => (SampleDepth)info.depth;

        /// <summary>Pixels an inch across, or 0 if the page does not say how large it is.</summary>
        public double XResolution => info.x_resolution;

        /// <summary>Pixels an inch down.</summary>
        public double YResolution => info.y_resolution;

        /// <summary>The value that is shown as black, if the picture is stretched.</summary>
        public double Black => info.black;

        /// <summary>The value that is shown as white, if the picture is stretched.</summary>
        public double White => info.white;

        /// <summary>Frees the picture, and closes the components that it opened.</summary>
        public void Dispose() => handle.Dispose();

        /// <summary>Reads the next rows.</summary>
        public void ReadRows(
            PixelBuffer buffer, int rows,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            Call.Run(call => Native.FTIFFReadPicture(
                call.Use(handle, exclusive: true), Values.Unsigned(rows, nameof(rows)), buffer.Pin(call), buffer.Size,
                buffer.Stride, Reporter.Callback, call.Progress(progress, cancellation)));
        }
    }
}
