using static Ferrotiff.Tests.Support;

namespace Ferrotiff.Tests
{
    static class GeometryTests
    {
        static readonly byte[] Pixels = Pattern(40 * 20);

        static TiffFile Copied(CopyOptions options)
        {
            TiffFile original = InMemory(), output = InMemory();
            original.WritePage(Gray(40, 20), Pixels);
            using (var source = Reopen(original)) output.CopyFile(source, options);
            return Reopen(output);
        }

        static string Described(CopyOptions options)
        {
            using (var file = Copied(options))
                return $"{file.GetPage(0).Layout.Width} {file.GetPage(0).Layout.Compression}";
        }

        public static void ACopyIsCroppedRotatedResizedAndThresholded()
        {
            using (var turned = Copied(new CopyOptions { Crop = new PixelRegion(3, 1, 1, 2), Rotation = 90 }))
                Same(SamplesOf(turned.GetPage(0)), Pixels[2 * 40 + 3], Pixels[40 + 3]);
            Equal(Described(new CopyOptions { Height = 5, Threshold = CopyOptions.ThresholdAuto }), "10 Group4");
            Equal(Described(new CopyOptions { Width = 90, Height = 10, Fit = true, AutoCompression = true }),
                "20 Deflate");
            Equal(Described(new CopyOptions { Scale = 1.5 }), "60 None");
            Fails(TiffErrorKind.Usage, () => Copied(new CopyOptions { Rotation = 45 }), "multiple of 90");
        }

        public static void APyramidGivesAThumbnail()
        {
            using (var pyramid = Copied(new CopyOptions { CloudOptimized = true, TileWidth = 16, TileHeight = 16 }))
            {
                var thumbnail = pyramid.GetThumbnail(0, 10, 10);
                Equal($"{thumbnail.Width} {thumbnail.Height} {thumbnail.Pixels.Length}", "10 5 200");
                Equal(thumbnail.Pixels[0], SamplesOf(pyramid.GetPage(2))[0]);
            }
            using (var pyramid = Copied(new CopyOptions { Pyramid = true, TileWidth = 32, TileHeight = 32 }))
                Equal(pyramid.PageCount, 2);
        }
    }
}
