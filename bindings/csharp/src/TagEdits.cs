using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>
    /// Changes to the tags of a file, which are made in the order of the calls. A tag is named as "Artist", "315",
    /// "Exif:LensModel" or "65000:short". The values are checked when the edits are applied.
    /// </summary>
    public sealed class TagEdits
    {
        readonly List<KeyValuePair<string, byte[]>> edits = new List<KeyValuePair<string, byte[]>>();

        /// <summary>The pages to change, such as "2,5-last". Null means all.</summary>
        public string Pages { get; set; }

        /// <summary>Whether <see cref="Apply"/> may write a file anew although a warning is a loss.</summary>
        public bool AllowLoss { get; set; }

        /// <summary>Gives a tag a value as a person would type it.</summary>
        public TagEdits Set(string name, string value) =>
            Add(name, Values.Utf8.GetBytes(Values.NotNull(value, nameof(value))));

        /// <summary>Gives a tag the bytes of a profile or a packet.</summary>
        public TagEdits Set(string name, byte[] value) => Add(name, Values.NotNull(value, nameof(value)));

        /// <summary>Removes a tag, or all of "GPS" or "Exif".</summary>
        public TagEdits Remove(string name) => Add(name, null);

        /// <summary>
        /// Edits the file at a path, and erases the old values from its bytes. It gets all the edits or none.
        /// </summary>
        public IReadOnlyList<TiffWarning> Apply(
            string path, IProgress<double> progress = null,
            CancellationToken cancellation = default(CancellationToken)) =>
            Notes.Write((Call call, out IntPtr notes) => Native.FTIFFEditFile(
                call.Path(path, nameof(path), mustExist: true), ToNative(call), (UIntPtr)edits.Count,
                call.OptionalText(Pages, nameof(Pages)), Values.Flag(AllowLoss, Native.FTIFF_EDIT_ALLOW_LOSS),
                Reporter.Callback, call.Progress(progress, cancellation), out notes)).Warnings;

        /// <summary>Fills a file that has no pages with an edited copy of another.</summary>
        public void Copy(
            TiffFile source, TiffFile target, IProgress<double> progress = null,
            CancellationToken cancellation = default(CancellationToken)) =>
            Call.Run(call => Native.FTIFFCopyEdited(
                call.Use(Values.NotNull(target, nameof(target)).Handle),
                call.Use(Values.NotNull(source, nameof(source)).Handle), ToNative(call), (UIntPtr)edits.Count,
                call.OptionalText(Pages, nameof(Pages)), Reporter.Callback, call.Progress(progress, cancellation)));

        TagEdits Add(string name, byte[] value)
        {
            edits.Add(new KeyValuePair<string, byte[]>(Values.NotNull(name, nameof(name)), value));
            return this;
        }

        // An empty array may have no address, and NULL would remove the tag.
        IntPtr ToNative(Call call) => call.Structs(edits.Select(edit => new FTIFFTagEdit
        {
            name = call.Text(edit.Key, "name"),
            value = call.Pin(edit.Value?.Length == 0 ? new byte[1] : edit.Value),
            size = Values.Length(edit.Value),
        }).ToArray());
    }
}
