# Makes a man page from a tool's --help, so that the two cannot differ.
# Variables: name, summary, version, see_also.
function roff(text) {
    gsub(/\\/, "\\\\e", text)
    gsub(/-/, "\\-", text)
    return "\\&" text
}

function section(title) {
    print ".SH \"" toupper(title) "\""
}

BEGIN {
    print ".TH " toupper(name) " 1 \"\" \"libgmn " version "\" \"User Commands\""
    section("name")
    print name " \\- " summary
    section("synopsis")
}

/^ *(Usage|or): / {
    sub(/^ *[A-Za-z]+: +/, "")
    print roff($0) "\n.br"
    next
}

!described {
    section("description")
    described = 1
}

/^[A-Z][A-Za-z ]*:$/ {
    section(substr($0, 1, length($0) - 1))
    next
}

# An option or example, then two blanks and what it does.
/^  +(-|[a-z]+ )/ && !/^        / {
    sub(/^ +/, "")
    gap = index($0, "  ")
    print ".TP\n\\fB" roff(gap ? substr($0, 1, gap - 1) : $0) "\\fR"
    $0 = gap ? substr($0, gap) : ""
    if (!gap)
        next
}

/^$/ {
    starts_paragraph = 1
    next
}

{
    if (starts_paragraph && !/^ /)
        print ".PP"
    starts_paragraph = 0
    sub(/^ +/, "")
    print roff($0)
}

END {
    section("see also")
    print see_also
}
