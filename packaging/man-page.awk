# Turns the output of collect-help.sh into a man page. An option that an earlier command describes
# in the same words is only named.
function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    gsub(/\^/, "\\(ha", text)
    return "\\&" text
}

function end_command() {
    if (repeated)
        print ".PP\nAs described above:\n" escaped(repeated) "."
    repeated = ""
}

BEGIN {
    FS = "\t"
    print ".TH BUFTAIL 1 \"\" \"buftail " version "\" \"User Commands\"\n.nh\n.ad l"
    print ".SH NAME\nbuftail \\- buffer tail exponents of networks with heavy-tailed traffic"
}

/^== / {
    end_command()
    command = substr($0, 4)
    print command == "buftail" ? ".SH SYNOPSIS" : ".SH BUFTAIL " toupper(command)
    next
}

sub(/^Usage: /, "") {
    print ".B " escaped($0) (command == "buftail" ? "\n.SH DESCRIPTION" : "")
    next
}

sub(/^Exit status: /, "") { print ".SH EXIT STATUS" }

/^(Examples|Start with):$/ {
    end_command()
    print ".PP\n" $0 "\n.PP"
    next
}

/^[A-Z][A-Za-z -]*:$/ { next }

/^$/ {
    new_paragraph = 1
    next
}

sub(/^  /, "") {
    if (NF == 1) {
        print ".RS\n" escaped($0) "\n.RE"
    } else if (described[$0]++) {
        match($1, /--[a-z0-9-]+/)
        repeated = repeated (repeated ? ", " : "") substr($1, RSTART, RLENGTH)
    } else {
        print ".TP\n.B " escaped($1) "\n" escaped($2)
    }
    next
}

{
    print (new_paragraph ? ".PP\n" : "") escaped($0)
    new_paragraph = 0
}

END {
    end_command()
    print ".SH SEE ALSO\nThe manual and the examples are in\n.I share/doc/buftail"
    print "under the installation prefix."
}
