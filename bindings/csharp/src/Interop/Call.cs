using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.InteropServices;
using System.Threading;

namespace Ferrotiff.Interop
{
    internal delegate int ArrayReader(IntPtr items, UIntPtr capacity, out UIntPtr count);

    internal delegate int Maker(Call call, out IntPtr made);

    internal delegate int Counter(Call call, out uint count);

    // Holds what one call of the library borrows: handles, pinned arrays and native memory.
    internal sealed class Call : IDisposable
    {
        readonly List<Handle> held = new List<Handle>();
        readonly Stack<Action> cleanups = new Stack<Action>();
        readonly Dictionary<string, bool> paths = new Dictionary<string, bool>();
        readonly int thread = Environment.CurrentManagedThreadId;
        Exception ownFailure, foreignFailure;

        public Call() => TiffLibrary.Require();

        // What the progress receiver or the resolver threw.
        public Exception Cause { get; set; }
        public CancellationToken Cancellation { get; set; }

        public static void Run(Func<Call, int> work)
        {
            using (var call = new Call()) call.Check(work(call));
        }

        public static T Get<T>(Func<Call, T> work)
        {
            using (var call = new Call()) return work(call);
        }

        public static int Count(Counter count)
        {
            uint counted = 0;
            Run(call => count(call, out counted));
            return Values.Int(counted);
        }

        public void Dispose()
        {
            while (cleanups.Count > 0) cleanups.Pop()();
        }

        public void Later(Action cleanup) => cleanups.Push(cleanup);

        public void Check(int status)
        {
            if (status == Native.FTIFF_OK && Cause == null) return;
            if (Cause is OperationCanceledException cancelled)
                throw new OperationCanceledException(cancelled.Message, cancelled, cancelled.CancellationToken);
            if (status == Native.FTIFF_OK)
                throw new TiffException(TiffErrorKind.Cancelled, "the progress receiver failed", Cause);
            var kind = (TiffErrorKind)status;
            var message = Values.Text(Native.FTIFFLastError(IntPtr.Zero));
            if (kind == TiffErrorKind.Cancelled && Cause == null)
                throw new OperationCanceledException(message, Cancellation);
            var foreign = kind == TiffErrorKind.IO ? Volatile.Read(ref foreignFailure) : null;
            var failure = new TiffException(kind, message, Cause ?? ownFailure ?? foreign);
            if (kind == TiffErrorKind.IO && failure.InnerException == null)
                foreach (var path in paths) ThrowIfAbsent(path.Key, path.Value, failure);
            throw failure;
        }

        // The library gives the system's error only as text.
        static void ThrowIfAbsent(string path, bool mustExist, TiffException failure)
        {
            try
            {
                File.GetAttributes(path);
            }
            catch (Exception cause) when (cause is FileNotFoundException || cause is DirectoryNotFoundException)
            {
                if (!Directory.Exists(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))))
                    throw new DirectoryNotFoundException(failure.Message, failure);
                if (mustExist) throw new FileNotFoundException(failure.Message, path, failure);
            }
            catch (Exception)
            {
                // Something else is wrong with the path, and the library's message says what.
            }
        }

        // Several calls may share a stream and the library's own threads may read it, so a failure on the call's
        // thread is preferred.
        public void NoteStreamFailure(Exception failure)
        {
            if (Environment.CurrentManagedThreadId == thread) ownFailure = ownFailure ?? failure;
            else Interlocked.CompareExchange(ref foreignFailure, failure, null);
        }

        // Keeps an object and its files open until the call ends.
        public IntPtr Use(Handle handle, bool exclusive = false)
        {
            if (!held.Contains(handle))
            {
                handle.Acquire(exclusive);
                held.Add(handle);
                Later(handle.Release);
                handle.Stream?.Watch(this);
                if (handle.File != null) Use(handle.File);
                foreach (var component in handle.Components) Use(component);
            }
            return handle.DangerousGetHandle();
        }

        public IntPtr Pin(Array array)
        {
            if (array == null) return IntPtr.Zero;
            var pin = GCHandle.Alloc(array, GCHandleType.Pinned);
            Later(pin.Free);
            return pin.AddrOfPinnedObject();
        }

        // A callback's user pointer.
        public IntPtr User(object target)
        {
            var user = GCHandle.Alloc(target);
            Later(user.Free);
            return GCHandle.ToIntPtr(user);
        }

        public IntPtr Text(string text, string name)
        {
            if (Values.NotNull(text, name).IndexOf('\0') >= 0) throw new ArgumentException("It has a NUL in it.", name);
            return Pin(Values.Utf8.GetBytes(text + "\0"));
        }

        // A path, whose absence is thrown as .NET's own exception if the call fails.
        public IntPtr Path(string path, string name, bool mustExist)
        {
            var text = Text(path, name);
            paths[path] = mustExist;
            return text;
        }

        public IntPtr Structs<T>(params T[] items) where T : struct
        {
            if (items.Length == 0) return IntPtr.Zero;
            var size = Marshal.SizeOf<T>();
            var memory = Marshal.AllocHGlobal(checked(size * items.Length));
            Later(() => Marshal.FreeHGlobal(memory));
            for (var i = 0; i < items.Length; i++) Marshal.StructureToPtr(items[i], memory + i * size, false);
            return memory;
        }

        // Asks a function that gives an array for its size, and then for the items.
        public T[] Fetch<T>(ArrayReader read, long maxCount = Values.MaxArrayLength) where T : struct
        {
            Check(read(IntPtr.Zero, UIntPtr.Zero, out var count));
            var items = Values.Allocate<T>((ulong)count, maxCount);
            Check(read(Pin(items), count, out count));
            return items;
        }

        public string FetchText(ArrayReader read)
        {
            Check(read(IntPtr.Zero, UIntPtr.Zero, out var length));
            var text = Values.Allocate<byte>((ulong)length + 1, Values.MaxArrayLength);
            Check(read(Pin(text), Values.Length(text), out length));
            return Values.Text(text, (int)length);
        }
    }
}
