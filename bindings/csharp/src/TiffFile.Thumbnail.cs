using System;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>A small picture of a page.</summary>
    public sealed class TiffThumbnail
    {
        internal TiffThumbnail(int width, int height, byte[] pixels)
        {
            Width = width;
            Height = height;
            Pixels = pixels;
        }

        /// <summary>Its columns.</summary>
        public int Width { get; }

        /// <summary>Its rows.</summary>
        public int Height { get; }

        /// <summary>Red, green, blue and straight alpha for each pixel, in rows without gaps.</summary>
        public byte[] Pixels { get; }
    }

    public sealed partial class TiffFile
    {
        // This bounds the memory that is set aside before the picture's size is known.
        const ulong LargestThumbnailPixels = 16 << 20;

        /// <summary>
        /// Makes a picture of a page that fits the given size: upright, in sRGB, and with its alpha or mask. It reads
        /// only the smallest overview that is large enough, and enlarges nothing.
        /// </summary>
        public TiffThumbnail GetThumbnail(
            int index, int maxWidth, int maxHeight,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            uint page = Values.Unsigned(index, nameof(index)), width = 0, height = 0;
            uint across = Values.Unsigned(maxWidth, nameof(maxWidth));
            uint down = Values.Unsigned(maxHeight, nameof(maxHeight));
            var pixels = new byte[4 * Math.Min((ulong)across * down, LargestThumbnailPixels)];
            Call.Run(call =>
            {
                var user = call.Progress(progress, cancellation);
                Func<int> read = () => Native.FTIFFReadThumbnail(
                    call.Use(Handle), page, across, down, call.Pin(pixels), (UIntPtr)(ulong)pixels.LongLength,
                    ref width, ref height, Reporter.Callback, user);
                var status = read();
                if (4ul * width * height <= (ulong)pixels.LongLength) return status;
                pixels = Values.Allocate<byte>(4ul * width * height, Handle.MaxAllocation);
                return read();
            });
            Array.Resize(ref pixels, (int)(4 * width * height));
            return new TiffThumbnail((int)width, (int)height, pixels);
        }
    }
}
