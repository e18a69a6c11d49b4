using System;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>One image of an open file. It never changes, and cannot be used once the file is disposed.</summary>
    public sealed partial class TiffPage : IDisposable
    {
        ImageLayout layout;

        internal TiffPage(Handle file, Maker make)
        {
            Handle = new Handle(make, nameof(TiffPage), Native.FTIFFFreePage, file);
        }

        internal Handle Handle { get; }

        /// <summary>The shape of the page's samples.</summary>
        public ImageLayout Layout => Call.Get(call =>
        {
            var page = call.Use(Handle);
            if (layout != null) return layout;
            var native = new FTIFFLayout { struct_size = Values.SizeOf<FTIFFLayout>() };
            call.Check(Native.FTIFFGetPageLayout(page, ref native));
            return layout = new ImageLayout(native);
        });

        /// <summary>How many images the page's SubIFDs hold: reduced sizes, masks, or a camera's main image.</summary>
        public int SubPageCount =>
            Call.Count((Call call, out uint count) => Native.FTIFFCountSubPages(call.Use(Handle), out count));

        /// <summary>
        /// The sample that decoding takes for alpha, or null if there is none. It is the first one that ExtraSamples
        /// calls alpha. Without that tag, the fourth of four RGB samples and the second of two gray ones count.
        /// </summary>
        public AlphaSample Alpha => Call.Get(call =>
        {
            var status = Native.FTIFFGetAlpha(call.Use(Handle), out var index, out var premultiplied);
            if ((TiffErrorKind)status == TiffErrorKind.NotFound) return null;
            call.Check(status);
            return new AlphaSample { Index = (int)index, Premultiplied = premultiplied != 0 };
        });

        /// <summary>Frees the page and the decoders that it keeps.</summary>
        public void Dispose() => Handle.Dispose();

        /// <summary>One of the images in the page's SubIFDs.</summary>
        public TiffPage GetSubPage(int index) => new TiffPage(Handle.File, (Call call, out IntPtr page) =>
            Native.FTIFFGetSubPage(call.Use(Handle), Values.Unsigned(index, nameof(index)), out page));

        /// <summary>
        /// The same image with its samples in another form: see <see cref="CodecOptions.JpegYCbCr"/> and
        /// <see cref="CodecOptions.LogFloat"/>.
        /// </summary>
        public TiffPage WithCodec(CodecOptions codec)
        {
            var native = CodecOptions.ToNative(codec);
            return new TiffPage(Handle.File, (Call call, out IntPtr page) =>
                Native.FTIFFGetPageWithOptions(call.Use(Handle), ref native, out page));
        }

        /// <summary>
        /// A copy of the page's tags, repaired, with Exif and GPS as children. It can describe a new image, because it
        /// lacks the SubIFDs and the tags that locate data.
        /// </summary>
        public TiffTags GetTags() =>
            new TiffTags((Call call, out IntPtr tags) => Native.FTIFFGetPageTags(call.Use(Handle), out tags));

        /// <summary>A copy of all the page's tags and children as the file has them.</summary>
        public TiffTags GetStoredTags() =>
            new TiffTags((Call call, out IntPtr tags) => Native.FTIFFGetStoredTags(call.Use(Handle), out tags));

        /// <summary>
        /// Reads a rectangle of the page's own samples, or all of them. A band that starts where the last one ended
        /// decodes nothing twice. Damaged data throws only after all that can be read has been; the rest is zero.
        /// </summary>
        public void ReadRegion(
            PixelBuffer buffer, PixelRegion? region = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            Call.Run(call => Native.FTIFFReadRegion(
                call.Use(Handle), PixelRegion.ToNative(call, region), buffer.Pin(call), buffer.Size, buffer.Stride,
                Reporter.Callback, call.Progress(progress, cancellation)));
        }

        /// <summary>
        /// The plainest format for showing the page: gray or RGB, with alpha if it has any, and 16 bits if it has over
        /// 8.
        /// </summary>
        public DecodeFormat GetNaturalFormat()
        {
            var format = DecodeFormat.ToNative(null);
            Call.Run(call => Native.FTIFFGetNaturalFormat(call.Use(Handle), ref format));
            return new DecodeFormat { Channels = (PixelChannels)format.channels, Depth = (SampleDepth)format.depth };
        }

        /// <summary>
        /// The size of the page in a format. It throws if the page's colours cannot be converted to it.
        /// </summary>
        public PictureSize GetDecodedSize(DecodeFormat format = null)
        {
            var native = DecodeFormat.ToNative(format);
            var size = new FTIFFPictureSize { struct_size = Values.SizeOf<FTIFFPictureSize>() };
            Call.Run(call => Native.FTIFFGetDecodedSize(call.Use(Handle), ref native, ref size));
            return new PictureSize(size);
        }

        /// <summary>
        /// <see cref="ReadRegion"/> with the pixels converted to a format. The region lies in the decoded picture.
        /// </summary>
        public void DecodeRegion(
            PixelBuffer buffer, DecodeFormat format = null, PixelRegion? region = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = DecodeFormat.ToNative(format);
            Call.Run(call => Native.FTIFFDecodeRegion(
                call.Use(Handle), ref native, PixelRegion.ToNative(call, region), buffer.Pin(call), buffer.Size,
                buffer.Stride, Reporter.Callback, call.Progress(progress, cancellation)));
        }

        /// <summary><see cref="DecodeRegion"/> into a new array, with no gaps between its rows.</summary>
        public byte[] Decode(
            DecodeFormat format = null, PixelRegion? region = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var size = GetDecodedSize(format);
            var count = (ulong)(region?.Width ?? size.Width) * (ulong)(region?.Height ?? size.Height);
            var bytes = count > ulong.MaxValue / (uint)size.PixelBytes ? ulong.MaxValue : count * (uint)size.PixelBytes;
            var pixels = Values.Allocate<byte>(bytes, Handle.File.MaxAllocation);
            DecodeRegion(pixels, format, region, progress, cancellation);
            return pixels;
        }

        /// <summary>
        /// Reads unsigned samples of up to 16 bits, such as a sensor's, as one number each. No level or curve is
        /// applied.
        /// </summary>
        public void ReadRawSamples(ushort[] samples, PixelRegion? region = null) =>
            Call.Run(call => Native.FTIFFReadRawSamples(
                call.Use(Handle), PixelRegion.ToNative(call, region),
                call.Pin(Values.NotNull(samples, nameof(samples))),
                Values.Length(samples)));

        /// <summary>
        /// Tells where a strip or tile is stored. It gives false for one that is absent, as in a sparse file.
        /// </summary>
        public bool TryGetSegment(int index, out ulong offset, out ulong length)
        {
            using (var call = new Call())
            {
                var number = Values.Unsigned(index, nameof(index));
                call.Check(Native.FTIFFGetSegment(call.Use(Handle), number, out offset, out length));
            }
            return length != 0;
        }

        /// <summary>A strip's or tile's bytes as stored.</summary>
        public byte[] ReadRawSegment(int index)
        {
            var number = Values.Unsigned(index, nameof(index));
            return Call.Get(call => call.Fetch<byte>(
                (IntPtr bytes, UIntPtr capacity, out UIntPtr count) =>
                    Native.FTIFFReadRawSegment(call.Use(Handle), number, bytes, capacity, out count),
                Handle.File.MaxAllocation));
        }
    }
}
