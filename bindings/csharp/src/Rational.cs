using System;
using System.Globalization;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>
    /// A fraction exactly as stored: it is not reduced, so 2/4 does not equal 1/2, and 0/0 stays 0/0.
    /// </summary>
    public struct Rational : IEquatable<Rational>
    {
        /// <summary>The fraction with these terms.</summary>
        public Rational(long numerator, long denominator)
        {
            Numerator = numerator;
            Denominator = denominator;
        }

        /// <summary>The number above the line.</summary>
        public long Numerator { get; }

        /// <summary>The number below the line.</summary>
        public long Denominator { get; }

        /// <summary>Whether both terms are the same.</summary>
        public static bool operator ==(Rational left, Rational right) => left.Equals(right);

        /// <summary>Whether either term differs.</summary>
        public static bool operator !=(Rational left, Rational right) => !left.Equals(right);

        /// <summary>Whether both terms are the same.</summary>
        public bool Equals(Rational other) => Numerator == other.Numerator && Denominator == other.Denominator;

        /// <inheritdoc/>
        public override bool Equals(object obj) => obj is Rational other && Equals(other);

        /// <inheritdoc/>
        public override int GetHashCode() => unchecked(Numerator * 31 + Denominator).GetHashCode();

        /// <summary>Such as "1/250".</summary>
        public override string ToString() =>
            string.Format(CultureInfo.InvariantCulture, "{0}/{1}", Numerator, Denominator);

        internal static Rational[] Fetch(Call call, ArrayReader read) =>
            Array.ConvertAll(call.Fetch<FTIFFRational>(read), value =>
                new Rational(value.numerator, value.denominator));

        internal static FTIFFRational ToNative(Rational value) =>
            new FTIFFRational { numerator = value.Numerator, denominator = value.Denominator };
    }
}
