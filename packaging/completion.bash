# shellcheck shell=bash
# Bash completion for buftail. The build appends _buftail_table, which it makes from --help.

_buftail() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local command option value commands=(--help --version) options=() expected='' choices

    # Bash splits --format=json into three words.
    [[ $word == = ]] && word=''
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}

    while read -r command option value; do
        [[ $command == "${commands[-1]}" ]] || commands+=("$command")
        [[ $command == "${COMP_WORDS[1]}" ]] || continue
        options+=("$option")
        [[ $option == "$previous" ]] && expected=$value
    done < <(_buftail_table)

    if ((COMP_CWORD == 1)); then
        choices=${commands[*]}
    elif [[ $expected == *'|'* ]]; then
        choices=${expected//|/ }
    elif [[ -z $expected && $word == -* ]]; then
        choices=${options[*]}
    else
        [[ -z $expected || $expected == FILE* || $expected == *.* ]] && compopt -o default
        return 0
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word" || true)
}

complete -F _buftail buftail
