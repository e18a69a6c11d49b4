# Turns each prototype of ferrotiff.h that gives a status or frees something into a call with zeros.
/^(FTIFFStatus|void) FTIFF/ { prototype = "" ; is_open = 1 }
is_open { prototype = prototype $0 }
is_open && /;$/ {
    is_open = 0
    split(prototype, words, /[ (]/)
    zeros = "0"
    for (commas = gsub(/,/, ",", prototype); commas > 0; commas--) zeros = zeros ", 0"
    if (words[1] == "void") print words[2] "(" zeros ");"
    else if (words[2] !~ /^FTIFF(Close|DescribeValue)$/) print "WITH_NULLS(" words[2] "(" zeros "));"
    count++
}
END { exit count == 0 }
