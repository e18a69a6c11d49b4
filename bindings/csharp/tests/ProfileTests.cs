using System;
using System.Linq;
using static Ferrotiff.Tests.Support;

namespace Ferrotiff.Tests
{
    static class ProfileTests
    {
        static readonly ITColor[] Colors =
        {
            new ITColor(new byte[0], 15), new ITColor(new byte[] { 255, 0, 10, 0 }),
            new ITColor(new byte[] { 0, 200, 0, 30 }),
        };

        // One inch by half an inch.
        static TiffFile LineWork()
        {
            var spec = new ITSpec { Type = ITFileType.LW, Level = TiffProfile.ITP1, Width = 100, Height = 50,
                XResolution = 100 };
            using (var output = TiffFile.Open("lines.lw", TiffMode.Create))
            using (var writer = output.BeginImage(TiffTags.ForITImage(spec, new ITColors { Table = Colors })))
            {
                for (var y = 0; y < 50; y++) writer.WriteRuns(new LineRuns(new[] { 60, 40 }, new byte[] { 1, 2 }));
                output.AddPage(writer.Finish());
            }
            return TiffFile.Open("lines.lw");
        }

        public static void LineWorkIsRead()
        {
            var file = LineWork();
            TiffProfile? level;
            Equal(file.IdentifyIT(out level), ITFileType.LW);
            Equal(level, TiffProfile.ITP1);
            var report = file.Check();
            Equal($"{report.Conforms} {report.Designation}", "True TIFF/IT-LW/P1");
            var page = file.GetPage(0);
            Same(page.ReadRuns(3).Lengths, 60, 40);
            Same<byte>(page.ReadRuns(4).Pixels, 1, 2);
            var colors = page.GetITColors();
            Same(colors.Table[2].Tints, Colors[2].Tints.ToArray());
            Equal($"{colors.Inks[1].Name} {string.Join(",", colors.Inks[1].Cmyk)}", "Magenta 0,255,0,0");
            Same(page.Decode(), Reference("decode lines.lw 0 0 0 0"));
            Equal(new PageComposer(page, new ComposeOptions { MaxSize = 10 }).Height, 5);
        }

        public static void SpotInks()
        {
            var inks = new[] { "Cyan", "Magenta", "Yellow", "Black" }.Select(name => new Ink(name)).ToList();
            inks.Add(new Ink("Gold", 0, 40, 220, 10));
            var spec =
                new ITSpec { Type = ITFileType.CT, Level = TiffProfile.IT, Width = 4, Height = 4, XResolution = 100 };
            var output = InMemory();
            output.WritePage(TiffTags.ForITImage(spec, new ITColors { Inks = inks }), Pattern(80));
            var gold = Reopen(output).GetPage(0).GetITColors().Inks[4];
            Equal($"{gold.Name} {string.Join(",", gold.Cmyk)}", "Gold 0,40,220,10");
        }

        public static void FinalPageIsComposed()
        {
            TiffFile lines = LineWork(), output = InMemory();
            output.WriteFinalPage("page.fp", 2, 1,
                new Placement { Name = "lines.lw", Page = lines.GetPage(0), X = 1, Y = 0.5 });
            var file = Reopen(output);
            var page = file.ReadFinalPage();
            var part = page.Components.Single();
            Equal($"{page.Name} {part.Name} {part.Type}", "page.fp lines.lw LW");
            Same(new[] { page.Width, page.Height, part.Width, part.Height, part.XResolution, part.X, part.Y },
                2, 1, 100, 50, 100, 1, 0.5);

            var options = new ComposeOptions { Resolver = asked => asked.Name == "lines.lw" ? lines : null };
            var resolved = new PageComposer(file, options);
            foreach (var composer in new[] { new PageComposer(file, new ComposeOptions { Folder = "." }), resolved })
            {
                Same(new[] { composer.Width, composer.Height, composer.Channels, composer.Inks.Count }, 200, 100, 4, 4);
                var pixels = new byte[composer.RowBytes * composer.Height];
                composer.Compose(pixels);
                Same<byte>(pixels.Take(4).Concat(pixels.Skip(pixels.Length - 4)), 0, 0, 0, 0, 0, 200, 0, 30);
            }
            lines.Dispose();
            Throws<ObjectDisposedException>(() => resolved.Compose(new byte[80000]));

            options.Resolver = asked => null;
            Fails(TiffErrorKind.IO, () => new PageComposer(file, options), "lines.lw");
            options.SkipMissing = true;
            Same(new PageComposer(file, options).Missing, "lines.lw");
            var refusal = new Exception("refused");
            options.Resolver = asked => { throw refusal; };
            Equal(Fails(TiffErrorKind.IO, () => new PageComposer(file, options)), refusal);
        }

        public static void CameraFramesSurviveACopy()
        {
            var filters = new[,] { { CfaFilter.Green, CfaFilter.Red }, { CfaFilter.Blue, CfaFilter.Green } };
            var table = new CameraTable(new[] { "in", "out" }, new[] { new Rational(-1, 2), new Rational(3, 4) });
            var samples = Enumerable.Range(0, 32 * 16).Select(i => (ushort)(i * 7)).ToArray();
            TiffTags sensor = TiffTags.ForImage(32, 16, 1, 12, TiffPhotometric.Cfa), camera = new TiffTags();
            sensor.SetCfaPattern(filters);
            camera.SetTable(TiffTag.Oecf, table);
            camera.AddChild(TiffTag.GpsIfd, TiffTags.ForGps(48.5, -2.25));
            var output = InMemory();
            Fails(TiffErrorKind.Usage, () => output.BeginFrame(sensor, camera), "Make");
            var options = new FrameOptions { Coding = FrameCoding.LosslessJpeg, ThumbnailSize = 8, FillUnknown = true };
            using (var writer = output.BeginFrame(sensor, camera, options))
            {
                writer.WriteSamples(samples);
                writer.Finish();
            }
            using (var writer = output.BeginFrame(Gray(8, 8), camera, options))
            {
                writer.WriteRows(8, Pattern(64));
                writer.Finish();
            }
            var changes = new TiffTags();
            changes.SetText(TiffTag.Model, "Mark II");
            output.EditCamera(new CameraFrames(output).GetPageIndex(0), changes);

            var burst = new CameraFrames(Reopen(output));
            Equal(burst.Count, 2);
            Same(SamplesOf(burst.GetMain(1)), Pattern(64));
            Equal(burst.GetThumbnail(0).Layout.Width, 8);
            output = InMemory();
            output.CopyFrame(burst, 0);
            var file = Reopen(output);
            var report = file.Check();
            Equal($"{report.Conforms} {report.Profile}", "True EP");

            var frames = new CameraFrames(file);
            var got = new ushort[samples.Length];
            frames.GetMain(0).ReadRawSamples(got);
            Same(got, samples);
            Same(frames.GetMain(0).GetTags().GetCfaPattern().Cast<CfaFilter>(), filters.Cast<CfaFilter>().ToArray());
            camera = frames.GetCamera(0);
            Same(camera.GetTable(TiffTag.Oecf).Headings, "in", "out");
            Same(camera.GetTable(TiffTag.Oecf).Cells, table.Cells.ToArray());
            Equal(camera.GetText(TiffTag.Model), "Mark II");
            double latitude, longitude;
            camera.GetChild(TiffTag.GpsIfd).GetGpsPosition(out latitude, out longitude);
            Same(new[] { Math.Round(latitude, 9), Math.Round(longitude, 9) }, 48.5, -2.25);
        }
    }
}
