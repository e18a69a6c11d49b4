using System;
using System.Runtime.InteropServices;
using System.Threading;

namespace Ferrotiff.Interop
{
    // IProgress and CancellationToken behind the library's progress callback.
    internal static class Reporter
    {
        public static readonly FTIFFProgress Callback =
            (user, fraction) => ((Func<double, bool>)GCHandle.FromIntPtr(user).Target)(fraction) ? 0 : 1;

        // The user pointer for Callback.
        public static IntPtr Progress(this Call call, IProgress<double> progress, CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();
            call.Cancellation = cancellation;
            // The library repeats a fraction just to ask whether to go on.
            var last = -1.0;
            Func<double, bool> report = fraction =>
            {
                try
                {
                    if (call.Cause == null && fraction != last) progress?.Report(last = fraction);
                }
                catch (Exception failure)
                {
                    call.Cause = failure;
                }
                return call.Cause == null && !cancellation.IsCancellationRequested;
            };
            return call.User(report);
        }
    }
}
