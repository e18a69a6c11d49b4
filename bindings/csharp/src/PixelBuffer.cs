using System;
using System.Runtime.InteropServices;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>
    /// Rows of pixels in the caller's memory. An array of numbers converts to one with no gaps between its rows.
    /// </summary>
    public struct PixelBuffer
    {
        readonly Array array;
        readonly IntPtr address;
        readonly long offset;

        /// <summary>
        /// The rows in an array of numbers, <paramref name="stride"/> bytes apart, from <paramref name="byteOffset"/>
        /// on. A stride of 0 means no gaps.
        /// </summary>
        public PixelBuffer(Array array, long stride = 0, long byteOffset = 0)
        {
            var type = Values.NotNull(array, nameof(array)).GetType().GetElementType();
            if (!type.IsPrimitive || type == typeof(bool) || type == typeof(char))
                throw new ArgumentException("It is not an array of numbers.", nameof(array));
            var size = array.LongLength * Marshal.SizeOf(type);
            if (byteOffset < 0 || byteOffset > size)
                throw new ArgumentOutOfRangeException(nameof(byteOffset), byteOffset, "It is outside the array.");
            this.array = array;
            address = IntPtr.Zero;
            offset = byteOffset;
            Size = (UIntPtr)(ulong)(size - byteOffset);
            Stride = Values.Size(stride, nameof(stride));
        }

        /// <summary>
        /// The rows in <paramref name="size"/> bytes of unmanaged or pinned memory, such as a locked bitmap's.
        /// </summary>
        public PixelBuffer(IntPtr address, long size, long stride = 0)
        {
            array = null;
            this.address = address;
            offset = 0;
            Size = Values.Size(size, nameof(size));
            Stride = Values.Size(stride, nameof(stride));
        }

        internal UIntPtr Size { get; }
        internal UIntPtr Stride { get; }

        /// <summary>A whole array of numbers, with no gaps between its rows.</summary>
        public static implicit operator PixelBuffer(Array array) => new PixelBuffer(array);

        internal IntPtr Pin(Call call) => array == null ? address : new IntPtr(call.Pin(array).ToInt64() + offset);
    }

    /// <summary>A rectangle of pixels.</summary>
    public struct PixelRegion
    {
        /// <summary>The rectangle with this top left corner and size.</summary>
        public PixelRegion(int x, int y, int width, int height)
        {
            X = (int)Values.NotNegative(x, nameof(x));
            Y = (int)Values.NotNegative(y, nameof(y));
            Width = (int)Values.NotNegative(width, nameof(width));
            Height = (int)Values.NotNegative(height, nameof(height));
        }

        /// <summary>Its first column.</summary>
        public int X { get; }

        /// <summary>Its first row.</summary>
        public int Y { get; }

        /// <summary>Its columns.</summary>
        public int Width { get; }

        /// <summary>Its rows.</summary>
        public int Height { get; }

        internal static IntPtr ToNative(Call call, PixelRegion? region) =>
            region == null ? IntPtr.Zero : call.Structs(region.Value.ToNative());

        FTIFFRegion ToNative() =>
            new FTIFFRegion { x = (uint)X, y = (uint)Y, width = (uint)Width, height = (uint)Height };
    }
}
