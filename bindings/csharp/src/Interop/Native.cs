using System;
using System.Runtime.InteropServices;

namespace Ferrotiff.Interop
{
    // The functions and flags of ferrotiff.h. tests/HeaderTests.cs checks them against the header.
    internal static partial class Native
    {
        const string Library = "tiff";
        const CallingConvention Cdecl = CallingConvention.Cdecl;

        public const int FTIFF_OK = 0;
        public const int FTIFF_THREADS_AUTO = -1;
        public const uint FTIFF_PREMULTIPLIED = 1;
        public const uint FTIFF_UPRIGHT = 2;
        public const uint FTIFF_SRGB = 4;
        public const uint FTIFF_CODEC_LEVEL = 1;
        public const uint FTIFF_CODEC_FAX_2D = 2;
        public const uint FTIFF_CODEC_FAX_FILL_BITS = 4;
        public const uint FTIFF_CODEC_JPEG_YCBCR = 8;
        public const uint FTIFF_CODEC_JPEG_OWN_TABLES = 16;
        public const uint FTIFF_CODEC_WEBP_LOSSLESS = 32;
        public const uint FTIFF_CODEC_LOG_FLOAT = 64;
        public const uint FTIFF_ROWS_AUTO = 4294967295;
        public const uint FTIFF_THRESHOLD_AUTO = 4294967295;
        public const uint FTIFF_COPY_AUTO_COMPRESSION = 1;
        public const uint FTIFF_COPY_PYRAMID = 2;
        public const uint FTIFF_COPY_CLOUD_OPTIMIZED = 4;
        public const uint FTIFF_COPY_FIT = 8;
        public const uint FTIFF_CHECK_TAGS_ONLY = 1;
        public const uint FTIFF_IT_ZERO_IS_TRANSPARENT = 1;
        public const uint FTIFF_COMPOSE_SKIP_MISSING = 1;
        public const uint FTIFF_FRAME_MAIN = 0;
        public const uint FTIFF_FRAME_THUMBNAIL = 1;
        public const uint FTIFF_FRAME_FILL_UNKNOWN = 1;

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern IntPtr FTIFFVersion();

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern IntPtr FTIFFLastError(IntPtr tif);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern IntPtr FTIFFNextWarning(IntPtr tif, out IntPtr name);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFOpen(IntPtr path, uint mode, ref FTIFFOpenOptions options, out IntPtr tif);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFOpenMemory(
            IntPtr data, UIntPtr size, uint mode, ref FTIFFOpenOptions options, out IntPtr tif);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFOpenCallbacks(
            ref FTIFFCallbacks callbacks, uint mode, ref FTIFFOpenOptions options, out IntPtr tif);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFOpenStream(
            FTIFFRead read, IntPtr user, ref FTIFFOpenOptions options, out IntPtr tif);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCreateStream(
            FTIFFWrite write, IntPtr user, ref FTIFFOpenOptions options, out IntPtr tif);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFClose(IntPtr tif);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFDiscard(IntPtr tif);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCloseToMemory(IntPtr tif, out IntPtr data, out UIntPtr size);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFree(IntPtr data);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFNewTags(uint family, out IntPtr tags);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFNewImageTags(
            uint width, uint height, uint samples, uint bits, uint photometric, out IntPtr tags);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCloneTags(IntPtr tags, out IntPtr copy);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFreeTags(IntPtr tags);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFListTags(IntPtr tags, IntPtr numbers, UIntPtr capacity, out UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetTagInfo(IntPtr tags, uint tag, ref FTIFFTagInfo info);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern IntPtr FTIFFTagName(uint family, uint tag);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFFindTag(uint family, IntPtr name, out uint tag);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFDescribeValue(
            uint family, uint tag, ulong value, IntPtr text, UIntPtr capacity, out UIntPtr length);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFRemoveTag(IntPtr tags, uint tag);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetChild(IntPtr tags, uint tag, UIntPtr index, out IntPtr child);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFAddChild(IntPtr tags, uint tag, IntPtr child);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetInteger(IntPtr tags, uint tag, out long value);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetReal(IntPtr tags, uint tag, out double value);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetIntegers(
            IntPtr tags, uint tag, IntPtr values, UIntPtr capacity, out UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetUnsigneds(
            IntPtr tags, uint tag, IntPtr values, UIntPtr capacity, out UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetReals(
            IntPtr tags, uint tag, IntPtr values, UIntPtr capacity, out UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetRationals(
            IntPtr tags, uint tag, IntPtr values, UIntPtr capacity, out UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetText(IntPtr tags, uint tag, IntPtr text, UIntPtr capacity, out UIntPtr length);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetBytes(
            IntPtr tags, uint tag, IntPtr bytes, UIntPtr capacity, out UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSetInteger(IntPtr tags, uint tag, long value);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSetReal(IntPtr tags, uint tag, double value);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSetIntegers(IntPtr tags, uint tag, uint fieldType, IntPtr values, UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSetUnsigneds(IntPtr tags, uint tag, uint fieldType, IntPtr values, UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSetReals(IntPtr tags, uint tag, uint fieldType, IntPtr values, UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSetRationals(IntPtr tags, uint tag, uint fieldType, IntPtr values, UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSetText(IntPtr tags, uint tag, IntPtr text, UIntPtr length);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSetBytes(IntPtr tags, uint tag, uint fieldType, IntPtr bytes, UIntPtr size);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCountPages(IntPtr tif, out uint count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetPage(IntPtr tif, uint index, out IntPtr page);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetPageAt(IntPtr tif, ulong offset, out IntPtr page);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCountSubPages(IntPtr page, out uint count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetSubPage(IntPtr page, uint index, out IntPtr subPage);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetPageWithOptions(IntPtr page, ref FTIFFCodecOptions codec, out IntPtr other);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFreePage(IntPtr page);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetPageLayout(IntPtr page, ref FTIFFLayout layout);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetPageTags(IntPtr page, out IntPtr tags);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetStoredTags(IntPtr page, out IntPtr tags);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFReadRegion(
            IntPtr page, IntPtr region, IntPtr buffer, UIntPtr size, UIntPtr stride, FTIFFProgress progress,
            IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFIsLoss(IntPtr name);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetAlpha(IntPtr page, out uint sample, out uint is_premultiplied);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetNaturalFormat(IntPtr page, ref FTIFFFormat format);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetDecodedSize(IntPtr page, ref FTIFFFormat format, ref FTIFFPictureSize size);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFDecodeRegion(
            IntPtr page, ref FTIFFFormat format, IntPtr region, IntPtr buffer, UIntPtr size, UIntPtr stride,
            FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetSegment(IntPtr page, uint index, out ulong offset, out ulong length);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFReadRawSegment(
            IntPtr page, uint index, IntPtr bytes, UIntPtr capacity, out UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFWritePage(
            IntPtr tif, IntPtr tags, ref FTIFFCodecOptions codec, IntPtr pixels, UIntPtr size, UIntPtr stride,
            FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFBeginImage(
            IntPtr tif, IntPtr tags, ref FTIFFCodecOptions codec, out IntPtr image);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetImageLayout(IntPtr image, ref FTIFFLayout layout);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFWriteRows(
            IntPtr image, uint rows, IntPtr pixels, UIntPtr size, UIntPtr stride, FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFWriteSegment(IntPtr image, uint index, IntPtr samples, UIntPtr size);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFWriteRawSegment(IntPtr image, uint index, IntPtr bytes, UIntPtr size);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFFinishImage(IntPtr image, out IntPtr tags);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFreeImage(IntPtr image);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFAddPage(IntPtr tif, IntPtr tags);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFUpdatePage(
            IntPtr tif, uint index, IntPtr changes, IntPtr removed, UIntPtr removedCount);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFRemovePage(IntPtr tif, uint index);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCopyPage(
            IntPtr tif, IntPtr page, ref FTIFFCopyOptions options, ref FTIFFCodecOptions codec, FTIFFProgress progress,
            IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCopyImage(
            IntPtr tif, IntPtr page, ref FTIFFCopyOptions options, ref FTIFFCodecOptions codec, FTIFFProgress progress,
            IntPtr user, out IntPtr tags);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFConvertFile(
            IntPtr tif, IntPtr from, uint profile, ref FTIFFCopyOptions options, ref FTIFFCodecOptions codec,
            FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFConvertPage(
            IntPtr tif, IntPtr from, uint index, uint profile, ref FTIFFCopyOptions options,
            ref FTIFFCodecOptions codec, FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFReadThumbnail(
            IntPtr tif, uint index, uint max_width, uint max_height, IntPtr buffer, UIntPtr size, ref uint width,
            ref uint height, FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCopyFile(
            IntPtr tif, IntPtr from, ref FTIFFCopyOptions options, ref FTIFFCodecOptions codec, FTIFFProgress progress,
            IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCheck(IntPtr tif, uint profile, uint flags, out IntPtr report);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetVerdict(IntPtr report, ref FTIFFVerdict verdict);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetFinding(IntPtr report, UIntPtr index, ref FTIFFFinding finding);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFreeReport(IntPtr report);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCheckFolder(
            IntPtr path, uint profile, uint flags, ref FTIFFOpenOptions options, FTIFFProgress progress, IntPtr user,
            out IntPtr report);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetFolderSummary(IntPtr report, ref FTIFFFolderSummary summary);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetCheckedFile(IntPtr report, UIntPtr index, ref FTIFFCheckedFile file);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFreeFolderReport(IntPtr report);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetRule(UIntPtr index, ref FTIFFRule rule);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFIdentifyIT(IntPtr tif, out uint fileType, out uint level);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFNewITTags(ref FTIFFITSpec spec, ref FTIFFITColors colors, out IntPtr tags);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetITColors(IntPtr page, ref FTIFFITColors colors);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFReadRuns(
            IntPtr page, uint y, IntPtr pixels, UIntPtr size, IntPtr lengths, UIntPtr capacity, out UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFWriteRuns(
            IntPtr image, IntPtr pixels, UIntPtr size, IntPtr lengths, UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFReadFinalPage(IntPtr tif, out IntPtr finalPage);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetFinalPageInfo(IntPtr finalPage, ref FTIFFFinalPageInfo info);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetComponent(IntPtr finalPage, UIntPtr index, ref FTIFFComponent component);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFreeFinalPage(IntPtr finalPage);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFWriteFinalPage(
            IntPtr tif, IntPtr name, double width, double height, IntPtr components, UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFNewComposer(
            IntPtr tif, ref FTIFFComposeOptions options, FTIFFResolver resolver, IntPtr user, out IntPtr composer);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFNewPageComposer(
            IntPtr page, ref FTIFFComposeOptions options, out IntPtr composer);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetComposition(IntPtr composer, ref FTIFFComposition composition);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCompose(
            IntPtr composer, IntPtr region, IntPtr buffer, UIntPtr size, UIntPtr stride, FTIFFProgress progress,
            IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFreeComposer(IntPtr composer);

        public const uint FTIFF_COLOR_BLACK_POINT = 1;
        public const uint FTIFF_PICTURE_CHANNELS = 1, FTIFF_PICTURE_DEPTH = 2, FTIFF_PICTURE_OPAQUE = 4;
        public const uint FTIFF_PICTURE_STORED_ASPECT = 8, FTIFF_PICTURE_STRETCH = 16, FTIFF_PICTURE_KEEP_GOING = 32;

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFNewPicture(
            IntPtr tif, uint index, ref FTIFFPictureOptions options, FTIFFProgress progress, IntPtr user,
            out IntPtr picture);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetPictureInfo(IntPtr picture, ref FTIFFPictureInfo info);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFReadPicture(
            IntPtr picture, uint rows, IntPtr buffer, UIntPtr size, UIntPtr stride, FTIFFProgress progress,
            IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFreePicture(IntPtr picture);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFReadFrames(IntPtr tif, out IntPtr frames);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCountFrames(IntPtr frames, out uint count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetFrameImage(IntPtr frames, uint index, uint which, out IntPtr page);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetFrameCamera(IntPtr frames, uint index, out IntPtr camera);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetFramePageIndex(IntPtr frames, uint index, out uint pageIndex);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFreeFrames(IntPtr frames);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFReadRawSamples(IntPtr page, IntPtr region, IntPtr samples, UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFBeginFrame(
            IntPtr tif, IntPtr image, IntPtr camera, ref FTIFFFrameOptions options, out IntPtr writer);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFWriteFrameRows(
            IntPtr writer, uint rows, IntPtr pixels, UIntPtr size, UIntPtr stride);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFWriteFrameSamples(IntPtr writer, IntPtr samples, UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFAddFrame(IntPtr tif, IntPtr writer);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void FTIFFFreeFrameWriter(IntPtr writer);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFCopyFrame(
            IntPtr tif, IntPtr frames, uint index, ref FTIFFFrameOptions options, FTIFFProgress progress, IntPtr user);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFEditCamera(
            IntPtr tif, uint pageIndex, IntPtr changes, IntPtr removed, UIntPtr removedCount);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetCFAPattern(
            IntPtr image, out uint rows, out uint columns, IntPtr filters, UIntPtr capacity, out UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSetCFAPattern(
            IntPtr image, uint rows, uint columns, IntPtr filters, UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetTableHeadings(
            IntPtr camera, uint tag, IntPtr headings, UIntPtr capacity, out UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetTableCells(
            IntPtr camera, uint tag, IntPtr cells, UIntPtr capacity, out UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFSetTable(
            IntPtr camera, uint tag, IntPtr headings, UIntPtr columns, IntPtr cells, UIntPtr count);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFNewGPSTags(double latitude, double longitude, out IntPtr gps);

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int FTIFFGetGPSPosition(IntPtr gps, out double latitude, out double longitude);
    }
}
