using System;
using System.Collections.Generic;
using System.Linq;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>The value of the OECF, SpatialFrequencyResponse or Noise tag.</summary>
    public sealed class CameraTable
    {
        /// <summary>The table with these headings and cells.</summary>
        public CameraTable(IEnumerable<string> headings, IEnumerable<Rational> cells)
        {
            Headings = Values.NotNull(headings, nameof(headings)).ToArray();
            Cells = Values.NotNull(cells, nameof(cells)).ToArray();
        }

        /// <summary>One for each column.</summary>
        public IReadOnlyList<string> Headings { get; }

        /// <summary>Row after row.</summary>
        public IReadOnlyList<Rational> Cells { get; }
    }

    public sealed partial class TiffTags
    {
        /// <summary>A GPS directory, to add under <see cref="TiffTag.GpsIfd"/>, from degrees north and east.</summary>
        public static TiffTags ForGps(double latitude, double longitude) =>
            new TiffTags((Call call, out IntPtr gps) => Native.FTIFFNewGPSTags(latitude, longitude, out gps));

        /// <summary>The position in a GPS directory, in degrees north and east.</summary>
        public void GetGpsPosition(out double latitude, out double longitude)
        {
            using (var call = new Call())
                call.Check(Native.FTIFFGetGPSPosition(call.Use(handle), out latitude, out longitude));
        }

        /// <summary>
        /// The block of filters, by row and column, that repeats over a sensor from its first stored pixel.
        /// </summary>
        public CfaFilter[,] GetCfaPattern()
        {
            uint rows = 0, columns = 0;
            var filters = Call.Get(call => call.Fetch<byte>((IntPtr items, UIntPtr capacity, out UIntPtr count) =>
                Native.FTIFFGetCFAPattern(call.Use(handle), out rows, out columns, items, capacity, out count)));
            var pattern = new CfaFilter[rows, columns];
            for (var i = 0; i < filters.Length; i++) pattern[i / columns, i % columns] = (CfaFilter)filters[i];
            return pattern;
        }

        /// <summary>Sets CFARepeatPatternDim and CFAPattern.</summary>
        public void SetCfaPattern(CfaFilter[,] pattern)
        {
            var filters = Values.NotNull(pattern, nameof(pattern)).Cast<CfaFilter>().Select(filter =>
                (byte)filter).ToArray();
            Call.Run(call => Native.FTIFFSetCFAPattern(
                Change(call), (uint)pattern.GetLength(0), (uint)pattern.GetLength(1), call.Pin(filters),
                Values.Length(filters)));
        }

        /// <summary>A table in camera data.</summary>
        public CameraTable GetTable(TiffTag tag) => Call.Get(call =>
        {
            var text = call.Fetch<byte>(Reader(call, tag, Native.FTIFFGetTableHeadings));
            var headings = Values.Text(text, text.Length).Split('\0');
            var cells = Rational.Fetch(call, Reader(call, tag, Native.FTIFFGetTableCells));
            return new CameraTable(headings.Take(headings.Length - 1), cells);
        });

        /// <summary>Sets a table in camera data.</summary>
        public void SetTable(TiffTag tag, CameraTable table) => Call.Run(call =>
        {
            var headings = Values.NotNull(table, nameof(table)).Headings.Select(text =>
                call.Text(text, nameof(table))).ToArray();
            var cells = table.Cells.Select(Rational.ToNative).ToArray();
            return Native.FTIFFSetTable(
                Change(call), (uint)tag, call.Pin(headings), Values.Length(headings), call.Pin(cells),
                Values.Length(cells));
        });
    }
}
