using System.IO;
using static Ferrotiff.Tests.Support;

namespace Ferrotiff.Tests
{
    static class PictureTests
    {
        static readonly ColorOptions Press = new ColorOptions
        {
            CmykProfile = File.ReadAllBytes("/usr/share/color/icc/ghostscript/default_cmyk.icc"),
        };

        static TiffFile DarkRed()
        {
            var output = InMemory();
            output.WritePage(TiffTags.ForImage(1, 1, 3, 8, TiffPhotometric.Rgb), new byte[] { 100, 0, 0 });
            return Reopen(output);
        }

        public static void APictureIsStretchedAndMasked()
        {
            var output = InMemory();
            var mask = Gray(1, 3);
            mask.SetInteger(TiffTag.NewSubfileType, 4);
            output.WritePage(Gray(1, 3), new byte[] { 7, 8, 12 });
            output.WritePage(mask, new byte[] { 255, 255, 0 });
            using (var file = Reopen(output))
            using (var picture = new TiffPicture(file, 0, new PictureOptions { Stretch = true }))
            {
                Equal($"{picture.Height} {picture.Channels} {picture.Black} {picture.White}", "3 GrayAlpha 7 12");
                var rows = new byte[6];
                picture.ReadRows(rows, 3);
                Same<byte>(rows, 0, 255, 51, 255, 255, 0);
                Fails(TiffErrorKind.Usage, () => picture.ReadRows(rows, 1), "0 left");
            }
        }

        public static void APictureIsSeparated()
        {
            var inks = new byte[4];
            var options = new PictureOptions { Channels = PixelChannels.Cmyk, Color = Press };
            using (var file = DarkRed())
            using (var picture = new TiffPicture(file, 0, options))
                picture.ReadRows(inks, 1);
            // Without the profile, dark red has no cyan.
            Equal(inks[0] > 50, true);
            using (TiffFile source = DarkRed(), output = InMemory())
            {
                output.CopyFile(source, new CopyOptions { Color = Press });
                Same(SamplesOf(output.GetPage(0)), inks);
            }
        }
    }
}
