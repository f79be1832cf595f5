# shellcheck shell=bash
# Completion for derpg. Commands, actions and options come from its own --help.

_derpg() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices=
    local listed='s/^  \([a-z][a-z]*\) .*/\1/p'
    if ((COMP_CWORD == 1)); then
        choices="$("$1" --help | sed -n '/^Usage/d; '"$listed") --help --version"
    elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -- '^  (-., )?--[a-z-]+' |
            grep -oE -- '--.*')
    elif [[ $before == --mode ]]; then
        choices='enter replace update verify rerun ask'
    elif ((COMP_CWORD == 2)); then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n "/^Actions:/,/^\$/{ $listed; }")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _derpg derpg
