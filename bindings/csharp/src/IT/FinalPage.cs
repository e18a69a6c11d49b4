using System;
using System.Collections.Generic;
using System.Linq;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>The contents of a TIFF/IT FP file, apart from its preview, which is its page 0.</summary>
    public sealed class FinalPage
    {
        internal FinalPage(Call call, IntPtr page)
        {
            var info = new FTIFFFinalPageInfo { struct_size = Values.SizeOf<FTIFFFinalPageInfo>() };
            call.Check(Native.FTIFFGetFinalPageInfo(page, ref info));
            Name = Values.Text(info.name);
            Width = info.width;
            Height = info.height;
            var components = new PageComponent[(int)info.component_count];
            for (var i = 0; i < components.Length; i++)
            {
                var component = new FTIFFComponent { struct_size = Values.SizeOf<FTIFFComponent>() };
                call.Check(Native.FTIFFGetComponent(page, (UIntPtr)i, ref component));
                components[i] = new PageComponent(component);
            }
            Components = components;
        }

        /// <summary>The name that the file was made with.</summary>
        public string Name { get; internal set; }

        /// <summary>In inches.</summary>
        public double Width { get; internal set; }

        /// <summary>In inches.</summary>
        public double Height { get; internal set; }

        /// <summary>In the file's order.</summary>
        public IReadOnlyList<PageComponent> Components { get; internal set; }
    }

    /// <summary>One image of a final page, as the FP file describes it.</summary>
    public sealed class PageComponent
    {
        internal PageComponent(FTIFFComponent component)
        {
            Name = Values.Text(component.name);
            if (component.file_type != 0) Type = (ITFileType)component.file_type;
            Width = Values.Int(component.width);
            Height = Values.Int(component.height);
            XResolution = component.x_resolution;
            YResolution = component.y_resolution;
            X = component.x;
            Y = component.y;
        }

        /// <summary>The name of its file. It comes from the FP file, so never use it as a path.</summary>
        public string Name { get; internal set; }

        /// <summary>Its type, if that is known.</summary>
        public ITFileType? Type { get; internal set; }

        /// <summary>In pixels.</summary>
        public int Width { get; internal set; }

        /// <summary>In pixels.</summary>
        public int Height { get; internal set; }

        /// <summary>Pixels an inch across.</summary>
        public double XResolution { get; internal set; }

        /// <summary>Pixels an inch down.</summary>
        public double YResolution { get; internal set; }

        /// <summary>Inches from the page's left edge to its own.</summary>
        public double X { get; internal set; }

        /// <summary>Inches from the page's top edge to its own.</summary>
        public double Y { get; internal set; }
    }

    /// <summary>A finished image, and where a final page puts it.</summary>
    public sealed class Placement
    {
        /// <summary>The name of its file, which must lie beside the FP file.</summary>
        public string Name { get; set; }

        /// <summary>The first page of that file.</summary>
        public TiffPage Page { get; set; }

        /// <summary>Inches from the page's left edge to its own.</summary>
        public double X { get; set; }

        /// <summary>Inches from the page's top edge to its own.</summary>
        public double Y { get; set; }

        internal FTIFFPlacement ToNative(Call call) => new FTIFFPlacement
        {
            name = call.Text(Name, nameof(Name)),
            page = call.Use(Values.NotNull(Page, nameof(Page)).Handle),
            x = X,
            y = Y,
        };
    }

    public sealed partial class TiffFile
    {
        /// <summary>Reads an FP file. No component's file is opened.</summary>
        public FinalPage ReadFinalPage() => Call.Get(call =>
        {
            call.Check(Native.FTIFFReadFinalPage(call.Use(Handle), out var page));
            call.Later(() => Native.FTIFFFreeFinalPage(page));
            return new FinalPage(call, page);
        });

        /// <summary>
        /// Fills an empty file with a final page whose size is in inches: a preview composed from the components, and
        /// their places. The name is the FP file's own.
        /// </summary>
        public void WriteFinalPage(string name, double width, double height, params Placement[] components) =>
            Call.Run(call =>
            {
                var placements = Values.NotNull(components, nameof(components))
                    .Select(placement => Values.NotNull(placement, nameof(components)).ToNative(call)).ToArray();
                return Native.FTIFFWriteFinalPage(
                    call.Use(Handle), call.Text(name, nameof(name)), width, height, call.Structs(placements),
                    Values.Length(placements));
            });
    }
}
