using System;
using System.Collections.Generic;
using System.Linq;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>What the samples of a TIFF/IT image stand for.</summary>
    public sealed class ITColors
    {
        /// <summary>In the order of the samples or tints. A new image without any gets the process inks.</summary>
        public IReadOnlyList<Ink> Inks { get; set; }

        /// <summary>LW: the colour for each colour number.</summary>
        public IReadOnlyList<ITColor> Table { get; set; }

        /// <summary>MP, BP, BL: the image's colour, or null for black.</summary>
        public ITColor Image { get; set; }

        /// <summary>BP, BL: the background's colour, or null for bare paper.</summary>
        public ITColor Background { get; set; }

        /// <summary>HC: a sample of 0 lets the image beneath show in that ink.</summary>
        public bool ZeroIsTransparent { get; set; }

        internal static ITColors FromNative(FTIFFITColors colors) => new ITColors
        {
            Inks = Ink.FromNative(colors.inks, colors.ink_count),
            Table = ITColor.FromNative(colors.table, colors.table_count),
            Image = Optional(colors.image),
            Background = Optional(colors.background),
            ZeroIsTransparent = (colors.flags & Native.FTIFF_IT_ZERO_IS_TRANSPARENT) != 0,
        };

        internal FTIFFITColors ToNative(Call call)
        {
            var inks = (Inks ?? Array.Empty<Ink>()).Select(ink =>
                Values.NotNull(ink, nameof(Inks)).ToNative(call)).ToArray();
            var table = (Table ?? Array.Empty<ITColor>()).Select(color =>
                Values.NotNull(color, nameof(Table)).ToNative());
            return new FTIFFITColors
            {
                struct_size = Values.SizeOf<FTIFFITColors>(),
                inks = call.Structs(inks),
                ink_count = Values.Length(inks),
                table = call.Structs(table.ToArray()),
                table_count = (UIntPtr)(Table?.Count ?? 0),
                image = Image == null ? IntPtr.Zero : call.Structs(Image.ToNative()),
                background = Background == null ? IntPtr.Zero : call.Structs(Background.ToNative()),
                flags = Values.Flag(ZeroIsTransparent, Native.FTIFF_IT_ZERO_IS_TRANSPARENT),
            };
        }

        static ITColor Optional(IntPtr color) => color == IntPtr.Zero ? null : ITColor.FromNative(color, (UIntPtr)1)[0];
    }

    /// <summary>One separation.</summary>
    public sealed class Ink
    {
        readonly byte[] cmyk;

        /// <summary>The ink with this name, and with the process colour that best matches a solid of it.</summary>
        public Ink(string name, byte cyan = 0, byte magenta = 0, byte yellow = 0, byte black = 0)
        {
            Name = Values.NotNull(name, nameof(name));
            cmyk = new[] { cyan, magenta, yellow, black };
        }

        /// <summary>"Cyan", "Magenta", "Yellow", "Black", or the name of a spot ink.</summary>
        public string Name { get; }

        /// <summary>The process colour that best matches a solid of it; zeros if that is not known.</summary>
        public IReadOnlyList<byte> Cmyk => cmyk;

        internal static Ink[] FromNative(IntPtr inks, UIntPtr count) => Array.ConvertAll(
            Values.Structs<FTIFFInk>(inks, count),
            ink => new Ink(Values.Text(ink.name), ink.cmyk[0], ink.cmyk[1], ink.cmyk[2], ink.cmyk[3]));

        internal FTIFFInk ToNative(Call call) => new FTIFFInk { name = call.Text(Name, nameof(Name)), cmyk = cmyk };
    }

    /// <summary>A tint of each ink of an image.</summary>
    public sealed class ITColor
    {
        readonly byte[] tints = new byte[16];

        /// <summary>The colour with these tints of the first inks, and none of the others.</summary>
        public ITColor(byte[] tints, ushort transparent = 0)
        {
            if (Values.NotNull(tints, nameof(tints)).Length > this.tints.Length)
                throw new ArgumentException($"A colour has at most {this.tints.Length} tints.", nameof(tints));
            tints.CopyTo(this.tints, 0);
            Transparent = transparent;
        }

        /// <summary>16 tints, where 0 is no ink and 255 a solid.</summary>
        public IReadOnlyList<byte> Tints => tints;

        /// <summary>Where bit n is set, the image beneath shows in ink n.</summary>
        public ushort Transparent { get; }

        internal static ITColor[] FromNative(IntPtr colors, UIntPtr count) =>
            Array.ConvertAll(Values.Structs<FTIFFColor>(colors, count), color =>
                new ITColor(color.tints, color.transparent));

        internal FTIFFColor ToNative() => new FTIFFColor { tints = tints, transparent = Transparent };
    }
}
