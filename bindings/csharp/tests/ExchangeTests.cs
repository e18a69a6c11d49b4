using System.IO;
using System.Text;
using static Ferrotiff.Tests.Support;

namespace Ferrotiff.Tests
{
    static class ExchangeTests
    {
        public static void PicturesGoOutAndComeBack()
        {
            var file = TiffFile.Open(LargeFile());
            var stream = new MemoryStream();
            file.Export(stream, ExportFormat.Png);
            var small = new PictureOptions { MaxWidth = 32 };
            file.ExportFile("small.jpg", ExportFormat.Jpeg, new ExportOptions { Quality = 50, Picture = small });

            var output = InMemory();
            stream.Position = 0;
            output.Import(stream);
            output.ImportFile("small.jpg");
            Throws<FileNotFoundException>(() => output.ImportFile("none.png"), "none.png");
            var imported = TiffFile.Open(output.CloseToArray());
            Same(SamplesOf(imported.GetPage(0)), LargePixels);
            Equal(imported.GetPage(1).GetTags().GetInteger(TiffTag.Compression), (long)TiffCompression.Jpeg);

            imported.ExportFile("out.pdf", ExportFormat.Pdf, new ExportOptions { Pages = new[] { 1 } });
            Equal(File.ReadAllText("out.pdf", Encoding.ASCII).Contains("/MediaBox [0 0 32 32]"), true);
            Fails(TiffErrorKind.IO, () => file.Export(new MemoryStream(new byte[10]), ExportFormat.Pdf));
        }
    }
}
