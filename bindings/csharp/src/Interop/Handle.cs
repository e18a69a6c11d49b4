using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace Ferrotiff.Interop
{
    // Owns one of the library's objects, and frees it only when no call is using it.
    // A call that may not overlap another is refused and does not wait, since it may come from the other's callback.
    internal sealed class Handle : SafeHandle
    {
        readonly string name;
        readonly Action<IntPtr> free;
        readonly object gate = new object();
        readonly List<Action> postponed = new List<Action>();
        int users;
        bool isExclusive, isDisposed;

        public Handle(Maker make, string name, Action<IntPtr> free, Handle file = null) : base(IntPtr.Zero, true)
        {
            this.name = name;
            this.free = free;
            File = file;
            // A progress receiver may make this throw after the object is made. The finalizer then frees it.
            Call.Run(call => make(call, out handle));
        }

        // The file that the object came from, and those that a composer reads besides.
        public Handle File { get; }
        public Handle[] Components { get; set; } = Array.Empty<Handle>();

        // Only a file has these.
        public StreamBridge Stream { get; set; }
        public bool IsWritable { get; set; }
        public long MaxAllocation { get; set; }

        public override bool IsInvalid => handle == IntPtr.Zero;

        public bool IsDisposed
        {
            get { lock (gate) return isDisposed; }
        }

        public void Acquire(bool exclusive)
        {
            exclusive |= IsWritable;
            lock (gate)
            {
                if (isDisposed) throw new ObjectDisposedException(name);
                if (users > 0 && (exclusive || isExclusive))
                    throw new InvalidOperationException($"Another call is using the {name}.");
                var isAdded = false;
                DangerousAddRef(ref isAdded);
                users++;
                isExclusive = exclusive;
            }
        }

        public void Release()
        {
            lock (gate)
            {
                if (--users == 0)
                {
                    postponed.ForEach(action => action());
                    postponed.Clear();
                }
            }
            DangerousRelease();
        }

        // Closes the handle without freeing its object. The caller must be its only user.
        public void Disown()
        {
            lock (gate) isDisposed = true;
            SetHandle(IntPtr.Zero);
            Dispose();
        }

        protected override void Dispose(bool disposing)
        {
            lock (gate) isDisposed = true;
            base.Dispose(disposing);
        }

        protected override bool ReleaseHandle()
        {
            var pointer = handle;
            if (pointer == IntPtr.Zero) return true;
            // Freeing counts as a use of a writable file, and a finalizer may run at any time.
            if (File != null && File.IsWritable) File.WhenIdle(() => free(pointer));
            else free(pointer);
            return true;
        }

        void WhenIdle(Action action)
        {
            lock (gate)
            {
                if (users == 0) action();
                else postponed.Add(action);
            }
        }
    }
}
