using System;
using System.Collections.Generic;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>
    /// A directory independent of any file: tags with their values, and children under pointer tags such as
    /// <see cref="TiffTag.ExifIfd"/>. Many threads may read it, or one may change it. A missing tag is
    /// <see cref="TiffErrorKind.NotFound"/>.
    /// </summary>
    public sealed partial class TiffTags : IDisposable
    {
        readonly Handle handle;

        /// <summary>An empty directory.</summary>
        public TiffTags(TagFamily family = TagFamily.Image)
            : this((Call call, out IntPtr tags) => Native.FTIFFNewTags((uint)family, out tags))
        {
        }

        internal TiffTags(Maker make)
        {
            handle = new Handle(make, nameof(TiffTags), Native.FTIFFFreeTags);
        }

        /// <summary>The tags that every image needs, uncompressed.</summary>
        public static TiffTags ForImage(int width, int height, int samples, int bits, TiffPhotometric photometric) =>
            new TiffTags((Call call, out IntPtr tags) => Native.FTIFFNewImageTags(
                Values.Unsigned(width, nameof(width)), Values.Unsigned(height, nameof(height)),
                Values.Unsigned(samples, nameof(samples)), Values.Unsigned(bits, nameof(bits)), (uint)photometric,
                out tags));

        /// <summary>Frees the tags.</summary>
        public void Dispose() => handle.Dispose();

        /// <summary>A copy of the tags and their children.</summary>
        public TiffTags Clone() =>
            new TiffTags((Call call, out IntPtr copy) => Native.FTIFFCloneTags(call.Use(handle), out copy));

        /// <summary>Describes all the tags, in ascending order.</summary>
        public IReadOnlyList<TagInfo> List() => Call.Get(call =>
        {
            var numbers = call.Fetch<uint>((IntPtr items, UIntPtr capacity, out UIntPtr count) =>
                Native.FTIFFListTags(call.Use(handle), items, capacity, out count));
            return Array.ConvertAll(numbers, number => GetInfo((TiffTag)number));
        });

        /// <summary>Whether a tag is there.</summary>
        public bool Contains(TiffTag tag) => Call.Get(call =>
        {
            var info = new FTIFFTagInfo { struct_size = Values.SizeOf<FTIFFTagInfo>() };
            var status = Native.FTIFFGetTagInfo(call.Use(handle), (uint)tag, ref info);
            if (status != (int)TiffErrorKind.NotFound) call.Check(status);
            return status == Native.FTIFF_OK;
        });

        /// <summary>Describes one tag.</summary>
        public TagInfo GetInfo(TiffTag tag)
        {
            var info = new FTIFFTagInfo { struct_size = Values.SizeOf<FTIFFTagInfo>() };
            Call.Run(call => Native.FTIFFGetTagInfo(call.Use(handle), (uint)tag, ref info));
            return new TagInfo
            {
                Tag = tag,
                Name = Values.Text(info.name),
                Type = (TiffFieldType)info.field_type,
                Count = (long)info.count,
            };
        }

        /// <summary>Removes a tag, or the children under it. It need not be there.</summary>
        public void Remove(TiffTag tag) => Call.Run(call => Native.FTIFFRemoveTag(Change(call), (uint)tag));

        /// <summary>A copy of a child under a pointer tag. Exif and GPS have only child 0.</summary>
        public TiffTags GetChild(TiffTag tag, int index = 0) => new TiffTags((Call call, out IntPtr child) =>
            Native.FTIFFGetChild(call.Use(handle), (uint)tag, Values.Size(index, nameof(index)), out child));

        /// <summary>Adds a copy of a child under a pointer tag. It is written with its parent.</summary>
        public void AddChild(TiffTag tag, TiffTags child) =>
            Call.Run(call => Native.FTIFFAddChild(Change(call), (uint)tag, Use(call, child, nameof(child))));

        internal static IntPtr Use(Call call, TiffTags tags, string name) =>
            call.Use(Values.NotNull(tags, name).handle);

        internal static IntPtr UseOptional(Call call, TiffTags tags) =>
            tags == null ? IntPtr.Zero : call.Use(tags.handle);

        IntPtr Change(Call call) => call.Use(handle, exclusive: true);
    }

    /// <summary>One tag of a directory.</summary>
    public sealed class TagInfo
    {
        internal TagInfo() { }

        /// <summary>Its number.</summary>
        public TiffTag Tag { get; internal set; }

        /// <summary>Its name in its standard, or "".</summary>
        public string Name { get; internal set; }

        /// <summary>Its type. <see cref="TiffFieldType.Ifd"/> means that it has children and no values.</summary>
        public TiffFieldType Type { get; internal set; }

        /// <summary>How many values, bytes of text with the NULs, or children it has.</summary>
        public long Count { get; internal set; }
    }
}
