using System;
using System.IO;
using System.Linq;
using static Ferrotiff.Tests.Support;

namespace Ferrotiff.Tests
{
    static class FailureTests
    {
        static readonly Exception Broken = new IOException("the disk is broken");

        static void Break() => throw Broken;

        public static void ReadersExceptionIsInner()
        {
            foreach (var threads in new[] { 1, 4 })
            {
                var stream = LargeFile();
                var file = TiffFile.Open(stream, options: new OpenOptions { Threads = threads });
                var page = file.GetPage(0);
                stream.Trap = Break;
                Equal(Fails(TiffErrorKind.IO, () => SamplesOf(page), Broken.Message), Broken);
                stream.Position = 0;
                Equal(Fails(TiffErrorKind.IO, () => TiffFile.Open(stream)), Broken);
                stream.Trap = null;
                Equal(Fails(TiffErrorKind.NotFound, () => file.GetPage(9)), null);
                Same(SamplesOf(page), LargePixels);
            }
        }

        public static void WritersExceptionIsInner()
        {
            foreach (var isPipe in new[] { false, true })
            {
                var stream = new TrapStream { IsPipe = isPipe };
                var file = TiffFile.Open(stream, TiffMode.Create);
                stream.Trap = Break;
                Equal(Fails(TiffErrorKind.IO, () =>
                {
                    using (file) file.WritePage(Gray(9, 9), Pattern(81));
                }), Broken);
                Equal(stream.CanWrite, false);
                file.Dispose();
            }
        }

        public static void StreamThatFailsToCloseHidesNoEarlierFailure()
        {
            var late = new IOException("the disk is full");
            foreach (var isBroken in new[] { false, true })
            {
                var stream = new TrapStream { IsPipe = true, DisposalTrap = () => throw late };
                var file = TiffFile.Open(stream, TiffMode.Create);
                file.WritePage(Gray(9, 9), Pattern(81));
                if (isBroken) stream.Trap = Break;
                Equal(Fails(TiffErrorKind.IO, file.Dispose), isBroken ? Broken : late);
            }
        }

        public static void AnyTextServesAsAName()
        {
            foreach (var name in new[] { " two  words .tif", "\u00e9t\u00e9 \U0001F5A8.tif", "100%s%n%d.tif" })
            {
                Throws<FileNotFoundException>(() => TiffFile.Open(name), name);
                using (var file = TiffFile.Open(name, TiffMode.Create)) file.WritePage(Gray(9, 9), Pattern(81));
                using (var file = TiffFile.Open(File.OpenRead(name))) Same(SamplesOf(file.GetPage(0)), Pattern(81));
            }
            Throws<ArgumentException>(() => TiffFile.Open("half a pair \ud83d.tif", TiffMode.Create));
        }

        public static void ProgressExceptionIsInner()
        {
            var page = TiffFile.Open(LargeFile()).GetPage(0);
            Equal(Fails(TiffErrorKind.Cancelled, () => page.Decode(progress: new DirectProgress(_ => Break()))),
                Broken);
        }

        public static void BadArguments()
        {
            var file = TiffFile.Open(LargeFile());
            var page = file.GetPage(0);
            foreach (var mode in new[] { TiffMode.Read, TiffMode.Update })
                Throws<FileNotFoundException>(() => TiffFile.Open("none.tif", mode), "none.tif");
            foreach (var mode in new[] { TiffMode.Read, TiffMode.Create, TiffMode.Append })
                Throws<DirectoryNotFoundException>(() => TiffFile.Open("none/none.tif", mode), "none.tif");
            Fails(TiffErrorKind.IO, () => TiffFile.Open(".", TiffMode.Create));
            Fails(TiffErrorKind.Format, () => TiffFile.Open(Pattern(100)), "TIFF");
            Fails(TiffErrorKind.Usage, () => page.ReadRegion(new byte[10]), "buffer");
            Fails(TiffErrorKind.Usage, () => page.ReadRegion(default(PixelBuffer)), "buffer");
            Fails(TiffErrorKind.Usage, () => page.Decode(region: new PixelRegion(1020, 0, 5, 1)));
            Fails(TiffErrorKind.Limit, () => page.Decode(region: new PixelRegion(0, 0, int.MaxValue, int.MaxValue)));
            Throws<ArgumentException>(() => TiffFile.Open("a\0b"), "NUL");
            Throws<ArgumentException>(() => TiffFile.Open(new TrapStream { IsPipe = true }, TiffMode.Append), "seek");
            Throws<ArgumentException>(() =>
                TiffFile.Open(new MemoryStream(new byte[0], false), TiffMode.Create), "write");
            Throws<ArgumentException>(() => page.ReadRegion(new string[10]), "numbers");
            Throws<ArgumentOutOfRangeException>(() => file.GetPage(-1), "index");
            Throws<ArgumentOutOfRangeException>(() => new PixelBuffer(new byte[4], 0, 5), "byteOffset");
            Throws<ArgumentNullException>(() => InMemory().AddPage(null), "tags");
        }

        public static void UseAfterDispose()
        {
            var stream = LargeFile();
            var file = TiffFile.Open(stream);
            TiffPage page = file.GetPage(0), other = file.GetPage(0);
            var tags = page.GetTags();
            other.Dispose();
            Throws<ObjectDisposedException>(() => other.Decode(), "TiffPage");
            file.Dispose();
            file.Dispose();
            Equal(stream.CanRead, false);
            Throws<ObjectDisposedException>(() => file.GetPage(0), "TiffFile");
            Throws<ObjectDisposedException>(() => page.Decode(), "TiffFile");
            Equal(tags.GetInteger(TiffTag.ImageWidth), 1024);
            tags.Dispose();
            Throws<ObjectDisposedException>(() => tags.List(), "TiffTags");
        }

        public static void DisposeDuringCall()
        {
            var file = TiffFile.Open(LargeFile(), leaveOpen: true);
            var page = file.GetPage(0);
            var got = new byte[LargePixels.Length];
            page.ReadRegion(got, progress: new DirectProgress(_ =>
            {
                file.Dispose();
                page.Dispose();
            }));
            Same(got, LargePixels);

            var output = InMemory();
            Exception overlapping = null;
            var dispose = new DirectProgress(_ => overlapping = Throws<InvalidOperationException>(output.Dispose));
            output.WritePage(Gray(1024, 1024), LargePixels, progress: dispose);
            Equal(overlapping?.Message, "Another call is using the TiffFile.");
            Same(SamplesOf(Reopen(output).GetPage(0)), LargePixels);
        }

        public static void CollectionDuringCallHarmsNothing()
        {
            var page = TiffFile.Open(LargeFile()).GetPage(0);
            Collect();
            var got = new byte[LargePixels.Length];
            page.ReadRegion(got, progress: new DirectProgress(_ => Collect()));
            Same(got, LargePixels);
        }

        public static void ForgottenFilesAreFreed()
        {
            var data = File.ReadAllBytes(Sample());
            var streams = Enumerable.Range(0, 100).Select(_ =>
            {
                var stream = new MemoryStream(data);
                TiffFile.Open(stream).GetPage(0);
                return new WeakReference(stream);
            }).ToList();
            for (var round = 0; round < 3; round++) Collect();
            // Mono scans stacks conservatively, so a few may stay.
            Equal(streams.Count(stream => stream.IsAlive) < 10, true);
        }

        static void Collect()
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }
    }
}
