using System;
using Ferrotiff;

// Describes each page of a TIFF file, and copies it with all its metadata, compressed by Deflate.
static class Recompress
{
    static int Main(string[] arguments)
    {
        if (arguments.Length != 2)
        {
            Console.Error.WriteLine("usage: Recompress IN.tif OUT.tif");
            return 2;
        }
        try
        {
            Copy(arguments[0], arguments[1]);
            return 0;
        }
        catch (TiffException failure)
        {
            Console.Error.WriteLine(failure.Message);
            return 1;
        }
    }

    static void Copy(string from, string to)
    {
        var options = new OpenOptions { Threads = OpenOptions.ThreadsAuto, SizeClass = TiffSizeClass.BigIfNeeded };
        using (var input = TiffFile.Open(from, TiffMode.Read, options))
        using (var output = TiffFile.Open(to, TiffMode.Create, options))
        {
            for (var index = 0; index < input.PageCount; index++)
            {
                using (var page = input.GetPage(index))
                {
                    var layout = page.Layout;
                    Console.WriteLine($"page {index}: {layout.Width} x {layout.Height}, {layout.Compression}");
                    output.CopyPage(page, new CopyOptions { Compression = TiffCompression.Deflate });
                }
            }
            foreach (var warning in output.TakeWarnings()) Console.Error.WriteLine(warning.Message);
        }
    }
}
