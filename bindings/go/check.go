package ferrotiff

// #include <ferrotiff.h>
import "C"

// Profile is a standard, or a level of one, that a file is checked against.
type Profile uint32

// The profiles.
const (
	ProfileAuto     Profile = C.FTIFF_PROFILE_AUTO // the one that the file's tags indicate; as a result, none
	ProfileBaseline Profile = C.FTIFF_PROFILE_BASELINE
	ProfileTIFF6    Profile = C.FTIFF_PROFILE_TIFF6
	ProfileEP       Profile = C.FTIFF_PROFILE_EP
	ProfileIT       Profile = C.FTIFF_PROFILE_IT
	ProfileITP1     Profile = C.FTIFF_PROFILE_IT_P1
	ProfileITP2     Profile = C.FTIFF_PROFILE_IT_P2
)

// CheckOptions say how to check a file.
type CheckOptions struct {
	Profile  Profile
	TagsOnly bool // read no image data
}

// Report is what a check found.
type Report struct {
	Conforms    bool      // no finding is an error
	Designation string    // what the file conforms to or fails to, such as "TIFF/IT-LW/P1"
	Profile     Profile   // whose rules were applied
	Strictest   Profile   // the strictest level of the same standard that the file meets, or 0
	Findings    []Finding // the errors, then the warnings
}

// Finding is one rule that one directory breaks.
type Finding struct {
	Rule     string // its ID, such as "tags-ascending"
	Clause   string
	Place    string // such as "IFD 0", or "file"
	Message  string
	IsError  bool
	Unlisted int // how many later directories break the rule too
}

// Check tests whether the file, as stored and before any repair, conforms to a standard. What is wrong with it is in
// the report; an error means that it could not be checked.
func (f *File) Check(options *CheckOptions) (*Report, error) {
	return get(func(c *call) *Report {
		o := orZero(options)
		var report *C.FTIFFReport
		c.check(C.FTIFFCheck(c.file(f), C.uint32_t(o.Profile), flag(o.TagsOnly, C.FTIFF_CHECK_TAGS_ONLY), &report))
		defer C.FTIFFFreeReport(report)
		return c.report(report)
	})
}

func (c *call) report(report *C.FTIFFReport) *Report {
	v := C.FTIFFVerdict{struct_size: C.sizeof_FTIFFVerdict}
	c.check(C.FTIFFGetVerdict(report, &v))
	findings := make([]Finding, v.finding_count)
	for i := range findings {
		found := C.FTIFFFinding{struct_size: C.sizeof_FTIFFFinding}
		c.check(C.FTIFFGetFinding(report, C.size_t(i), &found))
		findings[i] = Finding{C.GoString(found.rule), C.GoString(found.clause), C.GoString(found.place),
			C.GoString(found.message), found.is_error != 0, int(found.unlisted)}
	}
	return &Report{v.conforms != 0, C.GoString(v.designation), Profile(v.profile), Profile(v.strictest), findings}
}

// Rule is one requirement of a standard.
type Rule struct {
	ID, Clause, Summary string
	IsError             bool
	Profiles            []Profile // that have it
}

// Rules lists all the checker's rules.
func Rules() (rules []Rule) {
	for {
		r := C.FTIFFRule{struct_size: C.sizeof_FTIFFRule}
		if C.FTIFFGetRule(length(rules), &r) != C.FTIFF_OK {
			return rules
		}
		rule := Rule{C.GoString(r.id), C.GoString(r.clause), C.GoString(r.summary), r.is_error != 0, nil}
		for profile := Profile(0); r.profiles>>profile != 0; profile++ {
			if r.profiles>>profile&1 != 0 {
				rule.Profiles = append(rule.Profiles, profile)
			}
		}
		rules = append(rules, rule)
	}
}
