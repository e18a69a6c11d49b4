using System;
using System.IO;
using System.Threading;
using static Ferrotiff.Tests.Support;

namespace Ferrotiff.Tests
{
    static class FolderTests
    {
        public static void AFolderIsCheckedWithItsSubfolders()
        {
            var output = InMemory();
            output.WritePage(Gray(4, 4), Pattern(16));
            Directory.CreateDirectory("a");
            File.WriteAllBytes(Path.Combine("a", "gray"), output.CloseToArray());
            File.WriteAllText("b.tif", "no picture");
            File.WriteAllText("c.txt", "no picture");

            var found = FolderReport.Check(".");
            var counts = new[] { found.Conforming, found.WithWarnings, found.Nonconforming, found.Unreadable };
            Same(counts, 1, 1, 0, 1);
            Equal(found.Skipped, 1);
            Equal(found.Files[0].Path, Path.Combine(".", "a", "gray"));
            Equal(found.Files[0].Report.Findings[0].Rule, "resolution");
            Equal(found.Files[1].Report == null && found.Files[1].Failure.StartsWith("not a TIFF file"), true);
            Equal(FolderReport.Check(".", TiffProfile.Baseline).Nonconforming, 1);
            var cancelled = new CancellationToken(true);
            Throws<OperationCanceledException>(() => FolderReport.Check(".", cancellation: cancelled));
        }
    }
}
