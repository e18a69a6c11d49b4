using System;
using System.IO;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>A format other than TIFF that can be written.</summary>
    public enum ExportFormat : uint
    {
        /// <summary>One page as its picture.</summary>
        Png = 1,
        /// <summary>One page, with its Exif and XMP. JPEG data in strips passes through.</summary>
        Jpeg = 2,
        /// <summary>Pages at their true sizes. Group 4 and JPEG data pass through, and the rest is lossless.</summary>
        Pdf = 3,
    }

    /// <summary>What to export.</summary>
    public sealed class ExportOptions
    {
        /// <summary>By default PDF gets all but masks and overviews, and the other formats get the first.</summary>
        public int[] Pages { get; set; }

        /// <summary>1 to 100 compresses pixels anew as JPEG. With 0, PDF is lossless and a JPEG file has 90.</summary>
        public int Quality { get; set; }

        /// <summary>How a page becomes a picture.</summary>
        public PictureOptions Picture { get; set; }

        internal FTIFFExportOptions ToNative(Call call)
        {
            var pages = Array.ConvertAll(Pages ?? new int[0], index => Values.Unsigned(index, nameof(Pages)));
            return new FTIFFExportOptions
            {
                struct_size = Values.SizeOf<FTIFFExportOptions>(),
                pages = call.Pin(pages),
                page_count = Values.Length(pages),
                picture = Picture == null ? IntPtr.Zero : call.Structs(Picture.ToNative(call)),
                quality = Values.Unsigned(Quality, nameof(Quality)),
            };
        }
    }

    public sealed partial class TiffFile
    {
        /// <summary>
        /// Adds the PNG or JPEG file in the rest of a stream as a page, with its ICC profile, resolution, Exif and XMP.
        /// Without options, a JPEG is wrapped without recoding and a PNG gets Deflate. The stream stays open.
        /// </summary>
        public void Import(
            Stream stream, CopyOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CopyOptions.ToNative(options, out var codec);
            Call.Run(call => Native.FTIFFImport(
                call.Use(Handle), StreamBridge.ReadNext, Borrow(call, stream), ref native.For(call), ref codec,
                Reporter.Callback, call.Progress(progress, cancellation)));
        }

        /// <summary>Works like <see cref="Import"/>, for the file at a path.</summary>
        public void ImportFile(
            string path, CopyOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CopyOptions.ToNative(options, out var codec);
            Call.Run(call => Native.FTIFFImportFile(
                call.Use(Handle), call.Path(path, nameof(path), mustExist: true), ref native.For(call), ref codec,
                Reporter.Callback, call.Progress(progress, cancellation)));
        }

        /// <summary>Writes pages to a stream in another format. The stream stays open, and need not seek.</summary>
        public void Export(
            Stream stream, ExportFormat format, ExportOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            Call.Run(call =>
            {
                var native = (options ?? new ExportOptions()).ToNative(call);
                return Native.FTIFFExport(
                    call.Use(Handle), (uint)format, ref native, StreamBridge.WriteNext, Borrow(call, stream),
                    Reporter.Callback, call.Progress(progress, cancellation));
            });

        /// <summary>Works like <see cref="Export"/>, for a file that is replaced only once the new one is whole.</summary>
        public void ExportFile(
            string path, ExportFormat format, ExportOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            Call.Run(call =>
            {
                var native = (options ?? new ExportOptions()).ToNative(call);
                return Native.FTIFFExportFile(
                    call.Use(Handle), (uint)format, ref native, call.Path(path, nameof(path), mustExist: false),
                    Reporter.Callback, call.Progress(progress, cancellation));
            });

        // Makes a stream a callback's user pointer until the call ends.
        static IntPtr Borrow(Call call, Stream stream)
        {
            var bridge = new StreamBridge(Values.NotNull(stream, nameof(stream)), leaveOpen: true);
            call.Later(bridge.Unregister);
            bridge.Watch(call);
            return bridge.User;
        }
    }
}
