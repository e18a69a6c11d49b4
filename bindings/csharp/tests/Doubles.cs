using System;
using System.IO;

namespace Ferrotiff.Tests
{
    // Gives few bytes at a time, and calls Trap first.
    sealed class TrapStream : MemoryStream
    {
        public Action Trap { get; set; }
        public Action DisposalTrap { get; set; }
        public bool IsPipe { get; set; }
        public override bool CanSeek => !IsPipe && base.CanSeek;

        public override int Read(byte[] buffer, int offset, int count)
        {
            Trap?.Invoke();
            return base.Read(buffer, offset, Math.Min(count, 5000));
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            Trap?.Invoke();
            base.Write(buffer, offset, count);
        }

        protected override void Dispose(bool disposing)
        {
            base.Dispose(disposing);
            DisposalTrap?.Invoke();
        }
    }

    // Unlike Progress<T>, it is told at once and on the calling thread.
    sealed class DirectProgress : IProgress<double>
    {
        readonly Action<double> report;

        public DirectProgress(Action<double> report) => this.report = report;

        public void Report(double value) => report(value);
    }
}
