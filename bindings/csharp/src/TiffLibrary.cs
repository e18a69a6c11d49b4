using System;
using System.Collections.Generic;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>What the library knows independent of any file.</summary>
    public static class TiffLibrary
    {
        static string version;

        /// <summary>The release of the library that is loaded, such as "0.1.0".</summary>
        public static string Version => Require();

        /// <summary>A tag's name in its standard, or "" if it is unknown.</summary>
        public static string GetTagName(TiffTag tag, TagFamily family = TagFamily.Image) =>
            Call.Get(call => Values.Text(Native.FTIFFTagName((uint)family, (uint)tag)));

        /// <summary>The tag with this name, whatever the case of its letters.</summary>
        public static TiffTag FindTag(string name, TagFamily family = TagFamily.Image)
        {
            uint tag = 0;
            Call.Run(call => Native.FTIFFFindTag((uint)family, call.Text(name, nameof(name)), out tag));
            return (TiffTag)tag;
        }

        /// <summary>A coded value, such as a Compression or a Flash, in words.</summary>
        public static string DescribeValue(TiffTag tag, long value, TagFamily family = TagFamily.Image)
        {
            var code = (ulong)Values.NotNegative(value, nameof(value));
            return Call.Get(call => call.FetchText((IntPtr text, UIntPtr capacity, out UIntPtr length) =>
                Native.FTIFFDescribeValue((uint)family, (uint)tag, code, text, capacity, out length)));
        }

        /// <summary>All the checker's rules.</summary>
        public static IReadOnlyList<CheckRule> GetRules()
        {
            Require();
            var rules = new List<CheckRule>();
            var rule = new FTIFFRule { struct_size = Values.SizeOf<FTIFFRule>() };
            while (Native.FTIFFGetRule((UIntPtr)rules.Count, ref rule) == Native.FTIFF_OK)
                rules.Add(new CheckRule(rule));
            return rules;
        }

        // The library has libtiff's name, so the loader may well find the system's.
        internal static string Require()
        {
            try
            {
                return version ?? (version = Values.Text(Native.FTIFFVersion()));
            }
            catch (EntryPointNotFoundException missing)
            {
                throw new DllNotFoundException(
                    "The libtiff that was loaded is not ferrotiff. Put ferrotiff's first in LD_LIBRARY_PATH or PATH.",
                    missing);
            }
        }
    }
}
