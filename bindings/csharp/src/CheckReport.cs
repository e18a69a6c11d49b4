using System;
using System.Collections.Generic;
using System.Linq;
using Ferrotiff.Interop;

namespace Ferrotiff
{
    /// <summary>What a check found.</summary>
    public sealed class CheckReport
    {
        internal CheckReport(Call call, IntPtr report)
        {
            var verdict = new FTIFFVerdict { struct_size = Values.SizeOf<FTIFFVerdict>() };
            call.Check(Native.FTIFFGetVerdict(report, ref verdict));
            Conforms = verdict.conforms != 0;
            Designation = Values.Text(verdict.designation);
            Profile = (TiffProfile)verdict.profile;
            if (verdict.strictest != 0) Strictest = (TiffProfile)verdict.strictest;
            var findings = new CheckFinding[(int)verdict.finding_count];
            for (var i = 0; i < findings.Length; i++)
            {
                var finding = new FTIFFFinding { struct_size = Values.SizeOf<FTIFFFinding>() };
                call.Check(Native.FTIFFGetFinding(report, (UIntPtr)i, ref finding));
                findings[i] = new CheckFinding(finding);
            }
            Findings = findings;
        }

        /// <summary>Whether no finding is an error.</summary>
        public bool Conforms { get; internal set; }

        /// <summary>What the file conforms to or fails to, such as "TIFF/IT-LW/P1".</summary>
        public string Designation { get; internal set; }

        /// <summary>The profile whose rules were applied.</summary>
        public TiffProfile Profile { get; internal set; }

        /// <summary>The strictest level of the same standard that the file meets.</summary>
        public TiffProfile? Strictest { get; internal set; }

        /// <summary>The errors, then the warnings.</summary>
        public IReadOnlyList<CheckFinding> Findings { get; internal set; }
    }

    /// <summary>One rule that one directory breaks.</summary>
    public sealed class CheckFinding
    {
        internal CheckFinding(FTIFFFinding finding)
        {
            Rule = Values.Text(finding.rule);
            Clause = Values.Text(finding.clause);
            Place = Values.Text(finding.place);
            Message = Values.Text(finding.message);
            IsError = finding.is_error != 0;
            Unlisted = Values.Int(finding.unlisted);
        }

        /// <summary>The rule's <see cref="CheckRule.Id"/>.</summary>
        public string Rule { get; internal set; }

        /// <summary>The standard and the clause that the rule comes from.</summary>
        public string Clause { get; internal set; }

        /// <summary>The directory, such as "IFD 0", or "file".</summary>
        public string Place { get; internal set; }

        /// <summary>What is wrong there.</summary>
        public string Message { get; internal set; }

        /// <summary>Whether the file does not conform for it.</summary>
        public bool IsError { get; internal set; }

        /// <summary>How many later directories break the rule too.</summary>
        public int Unlisted { get; internal set; }
    }

    /// <summary>One requirement of a standard.</summary>
    public sealed class CheckRule
    {
        internal CheckRule(FTIFFRule rule)
        {
            Id = Values.Text(rule.id);
            Clause = Values.Text(rule.clause);
            Summary = Values.Text(rule.summary);
            IsError = rule.is_error != 0;
            Profiles = Enumerable.Range(0, 32).Where(bit =>
                (rule.profiles >> bit & 1) != 0).Cast<TiffProfile>().ToArray();
        }

        /// <summary>Its lasting name, such as "tags-ascending".</summary>
        public string Id { get; internal set; }

        /// <summary>The standard and the clause that it comes from.</summary>
        public string Clause { get; internal set; }

        /// <summary>What it demands.</summary>
        public string Summary { get; internal set; }

        /// <summary>Whether a file that breaks it does not conform.</summary>
        public bool IsError { get; internal set; }

        /// <summary>The profiles that have it.</summary>
        public IReadOnlyList<TiffProfile> Profiles { get; internal set; }
    }
}
