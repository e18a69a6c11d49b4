using System;
using System.Collections.Generic;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    public sealed partial class TiffFile
    {
        /// <summary>
        /// Adds copies of some pages of another file, each with its masks, overviews and thumbnails. PageNumber stays
        /// true. The pages are a list such as "2,0-1" or "3-last", counted from 0; null means all.
        /// </summary>
        public void CopyPages(
            TiffFile source, string pages, CopyOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CopyOptions.ToNative(options, out var codec);
            Call.Run(call => Native.FTIFFCopyPages(
                call.Use(Handle), call.Use(Values.NotNull(source, nameof(source)).Handle),
                call.OptionalText(pages, nameof(pages)), ref native.For(call), ref codec, Reporter.Callback,
                call.Progress(progress, cancellation)));
        }

        /// <summary>
        /// Works like <see cref="CopyPages"/>, but puts the copies before a page, whose index may be the number of
        /// pages. After an exception the file has the pages that it had.
        /// </summary>
        public void InsertPages(
            int index, TiffFile source, string pages = null, CopyOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CopyOptions.ToNative(options, out var codec);
            Call.Run(call => Native.FTIFFInsertPages(
                call.Use(Handle), Values.Unsigned(index, nameof(index)),
                call.Use(Values.NotNull(source, nameof(source)).Handle), call.OptionalText(pages, nameof(pages)),
                ref native.For(call), ref codec, Reporter.Callback, call.Progress(progress, cancellation)));
        }

        /// <summary>Moves a page, with its masks, overviews and thumbnails, to the place of another.</summary>
        public void MovePage(int from, int to) => Call.Run(call => Native.FTIFFMovePage(
            call.Use(Handle), Values.Unsigned(from, nameof(from)), Values.Unsigned(to, nameof(to))));

        /// <summary>
        /// Takes the listed pages off the chain, with their masks, overviews and thumbnails. One page at least must
        /// remain. Their bytes stay in the file.
        /// </summary>
        public void DeletePages(string pages) =>
            Call.Run(call => Native.FTIFFDeletePages(call.Use(Handle), call.Text(pages, nameof(pages))));

        /// <summary>Adds all the pages of some files, of which one is open at a time. PageNumber stays true.</summary>
        public void MergeFiles(
            IEnumerable<string> paths, CopyOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CopyOptions.ToNative(options, out var codec);
            Call.Run(call =>
            {
                var inputs = call.Inputs(paths, nameof(paths));
                return Native.FTIFFMergeFiles(call.Use(Handle), call.Pin(inputs), Values.Length(inputs),
                ref native.For(call),
                    ref codec, Reporter.Callback, call.Progress(progress, cancellation));
            });
        }

        /// <summary>
        /// Writes each of the listed pages to a file of its own. "%d" or "%03d" in the pattern stands for the page's
        /// number. No file gets its name until all are whole.
        /// </summary>
        public WrittenFiles Split(
            string pattern, string pages = null, CopyOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = CopyOptions.ToNative(options, out var codec);
            return Notes.Write((Call call, out IntPtr notes) => Native.FTIFFSplitFile(
                call.Use(Handle), call.Text(pattern, nameof(pattern)), call.OptionalText(pages, nameof(pages)),
                ref native.For(call), ref codec, Reporter.Callback, call.Progress(progress, cancellation), out notes));
        }
    }
}
