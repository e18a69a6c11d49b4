using System;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    public sealed partial class TiffFile
    {
        /// <summary>
        /// Writes a whole page and its children as the file's last. If that fails, the file has its earlier pages. The
        /// tags give the size, samples, compression, predictor and tiles; the pixels are as <see cref="ImageLayout"/>
        /// describes them.
        /// </summary>
        public void WritePage(
            TiffTags tags, PixelBuffer pixels, CodecOptions codec = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CodecOptions.ToNative(codec);
            Call.Run(call => Native.FTIFFWritePage(
                call.Use(Handle), TiffTags.Use(call, tags, nameof(tags)), ref native, pixels.Pin(call), pixels.Size,
                pixels.Stride, Reporter.Callback, call.Progress(progress, cancellation)));
        }

        /// <summary>
        /// Starts the image that the tags describe, to be written in bands of rows or segment by segment.
        /// </summary>
        public ImageWriter BeginImage(TiffTags tags, CodecOptions codec = null)
        {
            var native = CodecOptions.ToNative(codec);
            return new ImageWriter(Handle, (Call call, out IntPtr image) =>
                Native.FTIFFBeginImage(call.Use(Handle), TiffTags.Use(call, tags, nameof(tags)), ref native,
                    out image));
        }

        /// <summary>Writes the tags of a finished image, with their children, as the file's last page.</summary>
        public void AddPage(TiffTags tags) =>
            Call.Run(call => Native.FTIFFAddPage(call.Use(Handle), TiffTags.Use(call, tags, nameof(tags))));

        /// <summary>
        /// Changes a page without moving its pixels: takes out the removed tags, and then puts in the tags and children
        /// of <paramref name="changes"/>, which may be null.
        /// </summary>
        public void UpdatePage(int index, TiffTags changes, params TiffTag[] removed) =>
            Call.Run(call => Native.FTIFFUpdatePage(
                call.Use(Handle), Values.Unsigned(index, nameof(index)), TiffTags.UseOptional(call, changes),
                PinTags(call, removed), Values.Length(removed)));

        /// <summary>Takes a page off the file's chain. Its bytes stay in the file.</summary>
        public void RemovePage(int index) =>
            Call.Run(call => Native.FTIFFRemovePage(call.Use(Handle), Values.Unsigned(index, nameof(index))));

        /// <summary>
        /// Adds a copy of a page of any file, with all its tags and children. Whatever cannot be carried over exactly
        /// is a warning on this file.
        /// </summary>
        public void CopyPage(
            TiffPage page, CopyOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CopyOptions.ToNative(options, out var codec);
            Call.Run(call => Native.FTIFFCopyPage(
                call.Use(Handle), call.Use(Values.NotNull(page, nameof(page)).Handle), ref native.For(call), ref codec,
                Reporter.Callback, call.Progress(progress, cancellation)));
        }

        /// <summary>Copies only a page's data, and gives its tags to change and to add as a page or a child.</summary>
        public TiffTags CopyImage(
            TiffPage page, CopyOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CopyOptions.ToNative(options, out var codec);
            return new TiffTags((Call call, out IntPtr tags) => Native.FTIFFCopyImage(
                call.Use(Handle), call.Use(Values.NotNull(page, nameof(page)).Handle), ref native.For(call), ref codec,
                Reporter.Callback, call.Progress(progress, cancellation), out tags));
        }

        /// <summary>Adds a copy of every directory on the main chain of another file.</summary>
        public void CopyFile(
            TiffFile source, CopyOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CopyOptions.ToNative(options, out var codec);
            Call.Run(call => Native.FTIFFCopyFile(
                call.Use(Handle), call.Use(Values.NotNull(source, nameof(source)).Handle),
                ref native.For(call), ref codec,
                Reporter.Callback, call.Progress(progress, cancellation)));
        }

        /// <summary>
        /// Adds every page of another file, changed as far as a profile demands, and then checks all of this file,
        /// which must be classic TIFF. The options choose among what the profile allows. Each change or loss is a
        /// warning on this file. After an exception it may hold pages that do not conform, so convert into a new file.
        /// </summary>
        public void ConvertFile(
            TiffFile source, TiffProfile profile, CopyOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CopyOptions.ToNative(options, out var codec);
            Call.Run(call => Native.FTIFFConvertFile(
                call.Use(Handle), call.Use(Values.NotNull(source, nameof(source)).Handle), (uint)profile,
                ref native.For(call),
                ref codec, Reporter.Callback, call.Progress(progress, cancellation)));
        }

        /// <summary>Works like <see cref="ConvertFile"/>, but converts only one page of the source.</summary>
        public void ConvertPage(
            TiffFile source, int index, TiffProfile profile, CopyOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CopyOptions.ToNative(options, out var codec);
            Call.Run(call => Native.FTIFFConvertPage(
                call.Use(Handle), call.Use(Values.NotNull(source, nameof(source)).Handle),
                Values.Unsigned(index, nameof(index)), (uint)profile,
                ref native.For(call), ref codec, Reporter.Callback,
                call.Progress(progress, cancellation)));
        }

        static IntPtr PinTags(Call call, TiffTag[] tags) =>
            tags == null ? IntPtr.Zero : call.Pin(Array.ConvertAll(tags, tag => (uint)tag));
    }
}
