using System.IO;
using System.Linq;
using System.Text;
using static Ferrotiff.Tests.Support;

namespace Ferrotiff.Tests
{
    static class WholeFileTests
    {
        // Writes a page of one pixel for each shade.
        static string Shaded(string path, params byte[] shades)
        {
            var tags = Gray(1, 1);
            tags.SetInteger(TiffTag.XResolution, 300);
            using (var file = TiffFile.Open(path, TiffMode.Replace))
            {
                foreach (var shade in shades) file.WritePage(tags, new[] { shade });
                file.Commit();
            }
            return path;
        }

        static byte[] ShadesOf(TiffFile file) =>
            Enumerable.Range(0, file.PageCount).SelectMany(index => SamplesOf(file.GetPage(index))).ToArray();

        static bool Holds(byte[] file, string text) => Encoding.ASCII.GetString(file).Contains(text);

        public static void AFileIsReplacedOnlyOnCommit()
        {
            using (var old = TiffFile.Open(Shaded("a.tif", 1, 2)))
            using (var abandoned = TiffFile.Open("a.tif", TiffMode.Replace))
                abandoned.CopyPages(old, "1");
            Same<byte>(ShadesOf(TiffFile.Open("a.tif")), 1, 2);
            Equal(Directory.GetFiles(".").Length, 1);
        }

        public static void PagesAreMergedArrangedAndSplit()
        {
            var file = InMemory();
            file.MergeFiles(new[] { Shaded("a.tif", 1, 2), Shaded("b.tif", 3) });
            file.InsertPages(1, TiffFile.Open("a.tif"), "last-0");
            file.MovePage(4, 0);
            file.DeletePages("1");
            Same<byte>(ShadesOf(file), 3, 2, 1, 2);
            Fails(TiffErrorKind.Usage, () => file.DeletePages("0-"), "no page left");
            Throws<FileNotFoundException>(() => file.MergeFiles(new[] { "absent.tif" }));
            Same(Reopen(file).Split("%02d.tif", "2-").Paths, "02.tif", "03.tif");
            Same<byte>(ShadesOf(TiffFile.Open("02.tif")), 1);
        }

        public static void TagsAreEditedAndCompared()
        {
            new TagEdits { Pages = "1" }.Set("Artist", "Zoë Secret").Apply(Shaded("a.tif", 1, 2));
            Fails(TiffErrorKind.Usage, () => new TagEdits().Set("Orientation", "90").Apply("a.tif"), "90");
            Fails(TiffErrorKind.Usage, () => new TagEdits().Set("Artist", "").Apply("a.tif"), "empty");
            var copy = InMemory();
            using (TiffFile one = TiffFile.Open("a.tif"), other = TiffFile.Open(Shaded("b.tif", 1, 9)))
            {
                var found = one.Compare(other);
                Same(found.Select(difference => difference.Kind), DifferenceKind.Samples, DifferenceKind.Tag);
                Equal($"{found[0].Page} {found[0].Pixels} {found[0].Largest} {found[1].Tag}", "1 1 7 Artist");
                Same(one.Compare(other, new TiffCompareOptions { Tolerance = 7, Ignored = new[] { "Artist" } }));
                new TagEdits().Remove("Artist").Copy(one, copy);
            }
            Equal(new TagEdits().Remove("Artist").Remove("GPS").Apply("a.tif").Single().Name, "tag-not-found");
            Equal(Holds(copy.CloseToArray(), "Secret") || Holds(File.ReadAllBytes("a.tif"), "Secret"), false);
        }

        public static void PlatesAreMergedFlattenedAndSplit()
        {
            var plates = new[] { Shaded("job(Gold).tif", 0), Shaded("job(Cyan).tif", 155) };
            var options = new PlateOptions { Inks = new[] { "Gold=0,20,100,0" } };
            Same(Plates.Merge(plates, "page.fp", options).Paths, "page.lw", "page.fp");
            Plates.Flatten("page.fp", "flat.tif");
            Same<byte>(ShadesOf(TiffFile.Open("flat.tif")), 100, 51, 255, 0);
            Equal(Plates.Split("page.lw", "%s.tif").Paths.Count, 5);
            Same<byte>(ShadesOf(TiffFile.Open("Cyan.tif")), 155);
        }
    }
}
