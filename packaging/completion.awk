# Turns the output of collect-help.sh into the table that completion.bash reads: lines of a
# command, an option, and what follows the option (a placeholder, or choices joined by "|").
BEGIN {
    FS = "\t"
    print "\n_buftail_table() {\n    cat <<'END'"
}

/^== / { command = substr($0, 4) }

match($1, /^  (-[a-z], )?--[a-z0-9-]+/) {
    value = substr($1, RLENGTH + 2)
    if (match($2, /^[a-z]+(\|[a-z]+)+/))
        value = substr($2, 1, RLENGTH)
    count = split(substr($1, 3), words, /,? /)
    for (i = 1; i <= count && words[i] ~ /^-/; i++)
        print command, words[i], value
}

END { print "END\n}" }
