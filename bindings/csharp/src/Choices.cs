namespace Ferrotiff
{
    /// <summary>The class of a failure. Later releases may add kinds.</summary>
    public enum TiffErrorKind
    {
        /// <summary>The file is damaged or is not TIFF.</summary>
        Format = 1,
        /// <summary>The file or the request is valid, but needs something that the library lacks.</summary>
        Unsupported = 2,
        /// <summary>Reading or writing failed.</summary>
        IO = 3,
        /// <summary>A limit of <see cref="OpenOptions"/> was reached, or memory ran out.</summary>
        Limit = 4,
        /// <summary>The call is wrong: a short buffer, a value out of range.</summary>
        Usage = 5,
        /// <summary>The progress receiver threw an exception.</summary>
        Cancelled = 6,
        /// <summary>A fault in the library.</summary>
        Internal = 7,
        /// <summary>There is no such tag, child, page or item.</summary>
        NotFound = 8,
    }

    /// <summary>What a file is opened for.</summary>
    public enum TiffMode
    {
        /// <summary>Read a file.</summary>
        Read = 0,
        /// <summary>Start a file, replacing any that is there.</summary>
        Create = 1,
        /// <summary>Add, change and remove pages of a file that exists.</summary>
        Update = 2,
        /// <summary>Like Update, but a missing or empty file is started.</summary>
        Append = 3,
        /// <summary>
        /// For a path: start a file that takes its place on <see cref="TiffFile.Commit"/>. Until then the old file is
        /// untouched, and disposing leaves it so.
        /// </summary>
        Replace = 4,
    }

    /// <summary>The byte order of a new file.</summary>
    public enum TiffByteOrder
    {
        /// <summary>The machine's.</summary>
        Native = 0,
        /// <summary>"II".</summary>
        Little = 1,
        /// <summary>"MM".</summary>
        Big = 2,
    }

    /// <summary>Whether a new file is BigTIFF.</summary>
    public enum TiffSizeClass
    {
        /// <summary>Passing 4 GB is an error that leaves the earlier pages whole.</summary>
        Classic = 0,
        /// <summary>BigTIFF.</summary>
        Big = 1,
        /// <summary>Classic, unless the file passes 4 GB.</summary>
        BigIfNeeded = 2,
    }

    /// <summary>A kind of directory, with tag numbers of its own.</summary>
    public enum TagFamily
    {
        /// <summary>A page or a SubIFD.</summary>
        Image = 0,
        /// <summary>The child under <see cref="TiffTag.ExifIfd"/>.</summary>
        Exif = 1,
        /// <summary>The child under <see cref="TiffTag.GpsIfd"/>.</summary>
        Gps = 2,
        /// <summary>An Exif directory's child.</summary>
        Interoperability = 3,
    }

    /// <summary>The samples of a decoded pixel.</summary>
    public enum PixelChannels
    {
        /// <summary>Red, green, blue and alpha.</summary>
        Rgba = 0,
        /// <summary>Red, green and blue.</summary>
        Rgb = 1,
        /// <summary>Gray, with 0 for black.</summary>
        Gray = 2,
        /// <summary>Gray and alpha.</summary>
        GrayAlpha = 3,
        /// <summary>Cyan, magenta, yellow and black, with 0 for no ink.</summary>
        Cmyk = 4,
        /// <summary>The page's own samples, scaled to the depth but not interpreted.</summary>
        Native = 5,
    }

    /// <summary>The type of a decoded sample.</summary>
    public enum SampleDepth
    {
        /// <summary><c>byte</c>.</summary>
        U8 = 0,
        /// <summary><c>ushort</c>.</summary>
        U16 = 1,
        /// <summary><c>float</c>, nominally 0 to 1.</summary>
        F32 = 2,
    }

    /// <summary>A second compression around LERC.</summary>
    public enum LercWrapper
    {
        /// <summary>None.</summary>
        None = 0,
        /// <summary>Deflate.</summary>
        Deflate = 1,
        /// <summary>Zstandard.</summary>
        Zstd = 2,
    }

    /// <summary>A standard, or a level of one.</summary>
    public enum TiffProfile
    {
        /// <summary>The one that the file's tags indicate.</summary>
        Auto = 0,
        /// <summary>Part 1 of TIFF 6.0.</summary>
        Baseline = 1,
        /// <summary>All of TIFF 6.0, with Technical Note 2.</summary>
        Tiff6 = 2,
        /// <summary>TIFF/EP (ISO 12234-2).</summary>
        EP = 3,
        /// <summary>TIFF/IT (ISO 12639) at its full level.</summary>
        IT = 4,
        /// <summary>TIFF/IT-P1.</summary>
        ITP1 = 5,
        /// <summary>TIFF/IT-P2.</summary>
        ITP2 = 6,
    }

    /// <summary>A type of TIFF/IT file.</summary>
    public enum ITFileType
    {
        /// <summary>Colour continuous tone.</summary>
        CT = 1,
        /// <summary>Colour line work: runs of numbers in a colour table.</summary>
        LW = 2,
        /// <summary>High-resolution continuous tone: runs of whole pixels.</summary>
        HC = 3,
        /// <summary>A monochrome picture.</summary>
        MP = 4,
        /// <summary>A binary picture.</summary>
        BP = 5,
        /// <summary>Binary line work.</summary>
        BL = 6,
        /// <summary>Screened data: one bitmap for each ink.</summary>
        SD = 7,
        /// <summary>A final page, which places other files.</summary>
        FP = 8,
    }

    /// <summary>What the bytes of a composed pixel are.</summary>
    public enum ComposeOutput
    {
        /// <summary>A tint of each ink, the process inks first.</summary>
        Separations = 0,
        /// <summary>The process inks, with spot inks printed in their equivalents.</summary>
        Cmyk = 1,
        /// <summary>A proof, through the page's ICC profile if it has one.</summary>
        Rgb = 2,
    }

    /// <summary>How a TIFF/EP frame's main image is compressed.</summary>
    public enum FrameCoding
    {
        /// <summary>Not at all.</summary>
        Uncompressed = 0,
        /// <summary>Baseline JPEG, for samples of 8 bits.</summary>
        Jpeg = 1,
        /// <summary>Lossless JPEG, for samples of 2 to 16 bits.</summary>
        LosslessJpeg = 2,
    }

    /// <summary>The colour of one of a sensor's filters.</summary>
    public enum CfaFilter : byte
    {
        /// <summary>Red.</summary>
        Red = 0,
        /// <summary>Green.</summary>
        Green = 1,
        /// <summary>Blue.</summary>
        Blue = 2,
        /// <summary>Cyan.</summary>
        Cyan = 3,
        /// <summary>Magenta.</summary>
        Magenta = 4,
        /// <summary>Yellow.</summary>
        Yellow = 5,
        /// <summary>White.</summary>
        White = 6,
    }
}
