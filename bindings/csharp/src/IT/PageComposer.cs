using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Threading;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>How to compose a page.</summary>
    public sealed class ComposeOptions
    {
        /// <summary>Pixels an inch. 0 means that of the finest component.</summary>
        public double Resolution { get; set; }

        /// <summary>Lowers the resolution until neither side has more pixels than this. 0 means no limit.</summary>
        public int MaxSize { get; set; }

        /// <summary>What the bytes of a pixel are.</summary>
        public ComposeOutput Output { get; set; }

        /// <summary>Go on without the components that are not found.</summary>
        public bool SkipMissing { get; set; }

        /// <summary>Where the components are looked up, ignoring letter case. Null: beside the FP file.</summary>
        public string Folder { get; set; }

        /// <summary>
        /// Gives each component's file in place of the folder, or null if there is none. The file stays the caller's,
        /// who keeps it open as long as the composer is used.
        /// </summary>
        public Func<PageComponent, TiffFile> Resolver { get; set; }

        internal FTIFFComposeOptions ToNative(Call call) => new FTIFFComposeOptions
        {
            struct_size = Values.SizeOf<FTIFFComposeOptions>(),
            folder = Folder == null ? IntPtr.Zero : call.Text(Folder, nameof(Folder)),
            resolution = Resolution,
            max_size = Values.Unsigned(MaxSize, nameof(MaxSize)),
            output = (uint)Output,
            flags = Values.Flag(SkipMissing, Native.FTIFF_COMPOSE_SKIP_MISSING),
        };
    }

    /// <summary>Composes rectangles of a TIFF/IT page. It takes one call at a time.</summary>
    public sealed class PageComposer : IDisposable
    {
        static readonly FTIFFResolver Resolve = (IntPtr user, ref FTIFFComponent component, out IntPtr tif) =>
        {
            var found = ((Func<FTIFFComponent, IntPtr?>)GCHandle.FromIntPtr(user).Target)(component);
            tif = found.GetValueOrDefault();
            return found == null ? -1 : 0;
        };

        readonly Handle handle;

        /// <summary>
        /// Prepares to compose an FP file, or else the file's first image alone. A missing component is a
        /// <see cref="TiffErrorKind.IO"/> error that names it.
        /// </summary>
        public PageComposer(TiffFile file, ComposeOptions options = null)
        {
            Values.NotNull(file, nameof(file));
            var resolver = options?.Resolver;
            var components = new List<Handle>();
            handle = Own(file.Handle, (Call call, out IntPtr composer) =>
            {
                Func<FTIFFComponent, IntPtr?> find = component => Find(call, resolver, component, components);
                var native = (options ?? new ComposeOptions()).ToNative(call);
                return Native.FTIFFNewComposer(
                    call.Use(file.Handle), ref native, resolver == null ? null : Resolve, call.User(find),
                    out composer);
            });
            handle.Components = components.ToArray();
            Describe();
        }

        /// <summary>Prepares to compose one image on bare paper: the quick way to reduce line work.</summary>
        public PageComposer(TiffPage page, ComposeOptions options = null)
        {
            handle = Own(Values.NotNull(page, nameof(page)).Handle.File, (Call call, out IntPtr composer) =>
            {
                var native = (options ?? new ComposeOptions()).ToNative(call);
                return Native.FTIFFNewPageComposer(call.Use(page.Handle), ref native, out composer);
            });
            Describe();
        }

        /// <summary>In pixels.</summary>
        public int Width { get; internal set; }

        /// <summary>In pixels.</summary>
        public int Height { get; internal set; }

        /// <summary>The bytes of one whole row.</summary>
        public long RowBytes { get; internal set; }

        /// <summary>The bytes of a pixel.</summary>
        public int Channels { get; internal set; }

        /// <summary>Pixels an inch across.</summary>
        public double XResolution { get; internal set; }

        /// <summary>Pixels an inch down.</summary>
        public double YResolution { get; internal set; }

        /// <summary>The four process inks, then each spot ink of the components.</summary>
        public IReadOnlyList<Ink> Inks { get; internal set; }

        /// <summary>The names of the components that were left out.</summary>
        public IReadOnlyList<string> Missing { get; internal set; }

        /// <summary>Frees the composer, and closes the components that it opened itself.</summary>
        public void Dispose() => handle.Dispose();

        /// <summary>Composes a rectangle, or the whole page. Bands that follow one another are decoded once.</summary>
        public void Compose(
            PixelBuffer buffer, PixelRegion? region = null,
            IProgress<double> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            Call.Run(call => Native.FTIFFCompose(
                call.Use(handle, exclusive: true), PixelRegion.ToNative(call, region), buffer.Pin(call), buffer.Size,
                buffer.Stride, Reporter.Callback, call.Progress(progress, cancellation)));
        }

        static Handle Own(Handle file, Maker make) =>
            new Handle(make, nameof(PageComposer), Native.FTIFFFreeComposer, file);

        // Null means that the resolver threw.
        static IntPtr? Find(Call call, Func<PageComponent, TiffFile> resolver, FTIFFComponent component,
            List<Handle> found)
        {
            try
            {
                var file = resolver(new PageComponent(component));
                if (file == null) return IntPtr.Zero;
                found.Add(file.Handle);
                return call.Use(file.Handle);
            }
            catch (Exception failure)
            {
                call.Cause = failure;
                return null;
            }
        }

        void Describe()
        {
            using (var call = new Call())
            {
                var page = new FTIFFComposition { struct_size = Values.SizeOf<FTIFFComposition>() };
                call.Check(Native.FTIFFGetComposition(call.Use(handle, exclusive: true), ref page));
                Width = Values.Int(page.width);
                Height = Values.Int(page.height);
                RowBytes = (long)page.row_bytes;
                Channels = (int)page.channels;
                XResolution = page.x_resolution;
                YResolution = page.y_resolution;
                Inks = Ink.FromNative(page.inks, page.ink_count);
                var missing = new string[(int)page.missing_count];
                for (var i = 0; i < missing.Length; i++)
                    missing[i] = Values.Text(Marshal.ReadIntPtr(page.missing, i * IntPtr.Size));
                Missing = missing;
            }
        }
    }
}
