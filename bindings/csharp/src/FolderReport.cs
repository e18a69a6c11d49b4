using System;
using System.Collections.Generic;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>What a check of a folder found.</summary>
    public sealed class FolderReport
    {
        FolderReport(Call call, IntPtr report)
        {
            var summary = new FTIFFFolderSummary { struct_size = Values.SizeOf<FTIFFFolderSummary>() };
            call.Check(Native.FTIFFGetFolderSummary(report, ref summary));
            Conforming = Values.Int(summary.conforming);
            WithWarnings = Values.Int(summary.with_warnings);
            Nonconforming = Values.Int(summary.nonconforming);
            Unreadable = Values.Int(summary.unreadable);
            Skipped = Values.Int(summary.skipped);
            var files = new CheckedFile[(int)summary.file_count];
            for (var i = 0; i < files.Length; i++)
            {
                var file = new FTIFFCheckedFile { struct_size = Values.SizeOf<FTIFFCheckedFile>() };
                call.Check(Native.FTIFFGetCheckedFile(report, (UIntPtr)i, ref file));
                files[i] = new CheckedFile(call, file);
            }
            Files = files;
        }

        /// <summary>The outcomes, each folder's in the order of their names.</summary>
        public IReadOnlyList<CheckedFile> Files { get; }

        /// <summary>How many files have no error.</summary>
        public int Conforming { get; }

        /// <summary>How many of the conforming files have a warning.</summary>
        public int WithWarnings { get; }

        /// <summary>How many files have an error.</summary>
        public int Nonconforming { get; }

        /// <summary>How many files could not be checked, and folders not be listed.</summary>
        public int Unreadable { get; }

        /// <summary>How many files are not TIFF.</summary>
        public int Skipped { get; }

        /// <summary>
        /// Checks every TIFF file in a folder and its subfolders, or the one file that the path names. The report of a
        /// TIFF/IT final page also covers its components' files. All files share the threads and the limits of the
        /// options, where 0 threads mean one for each core. A file or folder that cannot be read, even the path itself,
        /// is an outcome in the report and no exception.
        /// </summary>
        public static FolderReport Check(
            string path, TiffProfile profile = TiffProfile.Auto, bool tagsOnly = false, OpenOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            var native = (options ?? new OpenOptions()).ToNative();
            return Call.Get(call =>
            {
                call.Check(Native.FTIFFCheckFolder(
                    call.Path(path, nameof(path), false), (uint)profile,
                    Values.Flag(tagsOnly, Native.FTIFF_CHECK_TAGS_ONLY), ref native, Reporter.Callback,
                    call.Progress(progress, cancellation), out var report));
                call.Later(() => Native.FTIFFFreeFolderReport(report));
                return new FolderReport(call, report);
            });
        }
    }

    /// <summary>The outcome for one file of a folder.</summary>
    public sealed class CheckedFile
    {
        internal CheckedFile(Call call, FTIFFCheckedFile file)
        {
            Path = Values.Text(file.path);
            if (file.report != IntPtr.Zero) Report = new CheckReport(call, file.report);
            else Failure = Values.Text(file.error);
        }

        /// <summary>The path that was given, with the rest joined to it.</summary>
        public string Path { get; }

        /// <summary>What was found, or null if the file could not be checked.</summary>
        public CheckReport Report { get; }

        /// <summary>Why the file could not be checked, or null.</summary>
        public string Failure { get; }
    }
}
