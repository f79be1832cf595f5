# shellcheck shell=bash
# Completion for derpg. Commands, actions, options and most values come from its own --help.

# _derpg_values OPTION HELP
_derpg_values() {
    case $1 in
    --mode) echo enter replace update verify rerun ask ;;
    --codepage) echo 037 273 277 278 280 284 285 297 500 870 ;;
    --format | --exchange | --type) sed -n "s/^  $1=\([^ ]*\).*/\1/p" <<<"$2" | tr '|' ' ' ;;
    esac
}

_derpg() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    local listed='s/^  \([a-z][a-z]*\) .*/\1/p' choices help actions each
    if ((COMP_CWORD == 1)); then
        choices="$("$1" --help | sed -n "$listed") --help --version"
        mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
        return
    fi

    # An action has its own help, with only its own options.
    help=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null)
    actions=$(sed -n "/^Actions:/,/^\$/{ $listed; }" <<<"$help")
    for each in "${COMP_WORDS[@]:2:COMP_CWORD-2}"; do
        if [[ -n $actions ]] && grep -qxF -- "$each" <<<"$actions"; then
            help=$("$1" "${COMP_WORDS[1]}" "$each" --help 2>/dev/null)
            actions=
        fi
    done

    # Bash makes three words of --mode=enter.
    if [[ $word == = ]]; then
        word=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    if [[ $word == -* ]]; then
        choices=$(grep -oE -- '^  (-., )?--[a-z-]+' <<<"$help" | grep -oE -- '--.*')
    elif [[ $before == -o || $help == *" $before="* ]]; then
        choices=$(_derpg_values "$before" "$help")
    else
        choices=$actions
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _derpg derpg
