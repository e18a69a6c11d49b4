using System;
using System.Runtime.InteropServices;

// The part of ferrotiff.h that reads and writes other formats.
namespace Ferrotiff.Interop
{
    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFExportOptions
    {
        public UIntPtr struct_size;
        public IntPtr pages;
        public UIntPtr page_count;
        public IntPtr picture;
        public uint quality;
        public uint reserved;
    }

    internal static partial class Native
    {
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFImport(
            IntPtr tif, FTIFFRead read, IntPtr read_user, ref FTIFFCopyOptions options, ref FTIFFCodecOptions codec,
            FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFImportFile(
            IntPtr tif, IntPtr path, ref FTIFFCopyOptions options, ref FTIFFCodecOptions codec, FTIFFProgress progress,
            IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFExport(
            IntPtr tif, uint format, ref FTIFFExportOptions options, FTIFFWrite write, IntPtr write_user,
            FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFExportFile(
            IntPtr tif, uint format, ref FTIFFExportOptions options, IntPtr path, FTIFFProgress progress, IntPtr user);
    }
}
