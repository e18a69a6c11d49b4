using System;
using System.IO;
using System.IO.Compression;
using System.Linq;
using System.Text;
using static Ferrotiff.Tests.Support;

namespace Ferrotiff.Tests
{
    static class WritingTests
    {
        static TiffTag Private(int number) => (TiffTag)(65000 + number);

        public static void TagsSurviveAFile()
        {
            TiffTags tags = Gray(2, 2), exif = new TiffTags(TagFamily.Exif);
            var fractions = new[] { new Rational(-2, 4), new Rational(0, 0) };
            exif.SetRationals(TiffTag.ExposureTime, new[] { new Rational(10, 2500) });
            tags.AddChild(TiffTag.ExifIfd, exif);
            tags.SetReal(TiffTag.XResolution, 72.5);
            tags.SetText(TiffTag.Artist, "Zoë");
            tags.SetText(TiffTag.Software, "");
            tags.SetIntegers(Private(0), new long[] { -1, 2 }, TiffFieldType.SShort);
            tags.SetUnsigneds(Private(1), new[] { ulong.MaxValue });
            tags.SetReals(Private(2), new[] { 0.1, 1e300 });
            tags.SetRationals(Private(3), fractions);
            tags.SetBytes(Private(4), new byte[] { 0x5A, 0xEB, 0 }, TiffFieldType.Ascii);
            Fails(TiffErrorKind.Usage, () =>
                tags.SetIntegers(Private(5), new long[] { 256 }, TiffFieldType.Byte), "256");
            var output = InMemory(new OpenOptions { SizeClass = TiffSizeClass.Big, ByteOrder = TiffByteOrder.Big });
            output.WritePage(tags.Clone(), Pattern(4));
            var data = output.CloseToArray();
            Same(data.Take(4).Select(value => (char)value), 'M', 'M', '\0', '+');

            var got = TiffFile.Open(data).GetPage(0).GetStoredTags();
            Equal(got.GetChild(TiffTag.ExifIfd).GetRationals(TiffTag.ExposureTime)[0].ToString(), "10/2500");
            Equal(got.GetReal(TiffTag.XResolution), 72.5);
            Same(new[] { TiffTag.Artist, TiffTag.Software, Private(4) }.Select(got.GetText), "Zoë", "", "Zë");
            Same(got.GetIntegers(Private(0)), -1, 2);
            Same(got.GetUnsigneds(Private(1)), ulong.MaxValue);
            Same(got.GetReals(Private(2)), 0.1, 1e300);
            Same(got.GetRationals(Private(3)), fractions);
            Same<byte>(got.GetBytes(Private(4)), 0x5A, 0xEB, 0);
            var last = got.List().Last();
            Equal($"{got.List()[0].Name} {last.Tag} {last.Type} {last.Count}", "ImageWidth 65004 Ascii 3");
            got.Remove(Private(4));
            Same(new[] { Private(3), Private(4) }.Select(got.Contains), true, false);

            Equal(TiffLibrary.FindTag("artist"), TiffTag.Artist);
            Equal(TiffLibrary.GetTagName((TiffTag)2, TagFamily.Gps), "GPSLatitude");
            Equal(TiffLibrary.DescribeValue(TiffTag.Compression, 5), "LZW");
        }

        public static void BandsSegmentsAndSubPages()
        {
            var pixels = Pattern(40 * 20);
            byte[] first = pixels.Take(256).ToArray(), second = pixels.Skip(256).Take(256).ToArray();
            using (var output = TiffFile.Open("out.tif", TiffMode.Create))
            {
                var tiled = Gray(48, 16);
                tiled.SetInteger(TiffTag.TileWidth, 16);
                tiled.SetInteger(TiffTag.TileLength, 16);
                var sparse = output.BeginImage(tiled);
                Equal(sparse.Layout.SegmentCount, 3);
                sparse.WriteSegment(2, first);
                sparse.WriteRawSegment(0, second);
                var child = sparse.Finish();

                var bands = output.BeginImage(Gray(40, 20));
                bands.WriteRows(7, pixels);
                bands.WriteRows(13, new PixelBuffer(pixels, 40, 7 * 40));
                var tags = bands.Finish();
                tags.AddChild(TiffTag.SubIfd, child);
                output.AddPage(tags);
            }
            Same(Reference("read out.tif 0"), pixels);
            var page = TiffFile.Open("out.tif").GetPage(0);
            Equal(page.SubPageCount, 1);
            var sub = page.GetSubPage(0);
            Same(sub.ReadRawSegment(2), first);
            Same(sub.ReadRawSegment(0), second);
            ulong offset, length;
            Same(Enumerable.Range(0, 3).Select(index => sub.TryGetSegment(index, out offset, out length)), true, false,
                true);
        }

        public static void StreamsOfEachKind()
        {
            foreach (var isPipe in new[] { false, true })
            {
                var stream = new TrapStream { IsPipe = isPipe };
                stream.WriteByte(9);
                using (var file = TiffFile.Open(stream, TiffMode.Create, leaveOpen: true))
                    file.WritePage(Gray(1024, 1024), LargePixels);
                Equal(stream.Position, stream.Length);
                File.WriteAllBytes("out.tif", stream.ToArray().Skip(1).ToArray());
                Same(Reference("read out.tif 0"), LargePixels);
                stream.IsPipe = false;
                stream.Position = 1;
                Same(SamplesOf(TiffFile.Open(stream).GetPage(0)), LargePixels);
            }
            var pipe = new TrapStream { IsPipe = true };
            using (var file = TiffFile.Open(pipe, TiffMode.Create))
            {
                file.WritePage(Gray(2, 2), Pattern(4));
                file.Discard();
            }
            Same(pipe.ToArray());
        }

