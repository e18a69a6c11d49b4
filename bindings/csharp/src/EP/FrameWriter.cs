using System;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>How to store a TIFF/EP frame.</summary>
    public sealed class FrameOptions
    {
        /// <summary>How the main image is compressed.</summary>
        public FrameCoding Coding { get; set; }

        /// <summary>The quality of baseline JPEG, 1 to 100. 0 means 90.</summary>
        public int Quality { get; set; }

        /// <summary>Store colour as YCbCr, with this many pixels across for each chroma sample.</summary>
        public int SubsamplingX { get; set; }

        /// <summary>The pixels down for each chroma sample.</summary>
        public int SubsamplingY { get; set; }

        /// <summary>The thumbnail's longer side at most, 1 to 256. 0 means 160.</summary>
        public int ThumbnailSize { get; set; }

        /// <summary>Mandatory camera data that is missing becomes "unknown", and is no error.</summary>
        public bool FillUnknown { get; set; }

        internal static FTIFFFrameOptions ToNative(FrameOptions options) => (options ?? new FrameOptions()).ToNative();

        FTIFFFrameOptions ToNative() => new FTIFFFrameOptions
        {
            struct_size = Values.SizeOf<FTIFFFrameOptions>(),
            coding = (uint)Coding,
            quality = Values.Unsigned(Quality, nameof(Quality)),
            subsampling_x = Values.Unsigned(SubsamplingX, nameof(SubsamplingX)),
            subsampling_y = Values.Unsigned(SubsamplingY, nameof(SubsamplingY)),
            thumbnail_size = Values.Unsigned(ThumbnailSize, nameof(ThumbnailSize)),
            flags = Values.Flag(FillUnknown, Native.FTIFF_FRAME_FILL_UNKNOWN),
        };
    }

    /// <summary>A TIFF/EP frame that is being written.</summary>
    public sealed class FrameWriter : IDisposable
    {
        readonly Handle handle;

        internal FrameWriter(Handle file, Maker make)
        {
            handle = new Handle(make, nameof(FrameWriter), Native.FTIFFFreeFrameWriter, file);
        }

        /// <summary>Frees the writer. It does not finish the frame.</summary>
        public void Dispose() => handle.Dispose();

        /// <summary>Writes the next rows, as <see cref="ImageLayout"/> describes them.</summary>
        public void WriteRows(int rows, PixelBuffer pixels) => Call.Run(call => Native.FTIFFWriteFrameRows(
            call.Use(handle), Values.Unsigned(rows, nameof(rows)), pixels.Pin(call), pixels.Size, pixels.Stride));

        /// <summary>Writes the next whole rows as one number for each sample, whatever its bits.</summary>
        public void WriteSamples(ushort[] samples) => Call.Run(call => Native.FTIFFWriteFrameSamples(
            call.Use(handle), call.Pin(Values.NotNull(samples, nameof(samples))), Values.Length(samples)));

        /// <summary>Ends the frame, and makes it the last of its file.</summary>
        public void Finish() => Call.Run(call => Native.FTIFFAddFrame(call.Use(handle.File), call.Use(handle)));
    }

    public sealed partial class TiffFile
    {
        /// <summary>
        /// Starts a TIFF/EP frame, and makes its thumbnail. The image's tags describe the rows that will be
        /// given. The camera data needs Make, Model, Software, ImageDescription, Copyright, DateTime and
        /// DateTimeOriginal.
        /// </summary>
        public FrameWriter BeginFrame(TiffTags image, TiffTags camera, FrameOptions options = null)
        {
            var native = FrameOptions.ToNative(options);
            return new FrameWriter(Handle, (Call call, out IntPtr writer) => Native.FTIFFBeginFrame(
                call.Use(Handle), TiffTags.Use(call, image, nameof(image)), TiffTags.Use(call, camera, nameof(camera)),
                ref native, out writer));
        }

        /// <summary>
        /// Adds a frame of any TIFF file as one of TIFF/EP. A tag that is not allowed is left out, with a warning.
        /// </summary>
        public void CopyFrame(
            CameraFrames frames, int index, FrameOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = FrameOptions.ToNative(options);
            Call.Run(call => Native.FTIFFCopyFrame(
                call.Use(Handle), call.Use(Values.NotNull(frames, nameof(frames)).Handle),
                Values.Unsigned(index, nameof(index)), ref native, Reporter.Callback,
                call.Progress(progress, cancellation)));
        }

        /// <summary>
        /// <see cref="UpdatePage"/> for camera data. It writes only what TIFF/EP allows, and warns of a newer version.
        /// </summary>
        public void EditCamera(int pageIndex, TiffTags changes, params TiffTag[] removed) =>
            Call.Run(call => Native.FTIFFEditCamera(
                call.Use(Handle), Values.Unsigned(pageIndex, nameof(pageIndex)), TiffTags.UseOptional(call, changes),
                PinTags(call, removed), Values.Length(removed)));
    }
}
