using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Ferrotiff.Interop
{
    // Checked conversions between .NET's values and the library's.
    internal static class Values
    {
        public const long MaxArrayLength = 0x7FEFFFFF;
        public static readonly Encoding Utf8 = new UTF8Encoding(false, true);

        public static T NotNull<T>(T value, string name) where T : class
        {
            if (value == null) throw new ArgumentNullException(name);
            return value;
        }

        public static uint Unsigned(int value, string name) => (uint)NotNegative(value, name);

        public static UIntPtr Size(long value, string name) => (UIntPtr)(ulong)NotNegative(value, name);

        public static long NotNegative(long value, string name)
        {
            if (value < 0) throw new ArgumentOutOfRangeException(name, value, "It is negative.");
            return value;
        }

        public static int Int(ulong value)
        {
            if (value > int.MaxValue) throw new TiffException(TiffErrorKind.Limit, $"{value} is too large for an int");
            return (int)value;
        }

        public static UIntPtr Length(Array array) => (UIntPtr)(ulong)(array?.LongLength ?? 0);

        public static UIntPtr SizeOf<T>() => (UIntPtr)Marshal.SizeOf<T>();

        public static uint Flag(bool isSet, uint bit) => isSet ? bit : 0;

        public static T[] Allocate<T>(ulong count, long maxCount)
        {
            var most = Math.Min(maxCount, MaxArrayLength);
            if (count > (ulong)most)
                throw new TiffException(TiffErrorKind.Limit, $"an array of {count} is more than the limit of {most}");
            return new T[count];
        }

        public static T[] Structs<T>(IntPtr first, UIntPtr count) where T : struct
        {
            var items = new T[(int)count];
            for (var i = 0; i < items.Length; i++)
                items[i] = Marshal.PtrToStructure<T>(first + i * Marshal.SizeOf<T>());
            return items;
        }

        public static string Text(IntPtr text)
        {
            var length = 0;
            while (text != IntPtr.Zero && Marshal.ReadByte(text, length) != 0) length++;
            var bytes = new byte[length];
            if (length > 0) Marshal.Copy(text, bytes, 0, length);
            return Text(bytes, length);
        }

        // Files name no encoding. What is not UTF-8 is most often Latin-1, which also loses no byte.
        public static string Text(byte[] bytes, int length)
        {
            try
            {
                return Utf8.GetString(bytes, 0, length);
            }
            catch (DecoderFallbackException)
            {
                return new string(Array.ConvertAll(bytes, value => (char)value), 0, length);
            }
        }
    }
}
