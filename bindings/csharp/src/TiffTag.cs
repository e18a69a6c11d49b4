namespace Ferrotiff
{
    /// <summary>A tag's number. Cast any other, or look it up with <see cref="TiffLibrary.FindTag"/>.</summary>
    public enum TiffTag
    {
        /// <summary><c>TIFFTAG_SUBFILETYPE</c>.</summary>
        NewSubfileType = 254,
        /// <summary><c>TIFFTAG_IMAGEWIDTH</c>.</summary>
        ImageWidth = 256,
        /// <summary><c>TIFFTAG_IMAGELENGTH</c>.</summary>
        ImageLength = 257,
        /// <summary><c>TIFFTAG_BITSPERSAMPLE</c>.</summary>
        BitsPerSample = 258,
        /// <summary><c>TIFFTAG_COMPRESSION</c>.</summary>
        Compression = 259,
        /// <summary><c>TIFFTAG_PHOTOMETRIC</c>.</summary>
        Photometric = 262,
        /// <summary><c>TIFFTAG_FILLORDER</c>.</summary>
        FillOrder = 266,
        /// <summary><c>TIFFTAG_DOCUMENTNAME</c>.</summary>
        DocumentName = 269,
        /// <summary><c>TIFFTAG_IMAGEDESCRIPTION</c>.</summary>
        ImageDescription = 270,
        /// <summary><c>TIFFTAG_MAKE</c>.</summary>
        Make = 271,
        /// <summary><c>TIFFTAG_MODEL</c>.</summary>
        Model = 272,
        /// <summary><c>TIFFTAG_STRIPOFFSETS</c>.</summary>
        StripOffsets = 273,
        /// <summary><c>TIFFTAG_ORIENTATION</c>.</summary>
        Orientation = 274,
        /// <summary><c>TIFFTAG_SAMPLESPERPIXEL</c>.</summary>
        SamplesPerPixel = 277,
        /// <summary><c>TIFFTAG_ROWSPERSTRIP</c>.</summary>
        RowsPerStrip = 278,
        /// <summary><c>TIFFTAG_STRIPBYTECOUNTS</c>.</summary>
        StripByteCounts = 279,
        /// <summary><c>TIFFTAG_XRESOLUTION</c>.</summary>
        XResolution = 282,
        /// <summary><c>TIFFTAG_YRESOLUTION</c>.</summary>
        YResolution = 283,
        /// <summary><c>TIFFTAG_PLANARCONFIG</c>.</summary>
        PlanarConfig = 284,
        /// <summary><c>TIFFTAG_PAGENAME</c>.</summary>
        PageName = 285,
        /// <summary><c>TIFFTAG_XPOSITION</c>.</summary>
        XPosition = 286,
        /// <summary><c>TIFFTAG_YPOSITION</c>.</summary>
        YPosition = 287,
        /// <summary><c>TIFFTAG_RESOLUTIONUNIT</c>.</summary>
        ResolutionUnit = 296,
        /// <summary><c>TIFFTAG_PAGENUMBER</c>.</summary>
        PageNumber = 297,
        /// <summary><c>TIFFTAG_SOFTWARE</c>.</summary>
        Software = 305,
        /// <summary><c>TIFFTAG_DATETIME</c>.</summary>
        DateTime = 306,
        /// <summary><c>TIFFTAG_ARTIST</c>.</summary>
        Artist = 315,
        /// <summary><c>TIFFTAG_HOSTCOMPUTER</c>.</summary>
        HostComputer = 316,
        /// <summary><c>TIFFTAG_PREDICTOR</c>.</summary>
        Predictor = 317,
        /// <summary><c>TIFFTAG_COLORMAP</c>.</summary>
        ColorMap = 320,
        /// <summary><c>TIFFTAG_TILEWIDTH</c>.</summary>
        TileWidth = 322,
        /// <summary><c>TIFFTAG_TILELENGTH</c>.</summary>
        TileLength = 323,
        /// <summary><c>TIFFTAG_TILEOFFSETS</c>.</summary>
        TileOffsets = 324,
        /// <summary><c>TIFFTAG_TILEBYTECOUNTS</c>.</summary>
        TileByteCounts = 325,
        /// <summary><c>TIFFTAG_SUBIFD</c>.</summary>
        SubIfd = 330,
        /// <summary><c>TIFFTAG_INKSET</c>.</summary>
        InkSet = 332,
        /// <summary><c>TIFFTAG_INKNAMES</c>.</summary>
        InkNames = 333,
        /// <summary><c>TIFFTAG_DOTRANGE</c>.</summary>
        DotRange = 336,
        /// <summary><c>TIFFTAG_EXTRASAMPLES</c>.</summary>
        ExtraSamples = 338,
        /// <summary><c>TIFFTAG_SAMPLEFORMAT</c>.</summary>
        SampleFormat = 339,
        /// <summary><c>TIFFTAG_YCBCRSUBSAMPLING</c>.</summary>
        YCbCrSubsampling = 530,
        /// <summary><c>TIFFTAG_XMLPACKET</c>.</summary>
        XmlPacket = 700,
        /// <summary><c>TIFFTAG_COPYRIGHT</c>.</summary>
        Copyright = 33432,
        /// <summary><c>TIFFTAG_ICCPROFILE</c>.</summary>
        IccProfile = 34675,
        /// <summary><c>TIFFTAG_EXIFIFD</c>.</summary>
        ExifIfd = 34665,
        /// <summary><c>TIFFTAG_GPSIFD</c>.</summary>
        GpsIfd = 34853,
        /// <summary><c>TIFFTAG_INTEROPERABILITYIFD</c>.</summary>
        InteroperabilityIfd = 40965,
        /// <summary><c>EXIFTAG_EXPOSURETIME</c>.</summary>
        ExposureTime = 33434,
        /// <summary><c>EXIFTAG_FNUMBER</c>.</summary>
        FNumber = 33437,
        /// <summary><c>EXIFTAG_ISOSPEEDRATINGS</c>.</summary>
        IsoSpeedRatings = 34855,
        /// <summary><c>EXIFTAG_DATETIMEORIGINAL</c>.</summary>
        DateTimeOriginal = 36867,
        /// <summary><c>EXIFTAG_FLASH</c>.</summary>
        Flash = 37385,
        /// <summary><c>EXIFTAG_FOCALLENGTH</c>.</summary>
        FocalLength = 37386,
        /// <summary><c>TIFFTAG_EP_OECF</c>.</summary>
        Oecf = 34856,
        /// <summary><c>TIFFTAG_EP_SPATIALFREQUENCYRESPONSE</c>.</summary>
        SpatialFrequencyResponse = 37388,
        /// <summary><c>TIFFTAG_EP_NOISE</c>.</summary>
        Noise = 37389,
    }
}
