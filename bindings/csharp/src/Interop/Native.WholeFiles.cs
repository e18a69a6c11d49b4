using System;
using System.Runtime.InteropServices;

// The part of ferrotiff.h that edits tags, arranges pages, compares files and handles plates.
namespace Ferrotiff.Interop
{
    internal static partial class Native
    {
        public const uint FTIFF_NOTE_FILE = 0;
        public const uint FTIFF_NOTE_WARNING = 1;
        public const uint FTIFF_EDIT_ALLOW_LOSS = 1;
        public const uint FTIFF_COMPARE_IGNORE_TAGS = 1;
        public const uint FTIFF_COMPARE_FIRST_ONLY = 2;

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetNote(IntPtr notes, UIntPtr index, ref FTIFFNote note);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFreeNotes(IntPtr notes);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFEditFile(
            IntPtr path, IntPtr edits, UIntPtr count, IntPtr pages, uint flags, FTIFFProgress progress, IntPtr user,
            out IntPtr notes);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCopyEdited(
            IntPtr tif, IntPtr from, IntPtr edits, UIntPtr count, IntPtr pages, FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCopyPages(
            IntPtr tif, IntPtr from, IntPtr pages, ref FTIFFCopyOptions options, ref FTIFFCodecOptions codec,
            FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFInsertPages(
            IntPtr tif, uint index, IntPtr from, IntPtr pages, ref FTIFFCopyOptions options,
            ref FTIFFCodecOptions codec, FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFMovePage(IntPtr tif, uint from, uint to);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFDeletePages(IntPtr tif, IntPtr pages);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFMergeFiles(
            IntPtr tif, IntPtr paths, UIntPtr count, ref FTIFFCopyOptions options, ref FTIFFCodecOptions codec,
            FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSplitFile(
            IntPtr tif, IntPtr pattern, IntPtr pages, ref FTIFFCopyOptions options, ref FTIFFCodecOptions codec,
            FTIFFProgress progress, IntPtr user, out IntPtr notes);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCompare(
            IntPtr first, IntPtr second, ref FTIFFCompareOptions options, FTIFFProgress progress, IntPtr user,
            out IntPtr notes);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFMergePlates(
            IntPtr paths, UIntPtr count, IntPtr output, ref FTIFFPlateOptions options, ref FTIFFOpenOptions open,
            FTIFFProgress progress, IntPtr user, out IntPtr notes);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSplitPlates(
            IntPtr path, IntPtr pattern, ref FTIFFPlateOptions options, ref FTIFFOpenOptions open,
            FTIFFProgress progress, IntPtr user, out IntPtr notes);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFFlatten(
            IntPtr path, IntPtr output, ref FTIFFPlateOptions options, ref FTIFFOpenOptions open,
            FTIFFProgress progress, IntPtr user, out IntPtr notes);
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFNote
    {
        public UIntPtr struct_size;
        public IntPtr text;
        public IntPtr name;
        public uint kind;
        public ulong pixels;
        public double largest;
        public int page;
        public uint tag;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFTagEdit
    {
        public IntPtr name;
        public IntPtr value;
        public UIntPtr size;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFCompareOptions
    {
        public UIntPtr struct_size;
        public IntPtr ignored;
        public double tolerance;
        public uint flags;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFPlateOptions
    {
        public UIntPtr struct_size;
        public IntPtr names;
        public IntPtr inks;
        public IntPtr pages;
        public double resolution;
        public uint form;
        public uint compression;
    }
}
