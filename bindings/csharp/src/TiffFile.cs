using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.InteropServices;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>
    /// An open TIFF file. One that is open for reading, and its pages, may be used by any number of threads. One that
    /// is open for writing takes one call at a time, together with all that came from it; a call that overlaps another
    /// gets an <see cref="InvalidOperationException"/>.
    /// </summary>
    public sealed partial class TiffFile : IDisposable
    {
        delegate int Opener(Call call, ref FTIFFOpenOptions options, out IntPtr tif);

        readonly TiffMode mode;

        TiffFile(StreamBridge stream, TiffMode mode, OpenOptions options, Opener open)
        {
            options = options ?? new OpenOptions();
            this.mode = mode;
            try
            {
                Maker connect = (Call call, out IntPtr tif) =>
                {
                    stream?.Watch(call);
                    var native = options.ToNative();
                    return open(call, ref native, out tif);
                };
                Handle = new Handle(connect, nameof(TiffFile), tif =>
                {
                    Native.FTIFFDiscard(tif);
                    stream?.Unregister();
                })
                {
                    Stream = stream,
                    IsWritable = mode != TiffMode.Read,
                    MaxAllocation = options.MaxAllocation == 0 ? long.MaxValue : options.MaxAllocation,
                };
            }
            catch
            {
                stream?.Unregister();
                throw;
            }
        }

        internal Handle Handle { get; }

        /// <summary>How many directories of the main chain hold an image.</summary>
        public int PageCount =>
            Call.Count((Call call, out uint count) => Native.FTIFFCountPages(call.Use(Handle), out count));

        /// <summary>Opens the file at a path.</summary>
        /// <exception cref="FileNotFoundException">The file to read or update does not exist.</exception>
        /// <exception cref="DirectoryNotFoundException">The file's folder does not exist.</exception>
        public static TiffFile Open(string path, TiffMode mode = TiffMode.Read, OpenOptions options = null) =>
            new TiffFile(null, mode, options, (Call call, ref FTIFFOpenOptions native, out IntPtr tif) =>
                Native.FTIFFOpen(call.Path(path, nameof(path), mode == TiffMode.Read || mode == TiffMode.Update),
                    (uint)mode, ref native, out tif));

        /// <summary>
        /// Opens the file that starts at a stream's position or, if none starts there, the one at the stream's start.
        /// To change a file, the stream must read and seek. One that cannot is read to its end by this call, or is sent
        /// all of a new file when that is disposed. The stream is disposed with the file unless
        /// <paramref name="leaveOpen"/> is set, and stays open if this call fails.
        /// </summary>
        public static TiffFile Open(
            Stream stream, TiffMode mode = TiffMode.Read, OpenOptions options = null, bool leaveOpen = false)
        {
            var isRandomAccess = Values.NotNull(stream, nameof(stream)).CanRead && stream.CanSeek;
            if (mode != TiffMode.Read && !stream.CanWrite)
                throw new ArgumentException("The stream cannot write.", nameof(stream));
            if (mode == TiffMode.Read && !stream.CanRead)
                throw new ArgumentException("The stream cannot read.", nameof(stream));
            if (mode != TiffMode.Create && mode != TiffMode.Read && !isRandomAccess)
                throw new ArgumentException("The stream must read and seek. Copy it to a MemoryStream.",
                    nameof(stream));
            var bridge = new StreamBridge(stream, leaveOpen, findsFile: mode != TiffMode.Create);
            return new TiffFile(bridge, mode, options, (Call call, ref FTIFFOpenOptions native, out IntPtr tif) =>
            {
                if (!isRandomAccess && mode == TiffMode.Read)
                    return Native.FTIFFOpenStream(StreamBridge.ReadNext, bridge.User, ref native, out tif);
                if (!isRandomAccess)
                    return Native.FTIFFCreateStream(StreamBridge.WriteNext, bridge.User, ref native, out tif);
                var callbacks = bridge.Callbacks;
                return Native.FTIFFOpenCallbacks(ref callbacks, (uint)mode, ref native, out tif);
            });
        }

        /// <summary>
        /// Opens a file in memory. Reading uses the array itself. The other modes work on a copy, which
        /// <see cref="CloseToArray"/> gives; <see cref="TiffMode.Create"/> takes an empty array.
        /// </summary>
        public static TiffFile Open(byte[] data, TiffMode mode = TiffMode.Read, OpenOptions options = null)
        {
            Values.NotNull(data, nameof(data));
            if (mode == TiffMode.Read) return Open(new MemoryStream(data, false), mode, options);
            return new TiffFile(null, mode, options, (Call call, ref FTIFFOpenOptions native, out IntPtr tif) =>
                Native.FTIFFOpenMemory(call.Pin(data), Values.Length(data), (uint)mode, ref native, out tif));
        }

        /// <summary>
        /// Closes the file. Like a <see cref="FileStream"/>, one that is being written is completed first, and throws
        /// if that fails; it is closed all the same. One of <see cref="TiffMode.Replace"/> is discarded, since an
        /// exception may have left it unfinished.
        /// </summary>
        public void Dispose()
        {
            if (!Handle.IsWritable || Handle.IsDisposed || mode == TiffMode.Replace) Discard();
            else Commit();
        }

        /// <summary>
        /// Completes a file that is being written, and closes it. One of <see cref="TiffMode.Replace"/> now takes its
        /// path's place.
        /// </summary>
        public void Commit()
        {
            Close((call, tif) =>
            {
                call.Check(Native.FTIFFClose(tif));
                Handle.Stream?.Flush();
            });
        }

        /// <summary>
        /// Closes the file and writes nothing more: a stream that cannot seek is sent nothing, and any other file keeps
        /// the pages that it has.
        /// </summary>
        public void Discard()
        {
            if (Handle.IsDisposed) return;
            Handle.Dispose();
            if (Handle.Stream?.DisposeStream() is Exception failure) throw failure;
        }

        /// <summary>Closes a file that was opened from an array for writing, and gives its bytes.</summary>
        public byte[] CloseToArray()
        {
            byte[] bytes = null;
            Close((call, tif) =>
            {
                call.Check(Native.FTIFFCloseToMemory(tif, out var data, out var size));
                call.Later(() => Native.FTIFFFree(data));
                bytes = Values.Allocate<byte>((ulong)size, Values.MaxArrayLength);
                Marshal.Copy(data, bytes, 0, bytes.Length);
            });
            return bytes;
        }

        /// <summary>Takes the warnings that have come since the last call. At most 100 wait, each once.</summary>
        public IReadOnlyList<TiffWarning> TakeWarnings() => Call.Get(call =>
        {
            var warnings = new List<TiffWarning>();
            IntPtr message, name;
            while ((message = Native.FTIFFNextWarning(call.Use(Handle), out name)) != IntPtr.Zero)
                warnings.Add(new TiffWarning { Name = Values.Text(name), Message = Values.Text(message) });
            return warnings;
        });

        /// <summary>A page, counted from 0.</summary>
        public TiffPage GetPage(int index) => new TiffPage(Handle, (Call call, out IntPtr page) =>
            Native.FTIFFGetPage(call.Use(Handle), Values.Unsigned(index, nameof(index)), out page));

        /// <summary>The image whose directory is at an offset in the file.</summary>
        public TiffPage GetPageAt(long offset) => new TiffPage(Handle, (Call call, out IntPtr page) =>
            Native.FTIFFGetPageAt(call.Use(Handle), (ulong)Values.NotNegative(offset, nameof(offset)), out page));

        /// <summary>
        /// Checks the file, as stored and before any repair, against a standard. What is wrong with it is in the
        /// report; an exception means that it could not be checked.
        /// </summary>
        public CheckReport Check(TiffProfile profile = TiffProfile.Auto, bool tagsOnly = false) => Call.Get(call =>
        {
            var flags = Values.Flag(tagsOnly, Native.FTIFF_CHECK_TAGS_ONLY);
            call.Check(Native.FTIFFCheck(call.Use(Handle), (uint)profile, flags, out var report));
            call.Later(() => Native.FTIFFFreeReport(report));
            return new CheckReport(call, report);
        });

        // Gives the handle to a function that frees it. The first failure is the one that is thrown.
        void Close(Action<Call, IntPtr> close)
        {
            Exception lastFailure;
            using (var call = new Call())
            {
                var tif = call.Use(Handle, exclusive: true);
                Handle.Disown();
                try
                {
                    close(call, tif);
                }
                finally
                {
                    Handle.Stream?.Unregister();
                    lastFailure = Handle.Stream?.DisposeStream();
                }
            }
            if (lastFailure != null) throw lastFailure;
        }
    }

    /// <summary>Something odd that did not stop a call.</summary>
    public sealed class TiffWarning
    {
        internal TiffWarning() { }

        /// <summary>The repair's name, as docs/repairs.md lists it, or "".</summary>
        public string Name { get; internal set; }

        /// <summary>
        /// Whether a copy or a conversion that gave this warning lacks something of its original, and so should not
        /// replace it. A change that was asked for, such as lossy compression, is no loss.
        /// </summary>
        public bool IsLoss => Call.Get(call => Native.FTIFFIsLoss(call.Text(Name, nameof(Name))) != 0);

        /// <summary>What was found.</summary>
        public string Message { get; internal set; }
    }
}
