using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>How to open a file.</summary>
    public sealed class OpenOptions
    {
        /// <summary>For <see cref="Threads"/>: one for each core.</summary>
        public const int ThreadsAuto = Native.FTIFF_THREADS_AUTO;

        /// <summary>How many threads work on one call. 0 means what FERROTIFF_THREADS says, or else one.</summary>
        public int Threads { get; set; }

        /// <summary>The byte order of a new file.</summary>
        public TiffByteOrder ByteOrder { get; set; }

        /// <summary>Whether a new file is BigTIFF.</summary>
        public TiffSizeClass SizeClass { get; set; }

        /// <summary>The most directories in one chain or tree. 0 means 1,048,576.</summary>
        public int MaxDirectories { get; set; }

        /// <summary>The deepest nesting of child directories, at most 256. 0 means 32.</summary>
        public int MaxDepth { get; set; }

        /// <summary>
        /// The largest allocation in bytes, which also limits the arrays that Decode makes. 0 means 4 GiB.
        /// </summary>
        public long MaxAllocation { get; set; }

        /// <summary>The most bytes that the library holds at one time. 0 means 8 GiB.</summary>
        public long MaxMemory { get; set; }

        internal FTIFFOpenOptions ToNative() => new FTIFFOpenOptions
        {
            struct_size = Values.SizeOf<FTIFFOpenOptions>(),
            threads = Threads,
            byte_order = (uint)ByteOrder,
            size_class = (uint)SizeClass,
            max_directories = Values.Unsigned(MaxDirectories, nameof(MaxDirectories)),
            max_depth = Values.Unsigned(MaxDepth, nameof(MaxDepth)),
            max_allocation = Values.Size(MaxAllocation, nameof(MaxAllocation)),
            max_memory = Values.Size(MaxMemory, nameof(MaxMemory)),
        };
    }
}
