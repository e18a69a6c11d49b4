using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Runtime.InteropServices;
using System.Threading;
using System.Threading.Tasks;
using static Ferrotiff.Tests.Support;

namespace Ferrotiff.Tests
{
    static class ReadingTests
    {
        public static void SamplesAndPixelsMatchC()
        {
            var formats = new Dictionary<string, DecodeFormat>
            {
                ["0 0 0"] = null,
                ["0 1 1"] = new DecodeFormat { Depth = SampleDepth.U16, Premultiplied = true },
                ["2 0 2"] = new DecodeFormat { Channels = PixelChannels.Gray, Upright = true },
                ["1 0 4"] = new DecodeFormat { Channels = PixelChannels.Rgb, Srgb = true },
                ["4 2 0"] = new DecodeFormat { Channels = PixelChannels.Cmyk, Depth = SampleDepth.F32 },
            };
            using (var file = TiffFile.Open(File.OpenRead(Sample())))
            {
                Equal(file.PageCount, SamplePages);
                for (var index = 0; index < SamplePages; index++)
                {
                    var page = file.GetPage(index);
                    Same(SamplesOf(page), Reference($"read sample.tif {index}"));
                    foreach (var format in formats)
                        Same(page.Decode(format.Value), Reference($"decode sample.tif {index} {format.Key}"));
                }
                var l = file.GetPage(2).Layout;
                Same(new[] { l.Width, l.Height, l.RowBytes, l.Samples, l.Bits, l.PixelBits, l.ExtraSamples,
                    l.SegmentCount },
                    SampleWidth, SampleHeight, 4 * SampleWidth, 4, 8, 32, 1, 8);
                Equal($"{l.SampleFormat} {l.Photometric} {l.Compression} {l.IsTiled}", "UInt Rgb PackBits False");
                Equal(file.GetPage(2).GetDecodedSize(formats["2 0 2"]).Width, SampleHeight);
            }
        }

        public static void WideArraysAndUnmanagedMemory()
        {
            var page = TiffFile.Open(Sample()).GetPage(1);
            var want = Reference("read sample.tif 1");
            var wide = new ushort[SampleHeight, SampleWidth];
            page.ReadRegion(wide);
            Same(wide.Cast<ushort>().SelectMany(BitConverter.GetBytes), want);

            var memory = Marshal.AllocHGlobal(want.Length);
            page.ReadRegion(new PixelBuffer(memory, want.Length));
            Same(want.Select((value, i) => Marshal.ReadByte(memory, i)), want);
            Marshal.FreeHGlobal(memory);
        }

        public static void RegionsFromManyThreads()
        {
            using (var file = TiffFile.Open(LargeFile(), options: new OpenOptions { Threads = 2 }))
            using (var page = file.GetPage(0))
            {
                var got = new byte[LargePixels.Length];
                var regions = Enumerable.Range(0, 16).Select(i => new PixelRegion(i % 4 * 256, i / 4 * 256, 256, 256));
                Task.WaitAll(regions.Select(region => Task.Factory.StartNew(
                    () => page.ReadRegion(new PixelBuffer(got, 1024, region.Y * 1024 + region.X), region),
                    TaskCreationOptions.LongRunning)).ToArray());
                Same(got, LargePixels);
            }
        }

        public static void ProgressAndCancellation()
        {
            var page = TiffFile.Open(LargeFile()).GetPage(0);
            var fractions = new List<double>();
            page.Decode(progress: new DirectProgress(fractions.Add));
            Same(fractions, fractions.OrderBy(fraction => fraction).ToArray());
            Equal(fractions.Last(), 1);

            var source = new CancellationTokenSource();
            Action decode = () =>
                page.Decode(progress: new DirectProgress(_ => source.Cancel()), cancellation: source.Token);
            Equal(Throws<OperationCanceledException>(decode).CancellationToken, source.Token);
            Equal(Throws<OperationCanceledException>(decode).CancellationToken, source.Token);
        }

        public static void Limits()
        {
            var file = TiffFile.Open(Sample(), options: new OpenOptions { MaxDirectories = 2, MaxAllocation = 20000 });
            Fails(TiffErrorKind.Limit, () => file.GetPage(3));
            Fails(TiffErrorKind.Limit, () => file.GetPage(0).Decode(), "20000");
        }

        public static void WarningsAndFindings()
        {
            var output = InMemory();
            output.WritePage(Gray(4, 4), Pattern(16));
            var data = output.CloseToArray();
            // The first two entries change places.
            var directory = BitConverter.ToInt32(data, 4);
            var entries = data.Skip(directory + 2).Take(24).ToArray();
            entries.Skip(12).Concat(entries.Take(12)).ToArray().CopyTo(data, directory + 2);

            var file = TiffFile.Open(data);
            Same(SamplesOf(file.GetPageAt(directory)), Pattern(16));
            var warning = file.TakeWarnings()[0];
            Equal(warning.Name != "" && warning.Message != "", true);
            Same(file.TakeWarnings());

            var report = file.Check(TiffProfile.Tiff6, tagsOnly: true);
            var found = report.Findings[0];
            Equal($"{report.Conforms} {report.Profile} {report.Strictest}", "False Tiff6 ");
            Equal($"{found.Rule} {found.Place} {found.IsError}", "tags-ascending IFD 0 True");
            var rule = TiffLibrary.GetRules().Single(candidate => candidate.Id == found.Rule);
            Equal(rule.Clause, found.Clause);
            Equal(rule.Profiles[0], TiffProfile.Baseline);
        }
    }
}
