using System;
using System.Runtime.InteropServices;

// The structs and callbacks of ferrotiff.h, under its names. tests/HeaderTests.cs compares the two.
namespace Ferrotiff.Interop
{
    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    internal delegate long FTIFFReadAt(IntPtr user, ulong offset, IntPtr buffer, UIntPtr size);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    internal delegate int FTIFFWriteAt(IntPtr user, ulong offset, IntPtr data, UIntPtr size);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    internal delegate long FTIFFGetSize(IntPtr user);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    internal delegate long FTIFFRead(IntPtr user, IntPtr buffer, UIntPtr size);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    internal delegate int FTIFFWrite(IntPtr user, IntPtr data, UIntPtr size);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    internal delegate int FTIFFProgress(IntPtr user, double fraction);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    internal delegate int FTIFFResolver(IntPtr user, ref FTIFFComponent component, out IntPtr tif);

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFOpenOptions
    {
        public UIntPtr struct_size;
        public int threads;
        public uint byte_order;
        public uint size_class;
        public uint flags;
        public uint max_directories;
        public uint max_depth;
        public UIntPtr max_allocation;
        public UIntPtr max_memory;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFCallbacks
    {
        public UIntPtr struct_size;
        public IntPtr user;
        public IntPtr read_at;
        public IntPtr write_at;
        public IntPtr size;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFTagInfo
    {
        public UIntPtr struct_size;
        public IntPtr name;
        public UIntPtr count;
        public uint tag;
        public uint field_type;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFCodecOptions
    {
        public UIntPtr struct_size;
        public uint flags;
        public int level;
        public uint quality;
        public uint jpeg_lossless_predictor;
        public double lerc_max_error;
        public uint lerc_wrapper;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFLayout
    {
        public UIntPtr struct_size;
        public UIntPtr row_bytes;
        public uint width;
        public uint height;
        public uint samples;
        public uint bits;
        public uint pixel_bits;
        public uint sample_format;
        public uint photometric;
        public uint extra_samples;
        public uint compression;
        public uint planes;
        public uint is_tiled;
        public uint segment_width;
        public uint segment_height;
        public uint segment_count;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFRegion
    {
        public uint x;
        public uint y;
        public uint width;
        public uint height;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFFormat
    {
        public UIntPtr struct_size;
        public uint channels;
        public uint depth;
        public uint flags;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFPictureSize
    {
        public UIntPtr struct_size;
        public UIntPtr row_bytes;
        public uint width;
        public uint height;
        public uint channels;
        public uint pixel_bytes;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFCopyOptions
    {
        public UIntPtr struct_size;
        public uint compression;
        public uint predictor;
        public uint planar;
        public uint rows_per_strip;
        public uint tile_width;
        public uint tile_height;
        public uint flags;
        public uint crop_x;
        public uint crop_y;
        public uint crop_width;
        public uint crop_height;
        public int rotation;
        public uint width;
        public uint height;
        public float scale;
        public uint threshold;
        public IntPtr color;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFVerdict
    {
        public UIntPtr struct_size;
        public IntPtr designation;
        public UIntPtr finding_count;
        public uint conforms;
        public uint profile;
        public uint strictest;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFFolderSummary
    {
        public UIntPtr struct_size;
        public UIntPtr file_count;
        public ulong conforming;
        public ulong with_warnings;
        public ulong nonconforming;
        public ulong unreadable;
        public ulong skipped;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFCheckedFile
    {
        public UIntPtr struct_size;
        public IntPtr path;
        public IntPtr report;
        public IntPtr error;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFFinding
    {
        public UIntPtr struct_size;
        public IntPtr rule;
        public IntPtr clause;
        public IntPtr place;
        public IntPtr message;
        public uint is_error;
        public uint unlisted;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFRule
    {
        public UIntPtr struct_size;
        public IntPtr id;
        public IntPtr clause;
        public IntPtr summary;
        public uint is_error;
        public uint profiles;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFITSpec
    {
        public UIntPtr struct_size;
        public uint file_type;
        public uint level;
        public uint width;
        public uint height;
        public double x_resolution;
        public double y_resolution;
        public uint bits;
        public uint photometric;
        public uint compression;
        public uint planar;
        public uint raster_padding;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFInk
    {
        public IntPtr name;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 4)]
        public byte[] cmyk;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFColor
    {
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 16)]
        public byte[] tints;
        public ushort transparent;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFITColors
    {
        public UIntPtr struct_size;
        public IntPtr inks;
        public UIntPtr ink_count;
        public IntPtr table;
        public UIntPtr table_count;
        public IntPtr image;
        public IntPtr background;
        public uint flags;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFFinalPageInfo
    {
        public UIntPtr struct_size;
        public IntPtr name;
        public UIntPtr component_count;
        public double width;
        public double height;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFComponent
    {
        public UIntPtr struct_size;
        public IntPtr name;
        public double x_resolution;
        public double y_resolution;
        public double x;
        public double y;
        public uint width;
        public uint height;
        public uint file_type;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFPlacement
    {
        public IntPtr name;
        public IntPtr page;
        public double x;
        public double y;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFColorOptions
    {
        public UIntPtr struct_size;
        public IntPtr cmyk_profile;
        public UIntPtr cmyk_profile_size;
        public uint intent;
        public uint flags;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFPictureOptions
    {
        public UIntPtr struct_size;
        public IntPtr folder;
        public IntPtr color;
        public UIntPtr sub_image;
        public double black;
        public double white;
        public uint image;
        public uint channels;
        public uint depth;
        public uint max_width;
        public uint max_height;
        public uint flags;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFPictureInfo
    {
        public UIntPtr struct_size;
        public UIntPtr row_bytes;
        public double x_resolution;
        public double y_resolution;
        public double black;
        public double white;
        public uint width;
        public uint height;
        public uint channels;
        public uint depth;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFComposeOptions
    {
        public UIntPtr struct_size;
        public IntPtr folder;
        public double resolution;
        public uint max_size;
        public uint output;
        public uint flags;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFComposition
    {
        public UIntPtr struct_size;
        public UIntPtr row_bytes;
        public IntPtr inks;
        public UIntPtr ink_count;
        public IntPtr missing;
        public UIntPtr missing_count;
        public double x_resolution;
        public double y_resolution;
        public uint width;
        public uint height;
        public uint channels;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFFrameOptions
    {
        public UIntPtr struct_size;
        public uint coding;
        public uint quality;
        public uint subsampling_x;
        public uint subsampling_y;
        public uint thumbnail_size;
        public uint flags;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct FTIFFRational
    {
        public long numerator;
        public long denominator;
    }
}
