using System;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>
    /// An image that is being written. Nothing in the file points to it until the tags from <see cref="Finish"/> are
    /// added.
    /// </summary>
    public sealed class ImageWriter : IDisposable
    {
        readonly Handle handle;

        internal ImageWriter(Handle file, Maker make)
        {
            handle = new Handle(make, nameof(ImageWriter), Native.FTIFFFreeImage, file);
        }

        /// <summary>The shape of the samples to write.</summary>
        public ImageLayout Layout
        {
            get
            {
                var layout = new FTIFFLayout { struct_size = Values.SizeOf<FTIFFLayout>() };
                Call.Run(call => Native.FTIFFGetImageLayout(call.Use(handle), ref layout));
                return new ImageLayout(layout);
            }
        }

        /// <summary>Frees the writer. It does not finish the image.</summary>
        public void Dispose() => handle.Dispose();

        /// <summary>Writes the next rows, however the image is cut into strips, tiles and planes.</summary>
        public void WriteRows(
            int rows, PixelBuffer pixels,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            Call.Run(call => Native.FTIFFWriteRows(
                call.Use(handle), Values.Unsigned(rows, nameof(rows)), pixels.Pin(call), pixels.Size, pixels.Stride,
                Reporter.Callback, call.Progress(progress, cancellation)));
        }

        /// <summary>
        /// Encodes one whole strip or tile from an array of numbers, in any order. One that is never written stays
        /// absent.
        /// </summary>
        public void WriteSegment(int index, Array samples)
        {
            var buffer = new PixelBuffer(Values.NotNull(samples, nameof(samples)));
            Call.Run(call => Native.FTIFFWriteSegment(
                call.Use(handle), Values.Unsigned(index, nameof(index)), buffer.Pin(call), buffer.Size));
        }

        /// <summary>Stores one strip or tile that is compressed already.</summary>
        public void WriteRawSegment(int index, byte[] data) => Call.Run(call => Native.FTIFFWriteRawSegment(
            call.Use(handle), Values.Unsigned(index, nameof(index)), call.Pin(Values.NotNull(data, nameof(data))),
            Values.Length(data)));

        /// <summary>Writes the next row of an LW or HC image as runs.</summary>
        public void WriteRuns(LineRuns runs) => Call.Run(call => Native.FTIFFWriteRuns(
            call.Use(handle), call.Pin(Values.NotNull(runs, nameof(runs)).Pixels), Values.Length(runs.Pixels),
            call.Pin(Array.ConvertAll(runs.Lengths, length => Values.Unsigned(length, nameof(runs)))),
            Values.Length(runs.Lengths)));

        /// <summary>
        /// Ends the image and gives its whole tags: for <see cref="TiffFile.AddPage"/>, or as a child under
        /// <see cref="TiffTag.SubIfd"/>.
        /// </summary>
        public TiffTags Finish() =>
            new TiffTags((Call call, out IntPtr tags) => Native.FTIFFFinishImage(call.Use(handle), out tags));
    }
}
