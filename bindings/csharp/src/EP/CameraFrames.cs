using System;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>The shots of a camera's file, in the order in which they were taken: one, or a burst.</summary>
    public sealed class CameraFrames : IDisposable
    {
        /// <summary>
        /// Finds each frame's main image, thumbnail and camera data. The file need not call itself TIFF/EP.
        /// </summary>
        public CameraFrames(TiffFile file)
        {
            var home = Values.NotNull(file, nameof(file)).Handle;
            Maker read = (Call call, out IntPtr frames) => Native.FTIFFReadFrames(call.Use(home), out frames);
            Handle = new Handle(read, nameof(CameraFrames), Native.FTIFFFreeFrames, home);
        }

        internal Handle Handle { get; }

        /// <summary>How many frames there are. A damaged one is counted, and throws when it is asked for.</summary>
        public int Count =>
            Call.Count((Call call, out uint count) => Native.FTIFFCountFrames(call.Use(Handle), out count));

        /// <summary>Frees the frames. Pages and tags that came from them stay valid.</summary>
        public void Dispose() => Handle.Dispose();

        /// <summary>
        /// A frame's full image. That of a colour filter array decodes to a plain demosaiced preview.
        /// </summary>
        public TiffPage GetMain(int index) => GetImage(index, Native.FTIFF_FRAME_MAIN);

        /// <summary>A frame's reduced image. Lacking one is <see cref="TiffErrorKind.NotFound"/>.</summary>
        public TiffPage GetThumbnail(int index) => GetImage(index, Native.FTIFF_FRAME_THUMBNAIL);

        /// <summary>A frame's camera data under the tags and codes of TIFF/EP, with GPS as a child.</summary>
        public TiffTags GetCamera(int index) => new TiffTags((Call call, out IntPtr camera) =>
            Native.FTIFFGetFrameCamera(call.Use(Handle), Values.Unsigned(index, nameof(index)), out camera));

        /// <summary>The page that holds a frame's camera data, for <see cref="TiffFile.EditCamera"/>.</summary>
        public int GetPageIndex(int index) => Call.Count((Call call, out uint page) =>
            Native.FTIFFGetFramePageIndex(call.Use(Handle), Values.Unsigned(index, nameof(index)), out page));

        TiffPage GetImage(int index, uint which) => new TiffPage(Handle.File, (Call call, out IntPtr page) =>
            Native.FTIFFGetFrameImage(call.Use(Handle), Values.Unsigned(index, nameof(index)), which, out page));
    }
}
