using System;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    public sealed partial class TiffTags
    {
        delegate int Getter(IntPtr tags, uint tag, IntPtr items, UIntPtr capacity, out UIntPtr count);

        delegate int Setter(IntPtr tags, uint tag, uint type, IntPtr items, UIntPtr count);

        /// <summary>The one value of a tag, if it is a whole number.</summary>
        public long GetInteger(TiffTag tag)
        {
            long value = 0;
            Call.Run(call => Native.FTIFFGetInteger(call.Use(handle), (uint)tag, out value));
            return value;
        }

        /// <summary>The one value of a tag of any numeric type.</summary>
        public double GetReal(TiffTag tag)
        {
            double value = 0;
            Call.Run(call => Native.FTIFFGetReal(call.Use(handle), (uint)tag, out value));
            return value;
        }

        /// <summary>A tag's values, if all are whole numbers that <c>long</c> holds.</summary>
        public long[] GetIntegers(TiffTag tag) => Get<long>(tag, Native.FTIFFGetIntegers);

        /// <summary>A tag's values, if all are whole numbers that <c>ulong</c> holds.</summary>
        public ulong[] GetUnsigneds(TiffTag tag) => Get<ulong>(tag, Native.FTIFFGetUnsigneds);

        /// <summary>The values of a tag of any numeric type. A fraction over 0 gives 0.</summary>
        public double[] GetReals(TiffTag tag) => Get<double>(tag, Native.FTIFFGetReals);

        /// <summary>A tag's values, if all are fractions exactly.</summary>
        public Rational[] GetRationals(TiffTag tag) =>
            Call.Get(call => Rational.Fetch(call, Reader(call, tag, Native.FTIFFGetRationals)));

        /// <summary>A tag's text up to its first NUL, as UTF-8 if it is that and otherwise as Latin-1.</summary>
        public string GetText(TiffTag tag) => Call.Get(call => call.FetchText(Reader(call, tag, Native.FTIFFGetText)));

        /// <summary>All the bytes of a tag of any type, in the machine's byte order.</summary>
        public byte[] GetBytes(TiffTag tag) => Get<byte>(tag, Native.FTIFFGetBytes);

        /// <summary>Sets a tag to one whole number, in the type that its standard gives it.</summary>
        public void SetInteger(TiffTag tag, long value) =>
            Call.Run(call => Native.FTIFFSetInteger(Change(call), (uint)tag, value));

        /// <summary>Sets a tag to one number, in the type that its standard gives it.</summary>
        public void SetReal(TiffTag tag, double value) =>
            Call.Run(call => Native.FTIFFSetReal(Change(call), (uint)tag, value));

        /// <summary>
        /// Sets any tag, registered or not, to whole numbers. A value that the type cannot hold is refused.
        /// </summary>
        public void SetIntegers(TiffTag tag, long[] values, TiffFieldType type = TiffFieldType.Auto) =>
            Set(tag, type, values, Native.FTIFFSetIntegers);

        /// <summary><see cref="SetIntegers"/> from <c>ulong</c>.</summary>
        public void SetUnsigneds(TiffTag tag, ulong[] values, TiffFieldType type = TiffFieldType.Auto) =>
            Set(tag, type, values, Native.FTIFFSetUnsigneds);

        /// <summary><see cref="SetIntegers"/> from <c>double</c>. A rational type gets the nearest fraction.</summary>
        public void SetReals(TiffTag tag, double[] values, TiffFieldType type = TiffFieldType.Auto) =>
            Set(tag, type, values, Native.FTIFFSetReals);

        /// <summary><see cref="SetIntegers"/> from fractions, which are kept exactly or refused.</summary>
        public void SetRationals(TiffTag tag, Rational[] values, TiffFieldType type = TiffFieldType.Auto)
        {
            var native = Array.ConvertAll(Values.NotNull(values, nameof(values)), Rational.ToNative);
            Set(tag, type, native, Native.FTIFFSetRationals);
        }

        /// <summary>Sets a tag to text, in UTF-8. NULs in it separate several strings.</summary>
        public void SetText(TiffTag tag, string text)
        {
            var bytes = Values.Utf8.GetBytes(Values.NotNull(text, nameof(text)));
            Call.Run(call => Native.FTIFFSetText(Change(call), (uint)tag, call.Pin(bytes), Values.Length(bytes)));
        }

        /// <summary>
        /// Sets a tag from bytes that hold values of a type in the machine's byte order, or else are plain bytes.
        /// </summary>
        public void SetBytes(TiffTag tag, byte[] values, TiffFieldType type = TiffFieldType.Auto) =>
            Set(tag, type, values, Native.FTIFFSetBytes);

        ArrayReader Reader(Call call, TiffTag tag, Getter get) =>
            (IntPtr items, UIntPtr capacity, out UIntPtr count) =>
                get(call.Use(handle), (uint)tag, items, capacity, out count);

        T[] Get<T>(TiffTag tag, Getter get) where T : struct => Call.Get(call => call.Fetch<T>(Reader(call, tag, get)));

        void Set(TiffTag tag, TiffFieldType type, Array values, Setter set) => Call.Run(call => set(
            Change(call), (uint)tag, (uint)type, call.Pin(Values.NotNull(values, nameof(values))),
            Values.Length(values)));
    }
}
