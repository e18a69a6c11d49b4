using System;
using System.Linq;
using System.Threading;
using static Ferrotiff.Tests.Support;

namespace Ferrotiff.Tests
{
    static class ConversionTests
    {
        // One RGB pixel with a fourth sample, which ExtraSamples may describe.
        static TiffFile OnePixel(long? extraSample)
        {
            var output = InMemory();
            var tags = TiffTags.ForImage(1, 1, 4, 8, TiffPhotometric.Rgb);
            if (extraSample != null) tags.SetInteger(TiffTag.ExtraSamples, extraSample.Value);
            output.WritePage(tags, new byte[] { 100, 0, 0, 128 });
            return Reopen(output);
        }

        public static void AlphaIsFoundWithOrWithoutItsTag()
        {
            using (TiffFile undeclared = OnePixel(null), unspecified = OnePixel(0), premultiplied = OnePixel(1))
            {
                var alpha = undeclared.GetPage(0).Alpha;
                Equal($"{alpha.Index} {alpha.Premultiplied}", "3 False");
                Equal(premultiplied.GetPage(0).Alpha.Premultiplied, true);
                Equal(unspecified.GetPage(0).Alpha, null);
                Equal(undeclared.GetPage(0).GetNaturalFormat().Channels, PixelChannels.Rgba);
                var page = unspecified.GetPage(0);
                Same<byte>(page.Decode(page.GetNaturalFormat()), 100, 0, 0);
            }
        }

        public static void AConvertedFileConformsAndItsChangesAreWarnings()
        {
            using (TiffFile source = OnePixel(0), output = InMemory())
            {
                output.ConvertFile(source, TiffProfile.ITP1);
                Same(output.TakeWarnings().Select(warning => warning.Name),
                    "profile-colors-converted", "profile-extra-samples", "profile-default-resolution");
                Equal(output.Check(TiffProfile.IT).Designation, "TIFF/IT-CT/P1");
                Same<byte>(SamplesOf(output.GetPage(0)), 0, 255, 255, 155);
            }
        }

        public static void ClippedSamplesAreALoss()
        {
            var heights = InMemory();
            var tags = TiffTags.ForImage(1, 1, 1, 32, TiffPhotometric.MinIsBlack);
            tags.SetInteger(TiffTag.SampleFormat, (long)TiffSampleFormat.Float);
            heights.WritePage(tags, new[] { 8848.5f });
            using (TiffFile source = Reopen(heights), output = InMemory())
            {
                output.ConvertFile(source, TiffProfile.Baseline);
                var losses = output.TakeWarnings().Where(warning => warning.IsLoss);
                Same(losses.Select(warning => warning.Name), "samples-clipped");
            }
        }

        public static void OnePageIsConvertedAsAsked()
        {
            using (TiffFile source = OnePixel(0), output = InMemory())
            {
                output.ConvertPage(source, 0, TiffProfile.Tiff6, new CopyOptions { Compression = TiffCompression.Lzw });
                Equal(output.GetPage(0).Layout.Compression, TiffCompression.Lzw);
                Fails(TiffErrorKind.NotFound, () => output.ConvertPage(source, 1, TiffProfile.Tiff6), "no page 1");
                Throws<OperationCanceledException>(
                    () => output.ConvertFile(source, TiffProfile.IT, cancellation: new CancellationToken(true)));
            }
        }
    }
}
