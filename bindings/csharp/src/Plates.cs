using System;
using System.Collections.Generic;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>What plates are merged into.</summary>
    public enum PlateForm
    {
        /// <summary>As the ending ".lw" or ".fp" of the output says, and else a page.</summary>
        Auto = 0,
        /// <summary>A separated TIFF page with a sample for each ink.</summary>
        Page = 1,
        /// <summary>TIFF/IT line work, which holds up to 255 mixtures of inks beside bare paper.</summary>
        LineWork = 2,
        /// <summary>A TIFF/IT final page, with its LW or CT component beside it.</summary>
        FinalPage = 3,
    }

    /// <summary>How to merge, split or flatten. Each job ignores what does not concern it.</summary>
    public sealed class PlateOptions
    {
        /// <summary>What to merge into.</summary>
        public PlateForm Form { get; set; }

        /// <summary>The ink of each plate. By default its file's name or its PageName says.</summary>
        public IEnumerable<string> Names { get; set; }

        /// <summary>What spot inks look like in per cent of the process inks, such as "Gold=0,20,100,5".</summary>
        public IEnumerable<string> Inks { get; set; }

        /// <summary>The pages to take, such as "2,5-last". Null means all.</summary>
        public string Pages { get; set; }

        /// <summary>The compression of what is written. By default it is LZW, or Group 4 for one bit.</summary>
        public TiffCompression? Compression { get; set; }

        /// <summary>The pixels an inch to flatten or split at. 0 means those of the finest component.</summary>
        public double Resolution { get; set; }

        /// <summary>The limits and the threads.</summary>
        public OpenOptions Open { get; set; }
    }

    /// <summary>
    /// Printing plates: one gray or bilevel file for each ink, as Ghostscript's tiffsep writes them. No file gets its
    /// name until all those of a job are whole.
    /// </summary>
    public static class Plates
    {
        delegate int Job(Call call, ref FTIFFPlateOptions options, ref FTIFFOpenOptions open, out IntPtr notes);

        /// <summary>Joins plates. A CMYK composite among them shows what the spot inks look like.</summary>
        public static WrittenFiles Merge(
            IEnumerable<string> paths, string output, PlateOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            Run(options, (Call call, ref FTIFFPlateOptions native, ref FTIFFOpenOptions open, out IntPtr notes) =>
            {
                var inputs = call.Inputs(paths, nameof(paths));
                return Native.FTIFFMergePlates(
                    call.Pin(inputs), Values.Length(inputs), call.Path(output, nameof(output), mustExist: false),
                    ref native, ref open, Reporter.Callback, call.Progress(progress, cancellation), out notes);
            });

        /// <summary>
        /// Writes a plate for each ink of a separated page, line work or a final page. "%s" in the pattern stands for
        /// the ink's name.
        /// </summary>
        public static WrittenFiles Split(
            string path, string pattern, PlateOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            Run(options, (Call call, ref FTIFFPlateOptions native, ref FTIFFOpenOptions open, out IntPtr notes) =>
                Native.FTIFFSplitPlates(
                    call.Path(path, nameof(path), mustExist: true), call.Text(pattern, nameof(pattern)),
                    ref native, ref open, Reporter.Callback, call.Progress(progress, cancellation), out notes));

        /// <summary>Writes a final page, line work or a page of many inks as plain CMYK TIFF.</summary>
        public static WrittenFiles Flatten(
            string path, string output, PlateOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            Run(options, (Call call, ref FTIFFPlateOptions native, ref FTIFFOpenOptions open, out IntPtr notes) =>
                Native.FTIFFFlatten(
                    call.Path(path, nameof(path), mustExist: true), call.Path(output, nameof(output), mustExist: false),
                    ref native, ref open, Reporter.Callback, call.Progress(progress, cancellation), out notes));

        static WrittenFiles Run(PlateOptions options, Job job) => Notes.Write((Call call, out IntPtr notes) =>
        {
            options = options ?? new PlateOptions();
            var open = (options.Open ?? new OpenOptions()).ToNative();
            var native = new FTIFFPlateOptions
            {
                struct_size = Values.SizeOf<FTIFFPlateOptions>(),
                names = call.Joined("\n", options.Names, nameof(options.Names)),
                inks = call.Joined("\n", options.Inks, nameof(options.Inks)),
                pages = call.OptionalText(options.Pages, nameof(options.Pages)),
                resolution = options.Resolution,
                form = (uint)options.Form,
                compression = (uint)options.Compression.GetValueOrDefault(),
            };
            return job(call, ref native, ref open, out notes);
        });
    }
}
