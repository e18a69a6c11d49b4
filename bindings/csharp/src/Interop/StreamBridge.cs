using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.InteropServices;

namespace Ferrotiff.Interop
{
    // A Stream behind the library's callbacks, which use it one at a time. No exception leaves them.
    internal sealed class StreamBridge
    {
        // Static, so that the garbage collector never takes a delegate that the library may still call.
        static readonly FTIFFReadAt ReadAt =
            (user, offset, buffer, size) => Attempt(user, bridge => bridge.Read(offset, buffer, (long)size));
        static readonly FTIFFWriteAt WriteAt =
            (user, offset, data, size) => (int)Attempt(user, bridge => bridge.Write(offset, data, (long)size));
        static readonly FTIFFGetSize GetSize = user => Attempt(user, bridge => bridge.Size);
        public static readonly FTIFFRead ReadNext =
            (user, buffer, size) => Attempt(user, bridge => bridge.ReadChunk(buffer, (long)size));
        public static readonly FTIFFWrite WriteNext =
            (user, data, size) => (int)Attempt(user, bridge => bridge.Write(null, data, (long)size));

        // Small enough to stay off the large object heap.
        readonly byte[] chunk = new byte[64 * 1024];
        readonly List<Call> watchers = new List<Call>();
        readonly Stream stream;
        readonly bool leaveOpen;
        readonly long start;
        GCHandle self;

        public StreamBridge(Stream stream, bool leaveOpen, bool findsFile = false)
        {
            this.stream = stream;
            this.leaveOpen = leaveOpen;
            start = stream.CanSeek ? stream.Position : 0;
            if (findsFile && start > 0 && !IsHeaderAt(start) && IsHeaderAt(0)) start = 0;
            self = GCHandle.Alloc(this);
        }

        public IntPtr User => GCHandle.ToIntPtr(self);

        public FTIFFCallbacks Callbacks => new FTIFFCallbacks
        {
            struct_size = Values.SizeOf<FTIFFCallbacks>(),
            user = User,
            read_at = Marshal.GetFunctionPointerForDelegate(ReadAt),
            write_at = Marshal.GetFunctionPointerForDelegate(WriteAt),
            size = Marshal.GetFunctionPointerForDelegate(GetSize),
        };

        long Size => Math.Max(stream.Length - start, 0);

        // Writing leaves a stream at its end and reading leaves it anywhere, so its position need not be the file's.
        bool IsHeaderAt(long position)
        {
            try
            {
                var original = stream.Position;
                stream.Position = position;
                var header = new[] { stream.ReadByte(), stream.ReadByte(), stream.ReadByte(), stream.ReadByte() };
                stream.Position = original;
                var version = header[0] == 'I' ? header[2] | header[3] << 8 : header[2] << 8 | header[3];
                return (header[0] == 'I' || header[0] == 'M') && header[1] == header[0] && version >= 42 && version < 256;
            }
            catch (Exception failure)
            {
                throw new TiffException(TiffErrorKind.IO, "cannot read the stream", failure);
            }
        }

        // Tells a call of the stream's exceptions for as long as it runs.
        public void Watch(Call call)
        {
            lock (watchers) watchers.Add(call);
            call.Later(() => { lock (watchers) watchers.Remove(call); });
        }

        // Releases the stream. Call it only once the library can no longer call back.
        public void Unregister() => self.Free();

        public void Flush()
        {
            try
            {
                if (stream.CanSeek) stream.Position = stream.Length;
                stream.Flush();
            }
            catch (Exception failure)
            {
                throw new TiffException(TiffErrorKind.IO, "cannot flush the stream", failure);
            }
        }

        // Returns the stream's failure, if any. A FileStream on a full disk fails here too.
        public TiffException DisposeStream()
        {
            try
            {
                if (!leaveOpen) lock (chunk) stream.Dispose();
                return null;
            }
            catch (Exception failure)
            {
                return new TiffException(TiffErrorKind.IO, "cannot close the stream", failure);
            }
        }

        static long Attempt(IntPtr user, Func<StreamBridge, long> work)
        {
            var bridge = (StreamBridge)GCHandle.FromIntPtr(user).Target;
            try
            {
                lock (bridge.chunk) return work(bridge);
            }
            catch (Exception failure)
            {
                lock (bridge.watchers) bridge.watchers.ForEach(call => call.NoteStreamFailure(failure));
                return -1;
            }
        }

        long Read(ulong offset, IntPtr buffer, long size)
        {
            if (offset >= (ulong)Size) return 0;
            stream.Position = start + (long)offset;
            long done = 0;
            while (done < size)
            {
                var count = ReadChunk(new IntPtr(buffer.ToInt64() + done), size - done);
                if (count == 0) break;
                done += count;
            }
            return done;
        }

        long ReadChunk(IntPtr buffer, long size)
        {
            var wanted = (int)Math.Min(chunk.Length, size);
            var count = stream.Read(chunk, 0, wanted);
            if (count < 0 || count > wanted) throw new IOException($"Read returned {count} for {wanted} bytes.");
            Marshal.Copy(chunk, 0, buffer, count);
            return count;
        }

        long Write(ulong? offset, IntPtr data, long size)
        {
            if (offset != null) stream.Position = checked(start + (long)offset.Value);
            for (long done = 0; done < size; done += chunk.Length)
            {
                var count = (int)Math.Min(chunk.Length, size - done);
                Marshal.Copy(new IntPtr(data.ToInt64() + done), chunk, 0, count);
                stream.Write(chunk, 0, count);
            }
            return 0;
        }
    }
}