        public static void AppendingFindsTheFileWhereverTheStreamStands()
        {
            var stream = new MemoryStream();
            var pages = 0;
            foreach (var mode in new[] { TiffMode.Append, TiffMode.Append, TiffMode.Update })
                foreach (var fromEnd in new[] { 0, 5 })
                {
                    stream.Position = Math.Max(stream.Length - fromEnd, 0);
                    using (var file = TiffFile.Open(stream, mode, leaveOpen: true)) file.WritePage(Gray(2, 2), Pattern(4));
                    Equal(TiffFile.Open(stream.ToArray()).PageCount, ++pages);
                    Equal(TiffFile.Open(stream, leaveOpen: true).PageCount, pages);
                }
        }

        public static void AStreamThatCannotSeekGivesEveryPage()
        {
            var packed = new MemoryStream();
            using (var file = TiffFile.Open(new GZipStream(packed, CompressionMode.Compress), TiffMode.Create))
                foreach (var side in new[] { 2, 3 }) file.WritePage(Gray(side, side), Pattern(side * side));
            var unpacked = new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
            using (var file = TiffFile.Open(unpacked)) Same(SamplesOf(file.GetPage(1)), Pattern(9));
        }

        public static void WindowsTagsAreText()
        {
            var title = (TiffTag)40091;
            var tags = Gray(2, 2);
            tags.SetBytes(title, Encoding.Unicode.GetBytes("\u00c9t\u00e9 \u6771\u4eac\0"));
            Equal(tags.GetText(title), "\u00c9t\u00e9 \u6771\u4eac");
            tags.SetText(title, "Plan");
            Same(tags.GetBytes(title), Encoding.Unicode.GetBytes("Plan\0"));
        }

        public static void CodecSettings()
        {
            var output = InMemory();
            var tags = TiffTags.ForImage(32, 32, 3, 8, TiffPhotometric.YCbCr);
            tags.SetInteger(TiffTag.Compression, (long)TiffCompression.Jpeg);
            output.WritePage(tags, Pattern(3072), new CodecOptions { Quality = 10 });
            output.WritePage(tags, Pattern(3072), new CodecOptions { Quality = 95 });
            tags = Gray(64, 64);
            tags.SetInteger(TiffTag.Compression, (long)TiffCompression.Deflate);
            output.WritePage(tags, new byte[4096]);
            output.WritePage(tags, new byte[4096], new CodecOptions { Level = 0 });
            var file = Reopen(output);
            var sizes = Enumerable.Range(0, 4).Select(index => file.GetPage(index).ReadRawSegment(0).Length).ToArray();
            Equal(2 * sizes[0] < sizes[1] && sizes[2] < 100 && sizes[3] > 4096, true);
            Equal(file.GetPage(0).Layout.Photometric, TiffPhotometric.Rgb);
            Equal(file.GetPage(0).WithCodec(new CodecOptions { JpegYCbCr = true }).Layout.Photometric,
                TiffPhotometric.YCbCr);
        }

        public static void Copying()
        {
            using (var source = TiffFile.Open(Sample()))
            using (var output = TiffFile.Open(File.Create("out.tif"), TiffMode.Create))
            {
                output.CopyFile(source);
                output.CopyPage(source.GetPage(0), new CopyOptions
                {
                    Compression = TiffCompression.Deflate, Planar = TiffPlanar.Separate, TileWidth = 32,
                    TileHeight = 16,
                });
                var tags = output.CopyImage(output.GetPage(1), new CopyOptions { RowsPerStrip = CopyOptions.RowsAuto });
                tags.SetText(TiffTag.PageName, "last");
                output.AddPage(tags);
            }
            for (var index = 0; index < SamplePages + 2; index++)
                Same(Reference($"read out.tif {index}"), Reference($"read sample.tif {index % SamplePages}"));
            var copy = TiffFile.Open("out.tif");
            var layout = copy.GetPage(SamplePages).Layout;
            Equal($"{layout.Compression} {layout.Planes} {layout.SegmentWidth} {layout.SegmentHeight}",
                "Deflate 3 32 16");
            Equal(copy.GetPage(SamplePages + 1).GetTags().GetText(TiffTag.PageName), "last");
        }

        public static void Updating()
        {
            var second = Reference($"read {Sample()} 1");
            using (var file = TiffFile.Open(File.Open("sample.tif", FileMode.Open), TiffMode.Update))
            {
                var changes = new TiffTags();
                changes.SetText(TiffTag.Software, "C#");
                file.UpdatePage(1, changes, TiffTag.Artist);
                file.UpdatePage(2, null, TiffTag.Artist);
                file.RemovePage(0);
            }
            Same(Reference("read sample.tif 0"), second);
            var tags = TiffFile.Open("sample.tif").GetPage(0).GetTags();
            Equal(tags.GetText(TiffTag.Software), "C#");
            Fails(TiffErrorKind.NotFound, () => tags.GetText(TiffTag.Artist), "Artist");
        }
    }
}
