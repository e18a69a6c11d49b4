using System.Collections.Generic;
using System.Linq;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>What a job that writes several files has done.</summary>
    public sealed class WrittenFiles
    {
        internal WrittenFiles(List<FTIFFNote> notes)
        {
            Paths = notes.Where(note => note.kind == Native.FTIFF_NOTE_FILE)
                .Select(note => Values.Text(note.text)).ToArray();
            Warnings = notes.Where(note => note.kind == Native.FTIFF_NOTE_WARNING)
                .Select(note => new TiffWarning { Name = Values.Text(note.name), Message = Values.Text(note.text) })
                .ToArray();
        }

        /// <summary>The new files, in order.</summary>
        public IReadOnlyList<string> Paths { get; }

        /// <summary>What had to be repaired, or could not be carried over.</summary>
        public IReadOnlyList<TiffWarning> Warnings { get; }
    }
}
