using System;
using System.Collections.Generic;
using System.Linq;

namespace Ferrotiff.Interop
{
    // The arguments and the notes of the jobs on whole files.
    internal static class Notes
    {
        // The notes live until the call ends.
        public static List<FTIFFNote> RunJob(this Call call, Maker job)
        {
            var status = job(call, out var notes);
            call.Later(() => Native.FTIFFFreeNotes(notes));
            call.Check(status);
            var all = new List<FTIFFNote>();
            var note = new FTIFFNote { struct_size = Values.SizeOf<FTIFFNote>() };
            while (Native.FTIFFGetNote(notes, (UIntPtr)all.Count, ref note) == Native.FTIFF_OK) all.Add(note);
            return all;
        }

        public static WrittenFiles Write(Maker job) => Call.Get(call => new WrittenFiles(call.RunJob(job)));

        public static IntPtr OptionalText(this Call call, string text, string name) =>
            text == null ? IntPtr.Zero : call.Text(text, name);

        public static IntPtr Joined(this Call call, string separator, IEnumerable<string> texts, string name) =>
            call.OptionalText(texts == null ? null : string.Join(separator, texts), name);

        public static IntPtr[] Inputs(this Call call, IEnumerable<string> paths, string name) =>
            Values.NotNull(paths, name).Select(path => call.Path(path, name, mustExist: true)).ToArray();
    }
}
