# Checks that includes flow one way. `folders` lists the library's folders from the bottom up: each
# may include itself and those before it. cli/ may include only itself and the public header.
BEGIN {
    for (i = split(folders, names, " "); i > 0; i--)
        level[names[i]] = i
}

/^#include "[a-z]*\// {
    split(FILENAME, from, "/")
    split($2, to, "[\"/]")
    if (from[1] == to[2] || (from[1] in level && to[2] in level && level[to[2]] < level[from[1]]))
        next
    printf "%s:%d: %s/ must not include %s\n", FILENAME, FNR, from[1], $2
    failed = 1
}

END { exit failed }
