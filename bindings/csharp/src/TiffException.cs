using System;

namespace Ferrotiff
{
    /// <summary>
    /// A failure of the library. If the caller's stream, resolver or progress receiver caused it, what that threw is
    /// the inner exception.
    /// </summary>
    public sealed class TiffException : Exception
    {
        internal TiffException(TiffErrorKind kind, string message, Exception inner = null)
            : base(inner == null ? message : $"{message}: {inner.Message}", inner)
        {
            Kind = kind;
        }

        /// <summary>The class of the failure.</summary>
        public TiffErrorKind Kind { get; }
    }
}
