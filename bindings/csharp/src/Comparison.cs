using System;
using System.Collections.Generic;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>What a comparison overlooks.</summary>
    public sealed class TiffCompareOptions
    {
        /// <summary>Whether only the samples are compared.</summary>
        public bool IgnoreTags { get; set; }

        /// <summary>The tags that may differ, named as for <see cref="TagEdits"/>.</summary>
        public IEnumerable<string> Ignored { get; set; }

        /// <summary>By how much a sample may differ.</summary>
        public double Tolerance { get; set; }

        /// <summary>Whether to stop at the first difference, without counting the pixels that differ.</summary>
        public bool FirstOnly { get; set; }
    }

    /// <summary>What two files differ in.</summary>
    public enum DifferenceKind
    {
        /// <summary>The number of pages or SubIFDs, or the size of an image or the form of its samples.</summary>
        Structure = 2,
        /// <summary>The values of samples.</summary>
        Samples = 3,
        /// <summary>A tag.</summary>
        Tag = 4,
    }

    /// <summary>One way in which two files differ.</summary>
    public sealed class Difference
    {
        internal Difference(FTIFFNote note)
        {
            Kind = (DifferenceKind)note.kind;
            if (note.page >= 0) Page = note.page;
            if (Kind == DifferenceKind.Tag) Tag = (TiffTag)note.tag;
            Pixels = (long)note.pixels;
            Largest = note.largest;
            Message = Values.Text(note.text);
        }

        /// <summary>What differs.</summary>
        public DifferenceKind Kind { get; }

        /// <summary>The page that differs, or whose SubIFD does.</summary>
        public int? Page { get; }

        /// <summary>The tag that differs.</summary>
        public TiffTag? Tag { get; }

        /// <summary>How many pixels have other samples.</summary>
        public long Pixels { get; }

        /// <summary>The largest difference between two samples.</summary>
        public double Largest { get; }

        /// <summary>The difference in words.</summary>
        public string Message { get; }
    }

    public sealed partial class TiffFile
    {
        /// <summary>
        /// Lists how this file and another differ: first in structure and samples, then in tags. How the samples are
        /// stored is no difference: compression, tiles, planes, byte order or BigTIFF.
        /// </summary>
        public IReadOnlyList<Difference> Compare(
            TiffFile other, TiffCompareOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            options = options ?? new TiffCompareOptions();
            Maker compare = (Call call, out IntPtr notes) =>
            {
                var native = new FTIFFCompareOptions
                {
                    struct_size = Values.SizeOf<FTIFFCompareOptions>(),
                    ignored = call.Joined(",", options.Ignored, nameof(options.Ignored)),
                    tolerance = options.Tolerance,
                    flags = Values.Flag(options.IgnoreTags, Native.FTIFF_COMPARE_IGNORE_TAGS)
                        | Values.Flag(options.FirstOnly, Native.FTIFF_COMPARE_FIRST_ONLY),
                };
                return Native.FTIFFCompare(call.Use(Handle), call.Use(Values.NotNull(other, nameof(other)).Handle),
                    ref native, Reporter.Callback, call.Progress(progress, cancellation), out notes);
            };
            return Call.Get(call => call.RunJob(compare).ConvertAll(note => new Difference(note)));
        }
    }
}
