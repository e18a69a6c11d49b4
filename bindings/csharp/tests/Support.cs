using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.IO;
using System.Linq;

namespace Ferrotiff.Tests
{
    // Assertions, sample files and the C program to compare with.
    static class Support
    {
        // What bindings/reference.c writes.
        public const int SamplePages = 6, SampleWidth = 97, SampleHeight = 61;

        public static void Equal<T>(T got, T want)
        {
            if (!Equals(got, want)) throw new Exception($"got {got}, want {want}");
        }

        public static void Same<T>(IEnumerable<T> got, params T[] want)
        {
            if (!got.SequenceEqual(want))
                throw new Exception($"got {string.Join(" ", got.Take(40))}, want {string.Join(" ", want.Take(40))}");
        }

        public static T Throws<T>(Action action, string words = "") where T : Exception
        {
            try
            {
                action();
            }
            catch (T failure) when (failure.Message.Contains(words))
            {
                return failure;
            }
            throw new Exception($"no {typeof(T).Name} was thrown");
        }

        public static Exception Fails(TiffErrorKind kind, Action action, string words = "")
        {
            var failure = Throws<TiffException>(action, words);
            Equal(failure.Kind, kind);
            return failure.InnerException;
        }

        public static string Setting(string name) =>
            Environment.GetEnvironmentVariable(name)
                ?? throw new Exception($"{name} is not set: run `make csharp-tests`");

        public static byte[] Execute(string program, string arguments)
        {
            var output = new MemoryStream();
            var start =
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, UseShellExecute = false };
            using (var process = Process.Start(start))
            {
                process.StandardOutput.BaseStream.CopyTo(output);
                process.WaitForExit();
                if (process.ExitCode != 0) throw new Exception($"{program} {arguments} failed");
            }
            return output.ToArray();
        }

        public static byte[] Reference(string arguments) => Execute(Setting("FERROTIFF_REFERENCE"), arguments);

        public static string Sample()
        {
            Reference("write sample.tif");
            return "sample.tif";
        }

        public static byte[] Pattern(int size) =>
            Enumerable.Range(0, size).Select(i => (byte)(i * 7 + i / 251)).ToArray();

        public static TiffTags Gray(int width, int height) =>
            TiffTags.ForImage(width, height, 1, 8, TiffPhotometric.MinIsBlack);

        public static TiffFile InMemory(OpenOptions options = null) =>
            TiffFile.Open(new byte[0], TiffMode.Create, options);

        public static TiffFile Reopen(TiffFile file) => TiffFile.Open(file.CloseToArray());

        public static byte[] SamplesOf(TiffPage page)
        {
            var samples = new byte[page.Layout.RowBytes * page.Layout.Height];
            page.ReadRegion(samples);
            return samples;
        }

        // A page of 64 strips, large enough for the library to share among its threads.
        public static readonly byte[] LargePixels = Pattern(1024 * 1024);

        public static TrapStream LargeFile()
        {
            var stream = new TrapStream();
            var tags = Gray(1024, 1024);
            tags.SetInteger(TiffTag.RowsPerStrip, 16);
            tags.SetInteger(TiffTag.Compression, (long)TiffCompression.PackBits);
            using (var file = TiffFile.Open(stream, TiffMode.Create, leaveOpen: true))
                file.WritePage(tags, LargePixels);
            stream.Position = 0;
            return stream;
        }
    }
}
